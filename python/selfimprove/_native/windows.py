"""Windows, which has neither forks nor signal masks."""

import ctypes
from collections.abc import Callable
from pathlib import Path


def load(folder: Path, inherited: int) -> ctypes.CDLL:
    """Load the library, of which no copy is ever inherited."""
    return ctypes.CDLL(str(folder / "selfimprove.dll"))


def at_fork(**hooks: Callable[[], object]) -> None:
    """Drop the hooks, which would never be called."""


def block_host_signals() -> None:
    """Do nothing: Ctrl-C comes on a thread of its own."""
