"""Triangulates points for the package's own use, without the public classes that build on this."""

import numpy as np

from ..._models.model import Model
from ..._native.buffers import address, pack_stack
from ..._native.header import SI_POINT
from ..._support.arrays import Array, plain
from .attributes import MeshAttributes


class _Triangulator(Model):
    _constructor = "si_triangulator_new"
    _MAX_UNINTERRUPTED_BYTES = 0  # A call on one instance cannot be interrupted anyway.


def triangulate(points: Array) -> MeshAttributes:
    """Return the Delaunay triangulation of doubles of shape (n, 2)."""
    points, model = plain(points), _Triangulator("general")
    triangles, count = np.empty((2 * len(points), 3), np.int32), np.empty(1, np.int64)
    stack = pack_stack(SI_POINT, points, 1, len(points), None)
    outputs = address(triangles), len(triangles), address(count), 1
    model._library.si_delaunay(model._handle, stack, *outputs)
    return MeshAttributes(points, triangles[: count[0]])
