"""The Voronoi cells of an instance, or of a stack."""

import dataclasses
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..._display import plots
from ..._display.html import table
from ..._input.arguments.options import integer, read_index
from ..._input.spatial.colors import read_fill
from ..._models.grouping import Grouping
from ..._native.buffers import address, pack_stack
from ..._native.declarations import MAX_SYMMETRY
from ..._native.header import SI_POINT, SI_WEIGHTED, pack_si_ridges
from ..._native.loader import library
from ..._support.arrays import Array, plain
from ..groups import Groups
from ..lattices import boxes_of
from .ragged import Polygons, Ridges
from .shapely_export import to_shapely

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Measure(NamedTuple):
    """A result that has a row of doubles for each cell."""

    name: str  # of its field in si_cells, and in `Cells`
    row_shape: tuple[int, ...]
    summary: str


# The results are allocated, indexed, joined and offered to Dask from this table. A new one needs a
# row here, and a field at the end of `Cells` whose default is None, which older pickles then get.
MEASURES = (
    Measure("areas", (), "The area of each cell"),
    Measure("centroids", (2,), "The centroid of each cell"),
    Measure("perimeters", (), "The perimeter of each cell"),
    Measure("sides", (), "The number of each cell's neighbours"),
)
_PER_POINT = (*(measure.name for measure in MEASURES), "points")


