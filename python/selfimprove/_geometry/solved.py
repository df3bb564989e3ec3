"""The room for the meshes of a stack, and each mesh once the library has written it."""

from functools import partial

import numpy as np

from .._input.coordinates import Points
from .._native.buffers import address
from .._native.declarations import MESHES
from .._support.arrays import Array, read_only
from .lattices import lattices_of
from .periodic import PeriodicTriangulation
from .triangulation import Triangulation


class Solved:
    """One block of indices: triangles, their neighbours and images, hulls, and duplicates.

    A fresh page costs more than a repair of its triangles. An allocator is far likelier to keep one
    large block for the next call than several, or else to give it large pages. The rest of each
    round's room holds anything.
    """

    def __init__(self, points: Points) -> None:
        given, self._unit, periods = points
        frames = given if given.ndim == 3 else given[np.newaxis]
        rounds, n, _ = frames.shape
        if periods is None:
            self._stride, tables, self._periods = max(2 * n - 5, 0), 2, None
        else:
            self._stride, tables, self._periods = 2 * n, 4, np.empty((rounds, 3))
            frames = np.empty(frames.shape)
        self.frames, self._room = read_only(frames), rounds * self._stride
        self._lists = tables * self._room  # the row at which hulls start
        self._block = read_only(np.empty((self._lists + rounds * n, 3), np.int32))
        self.counts = np.empty((3, rounds), np.int64)  # of triangles, hull and duplicates

    def pack(self) -> bytes:
        """Return an si_meshes, which lasts as long as this object."""
        rounds, n, _ = self.frames.shape
        first, counts, table = address(self._block), address(self.counts), 12 * self._room
        hulls, periods = first + 12 * self._lists, self._periods
        torus = (0, 0, 0)
        if periods is not None:
            torus = first + 2 * table, address(self.frames), address(periods)
        lists = hulls, counts + 8 * rounds, hulls + 4 * rounds * n, counts + 16 * rounds
        return MESHES.pack(
            MESHES.size,
            first,
            counts,
            first + table,
            *lists,
            self._room,
            rounds * n,
            rounds,
            *torus,
        )

    def mesh(self, r: int) -> Triangulation:
        """Return a round, which then has no need to derive or check any of these."""
        block, room, row, count = self._block, self._room, r * self._stride, self.counts.item(r)
        points, triangles = self.frames[r], block[row : row + count]
        neighbors = block[room + row : room + row + count]
        if self._periods is None:
            mesh = Triangulation._vouched(points, triangles, neighbors, self._unit)
        else:
            images, lattice = block[2 * (room + row) :][: 2 * count], lattices_of(self._periods[r])
            mesh = PeriodicTriangulation(points, triangles, neighbors, images, lattice, self._unit)
        mesh._told = partial(self._lists_of, r)
        return mesh

    def _lists_of(self, r: int) -> tuple[Array, Array]:
        (rounds, n, _), (_, on_hull, repeated) = self.frames.shape, self.counts[:, r]
        lists = self._block[self._lists :].ravel()
        return lists[r * n :][:on_hull], lists[(rounds + 2 * r) * n :][: 2 * repeated].reshape(
            -1, 2
        )
