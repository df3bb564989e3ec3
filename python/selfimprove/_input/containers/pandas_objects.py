"""Reads what pandas has beyond other frames: blocks, indexes, periods and sparse columns."""

import sys
from collections import defaultdict
from typing import Any

import numpy as np

from ..._support.extras import is_instance
from ..base.data import Data, error_context
from ..base.units import unit_of
from .dataframes import column_name, column_piece, ordered, read_frame
from .items import period_kind, read_array
from .join import Piece, join, join_per_column


def is_pandas(given: object) -> bool:
    """Tell whether this is a frame, a series, an index or an array of pandas."""
    return is_instance(given, "pandas", "DataFrame", "Series", "Index") or is_instance(
        given, "pandas.api.extensions", "ExtensionArray"
    )


def read_pandas(given: Any, *, per_column: bool = False) -> Data:
    """Read a pandas object. With per_column, only the order within each column is kept."""
    if given.ndim == 1:
        return _column(given)
    pieces = _blocks(given)
    if len(pieces) == 1:
        values, kind, mask, origin = pieces[0].data
        mask = None if mask is None else mask.reshape(given.shape)
        return Data(values.reshape(given.shape), kind, mask, origin)
    whole = (join_per_column if per_column else join)(given.shape, pieces)
    return whole._replace(mask=None) if whole.has_nan else whole


def _blocks(frame: Any) -> list[Piece]:
    """Take the columns that share a dtype of NumPy's together, as a wide frame has thousands."""
    dtypes, groups = frame.dtypes.tolist(), defaultdict(list)
    if len(set(dtypes)) == 1 and _is_numpy(dtypes[0]):
        return [column_piece(..., 0, frame.columns[0], dtypes[0], _block(frame))]
    for position, dtype in enumerate(dtypes):
        groups[dtype.str if _is_numpy(dtype) else position].append(position)
    pieces = []
    for columns in groups.values():
        first, title = columns[0], frame.columns[columns[0]]
        where = columns if _is_numpy(dtypes[first]) else first
        with error_context(column_name(first, title)):
            data = (_column if where is first else _block)(frame.iloc[:, where])
        pieces.append(column_piece(where, first, title, dtypes[first], data))
    return pieces


def _is_numpy(dtype: Any) -> bool:
    return isinstance(dtype, np.dtype) and dtype.kind != "O"


def _block(columns: Any) -> Data:
    data = read_array(np.asarray(columns))
    if data.values.dtype.kind != "f" or data.values.itemsize <= 8:
        return data
    # No sort takes floats this wide, but as objects they can still be ranked.
    return Data(data.values.astype(object), data.kind, np.isnan(data.values)).filled()


def _column(given: Any) -> Data:
    """Read one column, with a mask if it could lack values and has no NaN or NaT to say so."""
    if _is_numpy(given.dtype):
        return _block(given)
    if is_instance(given, "pandas", "MultiIndex"):
        raise TypeError("cannot take a MultiIndex: pass one of its levels")
    data = _extension(getattr(given, "array", given)).measured_in(unit_of(given.dtype))
    if data.has_nan:
        return data.filled()
    return data.masking(np.broadcast_to(False, data.values.shape))


def _extension(array: Any) -> Data:
    pandas, dtype = sys.modules["pandas"], array.dtype
    if isinstance(dtype, pandas.CategoricalDtype):
        if dtype.ordered:
            return ordered(read_array(array.codes).masking(array.isna()), dtype.categories)
        used = array.remove_unused_categories()
        return _taken(_column(used.categories), used.codes)
    if isinstance(dtype, pandas.SparseDtype):
        stored = array.sp_index.to_int_index().indices
        codes = np.full(len(array), len(stored))
        codes[stored] = np.arange(len(stored))
        return _taken(_stored_and_fill(array), codes)
    if isinstance(dtype, pandas.PeriodDtype):
        return Data(array.asi8, period_kind(dtype), array.isna())
    if hasattr(dtype, "pyarrow_dtype"):
        return read_frame(array.__arrow_array__())
    if dtype.kind in "biufM" and (hasattr(dtype, "tz") or hasattr(dtype, "numpy_dtype")):
        return read_frame(pandas.Series(array, copy=False))
    return read_array(np.asarray(array))


def _stored_and_fill(sparse: Any) -> Data:
    stored, fill = read_array(sparse.sp_values), sparse.fill_value
    if sys.modules["pandas"].isna(fill):
        last = Data(np.zeros(1, stored.values.dtype), stored.kind, np.ones(1, bool))
    else:
        last = read_array(np.array([getattr(fill, "asm8", fill)], sparse.sp_values.dtype))
    count = len(stored.values)
    pieces = [
        Piece(slice(count), stored, "a stored value", sparse.dtype, None),
        Piece(slice(count, None), last, "the fill value", sparse.dtype, None),
    ]
    return join((count + 1,), pieces)


def _taken(data: Data, codes: Any) -> Data:
    """Return the values at some positions, where -1 means absent."""
    if not len(data.values):
        return read_array(np.full(len(codes), np.nan))
    return Data(data.values[codes], data.kind, data.absent()[codes] | (codes < 0))
