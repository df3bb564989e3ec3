"""Operations on columns of pandas, polars and Arrow that make no Python object for each row."""

import importlib
import sys
from typing import Any

import numpy as np

from ..._support.arrays import Array
from ..._support.extras import is_instance
from .arrow import decoded, is_arrow
from .pandas_objects import is_pandas


def take(column: Any, rows: Array) -> Any:
    """Return some rows of a column in its own kind of container, or None for other kinds."""
    if is_instance(column, "polars", "Series"):
        return column.gather(rows)
    if is_arrow(column):
        return decoded(column).take(rows)
    if not is_pandas(column):
        return None
    if hasattr(column.dtype, "pyarrow_dtype"):
        return sys.modules["pandas"].arrays.ArrowExtensionArray(_in_arrow(column).take(rows))
    return getattr(column, "array", column).take(rows)


def numbered(column: Any) -> Array | None:
    """Return an integer code for each row of strings or categories, and −1 for a missing one.

    Only equal values share a code. For a column of anything else, return None.
    """
    if is_instance(column, "polars", "Series"):
        return _of_polars(column)
    if (arrow := _in_arrow(column)) is not None:
        return _of_arrow(arrow)
    if is_pandas(column) and isinstance(column.dtype, sys.modules["pandas"].CategoricalDtype):
        return np.asarray(getattr(column, "array", column).codes)
    return None


def decimal_ranks(column: Any) -> Array | None:
    """Return floats with the order and the ties of a column of decimals, or None for another."""
    if is_instance(column, "polars", "Series"):
        is_decimal = column.dtype == sys.modules["polars"].Decimal
        return np.asarray(column.rank("dense").cast(float).to_numpy()) if is_decimal else None
    arrow = _in_arrow(column)
    if arrow is None or not str(arrow.type).startswith("decimal"):
        return None
    if arrow.type.bit_width < 128:  # Arrow ranks only its wider decimals.
        arrow = arrow.cast(
            sys.modules["pyarrow"].decimal128(arrow.type.precision, arrow.type.scale)
        )
    ranks = importlib.import_module("pyarrow.compute").rank(arrow, tiebreaker="dense")
    return np.where(np.asarray(arrow.is_null(), bool), np.nan, np.asarray(ranks))


def _in_arrow(column: Any) -> Any:
    """Return a column that Arrow stores, on its own or for pandas, decoded. Else None."""
    dtype = column.dtype if is_pandas(column) and column.ndim == 1 else None
    if getattr(dtype, "storage", "").startswith("pyarrow"):
        column = getattr(column, "array", column).__arrow_array__()
    return decoded(column) if is_arrow(column) else None


def _of_polars(column: Any) -> Array | None:
    polars = sys.modules["polars"]
    if column.dtype == polars.String:
        # Where polars shares its categories between columns, these are kept apart from the user's.
        separate = [polars.Categories.random()] if hasattr(polars, "Categories") else []
        column = column.cast(polars.Categorical(*separate))
    if not isinstance(column.dtype, polars.Categorical):
        return None
    return np.asarray(column.to_physical().cast(polars.Int64).fill_null(-1))


def _of_arrow(column: Any) -> Array | None:
    arrow = importlib.import_module("pyarrow")
    if arrow.types.is_string(column.type) or arrow.types.is_large_string(column.type):
        column = column.dictionary_encode()
    if not arrow.types.is_dictionary(column.type) or column.type.ordered or not len(column):
        return None
    if isinstance(column, arrow.ChunkedArray):
        column = column.combine_chunks()
    return np.asarray(column.indices.cast("int64").fill_null(-1))
