"""Measures the cells of each chunk, and views them as lazy arrays."""

from collections.abc import Callable, Sequence
from functools import partial
from operator import attrgetter, methodcaller
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.triangulator import Triangulator
from .._geometry.voronoi.cells import MEASURES, Cells, Measure
from .._input.spatial.regions import Region, read_region
from .._support.arrays import Array, plain
from .._support.extras import optional
from ._frames import Chunk, Frames

if TYPE_CHECKING:
    import dask.array as da


class LazyCells:
    """The cells of a stack, as `voronoi` returns them: a Dask collection.

    It computes to a `selfimprove.Cells`, with the ridges and polygons that were asked for. Its
    arrays are those of `Cells`, but lazy. Compute them together, or each solves the stack again.
    """

    # A property for each of MEASURES is added below. These lines declare them for type checkers.
    areas: "da.Array"
    centroids: "da.Array"
    perimeters: "da.Array"
    sides: "da.Array"

    def __init__(self, chunks: "da.Array", sample: Cells) -> None:
        self._chunks = chunks  # an array in name only: each of its blocks is a Cells
        self._sample = sample  # has no rounds; it gives dtypes, and checks arguments early

    def __repr__(self) -> str:
        (rounds,), (chunks,) = self._chunks.shape, self._chunks.numblocks
        return f"<LazyCells: {rounds} rounds of {self.areas.shape[1]} points, {chunks} chunks>"

    @property
    def points(self) -> "da.Array | None":
        """`Cells.points`, lazily: in a periodic box, the wrapped points."""
        return None if self._sample.points is None else self._lazy("points", attrgetter("points"))

    @property
    def lattice(self) -> "da.Array | None":
        """`Cells.lattice`, lazily: the periodic box of each round, shape (rounds, 2, 2)."""
        if self._sample.lattice is None:
            return None
        return self._lazy("lattice", attrgetter("lattice"))

    def bond_order(self, k: int = 6, *, weighted: bool = False) -> "da.Array":
        """Return `Cells.bond_order`, lazily. It needs ``ridges=True``."""
        return self._lazy("bond_order", methodcaller("bond_order", k, weighted=weighted))

    def to_shapely(self) -> "da.Array":
        """Return `Cells.to_shapely`, lazily. It needs ``polygons=True``."""
        return self._lazy("to_shapely", methodcaller("to_shapely"))

    def compute(self, **options: Any) -> Cells:
        """Return the cells of all rounds. It takes the options of `dask.compute`."""
        cells: Cells = optional("dask").compute(self, **options)[0]
        return cells

    def persist(self, **options: Any) -> "LazyCells":
        """Solve the chunks, and keep their cells where they are, as `dask.persist` does."""
        cells: LazyCells = optional("dask").persist(self, **options)[0]
        return cells

    def _lazy(self, name: str, take: Callable[[Cells], Array]) -> "da.Array":
        template = take(self._sample)
        new_axes = dict(enumerate(template.shape[1:], start=1))
        return optional("dask.array").blockwise(
            take, (0, *new_axes), self._chunks, (0,), new_axes=new_axes, meta=template, token=name
        )

    # Dask's protocol of collections.

    def __dask_graph__(self) -> Any:
        return self._chunks.__dask_graph__()

    def __dask_layers__(self) -> Any:
        return self._chunks.__dask_layers__()

    def __dask_keys__(self) -> Any:
        return self._chunks.__dask_keys__()

    def __dask_tokenize__(self) -> Any:
        return self._chunks.name

    @property
    def __dask_optimize__(self) -> Any:
        return self._chunks.__dask_optimize__

    @property
    def __dask_scheduler__(self) -> Any:
        return self._chunks.__dask_scheduler__

    def __dask_postcompute__(self) -> tuple[Callable[[Sequence[Cells]], Cells], tuple[()]]:
        return Cells._join, ()

    def __dask_postpersist__(self) -> tuple[Callable[..., "LazyCells"], tuple[()]]:
        return self._rebuilt, ()

    def _rebuilt(self, graph: Any, **options: Any) -> "LazyCells":
        rebuild, arguments = self._chunks.__dask_postpersist__()
        return LazyCells(rebuild(graph, *arguments, **options), self._sample)


def _lazy_property(measure: Measure) -> property:
    shape = ", ".join(["rounds", "n", *map(str, measure.row_shape)])
    return property(
        lambda cells: cells._lazy(measure.name, attrgetter(measure.name)),
        doc=f"{measure.summary}, shape ({shape}).",
    )


for _measure in MEASURES:
    setattr(LazyCells, _measure.name, _lazy_property(_measure))


def voronoi(
    frames: ArrayLike,
    within: Any = None,
    *,
    periodic: Any = None,
    ridges: bool = False,
    polygons: bool = False,
    sources: ArrayLike | None = None,
    model: Triangulator | None = None,
) -> LazyCells:
    """Measure the Voronoi cell of each point of each frame, lazily.

    Parameters
    ----------
    frames, periodic, sources, model
        As for `map_delaunay`.
    within, ridges, polygons
        As for `selfimprove.Triangulator.voronoi`. The region is sent once to each worker.

    Returns
    -------
    LazyCells

    Raises
    ------
    TypeError, ValueError
        As for `map_delaunay`, and if the region is not valid.
    """
    stack = Frames(frames, periodic, sources, model)
    region, lists = read_region(within, stack.unit), {"ridges": ridges, "polygons": polygons}
    sample = _measure_chunk(lists, stack.sample(), region)
    shared = region and optional("dask").delayed(Region, pure=True)(*region)
    chunks = stack.map("voronoi", partial(_measure_chunk, lists), np.empty(0, object), shared)
    return LazyCells(chunks, sample)


def _measure_chunk(lists: dict[str, bool], chunk: Chunk, within: Region | None) -> Any:
    if within:  # Arrays that come from another worker may be unaligned.
        within = Region._make(part if part is None else plain(part) for part in within)
    return chunk.solve("voronoi", within=within, **lists)
