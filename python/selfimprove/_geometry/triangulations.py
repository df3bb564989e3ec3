"""The triangulations of a stack."""

import operator
from collections.abc import Sequence
from typing import NamedTuple, overload

import numpy as np

from .._display.html import table
from .._support.arrays import Array, read_only
from .lattices import lattices_of
from .periodic import PeriodicTriangulation
from .triangulation import Triangulation

# A notebook shows this many rounds from each end of a long stack.
_ROUNDS_SHOWN = 5


class Torus(NamedTuple):
    """What else the library wrote for a periodic stack."""

    images: Array
    periods: Array


class Solved(NamedTuple):
    """What the library wrote for a stack. The rest of each round's room holds anything."""

    frames: Array
    triangles: Array
    neighbors: Array
    hulls: Array
    duplicates: Array
    counts: Array  # of the triangles, the hull and the duplicates of each round
    unit: str | None
    torus: Torus | None

    def mesh(self, r: int) -> Triangulation:
        """Return a round, which then has no need to derive or check these."""
        count, on_hull, repeated = self.counts[:, r].tolist()
        triangles, neighbors = self.triangles[r, :count], self.neighbors[r, :count]
        if self.torus:
            box = self.torus.images[r, :count], lattices_of(self.torus.periods[r : r + 1])
            mesh: Triangulation = PeriodicTriangulation(
                self.frames[r], triangles, neighbors, *box, self.unit
            )
        else:
            mesh = Triangulation(self.frames[r], triangles, self.unit)
            mesh._mesh.vouch(neighbors)
        hull, duplicates = self.hulls[r, :on_hull].copy(), self.duplicates[r, :repeated].copy()
        vars(mesh).update(hull=read_only(hull), _duplicates=duplicates)
        return mesh


class Triangulations(Sequence[Triangulation]):
    """The triangulations of a stack, as `delaunay` returns them: one for each round.

    They are views of arrays that all rounds share, so keeping one keeps the memory of all.
    `copy.deepcopy` detaches it. A slice, a copy or a pickle of the sequence gives a list.
    """

    def __init__(self, solved: Solved) -> None:
        self._solved, self._frames, self._counts = solved, solved.frames, solved.counts[0]
        self._made: dict[int, Triangulation] = {}

    def __repr__(self) -> str:
        return f"<Triangulations: {len(self)} rounds of {self._frames.shape[1]} points>"

    def _repr_html_(self) -> str:
        title = f"Triangulations: {len(self):,} rounds of {self._frames.shape[1]:,} points"
        rounds = range(len(self))
        if len(rounds) <= 2 * _ROUNDS_SHOWN:
            rows = [*map(self._row, rounds)]
        else:
            first, last = rounds[:_ROUNDS_SHOWN], rounds[-_ROUNDS_SHOWN:]
            rows = [*map(self._row, first), ("…",) * 3, *map(self._row, last)]
        return table(title, rows, header=("round", "absent", "triangles"))

    def _row(self, r: int) -> tuple[str, ...]:
        absent = np.isnan(self._frames[r]).any(axis=1).sum()
        return tuple(f"{count:,}" for count in (r, absent, self._counts[r]))

    def __reduce__(self) -> tuple[type[list[Triangulation]], tuple[list[Triangulation]]]:
        # The unused room after each round's triangles holds stale memory, which must not travel.
        return list, (self[:],)

    def __len__(self) -> int:
        return len(self._counts)

    @overload
    def __getitem__(self, index: int) -> Triangulation: ...
    @overload
    def __getitem__(self, index: slice) -> list[Triangulation]: ...
    def __getitem__(self, index: int | slice) -> Triangulation | list[Triangulation]:
        if isinstance(index, slice):
            return [self[r] for r in range(len(self))[index]]
        if not -len(self) <= operator.index(index) < len(self):
            raise IndexError(f"round {index} is out of range for a stack of {len(self)}")
        r = operator.index(index) % len(self)
        if r not in self._made:
            self._made[r] = self._solved.mesh(r)
        return self._made[r]
