"""Finds and loads the shared library, and loads it anew in a forked child."""

import ctypes
import threading
from pathlib import Path

from .declarations import declare

_PATH = Path(__file__).parents[1] / "libselfimprove.so"

# Is held across a fork, so that the child inherits nothing half made.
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
    _copies += 1
    try:
        loaded = ctypes.CDLL(str(_PATH)) if _copies == 1 else _load_copy()
    except OSError as error:
        raise ImportError(
            f"cannot load selfimprove's library, which pip builds on installation: {error}"
        ) from error
    declare(loaded)
    return loaded


def _load_copy() -> ctypes.CDLL:
    """Load the library from another file and under a new name, or the old one is handed back."""
    # Some builds of Python lack os.memfd_create.
    descriptor = ctypes.CDLL(None, use_errno=True).memfd_create(_PATH.name.encode(), 0)
    if descriptor < 0:
        raise OSError(ctypes.get_errno(), "cannot copy it for a forked child")
    with open(descriptor, "wb") as copy:
        copy.write(_PATH.read_bytes())
        copy.flush()
        return ctypes.CDLL(f"/proc/self/fd/{'./' * _copies}{descriptor}")
