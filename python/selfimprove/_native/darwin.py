"""macOS, where it is not safe to load a library between a fork and an exec."""

import ctypes
from pathlib import Path


def load(folder: Path, inherited: int) -> ctypes.CDLL:
    """Load the library, unless the process has inherited a copy through a fork."""
    if inherited:
        raise RuntimeError(
            "on macOS, selfimprove cannot run in a process forked after its first use: "
            "start workers with 'spawn', which is multiprocessing's default there"
        )
    return ctypes.CDLL(str(folder / "libselfimprove.dylib"))
