"""Interpolates from scattered points in one call, with the interface of SciPy's griddata."""

from typing import cast

import numpy as np
from numpy.typing import ArrayLike

from .._input.base.alignment import axes_of, check_aligned
from .._input.spatial.coordinates import read_griddata_points, read_query_points
from .._input.spatial.fields import read_field_values, read_fill_value
from .._support.arrays import Array
from .delaunay.triangulation import Triangulation
from .interpolation.queries import Interpolation, Queries
from .triangulator import delaunay

# The relative error of a coordinate that has been through a few roundings.
_RELATIVE_ROUNDING = 2.0**-50


def griddata(
    points: ArrayLike | tuple[ArrayLike, ArrayLike],
    values: ArrayLike,
    xi: ArrayLike | tuple[ArrayLike, ArrayLike],
    method: Interpolation = "linear",
    fill_value: complex = np.nan,
    rescale: bool = False,
    *,
    max_edge: float | None = None,
    threads: int | None = None,
) -> Array:
    """Interpolate values at scattered points, as `scipy.interpolate.griddata` does in the plane.

    Parameters
    ----------
    points : array_like, shape (n, 2), or a tuple (x, y)
        An absent point is left out, with its value.
    values, xi, method, fill_value, max_edge, threads
        As for `Triangulation.interpolate`.
    rescale : bool
        First scale each axis so that the points span 1. `max_edge` is then in that scale.

    Returns
    -------
    ndarray of float64 or complex128
        Its shape is that of the query points, followed by ``values.shape[1:]``. As in SciPy,
        "nearest" keeps the dtype of complex values.

    Examples
    --------
    >>> x, y, height = [0, 4, 0], [0, 0, 4], [0, 8, 4]
    >>> griddata((x, y), height, [[1, 1], [5, 1]]).tolist()
    [3.0, nan]
    >>> griddata((x, y), height, [[1, 1], [5, 1]], "nearest").tolist()
    [0.0, 8.0]
    """
    read = read_griddata_points(points)
    data = read_field_values(values, read.coordinates.shape[:1])
    check_aligned("values", axes_of(values), "points", read.axes)
    query_points = read_query_points(xi, read.unit, read.columns)
    queries = Queries(query_points, None, threads, method, max_edge, read.unit)
    coordinates, rounding_tolerance = read.coordinates, (0.0, 0.0)
    if rescale:
        coordinates, query_points, rounding_tolerance = _rescaled(coordinates, queries.query_points)
        queries = queries.at(query_points)
    if method == "nearest" and max_edge is None:
        try:
            read_fill_value(fill_value, data)
        except (TypeError, ValueError):  # It is never used, so SciPy accepts any fill_value.
            fill_value = np.nan
    mesh = cast(Triangulation, delaunay(coordinates, threads=threads))
    mesh._mesh.rounding_tolerance = rounding_tolerance
    result = mesh._interpolate(data, fill_value, queries)
    keeps_dtype = method == "nearest" and data.values.dtype.kind == "c"
    return result.astype(data.values.dtype, copy=False) if keeps_dtype else result


def _rescaled(points: Array, query_points: Array) -> tuple[Array, Array, tuple[float, float]]:
    """Centre both arrays on the mean of the points, and divide them by the points' extent.

    Also return the rounding tolerance along x and y in the new units.
    """
    finite = np.array([axis[np.isfinite(points).all(axis=1)] for axis in points.T])
    if not finite.size:
        return points, query_points, (0.0, 0.0)
    low, high, mean = finite.min(axis=1), finite.max(axis=1), (finite / finite.shape[1]).sum(axis=1)
    spans = high / 2 > low / 2  # Halving first avoids overflow.
    half = np.where(spans, high / 2 - low / 2, 0.5)
    tolerance_x, tolerance_y = (
        np.where(spans, np.maximum(-low, high) / 2, 0) / half * _RELATIVE_ROUNDING
    )
    with np.errstate(over="ignore"):
        return (
            (points / 2 - mean / 2) / half,
            (query_points / 2 - mean / 2) / half,
            (tolerance_x, tolerance_y),
        )
