"""Turns the arguments of a triangulation into points that the library can read."""

import numpy as np
from numpy.ma import MaskedArray
from numpy.typing import ArrayLike

from .._native.buffers import over_the_limit, pack_stack
from .._native.declarations import MOST_POINTS, POINT
from .._support.arrays import Array, plain
from .ids import source_ids
from .labels import as_array

_SUBNORMAL = 5e-324


def as_points(points: ArrayLike, *, own: bool) -> Array:
    """Return plain float64 points with NaN for the masked, in new memory if own is set."""
    given = as_array(points)
    if given.dtype.kind not in "biuf":
        raise TypeError(f"points must be integers or floats, not {given.dtype}")
    if given.ndim not in (2, 3) or given.shape[-1] != 2:
        raise ValueError(f"points must have shape (n, 2) or (rounds, n, 2), not {given.shape}")
    if given.shape[-2] > MOST_POINTS:
        raise over_the_limit(given.shape[-2], MOST_POINTS)
    if isinstance(given, MaskedArray):
        converted = _to_float64(given.filled(0), copy=True)
        converted[np.ma.getmaskarray(given)] = np.nan
        return converted
    return _to_float64(given, copy=own)


def _to_float64(given: Array, *, copy: bool) -> Array:
    if given.dtype.char == "f" and not _SUBNORMAL:
        # The thread is set to read subnormals as zero, which long doubles take no notice of.
        given = given.astype(np.longdouble)
    if given.itemsize < 8 or given.dtype.char == "d":
        return plain(given.astype(np.float64, order="C", copy=copy))
    with np.errstate(over="ignore", under="ignore"):
        converted = given.astype(np.float64, order="C")
    # A long double holds every 64-bit integer, so this comparison does not round.
    moved = (converted != given.astype(np.longdouble)) & ~np.isnan(converted)
    if moved.any():
        where = np.argwhere(moved)[0].tolist()
        raise ValueError(
            f"float64 cannot hold points{where} = {given[tuple(where)]!s} exactly: "
            "convert the points yourself if they may be rounded"
        )
    return converted


def as_stack(points: Array, sources: ArrayLike | None) -> tuple[bytes, Array | None]:
    """Return an si_stack for the result of as_points, and the ids that must outlive it."""
    ids = None if sources is None else source_ids(sources, points.shape[:-1])
    rounds = len(points) if points.ndim == 3 else 1
    return pack_stack(POINT, points, rounds, points.shape[-2], ids), ids
