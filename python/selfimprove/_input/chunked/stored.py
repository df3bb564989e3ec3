"""Arrays that stay in a file until a slice is read, as those of netCDF, HDF5 and Zarr do.

A reader may keep state for a whole file, or for all files: netCDF's C library does. A lock for
each array is therefore not enough, and all reads in a process share one lock.
"""

import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import numpy as np

from ..._native.system import at_fork
from ..._support.arrays import Array
from ..._support.extras import is_instance
from ..ordering.values import as_array

_lock = threading.RLock()


def _replace_lock() -> None:
    """The thread that held the lock at a fork does not exist in the child."""
    global _lock
    _lock = threading.RLock()


at_fork(after_in_child=_replace_lock)


def is_stored(given: Any) -> bool:
    """Tell whether this is an array in a file."""
    if not (hasattr(type(given), "chunks") or hasattr(type(given), "chunking")):
        return False
    with reading(given):
        return isinstance(getattr(given, "dtype", None), np.dtype)


@contextmanager
def reading(stored: Any) -> Iterator[None]:
    """Hold the locks under which an array's reader may be called."""
    with ExitStack() as locks:
        # Zarr is made for parallel reads, and would lose most of its speed under a lock.
        if not is_instance(stored, "zarr", "Array"):
            locks.enter_context(_lock)
        # Other tasks may be reading through xarray, which has its own lock for the same library.
        backend = sys.modules.get("xarray.backends.netCDF4_")
        shared = getattr(backend, "NETCDF4_PYTHON_LOCK", None)
        if shared is not None and is_instance(stored, "netCDF4", "Variable"):
            locks.enter_context(shared)
        yield


def read_slice(stored: Any, index: tuple[slice, ...]) -> Array:
    """Read a part of an array. It is converted under the lock too, as a slice may be lazy."""
    with reading(stored):
        return as_array(stored[index])
