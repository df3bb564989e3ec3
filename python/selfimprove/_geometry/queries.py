"""Turns the arguments of a query on a mesh into what the library reads."""

import math
import numbers
from collections.abc import Callable

import numpy as np
from numpy.ma import MaskedArray
from numpy.typing import ArrayLike

from .._input.labels import as_array
from .._input.options import integer
from .._native.buffers import address
from .._native.declarations import FIELDS, QUERIES
from .._support.arrays import Array, plain

_TOLERANCE = 100 * 2.0**-52  # SciPy's


class Queries:
    """Places of shape (..., 2), and the si_queries that points into them."""

    def __init__(self, xi: ArrayLike, tol: float | None, threads: int | None) -> None:
        self._places = as_pairs("xi", xi)
        self.shape = self._places.shape[:-1]
        self.count = math.prod(self.shape)
        most_threads = 0 if threads is None else integer("threads", threads, 1, 2**31 - 1)
        self.packed = QUERIES.pack(
            QUERIES.size, address(self._places), self.count, _tolerance(tol), most_threads
        )


def as_places(xi: ArrayLike | tuple[ArrayLike, ArrayLike]) -> Array:
    """Read xi as griddata does: a tuple holds x and y, and a flat array holds pairs."""
    if not isinstance(xi, tuple):
        places = as_floats("xi", xi)
        return places.reshape(-1, 2) if places.ndim == 1 and places.size % 2 == 0 else places
    if len(xi) != 2:
        raise ValueError(f"a tuple xi must hold x and y, not {len(xi)} items")
    x, y = (_as_numbers("xi", coordinates) for coordinates in xi)
    try:
        places = np.empty((*np.broadcast_shapes(x.shape, y.shape), 2))
    except ValueError:
        raise ValueError(
            f"x and y in xi have shapes {x.shape} and {y.shape}, which do not broadcast: "
            "for a grid, pass (x[None, :], y[:, None])"
        ) from None
    places[..., 0], places[..., 1] = x, y
    return places


def as_pairs(name: str, given: ArrayLike) -> Array:
    """Is as_floats for an array that must have shape (..., 2)."""
    pairs = as_floats(name, given)
    if pairs.shape[-1:] != (2,):
        raise ValueError(f"{name} must have shape (..., 2), not {pairs.shape}")
    return pairs


def as_floats(name: str, given: ArrayLike) -> Array:
    """Return plain float64, with NaN for the missing."""
    return plain(np.asarray(_as_numbers(name, given), np.float64, order="C"))


def blend(
    write: Callable[[bytes, int, int], None],
    values: ArrayLike,
    fill_value: complex,
    points: int,
    shape: tuple[int, ...],
) -> Array:
    """Return the rows that write(fields, results, capacity) gives for queries of this shape."""
    given = _as_numbers("values", values, "biufc")
    if given.shape[:1] != (points,):
        raise ValueError(f"values must have a row for each of {points} points, not {given.shape}")
    is_complex = given.dtype.kind == "c"
    fill = _as_numbers("fill_value", fill_value, "biufc" if is_complex else "biuf")
    if fill.ndim:
        raise ValueError(f"fill_value must be one number, not an array of shape {fill.shape}")

    def part(real_values: Array, real_fill: Array) -> Array:
        floats, results = as_floats("values", real_values), np.empty(shape + given.shape[1:])
        count = math.prod(given.shape[1:])
        fields = FIELDS.pack(FIELDS.size, address(floats), points, count, float(real_fill))
        write(fields, address(results), results.size)
        return results

    results = part(given.real, fill.real)
    if is_complex:
        results = results.astype(np.complex128)
        results.imag = part(given.imag, fill.imag)
    return results


def _as_numbers(name: str, given: ArrayLike, kinds: str = "biuf") -> Array:
    array = as_array(given)
    if array.dtype.kind not in kinds:
        wanted = "numbers" if "c" in kinds else "real numbers"
        raise TypeError(f"{name} must hold {wanted}, not {array.dtype}")
    return np.where(array.mask, np.nan, array.data) if isinstance(array, MaskedArray) else array


def _tolerance(tol: object) -> float:
    if tol is None:
        return _TOLERANCE
    # In SciPy the second argument is a flag, which must not pass for a tolerance of 1.
    if isinstance(tol, bool) or not isinstance(tol, numbers.Real):
        raise TypeError(f"tol must be a number, not {tol!r}")
    return float(tol)
