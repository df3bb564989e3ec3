"""A mesh as the library reads it."""

from collections.abc import Mapping
from ctypes import c_size_t
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from ..._native.buffers import address
from ..._native.header import pack_si_mesh
from ..._native.loader import library
from ..._support.arrays import Array, plain, read_only


class PackedMesh:
    """Points and triangles, with a cache of their neighbours and their search index.

    The library reads these through pointers, so they must be exactly as the header says. A cached
    array is never replaced, since a call on another thread may be reading it.
    """

    rounding_tolerance = 0.0, 0.0  # along x and y; si_mesh calls it blur

    _periodic: Mapping[str, int] = MappingProxyType({})  # further fields of the si_mesh

    def __init__(self, points: Array, triangles: Array, neighbors: Array | None = None) -> None:
        """Take arrays from `as_rows`. Pass neighbours only if the library made the mesh."""
        self.points, self.triangles = points, triangles
        self._searched, self._trusted = False, neighbors is not None
        self._cache = {} if neighbors is None else {"neighbors": neighbors}

    def pack(self) -> bytes:
        """Return an si_mesh, which is valid as long as this object lives."""
        neighbors, index = self._cache.get("neighbors"), self._cache.get("index")
        return pack_si_mesh(
            points=address(self.points),
            point_count=len(self.points),
            triangles=address(self.triangles),
            triangle_count=len(self.triangles),
            neighbors=0 if neighbors is None else address(neighbors),
            index=0 if index is None else address(index),
            index_count=0 if index is None else len(index),
            vouched=self._trusted,
            blur=self.rounding_tolerance,
            **self._periodic,
        )

    def pack_for_search(self) -> bytes:
        """Like `pack`, but build an index for the second search. One search is faster without."""
        if self._searched and "index" not in self._cache:
            size = c_size_t()
            library().si_index_size(self.pack(), size)
            self._cache.setdefault("index", self.read_array("si_build_index", np.int32, size.value))
        self._searched = True
        return self.pack()

    def neighbors(self) -> Array:
        """Return the triangles next to each triangle."""
        if "neighbors" not in self._cache:
            array = self.read_array("si_neighbors", np.int32, len(self.triangles), 3)
            self._cache.setdefault("neighbors", array)
        return self._cache["neighbors"]

    def slivers(self) -> Array:
        """Tell which triangles are flat up to rounding, with a vertex on their long edge."""
        return self.read_array("si_slivers", np.bool_, len(self.triangles))

    def read_array(self, function: str, dtype: DTypeLike, *shape: int) -> Array:
        """Return what a function of the library writes to a buffer of this shape."""
        array = np.empty(shape, dtype)
        getattr(library(), function)(self.pack(), address(array), len(array))
        return read_only(array)

    def read_list(self, function: str, *capacity: int) -> Array:
        """Like `read_array`, for a function that writes indices and reports how many rows."""
        array, count = np.empty(capacity, np.int32), c_size_t()
        getattr(library(), function)(self.pack(), address(array), len(array), count)
        return read_only(array[: count.value].copy())


def as_rows(given: ArrayLike, dtype: DTypeLike, width: int) -> Array:
    """Return a plain, read-only view or copy with rows of this width."""
    return read_only(plain(np.asarray(given, dtype).reshape(-1, width)))
