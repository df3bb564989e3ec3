"""The calls that `compare` can time, each with its peers and its check."""

import dataclasses
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from .._geometry.triangulation import Triangulation
from .._geometry.triangulator import Triangulator
from .._input.coordinates import read_points
from .._input.values import read_values
from .._sorting.sorter import Sorter
from .._support.arrays import Array
from .._support.extras import optional
from .proof import flaw

# Readies an instance off the clock, and returns the call to time.
Contender: TypeAlias = Callable[[Array], Callable[[], Any]]


@dataclasses.dataclass(frozen=True)
class Job:
    """A method of a model, what people use in its place, and what its answers must be."""

    model: type[Sorter] | type[Triangulator]
    peers: Mapping[str, Contender]
    # Takes an instance and our two answers, and tells what is wrong with them, if anything.
    fault: Callable[[Array, Any, Any], str | None]
    checked: str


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


def _qhull(points: Array) -> Callable[[], object]:
    spatial, points = optional("scipy.spatial"), read_points(points, own=False).coordinates
    present = points[~np.isnan(points).any(axis=1)]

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


JOBS = {
    "argsort": Job(
        Sorter,
        {"np.argsort": _numpy(np.argsort), "np.argsort, stable": _numpy(np.argsort, kind="stable")},
        _argsort_fault,
        "Every answer equals NumPy's stable argsort.",
    ),
    "sort": Job(
        Sorter,
        {"np.sort": _numpy(np.sort), "np.sort, stable": _numpy(np.sort, kind="stable")},
        _sort_fault,
        "Every answer equals NumPy's stable sort, bit for bit.",
    ),
    "delaunay": Job(
        Triangulator,
        {"scipy.spatial.Delaunay": _qhull},
        _delaunay_fault,
        "Every answer is a Delaunay triangulation, proved in exact arithmetic, and is the same"
        " without learning. SciPy's inexact meshes are only timed.",
    ),
}
