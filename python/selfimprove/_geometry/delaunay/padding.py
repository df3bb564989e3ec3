"""The mesh of the plane that answers questions about places on a torus."""

import numpy as np

from ..._native.buffers import address, adopt, pack_stack, sized
from ..._native.header import SI_POINT, si_cover_lists
from ..._native.loader import library
from ..._support.arrays import Array
from .triangulation import Triangulation


class PeriodicPadding:
    """Copies of a torus's points and triangles, over all the places that `fold` gives.

    Attributes
    ----------
    mesh : Triangulation
        Its points are in the order of what they are copies of, so that ties go the same way.
    homes : ndarray
        For each of the torus's points, a copy that has the same cell.
    items, rows : ndarray
        What each of its points and each of its triangles is a copy of, and then -1 for -1.
    """

    def __init__(self, points: Array, triangles: Array, images: Array, period: Array) -> None:
        self._period, lists = period, sized(si_cover_lists)
        stack = pack_stack(SI_POINT, points, 1, len(points), None, period)
        library().si_cover(stack, address(triangles), address(images), len(triangles), lists)
        n, count = lists.point_count, lists.triangle_count
        items = adopt(lists.items, np.int32, n)
        self.homes = np.searchsorted(items, np.arange(len(points)))
        self.mesh = Triangulation._trusted(
            adopt(lists.points, np.float64, n, 2),
            adopt(lists.triangles, np.int32, count, 3),
            adopt(lists.neighbors, np.int32, count, 3),
            None,
        )
        self.items = np.append(items, np.int32(-1))
        self.rows = np.append(adopt(lists.rows, np.int32, count), np.int32(-1))

    def fold(self, query_points: Array) -> Array:
        """Move plain places of shape (..., 2) into the mesh, by whole vectors of the box."""
        folded = np.empty(query_points.shape)
        library().si_fold(
            address(self._period), address(query_points), query_points.size // 2, address(folded)
        )
        return folded
