"""Turns the arguments of a sort into rows that the library can read and write."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._input.arguments.ids import read_ids
from .._input.base.dtypes import SORTABLE
from .._models.grouping import Grouping
from .._native.buffers import address, check_count, pack_stack
from .._native.declarations import MAX_VALUES
from .._support.arrays import Array, is_plain, plain


def as_stack(
    values: Array, axis: int, sources: ArrayLike | None, groups: Grouping | None = None
) -> tuple[bytes, Array, Array | None]:
    """Return an si_stack, and the rows and ids that must outlive it."""
    value_type = SORTABLE.get(type(values.dtype))
    if value_type is None:
        raise TypeError(
            f"cannot sort dtype {values.dtype}: use bool, an integer, float16, float32, float64, "
            "datetime64, timedelta64, or strings of a fixed width (S or U)"
        )
    rows = values if axis == -1 and values.ndim else np.moveaxis(values, _axis(values, axis), -1)
    items = rows.shape[-1]
    check_count(items, MAX_VALUES)
    # Strings of no width sort as empty ones of one character do.
    rows = plain(rows) if rows.itemsize else np.zeros(rows.shape, rows.dtype.char + "1")
    ids = None if sources is None else read_ids(sources, values.shape, axis)
    if groups is not None:
        return pack_stack(value_type, rows, 1, items, ids, groups=groups.address), rows, ids
    rounds = rows.size // items if items else 0
    return pack_stack(value_type, rows, rounds, items, ids), rows, ids


def _axis(values: Array, axis: int) -> int:
    if not isinstance(axis, int | np.integer):
        raise TypeError(f"axis must be an integer, not {axis!r}")
    if not -values.ndim <= axis < values.ndim:
        raise np.exceptions.AxisError(axis, values.ndim)
    return axis


def check_out(out: Array, shape: tuple[int, ...], dtype: np.dtype[Any]) -> None:
    """Raise unless out can take a result as it is, in either byte order."""
    if not isinstance(out, np.ndarray):
        raise TypeError(f"out must be an array, not {type(out).__name__}")
    if not np.can_cast(dtype, out.dtype, "equiv"):
        raise TypeError(f"out must have dtype {dtype}, not {out.dtype}")
    if out.shape != shape:
        raise ValueError(f"out must have shape {shape}, not {out.shape}")
    if not out.flags.writeable:
        raise ValueError("out is read-only")


def can_write_directly(out: Array, rows: Array, ids: Array | None, *, in_place: bool) -> bool:
    """Tell whether the library may write to out, which has the shape of rows, as it reads."""
    if not is_plain(out) or not out.itemsize or isinstance(out, np.ma.MaskedArray):
        return False
    if ids is not None and np.may_share_memory(out, ids):
        return False
    return not np.may_share_memory(out, rows) or (in_place and address(out) == address(rows))
