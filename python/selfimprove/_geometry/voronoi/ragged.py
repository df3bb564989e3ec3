"""Ridges and polygons. Their number varies, so they are flat arrays with offsets."""

import dataclasses
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..._support.arrays import Array
from ..._support.offsets import concatenate_offsets, pick_parts, slice_parts


@dataclasses.dataclass(frozen=True, repr=False, eq=False)
class Ridges:
    """The borders between cells, within the region.

    Attributes
    ----------
    pairs : ndarray of int32, shape (ridges, 2)
        The two points, the lower first. A round has each pair once, in lexicographic order.
        Of equal points, only the first is named. In a long table they are its rows.
    lengths : ndarray, shape (ridges,)
        Never 0. A ridge that leaves the hull is infinite unless a region ends it.
    offsets : ndarray of int64, shape (rounds + 1,)
        Round r has the ridges from ``offsets[r]`` up to ``offsets[r + 1]``.
    images : ndarray of int32, shape (ridges, 2), or None
        In a periodic box: the second point lies at ``points[j] + image @ lattice``. A pair then
        comes once for each image, and in a small box a point may border on itself.
    """

    pairs: NDArray[np.int32]
    lengths: NDArray[np.float64]
    offsets: NDArray[np.int64]
    images: NDArray[np.int32] | None = None

    def __repr__(self) -> str:
        return f"<Ridges: {len(self.pairs)}>"

    @property
    def rounds(self) -> NDArray[np.intp]:
        """The round of each ridge."""
        return np.repeat(np.arange(len(self.offsets) - 1, dtype=np.intp), np.diff(self.offsets))

    def _part(self, start: int, stop: int) -> "Ridges":
        offsets, rows = slice_parts(self.offsets, start, stop)
        images = None if self.images is None else self.images[rows]
        return Ridges(self.pairs[rows], self.lengths[rows], offsets, images)

    def _take(self, rounds: Array) -> "Ridges":
        offsets, rows = pick_parts(self.offsets, rounds)
        images = None if self.images is None else self.images[rows]
        return Ridges(self.pairs[rows], self.lengths[rows], offsets, images)

    @staticmethod
    def _join(parts: Sequence["Ridges"]) -> "Ridges":
        images = [part.images for part in parts if part.images is not None]
        return Ridges(
            np.concatenate([part.pairs for part in parts]),
            np.concatenate([part.lengths for part in parts]),
            concatenate_offsets([part.offsets for part in parts]),
            np.concatenate(images) if images else None,
        )


@dataclasses.dataclass(frozen=True, repr=False, eq=False)
class Polygons:
    """The outlines of cells, within the region.

    A ring runs anticlockwise around a part of its cell, or clockwise around a hole, and does not
    repeat its first vertex. In a rectangle a cell has one ring.
    An empty or infinite cell has none.

    Attributes
    ----------
    vertices : ndarray, shape (vertices, 2)
        Each is the exact one, rounded. So the cells that share it agree on it.
    ring_offsets : ndarray of int64, shape (rings + 1,)
        Ring j has the vertices from ``ring_offsets[j]`` up to ``ring_offsets[j + 1]``.
    cell_offsets : ndarray of int64, shape (rounds * n + 1,)
        Likewise the rings of each point, round after round, or of each row of a long table.
    """

    vertices: NDArray[np.float64]
    ring_offsets: NDArray[np.int64]
    cell_offsets: NDArray[np.int64]

    def __repr__(self) -> str:
        return f"<Polygons: {len(self.ring_offsets) - 1} rings, {len(self.vertices)} vertices>"

    def _part(self, start: int, stop: int) -> "Polygons":
        cell_offsets, rings = slice_parts(self.cell_offsets, start, stop)
        ring_offsets, vertices = slice_parts(self.ring_offsets, rings.start, rings.stop)
        return Polygons(self.vertices[vertices], ring_offsets, cell_offsets)

    def _take(self, points: Array) -> "Polygons":
        cell_offsets, rings = pick_parts(self.cell_offsets, points)
        ring_offsets, vertices = pick_parts(self.ring_offsets, rings)
        return Polygons(self.vertices[vertices], ring_offsets, cell_offsets)

    @staticmethod
    def _join(parts: Sequence["Polygons"]) -> "Polygons":
        return Polygons(
            np.concatenate([part.vertices for part in parts]),
            concatenate_offsets([part.ring_offsets for part in parts]),
            concatenate_offsets([part.cell_offsets for part in parts]),
        )
