"""Turns the columns of a pandas object into one NumPy array, without changing a value.

pandas' own conversion rounds large integers that stand beside a float or a missing value.
"""

import sys
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.ma import MaskedArray, getdata, getmaskarray
from numpy.typing import NDArray

_SCALARS = (str, bytes, int, float, np.number, np.bool_)
# float64 holds every integer up to this, and NumPy picks a shorter float only for short integers.
_SURELY_HELD = 2**53


class _Block(NamedTuple):
    """The columns that have one dtype."""

    columns: Sequence[int]
    dtype: Any  # as pandas has it
    data: NDArray[Any]  # of shape (rows, columns)

    @property
    def family(self) -> object:
        """What blocks have in common if their values can be compared."""
        if _is_coded(self.dtype):
            return self.dtype
        if self.data.dtype.kind in "biuf":
            return "number"
        zone = getattr(getattr(self.dtype, "pyarrow_dtype", self.dtype), "tz", None)
        return self.data.dtype.kind, zone is None


def values_of(given: Any) -> NDArray[Any]:
    """Return the values, masked if a column can lack some and has no NaN or NaT to say so."""
    blocks = _blocks(given)
    for block in blocks:
        if _is_coded(block.dtype):
            raise TypeError(
                f"no NumPy dtype holds values of dtype {block.dtype}: argsort and rank take them"
            )
    values = _join(blocks, given.shape)
    if values.dtype == np.longdouble and len(blocks) > 1:
        raise ValueError(
            "float64 cannot hold every column exactly: argsort and rank take them as they are, "
            "and otherwise convert them yourself if they may be rounded"
        )
    return values


def keys_of(given: Any, axis: int) -> NDArray[Any]:
    """Return an array that has the order and the ties of the values along an axis."""
    blocks = _blocks(given)
    if axis in (0, -2) and len({block.family for block in blocks}) > 1:
        blocks = [_Block(columns, None, _codes(data)) for columns, _, data in blocks]
    keys = _join(blocks, given.shape)
    if keys.dtype == np.longdouble:
        keys = _codes(keys)
    return keys if np.ma.is_masked(keys) else getdata(keys)


def _is_coded(dtype: Any) -> bool:
    """Tell whether the order of a dtype is that of integers which stand for its values."""
    return isinstance(dtype, sys.modules["pandas"].PeriodDtype) or getattr(dtype, "ordered", False)


def _blocks(given: Any) -> list[_Block]:
    if given.ndim == 1:
        return [_Block([0], given.dtype, _column(given)[:, np.newaxis])]
    dtypes = given.dtypes.tolist()
    if len(set(dtypes)) == 1 and _is_native(dtypes[0]):
        return [_Block(range(len(dtypes)), dtypes[0], given.to_numpy())]
    groups = defaultdict(list)
    for position, dtype in enumerate(dtypes):
        groups[dtype].append(position)
    blocks = []
    for dtype, columns in groups.items():
        if _is_native(dtype):
            blocks.append(_Block(columns, dtype, given.iloc[:, columns].to_numpy()))
        else:
            blocks += [_Block([i], dtype, _column(given.iloc[:, i])[:, None]) for i in columns]
    return blocks


def _is_native(dtype: Any) -> bool:
    return isinstance(dtype, np.dtype) and dtype.kind != "O"


def _column(column: Any) -> NDArray[Any]:
    if _is_native(column.dtype):
        return np.asarray(column)
    if isinstance(column, sys.modules["pandas"].MultiIndex):
        raise TypeError("cannot take a MultiIndex: pass one of its levels")
    array = getattr(column, "array", column)
    missing = np.asarray(array.isna())
    present = _present(array[~missing])
    data = np.zeros(len(missing), present.dtype)
    data[~missing] = present
    return _without(data, missing)


