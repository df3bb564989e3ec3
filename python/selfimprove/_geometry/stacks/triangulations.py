"""The triangulations of a stack."""

import operator
from collections.abc import Iterator, Sequence
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from ..._display.html import table
from ..._input.base.alignment import axes_of, check_aligned
from ..._input.spatial.coordinates import read_query_points
from ..._support.arrays import Array
from ..delaunay.triangulation import Triangulation
from ..groups import Groups
from ..interpolation.queries import Interpolation, Queries
from .interpolate import interpolate_rounds
from .mesh_buffers import MeshBuffers
from .mesh_list import MeshList, from_arrays

# A notebook shows this many rounds from each end of a long stack.
_ROUNDS_SHOWN = 5


class Triangulations(Sequence[Triangulation]):
    """The triangulations of a stack, as `delaunay` returns them: one for each round.

    They are views of arrays that all rounds share, so keeping one keeps the memory of all.
    `copy.deepcopy` detaches it. A slice gives a list. So does a copy or a pickle, unless the
    sequence has `groups`, which it then keeps.

    Parameters
    ----------
    frames : array_like, shape (rounds, n, 2)
    triangles : array_like of int, shape (rounds, capacity, 3)
    counts : array_like of int, shape (rounds,)
        Round r has the points ``frames[r]`` and the triangles ``triangles[r, :counts[r]]``.

    Attributes
    ----------
    groups : Groups or None
        For a long table: the key of each mesh, and the table's row for each of its points.
    """

    groups: Groups | None

    def __init__(self, frames: ArrayLike, triangles: ArrayLike, counts: ArrayLike) -> None:
        self._set_meshes(from_arrays(frames, triangles, counts))

    @classmethod
    def _of(cls, meshes: MeshBuffers) -> "Triangulations":
        sequence = cls.__new__(cls)
        sequence._set_meshes(meshes)
        return sequence

    def _set_meshes(self, meshes: MeshBuffers | MeshList) -> None:
        self._meshes, self.groups = meshes, meshes.groups
        self._made: dict[int, Triangulation] = {}

    def __repr__(self) -> str:
        return f"<Triangulations: {self._extent('')}>"

    def _extent(self, style: str) -> str:
        if self.groups is None:
            return f"{len(self):{style}} rounds of {self._meshes.shape[1]:{style}} points"
        return f"{len(self):{style}} groups of {self.groups.offsets[-1]:{style}} points in all"

    def _repr_html_(self) -> str:
        title = f"Triangulations: {self._extent(',')}"
        rounds = range(len(self))
        if len(rounds) <= 2 * _ROUNDS_SHOWN:
            rows = [*map(self._row, rounds)]
        else:
            first, last = rounds[:_ROUNDS_SHOWN], rounds[-_ROUNDS_SHOWN:]
            rows = [*map(self._row, first), ("…",) * 3, *map(self._row, last)]
        return table(title, rows, header=("round", "absent", "triangles"))

    def _row(self, r: int) -> tuple[str, ...]:
        return tuple(f"{count:,}" for count in (r, len(self[r].absent), self[r].nsimplex))

    def __reduce__(self) -> tuple[Any, ...]:
        # The unused capacity after each round's triangles is uninitialized, so it is not pickled.
        if self.groups is None:
            return list, (self[:],)
        no_rounds = np.empty((0, 0, 2)), np.empty((0, 0, 3), np.int32), np.empty(0, np.int64)
        return Triangulations, no_rounds, (self[:], self.groups, self._meshes.unit)

    def __setstate__(self, state: tuple[list[Triangulation], Groups, str | None]) -> None:
        meshes, groups, unit = state
        self._set_meshes(MeshList(meshes, groups.order.shape, unit, groups))

    def __len__(self) -> int:
        return len(self._meshes)

    @overload
    def __getitem__(self, index: int) -> Triangulation: ...
    @overload
    def __getitem__(self, index: slice) -> list[Triangulation]: ...
    def __getitem__(self, index: int | slice) -> Triangulation | list[Triangulation]:
        if isinstance(index, slice):
            return [self[r] for r in range(len(self))[index]]
        if not -len(self) <= operator.index(index) < len(self):
            raise IndexError(f"round {index} is out of range for a stack of {len(self)}")
        return self._round(operator.index(index) % len(self))

    def __iter__(self) -> Iterator[Triangulation]:
        return map(self._round, range(len(self)))

    def _round(self, r: int) -> Triangulation:
        if r not in self._made:
            self._made[r] = self._meshes.mesh(r)
        return self._made[r]

    def interpolate(
        self,
        values: ArrayLike,
        xi: ArrayLike | tuple[ArrayLike, ArrayLike],
        fill_value: complex = np.nan,
        *,
        method: Interpolation = "linear",
        max_edge: float | None = None,
        tol: float | None = None,
        threads: int | None = None,
    ) -> Array:
        """Interpolate each round at the same query points, from the points present in it.

        Parameters
        ----------
        values : array_like, shape (rounds, n, ...)
            A value, or a row of them, for each point of each round. To leave out a point whose
            value is missing, make it absent from that round before triangulating. For a long
            table, it has a row for each of the table's, in their order.
        xi, fill_value, method, max_edge, tol, threads
            As for `Triangulation.interpolate`.

        Returns
        -------
        ndarray of float64 or complex128
            Its shape is the rounds, then that of the query points, then ``values.shape[2:]``.

        Examples
        --------
        >>> import selfimprove as si
        >>> meshes = si.delaunay([[[0, 0], [4, 0], [0, 4]], [[0, 0], [2, 0], [0, 2]]])
        >>> meshes.interpolate([[0, 8, 4], [0, 8, 4]], [[1, 1]]).tolist()
        [[3.0], [6.0]]
        """
        unit, columns = self._meshes.unit, self._meshes.columns
        queries = Queries(
            read_query_points(xi, unit, columns), tol, threads, method, max_edge, unit
        )
        check_aligned("values", axes_of(values), "points", self._meshes.axes)
        return interpolate_rounds(self._meshes, values, fill_value, queries)
