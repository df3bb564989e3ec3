"""Linux, where a forked child can load a fresh copy of the library."""

import ctypes
from pathlib import Path


def load(folder: Path, inherited: int) -> ctypes.CDLL:
    """Load the library, in a process that has inherited that many copies through forks."""
    path = folder / "libselfimprove.so"
    if not inherited:
        return ctypes.CDLL(str(path))
    # It must come from another file and under a new name, or the loader returns an old copy.
    # Some builds of Python lack os.memfd_create.
    descriptor = ctypes.CDLL(None, use_errno=True).memfd_create(path.name.encode(), 0)
    if descriptor < 0:
        raise OSError(ctypes.get_errno(), "cannot copy it for a forked child")
    with open(descriptor, "wb") as copy:
        copy.write(path.read_bytes())
        copy.flush()
        return ctypes.CDLL(f"/proc/self/fd/{'./' * inherited}{descriptor}")
