"""Periodic padding: a planar mesh that answers queries on a periodic one."""

import numpy as np

from ..._native.buffers import address, adopt, pack_stack, sized
from ..._native.header import SI_POINT, si_cover_lists
from ..._native.loader import library
from ..._support.arrays import Array
from .triangulation import Triangulation


class PeriodicPadding:
    """Copies of a periodic mesh's points and triangles, which contain all that `fold` returns.

    Attributes
    ----------
    mesh : Triangulation
        Its points are in the order of their originals, so that ties are broken the same way.
    homes : ndarray
        For each original point, a copy that has the same cell.
    items, rows : ndarray
        The original of each point and of each triangle. A last entry maps the index -1 to -1.
    """

    def __init__(self, points: Array, triangles: Array, images: Array, box: Array) -> None:
        self._box, lists = box, sized(si_cover_lists)
        stack = pack_stack(SI_POINT, points, 1, len(points), None, box)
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
        """Move a plain array of query points into the mesh, by whole vectors of the box."""
        folded = np.empty(query_points.shape)
        library().si_fold(
            address(self._box), address(query_points), query_points.size // 2, address(folded)
        )
        return folded
