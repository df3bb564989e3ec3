"""The output buffers of si_triangulate, and the meshes that are views of them."""

from functools import partial

import numpy as np

from ..._input.spatial.coordinates import Points
from ..._native.buffers import address
from ..._native.header import pack_si_meshes
from ..._support.arrays import Array, read_only
from ..delaunay.periodic import PeriodicTriangulation
from ..delaunay.triangulation import Triangulation
from ..groups import Table
from ..lattices import lattices_of

_ROW_BYTES = 12  # three int32


class MeshBuffers:
    """The meshes of a stack, in one array whose rows are three int32.

    Its parts, in order, are:

        triangles    `_capacity` rows
        neighbours   `_capacity` rows
        images       2 × `_capacity` rows, in a periodic box only
        hulls        one int32 for each point
        duplicates   two int32 for each point

    They share one allocation because touching a new page costs more than repairing the triangles
    on it. An allocator is far likelier to reuse one large block than several, or to give it huge
    pages. What a round does not use of its capacity is uninitialized. A long table has the capacity
    of one round, which its groups share.
    """

    def __init__(self, points: Points, table: Table | None) -> None:
        given, boxes = points.coordinates, points.boxes
        self.shape, self.unit = given.shape[:-1], points.unit
        self.axes, self.columns = points.axes, points.columns
        frames = given if given.ndim == 3 else given[np.newaxis]
        depth, n, _ = frames.shape
        self.groups = table.groups if table else None
        rounds = len(table.groups) if table else depth
        self._stride = 2 * n if table or boxes is not None else max(2 * n - 5, 0)
        self.boxes: Array | None = None if boxes is None else np.empty((rounds, 3))
        if boxes is not None:
            frames = np.empty(frames.shape)  # The library writes the wrapped points here.
        elif table and table.grouping.rows is not None:
            frames = frames.take(table.grouping.rows, axis=1)
        self.frames, self._capacity = read_only(frames), depth * self._stride
        self._hulls_start = (2 if boxes is None else 4) * self._capacity
        self._block = read_only(np.empty((self._hulls_start + depth * n, 3), np.int32))
        self.counts = np.empty((3, rounds), np.int64)  # of triangles, hull vertices and duplicates

    def __len__(self) -> int:
        return len(self.counts[0])

    def pack(self) -> bytes:
        """Return an si_meshes, which is valid as long as this object lives."""
        rounds, point_count, boxes = self.counts.shape[1], self.frames.size // 2, self.boxes
        block, counts = address(self._block), address(self.counts)
        hulls = block + _ROW_BYTES * self._hulls_start
        return pack_si_meshes(
            triangles=block,
            counts=counts,
            neighbors=block + _ROW_BYTES * self._capacity,
            hulls=hulls,
            hull_counts=counts + 8 * rounds,
            duplicates=hulls + 4 * point_count,
            duplicate_counts=counts + 16 * rounds,
            triangle_capacity=self._capacity,
            point_capacity=point_count,
            round_capacity=rounds,
            images=0 if boxes is None else block + 2 * _ROW_BYTES * self._capacity,
            wrapped=0 if boxes is None else address(self.frames),
            lattices=0 if boxes is None else address(boxes),
        )

    def points(self, r: int) -> Array:
        """Return the points of a round."""
        if self.groups is None:
            points: Array = self.frames[r]
            return points
        return self.frames[0, self.groups.offsets[r] : self.groups.offsets[r + 1]]

    def mesh(self, r: int) -> Triangulation:
        """Return the mesh of a round, with the neighbours, hull and duplicates from the solve."""
        block, capacity, count = self._block, self._capacity, self.counts.item(r)
        row = r * self._stride if self.groups is None else 2 * self.groups.offsets.item(r)
        points, triangles = self.points(r), block[row : row + count]
        neighbors = block[capacity + row : capacity + row + count]
        if self.boxes is None:
            mesh = Triangulation._trusted(points, triangles, neighbors, self.unit)
        else:
            images = block[2 * (capacity + row) :][: 2 * count]
            lattice = lattices_of(self.boxes[r])
            mesh = PeriodicTriangulation(points, triangles, neighbors, images, lattice, self.unit)
        mesh._from_solve = partial(self._hull_and_duplicates, r)
        if self.axes:
            mesh._axes, mesh._columns = self.axes[-1:] if self.groups is None else (), self.columns
        return mesh

    def _hull_and_duplicates(self, r: int) -> tuple[Array, Array]:
        first = r * self.frames.shape[1] if self.groups is None else self.groups.offsets.item(r)
        lists = self._block[self._hulls_start :].ravel()
        _, hull_count, duplicate_count = self.counts[:, r]
        duplicates = lists[self.frames.size // 2 + 2 * first :][: 2 * duplicate_count]
        return lists[first:][:hull_count], duplicates.reshape(-1, 2)
