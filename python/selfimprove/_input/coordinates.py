"""Points to triangulate, and places to look for among them."""

import math
from typing import Any, NamedTuple

import numpy as np

from .._native.buffers import check_count
from .._native.declarations import MOST_POINTS
from .._support.arrays import Array, plain
from .nested import shape_of
from .numbers import exact_floats, read_numbers
from .units import check_unit

_DOUBLE = np.dtype(np.float64)


class Points(NamedTuple):
    """Plain doubles of shape (n, 2) or (rounds, n, 2), with NaN for the absent."""

    coordinates: Array
    unit: str | None
    periods: Array | None = None  # rows of (lx, ly, tilt), for a periodic box


def read_points(given: Any, *, own: bool, most: int = MOST_POINTS) -> Points:
    """Read points, into new memory if own is set."""
    is_array = type(given) is np.ndarray
    if len(shape := given.shape if is_array else shape_of(given)) > 1:
        check_count(shape[-2], most)
    if is_array and given.dtype is _DOUBLE and len(shape) in (2, 3) and shape[-1] == 2:
        return Points(given.copy() if own else plain(given), None)  # A small call is mostly this.
    data = read_numbers("points", given, "be integers or floats")
    if len(shape := data.values.shape) not in (2, 3) or shape[-1] != 2:
        raise ValueError(f"points must have shape (n, 2) or (rounds, n, 2), not {shape}")
    return Points(exact_floats("points", data, copy=own), data.kind.unit)


def read_coordinates(name: str, given: Any, unit: str | None) -> Array:
    """Read doubles of any shape, which must be in the unit of some points."""
    data = read_numbers(name, given, "hold real numbers")
    check_unit(name, data.kind.unit, "the points", unit)
    return exact_floats(name, data)


def read_pairs(name: str, given: Any, unit: str | None) -> Array:
    """Is read_coordinates for an array that must have shape (..., 2)."""
    return _checked(name, read_coordinates(name, given, unit))


def read_places(xi: Any, unit: str | None) -> Array:
    """Is read_pairs as griddata has it: a tuple holds x and y, and a flat array holds pairs."""
    if not isinstance(xi, tuple):
        places = read_coordinates("xi", xi, unit)
        flat = places.ndim == 1 and places.size % 2 == 0
        return places.reshape(-1, 2) if flat else _checked("xi", places)
    if len(xi) != 2:
        raise ValueError(f"a tuple xi must hold x and y, not {len(xi)} items")
    return _zipped("xi", xi, unit).coordinates


def read_stations(given: Any) -> Points:
    """Is read_points as griddata has it: one instance, and a tuple holds x and y."""
    if isinstance(given, tuple) and len(given) == 1:
        (given,) = given
    if isinstance(given, tuple):
        dimensions = len(given)
    else:  # A holder that tells no shape is left to read_points.
        dimensions = 1 if len(shape := shape_of(given)) == 1 else shape[-1] if shape else 2
    if dimensions != 2:
        raise ValueError(
            f"these points are {dimensions}-dimensional, and this griddata takes 2 dimensions, as "
            "shape (n, 2) or a tuple (x, y): for others use SciPy's scipy.interpolate.griddata"
        )
    if isinstance(given, tuple):
        for part in given:
            check_count(math.prod(shape_of(part)), MOST_POINTS)
        points = _zipped("points", given, None)
    else:
        points = read_points(given, own=False)
    if points.coordinates.ndim != 2:
        raise ValueError(
            f"points must have shape (n, 2), not {points.coordinates.shape}: flatten a grid, and "
            "for a stack of rounds call delaunay(points).interpolate(values, xi)"
        )
    return points


def _zipped(name: str, pair: tuple[Any, ...], unit: str | None) -> Points:
    """Join x and y, which broadcast together, along a last axis."""
    parts = [read_numbers(name, part, "hold real numbers") for part in pair]
    check_unit("y", parts[1].kind.unit, "x", parts[0].kind.unit)
    x, y = (read_coordinates(name, part, unit) for part in parts)
    try:
        places = np.empty((*np.broadcast_shapes(x.shape, y.shape), 2))
    except ValueError:
        hint = ": for a grid, pass (x[None, :], y[:, None])" if name == "xi" else ""
        raise ValueError(
            f"x and y in {name} have shapes {x.shape} and {y.shape}, which do not broadcast{hint}"
        ) from None
    places[..., 0], places[..., 1] = x, y
    return Points(places, parts[0].kind.unit or parts[1].kind.unit)


def _checked(name: str, pairs: Array) -> Array:
    if pairs.shape[-1:] != (2,):
        raise ValueError(f"{name} must have shape (..., 2), not {pairs.shape}")
    return pairs
