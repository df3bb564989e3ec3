"""A mesh as the library reads it."""

from ctypes import c_size_t

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from ..._native.buffers import address
from ..._native.declarations import MESH
from ..._native.loader import library
from ..._support.arrays import Array, plain, read_only


class PackedMesh:
    """Points and triangles, and the tables that are kept to save later calls some work.

    The library reads these through pointers, so they must be exactly as the header says. A table
    is never replaced, since a call on another thread may be reading it.
    """

    blur = 0.0, 0.0  # as in si_mesh

    def __init__(self, points: Array, triangles: Array, neighbors: Array | None = None) -> None:
        """Take what `rows` gives. Neighbours vouch that the library made the mesh."""
        self.points, self.triangles = points, triangles
        self._searched, self._vouched = False, neighbors is not None
        self._kept = {} if neighbors is None else {"neighbors": neighbors}

    def pack(self) -> bytes:
        """Return an si_mesh, which lasts as long as this object."""
        neighbors, index = self._kept.get("neighbors"), self._kept.get("index")
        return MESH.pack(
            MESH.size,
            *(address(self.points), len(self.points)),
            *(address(self.triangles), len(self.triangles)),
            0 if neighbors is None else address(neighbors),
            *((0, 0) if index is None else (address(index), len(index))),
            self._vouched,
            *self.blur,
        )

    def pack_for_search(self) -> bytes:
        """Is pack, with an index from the second search on. A lone search is faster without."""
        if self._searched and "index" not in self._kept:
            size = c_size_t()
            library().si_index_size(self.pack(), size)
            self._kept.setdefault("index", self.table("si_build_index", np.int32, size.value))
        self._searched = True
        return self.pack()

    def neighbors(self) -> Array:
        """Return the triangles next to each triangle."""
        if "neighbors" not in self._kept:
            table = self.table("si_neighbors", np.int32, len(self.triangles), 3)
            self._kept.setdefault("neighbors", table)
        return self._kept["neighbors"]

    def slivers(self) -> Array:
        """Tell for each triangle whether it is flat but for rounding, and passes over a point."""
        return self.table("si_slivers", np.bool_, len(self.triangles))

    def table(self, function: str, dtype: DTypeLike, *shape: int) -> Array:
        """Return what a function of the library writes to a buffer of this shape."""
        table = np.empty(shape, dtype)
        getattr(library(), function)(self.pack(), address(table), len(table))
        return read_only(table)

    def listing(self, function: str, *room: int) -> Array:
        """Is table for a function that counts the rows of indices that it writes."""
        table, count = np.empty(room, np.int32), c_size_t()
        getattr(library(), function)(self.pack(), address(table), len(table), count)
        return read_only(table[: count.value].copy())


def rows(given: ArrayLike, dtype: DTypeLike, width: int) -> Array:
    """Return a plain, read-only view or copy with rows of this width."""
    return read_only(plain(np.asarray(given, dtype).reshape(-1, width)))
