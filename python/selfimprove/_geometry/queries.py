"""Turns the arguments of a query on a mesh into what the library reads."""

import math
import numbers
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from .._input.fields import read_fields
from .._input.options import integer
from .._native.buffers import address
from .._native.declarations import FIELDS, QUERIES
from .._support.arrays import Array

_TOLERANCE = 100 * 2.0**-52  # SciPy's


class Queries:
    """Places of shape (..., 2), and the si_queries that points into them."""

    def __init__(self, places: Array, tol: float | None, threads: int | None) -> None:
        self._places = places
        self.shape = self._places.shape[:-1]
        self.count = math.prod(self.shape)
        most_threads = 0 if threads is None else integer("threads", threads, 1, 2**31 - 1)
        self.packed = QUERIES.pack(
            QUERIES.size, address(self._places), self.count, _tolerance(tol), most_threads
        )


def blend(
    write: Callable[[bytes, int, int], None],
    values: ArrayLike,
    fill_value: complex,
    points: int,
    shape: tuple[int, ...],
) -> Array:
    """Return the rows that write(fields, results, capacity) gives for queries of this shape."""
    parts = []
    for floats, fill in read_fields(values, fill_value, points):
        parts.append(results := np.empty(shape + floats.shape[1:]))
        count = math.prod(floats.shape[1:])
        fields = FIELDS.pack(FIELDS.size, address(floats), points, count, fill)
        write(fields, address(results), results.size)
    if len(parts) == 1:
        return parts[0]
    whole = parts[0].astype(np.complex128)
    whole.imag = parts[1]
    return whole


def _tolerance(tol: object) -> float:
    if tol is None:
        return _TOLERANCE
    # In SciPy the second argument is a flag, which must not pass for a tolerance of 1.
    if isinstance(tol, bool) or not isinstance(tol, numbers.Real):
        raise TypeError(f"tol must be a number, not {tol!r}")
    return float(tol)