def _present(array: Any) -> NDArray[Any]:
    """Convert an extension array that lacks no value."""
    dtype = array.dtype
    if _is_coded(dtype):
        return np.asarray(array.codes if hasattr(array, "codes") else array.asi8)
    # For times in a zone, either of these is the dtype of the same instants in UTC.
    twin = getattr(dtype, "numpy_dtype", getattr(dtype, "base", None))
    exact = isinstance(twin, np.dtype) and twin.kind in "biufmM"
    values = np.asarray(array.to_numpy(twin) if exact else array)
    return _from_objects(values) if values.dtype.kind == "O" else values


def _from_objects(objects: NDArray[Any]) -> NDArray[Any]:
    for kind in set(map(type, objects)):
        if not issubclass(kind, _SCALARS) or issubclass(kind, np.timedelta64):
            raise TypeError(
                f"a column of objects must hold integers, floats or strings, not {kind.__name__}"
            )
    # Python compares its own integers, floats and strings exactly.
    items = [item.item() if isinstance(item, np.generic) else item for item in objects]
    values = np.array(items)
    if values.dtype.kind == "O" or values.tolist() != items:
        raise TypeError("no NumPy dtype holds every value of a column of objects: convert it first")
    return values


def _without(data: NDArray[Any], missing: NDArray[Any]) -> NDArray[Any]:
    """Mark the missing in data of our own: by NaN or NaT if the dtype has it, or else by a mask."""
    if data.dtype.kind not in "fmM":
        return MaskedArray(data, missing)
    data[missing] = np.nan if data.dtype.kind == "f" else "NaT"
    return data


def _join(blocks: list[_Block], shape: tuple[int, ...]) -> NDArray[Any]:
    if len(blocks) == 1:
        return blocks[0].data.reshape(shape)
    # A column of objects that are all missing has no type to clash with the others.
    blocks = [b for b in blocks if b.dtype != np.dtype(object) or (b.data == b.data).any()]
    dtype = _common_dtype(blocks) if blocks else np.dtype(float)
    data, missing = np.zeros(shape, dtype), np.ones(shape, bool)
    for columns, _, part in blocks:
        data[:, columns], missing[:, columns] = getdata(part), getmaskarray(part)
    masked = missing.any() or any(isinstance(block.data, MaskedArray) for block in blocks)
    return _without(data, missing) if masked else data


def _common_dtype(blocks: list[_Block]) -> np.dtype[Any]:
    first = blocks[0]
    for block in blocks:
        if block.family != first.family:
            raise TypeError(
                f"column {first.columns[0]}, of dtype {first.dtype}, and column "
                f"{block.columns[0]}, of dtype {block.dtype}, hold different kinds of value"
            )
    common = np.result_type(*{block.data.dtype for block in blocks})
    for block in blocks:
        if not _holds(common, getdata(block.data)):
            if common.kind == "f":
                return np.dtype(np.longdouble)  # which holds every 64-bit integer and float
            raise ValueError(
                f"column {block.columns[0]} has times beyond {common}, which another column needs"
            )
    return common


def _holds(dtype: np.dtype[Any], data: NDArray[Any]) -> bool:
    """Tell whether a cast that NumPy calls safe keeps every value."""
    if dtype.kind == "f" and data.dtype.kind in "iu":
        large = data[(data > _SURELY_HELD) | (data < -_SURELY_HELD)]
        return bool((large.astype(dtype) == large.astype(np.longdouble)).all())
    if dtype.kind in "mM" and dtype != data.dtype:
        most = np.array(2**63 - 1).view(dtype).astype(data.dtype).view(np.int64)
        return bool((abs(data[~np.isnat(data)].view(np.int64)) <= most).all())
    return True


def _codes(values: NDArray[Any]) -> NDArray[Any]:
    """Return floats with the order and the ties of values that share no dtype of the library's."""
    data = getdata(values)
    codes = np.unique(data, return_inverse=True)[1].reshape(data.shape)
    return np.where(getmaskarray(values) | (data != data), np.nan, codes)
