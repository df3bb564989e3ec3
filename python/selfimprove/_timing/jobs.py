"""The calls that `compare` can time, each with its peers and its check."""

import dataclasses
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from .._geometry.delaunay.triangulation import Triangulation
from .._geometry.triangulator import Triangulator
from .._geometry.voronoi.cells import Cells
from .._input.ordering.values import read_values
from .._input.spatial.coordinates import read_points
from .._sorting.sorter import Sorter
from .._support.arrays import Array
from .._support.extras import optional
from .proof import flaw

# Prepares an instance outside the timing, and returns the call to time.
Contender: TypeAlias = Callable[[Array], Callable[[], Any]]


@dataclasses.dataclass(frozen=True)
class Job:
    """A method of a model, the peers that do the same job, and the check of its answers."""

    model: type[Sorter] | type[Triangulator]
    # Like a Contender, but it takes a model first, and its call takes `sources=`.
    ours: Callable[[Any, Array], Callable[..., Any]]
    peers: Mapping[str, Contender]
    # Takes an instance and our two answers, and tells what is wrong with them, if anything.
    fault: Callable[[Array, Any, Any], str | None]
    checked: str


def _method(name: str) -> Callable[[Any, Array], Callable[..., Any]]:
    return lambda model, values: partial(getattr(model, name), values)


def _numpy(function: Callable[..., Array], **options: str) -> Contender:
    return lambda values: partial(function, values, **options)


def _stable_order(values: Array) -> Array:
    if not isinstance(values, np.ma.MaskedArray):
        return np.argsort(values, kind="stable")
    keys = read_values(values, -1, order_only=True).keys
    order = np.argsort(keys, kind="stable")
    absent = np.ma.getmaskarray(values) | (keys != keys)
    return order[np.argsort(absent[order], kind="stable")]


def _argsort_fault(values: Array, *orders: Array) -> str | None:
    expected = _stable_order(values)
    right = all(np.array_equal(order, expected) for order in orders)
    return None if right else "the order is not the stable one"


def _sort_fault(values: Array, *results: Array) -> str | None:
    expected = values[_stable_order(values)].tobytes()
    right = all(result.tobytes() == expected for result in results)
    return None if right else "the values are not in stable order"


def _rankdata(values: Array) -> Callable[[], Array]:
    """Rank the present values with SciPy, which is given numbers that have the same order."""
    keys = read_values(values, -1, order_only=True).keys
    absent = np.ma.getmaskarray(values) | (keys != keys)
    rankdata, comparable = optional("scipy.stats").rankdata, keys
    if keys.dtype.kind not in "iuf":
        comparable = np.unique(keys, return_inverse=True)[1]
    if not absent.any():
        return partial(rankdata, comparable)

    def rank() -> Array:
        ranks = np.full(len(keys), np.nan)
        ranks[~absent] = rankdata(comparable[~absent])
        return ranks

    return rank


def _rank_fault(values: Array, *results: Array) -> str | None:
    expected = _rankdata(values)()
    right = all(np.array_equal(np.ma.filled(ranks, np.nan), expected, True) for ranks in results)
    return None if right else "the ranks are not SciPy's"


def _present(points: Array) -> Array:
    coordinates = read_points(points, own=False).coordinates
    present: Array = coordinates[~np.isnan(coordinates).any(axis=1)]
    return present


def _with_neighbors(model: Triangulator, points: Array) -> Callable[..., Any]:
    def triangulate(sources: Array | None) -> Any:
        mesh: Any = model.delaunay(points, sources=sources)
        _ = mesh.neighbors
        return mesh

    return triangulate


def _qhull(points: Array) -> Callable[[], object]:
    spatial, present = optional("scipy.spatial"), _present(points)

    def triangulate() -> object:
        if len(present) >= 3:
            with suppress(spatial.QhullError):  # It refuses flat input, and is timed for that.
                return spatial.Delaunay(present)
        return None

    return triangulate


def _delaunay_fault(points: Array, learned: Triangulation, general: Triangulation) -> str | None:
    if not np.array_equal(_edges(learned.simplices), _edges(general.simplices)):
        return "the triangles differ with and without learning"
    return flaw(read_points(points, own=False).coordinates, learned.simplices)


def _edges(triangles: Array) -> Array:
    return np.sort(triangles.astype(np.int64) << 32 | np.roll(triangles, 1, axis=1), axis=None)


def _box(points: Array) -> Array:
    """Return a box around the points. Its area is positive even if they are on a line."""
    present = _present(points)
    low, high = (present.min(axis=0), present.max(axis=0)) if len(present) else np.zeros((2, 2))
    margin = max((high - low).max() / 100, abs(high).max() / 2**40) or 1.0
    return np.concatenate([low - margin, high + margin])


def _in_a_box(model: Triangulator, points: Array) -> Callable[..., Any]:
    return partial(model.voronoi, points, _box(points))


def _shapely(points: Array) -> Callable[[], object]:
    shapely, distinct = optional("shapely"), np.unique(_present(points), axis=0)
    box = shapely.box(*_box(points))

    def measure() -> object:
        with suppress(shapely.GEOSException):  # It fails on some points, and is timed for that.
            cells = shapely.voronoi_polygons(shapely.multipoints(distinct), extend_to=box)
            return shapely.area(shapely.intersection(shapely.get_parts(cells), box))
        return None

    return measure


def _voronoi_fault(points: Array, learned: Cells, general: Cells) -> str | None:
    if not np.array_equal(learned.areas, general.areas, equal_nan=True):
        return "the areas differ with and without learning"
    left, bottom, right, top = _box(points).tolist()
    whole = (right - left) * (top - bottom) if len(_present(points)) else 0
    fills = np.isclose(np.nansum(learned.areas), whole, rtol=1e-9, atol=0)
    return None if fills else "the areas do not sum to the box's"


JOBS = {
    "argsort": Job(
        Sorter,
        _method("argsort"),
        {"np.argsort": _numpy(np.argsort), "np.argsort, stable": _numpy(np.argsort, kind="stable")},
        _argsort_fault,
        "Every answer equals NumPy's stable argsort.",
    ),
    "sort": Job(
        Sorter,
        _method("sort"),
        {"np.sort": _numpy(np.sort), "np.sort, stable": _numpy(np.sort, kind="stable")},
        _sort_fault,
        "Every answer equals NumPy's stable sort, bit for bit.",
    ),
    "rank": Job(
        Sorter,
        _method("rank"),
        {"scipy.stats.rankdata": _rankdata},
        _rank_fault,
        "Every answer equals SciPy's average ranks.",
    ),
    "voronoi": Job(
        Triangulator,
        _in_a_box,
        {"shapely": _shapely},
        _voronoi_fault,
        "Cells are clipped to a box around each frame. Their areas sum to its own, and are the"
        " same without learning. Shapely's are only timed.",
    ),
    "delaunay": Job(
        Triangulator,
        _with_neighbors,
        {"scipy.spatial.Delaunay": _qhull},
        _delaunay_fault,
        "Every answer is a Delaunay triangulation, proved in exact arithmetic, and is the same"
        " without learning. Both sides give neighbours too."
        " SciPy's inexact meshes are only timed.",
    ),
}
