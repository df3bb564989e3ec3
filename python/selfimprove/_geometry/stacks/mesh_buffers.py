"""The room for the meshes of a stack, and each mesh once the library has written it."""

from functools import partial

import numpy as np

from ..._input.spatial.coordinates import Points
from ..._native.buffers import address
from ..._native.declarations import MESHES
from ..._support.arrays import Array, read_only
from ..delaunay.periodic import PeriodicTriangulation
from ..delaunay.triangulation import Triangulation
from ..groups import Table
from ..lattices import lattices_of


class MeshBuffers:
    """One block of indices: triangles, their neighbours and images, hulls, and duplicates.

    A fresh page costs more than a repair of its triangles. An allocator is far likelier to keep one
    large block for the next call than several, or else to give it large pages. The rest of each
    round's room holds anything. A long table has the room of one round, which its groups share.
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
        self._boxes: Array | None = None if boxes is None else np.empty((rounds, 3))
        if boxes is not None:
            frames = np.empty(frames.shape)
        elif table and table.grouping.rows is not None:
            frames = frames.take(table.grouping.rows, axis=1)
        self.frames, self._capacity = read_only(frames), depth * self._stride
        self._hulls_start = (
            2 if boxes is None else 4
        ) * self._capacity  # the row at which hulls start
        self._block = read_only(np.empty((self._hulls_start + depth * n, 3), np.int32))
        self.counts = np.empty((3, rounds), np.int64)  # of triangles, hull and duplicates

    def __len__(self) -> int:
        return len(self.counts[0])

    @property
    def is_periodic(self) -> bool:
        """Whether the meshes are of a torus."""
        return self._boxes is not None

    def pack(self) -> bytes:
        """Return an si_meshes, which lasts as long as this object."""
        rounds, point_count = self.counts.shape[1], self.frames.size // 2
        first, counts, table = address(self._block), address(self.counts), 12 * self._capacity
        hulls, boxes = first + 12 * self._hulls_start, self._boxes
        periodic = (0, 0, 0)
        if boxes is not None:
            periodic = first + 2 * table, address(self.frames), address(boxes)
        lists = hulls, counts + 8 * rounds, hulls + 4 * point_count, counts + 16 * rounds
        return MESHES.pack(
            MESHES.size,
            first,
            counts,
            first + table,
            *lists,
            self._capacity,
            point_count,
            rounds,
            *periodic,
        )

    def points(self, r: int) -> Array:
        """Return those of a round."""
        if self.groups is None:
            points: Array = self.frames[r]
            return points
        return self.frames[0, self.groups.offsets[r] : self.groups.offsets[r + 1]]

    def mesh(self, r: int) -> Triangulation:
        """Return a round, which then has no need to derive or check any of these."""
        block, capacity, count = self._block, self._capacity, self.counts.item(r)
        row = r * self._stride if self.groups is None else 2 * self.groups.offsets.item(r)
        points, triangles = self.points(r), block[row : row + count]
        neighbors = block[capacity + row : capacity + row + count]
        if self._boxes is None:
            mesh = Triangulation._trusted(points, triangles, neighbors, self.unit)
        else:
            images, lattice = (
                block[2 * (capacity + row) :][: 2 * count],
                lattices_of(self._boxes[r]),
            )
            mesh = PeriodicTriangulation(points, triangles, neighbors, images, lattice, self.unit)
        mesh._from_solve = partial(self._hull_and_duplicates, r)
        if self.axes:
            mesh._axes, mesh._columns = self.axes[-1:] if self.groups is None else (), self.columns
        return mesh

    def _hull_and_duplicates(self, r: int) -> tuple[Array, Array]:
        first = r * self.frames.shape[1] if self.groups is None else self.groups.offsets.item(r)
        lists, (_, on_hull, repeated) = self._block[self._hulls_start :].ravel(), self.counts[:, r]
        duplicates = lists[self.frames.size // 2 + 2 * first :][: 2 * repeated]
        return lists[first:][:on_hull], duplicates.reshape(-1, 2)
