"""Finds and loads the shared library, and loads it again in a forked child."""

import ctypes
import threading
from pathlib import Path

from .declarations import declare
from .system import load

# This is held across a fork, so that the child inherits no half-initialized state.
lock = threading.RLock()

_loaded: ctypes.CDLL | None = None
_copies = 0  # loaded by this process and those it was forked from


def library() -> ctypes.CDLL:
    """Return the library, whose functions release the GIL and raise on failure.

    It is loaded on first use, since Go reserves much address space.
    """
    global _loaded
    if _loaded is None:
        with lock:
            _loaded = _loaded or _load()
    return _loaded


def abandon_library() -> None:
    """Give up the library that a forked child inherited: Go does not run without its threads."""
    global _loaded
    _loaded = None


def _load() -> ctypes.CDLL:
    global _copies
    try:
        loaded = load(Path(__file__).parents[1], _copies)
    except OSError as error:
        raise ImportError(
            f"cannot load selfimprove's library, which pip builds on installation: {error}"
        ) from error
    _copies += 1
    declare(loaded)
    return loaded
