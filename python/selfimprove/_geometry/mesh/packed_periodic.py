"""The mesh of a periodic box as the library reads it."""

import ctypes

import numpy as np

from ..._native.buffers import address, adopt, pack_stack, sized
from ..._native.header import SI_POINT, si_cover_lists
from ..._native.loader import library
from ..._support.arrays import Array
from .packed import PackedMesh


class PackedPeriodicMesh(PackedMesh):
    """It also keeps the periodic padding, in which the library searches, once that is needed."""

    def __init__(
        self, points: Array, triangles: Array, neighbors: Array, images: Array, box: Array
    ) -> None:
        super().__init__(points, triangles, neighbors)
        self.images, self._box = images, box
        self._periodic = {"periodic": address(box), "images": address(images)}
        self._paddings: list[tuple[si_cover_lists, list[Array]]] = []

    def pack_for_search(self) -> bytes:
        """Build the padding for the first search, and its index for the second."""
        self.keep_padding()
        return super().pack_for_search()

    def keep_padding(self) -> None:
        """Build the padding, unless it is there, and pass it to every later call."""
        if "padding" in self._periodic:
            return
        lists, count = sized(si_cover_lists), len(self.triangles)
        stack = pack_stack(SI_POINT, self.points, 1, len(self.points), None, self._box)
        library().si_cover(stack, address(self.triangles), address(self.images), count, lists)
        arrays = [
            adopt(lists.points, np.float64, lists.point_count, 2),
            adopt(lists.items, np.int32, lists.point_count),
            adopt(lists.triangles, np.int32, lists.triangle_count, 3),
            adopt(lists.neighbors, np.int32, lists.triangle_count, 3),
            adopt(lists.rows, np.int32, lists.triangle_count),
        ]
        # Two threads may each build one. Both are kept, as a call may be reading either.
        self._paddings.append((lists, arrays))
        self._periodic = {**self._periodic, "padding": ctypes.addressof(lists)}
