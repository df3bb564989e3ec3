"""Points to triangulate, and query points to locate among them."""

import math
from typing import Any, NamedTuple

import numpy as np

from ..._native.buffers import check_count
from ..._native.declarations import MAX_POINTS
from ..._support.arrays import Array, plain
from ..._support.extras import is_instance
from ..arguments.numbers import exact_floats, read_numbers
from ..base.alignment import Axes, axes_of, check_aligned, check_broadcast
from ..base.data import Data, error_context
from ..base.errors import expecting
from ..base.units import check_unit
from ..containers.nested import shape_of
from ..containers.reader import read
from .shapely_points import as_coordinates

_DOUBLE = np.dtype(np.float64)


class Points(NamedTuple):
    """Plain doubles of shape (n, 2) or (rounds, n, 2), with NaN for absent points."""

    coordinates: Array
    unit: str | None
    boxes: Array | None = None  # rows of (lx, ly, tilt), for a periodic box
    axes: Axes = ()  # the labels of every axis but the last
    columns: Axes = ()  # the labels of the last axis, which has x and y


def read_points(given: Any, *, own: bool, limit: int = MAX_POINTS) -> Points:
    """Read points, into new memory if own is set."""
    is_array = type(given) is np.ndarray
    shape = given.shape if is_array else shape_of(given)
    if len(shape) > 1:
        check_count(shape[-2], limit)
    if is_array and given.dtype is _DOUBLE and len(shape) in (2, 3) and shape[-1] == 2:
        return Points(given.copy() if own else plain(given), None)  # The fast path of small calls.
    return _points(read_geometry("points", given), given, own=own, limit=limit)


def _points(data: Data, given: Any, *, own: bool, limit: int = MAX_POINTS) -> Points:
    """Check the points that were read from an argument, and keep its labels."""
    data = read_numbers("points", data, "be integers or floats")
    shape = data.values.shape
    if len(shape) not in (2, 3) or shape[-1] != 2:
        raise ValueError(
            f"points must have shape (n, 2) or (rounds, n, 2), not {shape}{shape_hint(shape)}"
        )
    check_count(shape[-2], limit)
    axes, last = axes_of(given), len(shape) - 1
    coordinates = exact_floats("points", data, copy=own)
    return Points(coordinates, data.kind.unit, None, axes[:last], axes[last:])


def read_geometry(name: str, given: Any) -> Data:
    """Read an argument that has pairs of x and y, or Shapely's points instead."""
    if type(given) is np.ndarray and given.dtype is _DOUBLE:
        return read(given)
    with (
        error_context(name),
        expecting("pairs of real numbers, or Shapely's Points or MultiPoints"),
    ):
        return as_coordinates(read(given))


def shape_hint(shape: tuple[int, ...], *, takes_tuple: bool = False) -> str:
    """Return the end of an error message: advice on an array whose last axis is not x and y."""
    advice = []
    if len(shape) > 1 and shape[-1] != 2 and shape[0] == 2:
        join = "np.column_stack([x, y])" if len(shape) == 2 else "np.stack([x, y], axis=-1)"
        advice.append(f"if these are x and y, pass {'the tuple (x, y)' if takes_tuple else join}")
    if len(shape) > 1 and shape[-1] > 2 and (shape[-1] <= 4 or not advice):
        advice.append("if x and y are the first two columns, take them with [..., :2]")
    return f": {'; '.join(advice)}" if advice else ""


def read_coordinates(name: str, given: Any, unit: str | None) -> Array:
    """Read doubles of any shape, which must be in the unit of some points."""
    data = read_numbers(name, given, "hold real numbers")
    check_unit(name, data.kind.unit, "the points", unit)
    return exact_floats(name, data)


def read_pairs(name: str, given: Any, unit: str | None, columns: Axes = ()) -> Array:
    """Like `read_coordinates`, for an array that must have shape (..., 2)."""
    return _checked(name, _read_like_points(name, given, unit, columns))