@dataclasses.dataclass(frozen=True, repr=False, eq=False)
class Cells:
    """The Voronoi cells of points, as `voronoi` returns them.

    Each array has a row for each point, which is NaN if that is absent. For a stack they have a
    leading axis of rounds, and ``cells[r]`` gives the cells of one round. For a long table they
    have its rows, in its order, and ``cells[g]`` gives the cells of one group. A slice, a
    list of positions or a boolean mask gives the `Cells` of those rounds or groups.

    Attributes
    ----------
    areas : ndarray, shape (..., n)
        Equal points split their cell's area equally, so the areas sum to the region's.
    centroids : ndarray, shape (..., n, 2)
        NaN for a cell that is infinite, or wholly outside the region.
    perimeters : ndarray, shape (..., n)
        They include the parts along the region's boundary.
    sides : ndarray of float64, shape (..., n)
        The number of neighbours: of cells with which it has a border in the region.
    ridges : Ridges or None
        If they were asked for.
    polygons : Polygons or None
        If they were asked for.
    points : ndarray, shape (..., n, 2), or None
        Present with the ridges, and in a periodic box. There they are wrapped into the box, and
        each centroid and polygon is given around its wrapped point.
    lattice : ndarray, shape (..., 2, 2), or None
        The vectors of a periodic box on its grid: ``[[lx, 0], [tilt, ly]]``. A long table has
        those of each group.
    groups : Groups or None
        For a long table: the key of each group, and its rows.
    """

    areas: NDArray[np.float64]
    centroids: NDArray[np.float64]
    perimeters: NDArray[np.float64]
    sides: NDArray[np.float64]
    ridges: Ridges | None = None
    polygons: Polygons | None = None
    points: NDArray[np.float64] | None = None
    lattice: NDArray[np.float64] | None = None
    groups: Groups | None = None

    def __repr__(self) -> str:
        *rounds, n = self.areas.shape
        extent = f"{rounds[0]} rounds of {n} points" if rounds else f"{n} points"
        return f"<Cells: {extent}{''.join(f', {count} {name}' for name, count in self._counts())}>"

    def _repr_html_(self) -> str:
        finite = self.areas[np.isfinite(self.areas)]
        counts = [
            *zip(("rounds", "points")[-self.areas.ndim :], self.areas.shape, strict=True),
            ("absent", np.isnan(self.areas).sum()),
            ("infinite", np.isinf(self.areas).sum()),
            *self._counts(),
        ]
        rows = [(name, f"{count:,}") for name, count in counts]
        if finite.size:
            rows.append(("areas", f"{finite.min():.6g} to {finite.max():.6g}"))
        return table("Cells", rows)

    def _counts(self) -> Iterator[tuple[str, int]]:
        if self.groups is not None:
            yield "groups", len(self.groups)
        if self.ridges:
            yield "ridges", len(self.ridges.pairs)
        if self.polygons:
            yield "rings", len(self.polygons.ring_offsets) - 1

    def __len__(self) -> int:
        return len(self.areas if self.groups is None else self.groups)

    def __getitem__(self, index: int | slice | ArrayLike) -> "Cells":
        if self.groups is None and self.areas.ndim == 1:
            raise TypeError("these are the cells of one round: index their arrays, such as areas")
        picked = read_index(index, len(self), "round" if self.groups is None else "group")
        if self.groups is None:
            return self._of_round(picked) if isinstance(picked, int) else self._of_rounds(picked)
        if isinstance(picked, int):
            return self._of_group(self.groups.rows(picked), picked)
        return self._of_groups(self.groups, picked)

    def _with(self, rows: int | Array, rounds: int | Array, **lists: Any) -> "Cells":
        """Return the cells at an index of the arrays, with the boxes of some rounds."""
        arrays = {name: getattr(self, name) for name in _PER_POINT}
        return Cells(
            **{name: array[rows] for name, array in arrays.items() if array is not None},
            lattice=None if self.lattice is None else self.lattice[rounds],
            **lists,
        )

    def _of_round(self, r: int) -> "Cells":
        n = self.areas.shape[1]
        ridges = self.ridges and self.ridges._part(r, r + 1)
        polygons = self.polygons and self.polygons._part(r * n, (r + 1) * n)
        return self._with(r, r, ridges=ridges, polygons=polygons)

    def _of_rounds(self, rounds: Array) -> "Cells":
        n = self.areas.shape[1]
        ridges = self.ridges and self.ridges._take(rounds)
        polygons = self.polygons and self.polygons._take(
            np.add.outer(rounds * n, np.arange(n)).ravel()
        )
        return self._with(rounds, rounds, ridges=ridges, polygons=polygons)

    def _of_group(self, rows: Array, g: int) -> "Cells":
        ridges = self.ridges and self.ridges._part(g, g + 1)
        if ridges:
            ridges = dataclasses.replace(ridges, pairs=rows.searchsorted(ridges.pairs).astype("i4"))
        return self._with(
            rows, g, ridges=ridges, polygons=self.polygons and self.polygons._take(rows)
        )

    def _of_groups(self, groups: Groups, picked: Array) -> "Cells":
        """Return the cells of a table that has only the rows of some groups, in the same order."""
        kept, rows = groups._take(picked)
        ridges = self.ridges and self.ridges._take(picked)
        if ridges:
            # A point keeps its position within its group, which leads from its old row to its new.
            positions = np.empty_like(groups.order)
            positions[groups.order] = np.arange(len(positions))
            shifts = (kept.offsets[:-1] - groups.offsets[picked])[ridges.rounds, np.newaxis]
            pairs = kept.order[positions[ridges.pairs] + shifts].astype(np.int32)
            ridges = dataclasses.replace(ridges, pairs=pairs)
        polygons = self.polygons and self.polygons._take(rows)
        return self._with(rows, picked, ridges=ridges, polygons=polygons, groups=kept)

    @staticmethod
    def _join(stacks: Sequence["Cells"]) -> "Cells":
        def joined(name: str, join: Any = np.concatenate) -> Any:
            parts = [getattr(stack, name) for stack in stacks]
            return None if parts[0] is None else join(parts)

        return Cells(
            **{name: joined(name) for name in (*_PER_POINT, "lattice")},
            ridges=joined("ridges", Ridges._join),
            polygons=joined("polygons", Polygons._join),
        )

    def bond_order(self, k: int = 6, *, weighted: bool = False) -> NDArray[np.complex128]:
        """Return ψₖ of each point: the mean of exp(ikθ) over the directions to its neighbours.

        It needs ``ridges=True``.

        Parameters
        ----------
        k : int
            The symmetry to look for: 6 for a hexagonal crystal, and 4 for a square one.
        weighted : bool
            Weight each neighbour by the length of its ridge. An infinite cell then gets NaN.

        Returns
        -------
        ndarray of complex128, shape (..., n)
            NaN for a point without neighbours.

        Examples
        --------
        >>> import selfimprove as si
        >>> cross = [[0, 0], [1, 0], [0, 1], [-1, 0], [0, -1]]
        >>> complex(si.voronoi(cross, ridges=True).bond_order(4)[0])
        (1+0j)
        """
        if self.ridges is None or self.points is None:
            raise ValueError("bond_order needs the ridges: call voronoi with ridges=True")
        k, order = integer("k", k, 0, MAX_SYMMETRY), np.empty(self.areas.shape, np.complex128)
        n, rounds = self.areas.shape[-1], len(self) if self.areas.ndim > 1 else 1
        # A pickle may hold anything, so reshape checks each size that the library will read.
        points = plain(np.asarray(self.points, np.float64).reshape(rounds, n, 2))
        pairs = plain(np.asarray(self.ridges.pairs, np.int32).reshape(-1, 2))
        lengths = plain(np.asarray(self.ridges.lengths, np.float64).reshape(len(pairs)))
        instances, grouping = rounds, None
        if self.groups is not None:
            instances = len(self.groups)
            starts = plain(np.asarray(self.groups.offsets, np.int64).reshape(instances + 1))
            grouping = Grouping(starts, plain(np.asarray(self.groups.order, np.int64).reshape(n)))
        offsets = plain(np.asarray(self.ridges.offsets, np.int64).reshape(instances + 1))
        boxes = images = None
        if self.lattice is not None:
            boxes = boxes_of(self.lattice)
            images = plain(np.asarray(self.ridges.images, np.int32).reshape(pairs.shape))
        groups = grouping.address if grouping else 0
        stack = pack_stack(SI_POINT, points, rounds, n, None, boxes, groups)
        ridges = pack_si_ridges(
            count=len(pairs),
            pairs=address(pairs),
            lengths=address(lengths),
            offsets=address(offsets),
            images=0 if images is None else address(images),
        )
        flags = SI_WEIGHTED if weighted else 0
        library().si_bond_order(stack, ridges, k, flags, address(order), order.size)
        return order

    def to_shapely(self) -> Array:
        """Return a Shapely geometry for each point. It needs ``polygons=True``.

        Returns
        -------
        ndarray of object, shape (..., n)
            A `Polygon`, or a `MultiPolygon` where the region splits a cell. It is empty for a cell
            that is infinite or outside the region, and None for an absent point.
        """
        shapes = to_shapely(self._outlines("to_shapely")).reshape(self.areas.shape)
        shapes[np.isnan(self.areas)] = None
        return shapes

    def plot(self, ax: "Axes | None" = None, *, color: Any = None, **style: Any) -> "Axes":
        """Draw the cells of one round, at equal scales. It needs ``polygons=True``.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default, in a new figure.
        color : array_like of shape (n,), or colours, optional
            A value for each point, such as ``1 / cells.areas``, to fill its cell by. A colour bar
            takes ``ax.collections[-1]``. Or else one colour, or a colour for each point.
        **style
            As for `matplotlib.collections.PathCollection`: `cmap`, `clim`, `edgecolor` and so on.

        Returns
        -------
        matplotlib.axes.Axes
        """
        outlines = self._outlines("plot")
        if self.areas.ndim > 1 or self.groups is not None:
            raise ValueError("plot draws one round of a stack: pick it, as in cells[0].plot()")
        rings = outlines.vertices, outlines.ring_offsets, outlines.cell_offsets
        return plots.cells(*rings, ax, read_fill(color, len(self)), style)

    def _outlines(self, caller: str) -> Polygons:
        if self.polygons is None:
            raise ValueError(f"{caller} needs the polygons: call voronoi with polygons=True")
        return self.polygons
