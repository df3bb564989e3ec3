"""Warns where labels show that matching two arguments by position is almost surely a mistake."""

import sys
import warnings
from collections.abc import Hashable
from types import FrameType
from typing import Any, NamedTuple

import numpy as np

from ..._support.arrays import Array
from ..._support.extras import is_instance

_PACKAGE = __name__.partition(".")[0]
# What pandas raises for labels that it cannot hold or compare. Such labels show no mistake.
_UNSUPPORTED = NotImplementedError, TypeError, ValueError


class Axis(NamedTuple):
    """The name of an axis and its pandas Index, where it has them."""

    name: Hashable = None
    labels: Any = None


Axes = tuple[Axis, ...]


def axes_of(given: Any) -> Axes:
    """Return each axis of a pandas or an xarray object, and none for anything else."""
    if is_instance(given, "pandas", "Series", "DataFrame"):
        return tuple(Axis(None, index) for index in given.axes)
    if not is_instance(given, "xarray", "DataArray", "Variable"):
        return ()
    coordinates = given.coords.variables if hasattr(given, "coords") else {}
    indexes = {d: each.to_index() for d, each in coordinates.items() if each.dims == (d,)}
    return tuple(Axis(name, indexes.get(name)) for name in given.dims)


def axes_of_keys(keys: Array | tuple[Array, ...]) -> Axes:
    """Return the axis that the groups of a table lie along."""
    pandas = sys.modules["pandas"]
    make_index = pandas.MultiIndex.from_arrays if isinstance(keys, tuple) else pandas.Index
    try:
        return (Axis(None, make_index(keys)),)
    except _UNSUPPORTED:
        return ()


def check_aligned(name: str, axes: Axes, other: str, expected: Axes, start: int = 0) -> None:
    """Warn if an argument's axes do not line up with those of another, from its axis start on."""
    names = [axis.name for axis in expected]
    for position, axis in enumerate(axes, start):
        partner = expected[position] if 0 <= position < len(expected) else Axis()
        if axis.name is not None and axis.name in names and axis.name != partner.name:
            _warn(
                f"the dimension {axis.name!r} of {name} does not line up with that of {other}, as "
                "axes are matched by position: reorder them with transpose() or xarray.broadcast"
            )
            return
        if _are_permuted(axis.labels, partner.labels):
            _warn(
                f"{name} has the labels of {other} in another order, but items are matched by "
                "position: if the labels say which items belong together, use reindex() or sel()"
            )
            return


def check_broadcast(name: str, axes: Axes, other: str, expected: Axes) -> None:
    """Like `check_aligned`, for arguments whose last axes are matched, as NumPy broadcasts them."""
    check_aligned(name, axes, other, expected, len(expected) - len(axes))


def check_sources(sources: Any, other: str, expected: Axes, axis: int) -> None:
    """Like `check_aligned`, for ids. They have all their items' axes, or only the given one."""
    axes = axes_of(sources) if expected else ()
    if axes:
        start = axis % len(expected) if len(axes) == 1 else 0
        check_aligned("sources", axes, other, expected, start)


def _are_permuted(first: Any, second: Any) -> bool:
    if first is None or second is None or len(first) != len(second):
        return False
    try:
        if first.equals(second):
            return False
        ours, theirs = np.split(first.append(second).factorize()[0], 2)
    except _UNSUPPORTED:
        return False
    return not np.array_equal(ours, theirs) and np.array_equal(np.sort(ours), np.sort(theirs))


def _warn(problem: str) -> None:
    """Warn at the user's line, however deep in the package the call is."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == _PACKAGE:
        frame, level = frame.f_back, level + 1
    warnings.warn(
        f"{problem}, or pass its to_numpy() if the positions are right", UserWarning, level
    )