def read_query_points(xi: Any, unit: str | None, columns: Axes = ()) -> Array:
    """Read query points as griddata does: a tuple holds x and y, and a flat array holds pairs."""
    if isinstance(xi, list) and len(xi) == 2 and _are_sparse_grids(*map(shape_of, xi)):
        raise ValueError("xi is a list of two grids: if these are x and y, pass the tuple (x, y)")
    if not _is_tuple_of_axes(xi):
        points = _read_like_points("xi", xi, unit, columns)
        flat = points.ndim == 1 and points.size % 2 == 0
        return points.reshape(-1, 2) if flat else _checked("xi", points, takes_tuple=True)
    if len(xi) != 2:
        raise ValueError(f"a tuple xi must hold x and y, not {len(xi)} items")
    return _stack_xy("xi", xi, unit).coordinates


def read_griddata_points(given: Any) -> Points:
    """Read points as griddata does: they are one instance, and a tuple holds x and y."""
    if isinstance(given, tuple) and len(given) == 1:
        (given,) = given
    if _is_tuple_of_axes(given):
        _check_dimensions(len(given), "")
        for part in given:
            check_count(math.prod(shape_of(part)), MAX_POINTS)
        points = _stack_xy("points", given, None)
    else:
        check_count(math.prod(shape_of(given)[:1]), MAX_POINTS)
        data = read_geometry("points", given)
        if shape := data.values.shape:  # A single value is left to read_points.
            _check_dimensions(shape[-1] if shape[1:] else 1, shape_hint(shape, takes_tuple=True))
        points = _points(data, given, own=False)
    if points.coordinates.ndim != 2:
        raise ValueError(
            f"points must have shape (n, 2), not {points.coordinates.shape}: flatten a grid, and "
            "for a stack of rounds call delaunay(points).interpolate(values, xi)"
        )
    return points


def _are_sparse_grids(x: tuple[int, ...], y: tuple[int, ...]) -> bool:
    """Tell whether two shapes differ, but broadcast, as those of a sparse np.meshgrid do."""
    return (
        x != y
        and len(x) == len(y)
        and all(a == b or 1 in (a, b) for a, b in zip(x, y, strict=True))
    )


def _is_tuple_of_axes(given: Any) -> bool:
    """Tell whether this is a tuple with an item for each coordinate, not for each point."""
    return isinstance(given, tuple) and not any(is_instance(a, "shapely", "Point") for a in given)


def _read_like_points(name: str, given: Any, unit: str | None, columns: Axes) -> Array:
    """Read coordinates that should have the unit of some points, and their order of columns."""
    pairs = read_coordinates(name, read_geometry(name, given), unit)
    if columns:
        check_aligned(name, axes_of(given)[pairs.ndim - 1 :], "the columns of points", columns)
    return pairs


def _check_dimensions(dimensions: int, hint: str) -> None:
    if dimensions != 2:
        raise ValueError(
            f"these points are {dimensions}-dimensional, and this griddata takes 2 dimensions, as "
            f"shape (n, 2) or a tuple (x, y){hint}. For others use SciPy's "
            "scipy.interpolate.griddata"
        )


def _stack_xy(name: str, pair: tuple[Any, ...], unit: str | None) -> Points:
    """Join x and y, which broadcast together, along a last axis."""
    parts = [read_numbers(name, part, "hold real numbers") for part in pair]
    check_unit("y", parts[1].kind.unit, "x", parts[0].kind.unit)
    x, y = (read_coordinates(name, part, unit) for part in parts)
    try:
        points = np.empty((*np.broadcast_shapes(x.shape, y.shape), 2))
    except ValueError:
        hint = ": for a grid, pass (x[None, :], y[:, None])" if name == "xi" else ""
        raise ValueError(
            f"x and y in {name} have shapes {x.shape} and {y.shape}, which do not broadcast{hint}"
        ) from None
    points[..., 0], points[..., 1] = x, y
    of_x, of_y = map(axes_of, pair)
    check_broadcast(f"y in {name}", of_y, "x", of_x)
    axes = next((axes for axes in (of_x, of_y) if len(axes) == points.ndim - 1), ())
    return Points(points, parts[0].kind.unit or parts[1].kind.unit, None, axes)


def _checked(name: str, pairs: Array, *, takes_tuple: bool = False) -> Array:
    if pairs.shape[-1:] != (2,):
        hint = shape_hint(pairs.shape, takes_tuple=takes_tuple)
        raise ValueError(f"{name} must have shape (..., 2), not {pairs.shape}{hint}")
    return pairs
