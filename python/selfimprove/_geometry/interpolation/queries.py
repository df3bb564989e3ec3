"""Turns the arguments of a query on a mesh into what the library reads."""

import copy
import math
import numbers
from collections.abc import Callable
from typing import Any, Literal, get_args

import numpy as np

from ..._input.arguments.numbers import read_numbers
from ..._input.arguments.options import integer
from ..._input.spatial.coordinates import read_coordinates
from ..._input.spatial.fields import read_fields
from ..._native.buffers import address
from ..._native.declarations import INTERPOLATIONS
from ..._native.header import pack_si_fields, pack_si_queries
from ..._support.arrays import Array

_TOLERANCE = 100 * 2.0**-52  # SciPy's


Interpolation = Literal["linear", "nearest", "natural", "cubic"]
_METHODS = get_args(Interpolation)


class Queries:
    """Query points of shape (..., 2), with the options of a search.

    The library has no method "cubic", so that is packed as "linear".
    """

    def __init__(
        self,
        query_points: Array,
        tol: float | None,
        threads: int | None,
        method: Interpolation = "linear",
        max_edge: float | None = None,
        unit: str | None = None,
    ) -> None:
        if not isinstance(method, str) or method not in _METHODS:
            choices = ", ".join(map(repr, _METHODS))
            raise ValueError(f"method must be one of {choices}, not {method!r:.40}")
        self.query_points, self.method = query_points, method
        self.shape = query_points.shape[:-1]
        self.count = math.prod(self.shape)
        self._tolerance = _tolerance(tol)
        self._threads = 0 if threads is None else integer("threads", threads, 1, 2**31 - 1)
        self._max_edge = 0 if max_edge is None else _length(max_edge, unit)

    @property
    def packed(self) -> bytes:
        """The si_queries, which is valid as long as this object lives."""
        return pack_si_queries(
            points=address(self.query_points),
            count=self.count,
            tolerance=self._tolerance,
            threads=self._threads,
            method=INTERPOLATIONS["linear" if self.method == "cubic" else self.method],
            max_edge=self._max_edge,
        )

    def at(self, query_points: Array) -> "Queries":
        """Return the same options for another plain array of query points, of the same shape."""
        moved = copy.copy(self)
        moved.query_points = query_points
        return moved


def interpolate_fields(
    write: Callable[[bytes, int, int], None],
    values: Any,
    fill_value: complex,
    points: tuple[int, ...],
    shape: tuple[int, ...],
    order: Array | None = None,
) -> Array:
    """Interpolate real or complex values, by calling write(fields, results, capacity) on each part.

    The values have the leading shape `points`, and the results have the leading shape `shape`.
    If `order` is given, the library gets the rows of the values in that order.
    """
    parts = []
    for floats, fill in read_fields(values, fill_value, *points):
        if order is not None:
            floats = floats.take(order, axis=0)
        row = floats.shape[len(points) :]
        results = np.empty(shape + row)
        fields = pack_si_fields(
            values=address(floats),
            point_count=math.prod(points),
            field_count=math.prod(row),
            fill=fill,
        )
        write(fields, address(results), results.size)
        parts.append(results)
    return join_complex(parts)


def join_complex(parts: list[Array]) -> Array:
    """Put a real part and any imaginary one together, without spreading a NaN between them."""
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


def _length(max_edge: object, unit: str | None) -> float:
    data = read_numbers("max_edge", max_edge, "hold real numbers")
    length = read_coordinates("max_edge", data, unit)
    if data.values.dtype == bool or length.shape or not length > 0:
        raise ValueError(f"max_edge must be one length above 0, not {max_edge!r:.40}")
    return float(length)
