"""Values to sort."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.ma import MaskedArray

from ..._native.buffers import check_count
from ..._native.declarations import MAX_VALUES
from ..._support.arrays import Array
from ..base.alignment import axes_of, check_sources
from ..base.casts import codes, first_rounded, fixed_width
from ..base.data import NUMBERS, Data, item_name
from ..base.dtypes import check_builtin
from ..containers.columns import decimal_ranks
from ..containers.labels import axis_number, with_labels
from ..containers.nested import shape_of
from ..containers.reader import read_ordered


class Values(NamedTuple):
    """Instances of values, which lie along an axis."""

    # An array with the order and the ties of the values. All absent values share one key.
    keys: Array
    # Which are absent, if some are and their key is not NaN or NaT.
    absent: Array | None
    axis: int
    # The values, if they were asked for and have a mask. Without one they are the keys.
    masked: Array | None
    with_labels: Callable[[Array], Any]


def read_values(given: Any, axis: int | str, *, order_only: bool, sources: Any = None) -> Values:
    """Read values, and check the labels of any ids. With order_only, no dtype need hold them."""
    axis, shape = axis_number(given, axis), shape_of(given)
    if -len(shape) <= axis < len(shape):
        check_count(shape[axis], MAX_VALUES)
    if sources is not None:
        check_sources(sources, "values", axes_of(given), axis)
    ranks = decimal_ranks(given) if order_only else None
    data = read_ordered(
        given if ranks is None else ranks, per_column=order_only and axis in (0, -2)
    )
    masked = None
    if not order_only:
        data = _in_one_dtype(data, given)
        masked = None if data.mask is None else _with_mask(data, given)
    data = _as_times(data).filled()
    if data.values.dtype.kind == "O":
        fixed = fixed_width(data, limit_padding=True)
        data = Data(codes(data), NUMBERS) if fixed is None else data._replace(values=fixed)
    return Values(data.values, data.mask, axis, masked, partial(with_labels, given))


def read_table_values(given: Any, axis: int | str, *, order_only: bool) -> Values:
    """Read the values of a long table. Every absent one gets NaN or NaT as its key."""
    shape = shape_of(given)
    if len(shape) < 2:
        values = read_values(given, axis, order_only=order_only)
        shape = values.keys.shape
    if len(shape) != 1:
        raise ValueError(f"with by=, values must be one column, not of shape {shape}")
    if values.absent is None:
        return values
    return values._replace(keys=codes(Data(values.keys, NUMBERS, values.absent)), absent=None)


def _as_times(data: Data) -> Data:
    """View masked integers as durations if they fit, so that NaT can mark the absent ones."""
    values, mask = data.values, data.mask
    if mask is None or values.dtype.kind not in "biu" or not mask.any():
        return data
    fit = int(values.min()) > -(2**63) and int(values.max()) < 2**63
    return data._replace(values=values.astype(np.int64, copy=False).view("m8[s]")) if fit else data


def as_array(given: Any) -> Array:
    """Return the values themselves, in an array that is masked if they have a mask."""
    data = _in_one_dtype(read_ordered(given), given)
    return data.values if data.mask is None else _with_mask(data, given)


def _with_mask(data: Data, given: Any) -> Array:
    if isinstance(given, MaskedArray) and type(given.data) is np.ndarray and given.dtype != object:
        return given  # with its fill value
    return MaskedArray(data.values, np.array(data.mask))


def _in_one_dtype(data: Data, given: Any) -> Data:
    check_builtin(given)
    if data.kind.coded is not None:
        raise TypeError(f"no NumPy dtype holds {data.kind.name}: argsort and rank take them")
    if data.values.dtype.kind != "O":
        return data
    objects = data._replace(values=data.filled().values)
    if (fixed := fixed_width(objects, limit_padding=False)) is not None:
        return data._replace(values=fixed)
    advice = "argsort and rank take them as they are"
    if data.kind.name in ("text", "bytes"):
        raise ValueError(f"NumPy's strings cannot end in a zero, as some of these do: {advice}")
    at = first_rounded(objects.values)
    if at is None:
        return data._replace(values=objects.values.astype(np.float64)).filled()
    raise ValueError(
        f"no NumPy dtype holds both {item_name(at, objects.values.shape)}, "
        f"{objects.values.flat[at]!s:.40}, and the other values: {advice}, "
        "and otherwise convert them yourself if they may be rounded"
    )
