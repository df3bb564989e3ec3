"""What pandas, polars and Arrow can do with a column, without making an object of each row."""

import importlib
import sys
from typing import Any

import numpy as np

from .._support.arrays import Array
from .._support.extras import is_instance
from .pandas_objects import is_pandas


def take(column: Any, rows: Array) -> Any:
    """Return some rows of a column in its own kind of holder, or None for any other holder."""
    if is_instance(column, "polars", "Series"):
        return column.gather(rows)
    if _is_arrow(column):
        return _without_views(column).take(rows)
    return getattr(column, "array", column).take(rows) if is_pandas(column) else None


def numbered(column: Any) -> Array | None:
    """Return a number from −1 on for each row, which only equal strings or categories share.

    For a column of anything else, return None.
    """
    if is_instance(column, "polars", "Series"):
        return _of_polars(column)
    if _is_arrow(column):
        return _of_arrow(column)
    if not is_pandas(column):
        return None
    if isinstance(column.dtype, sys.modules["pandas"].CategoricalDtype):
        return np.asarray(getattr(column, "array", column).codes)
    if getattr(column.dtype, "storage", "").startswith("pyarrow"):
        return _of_arrow(getattr(column, "array", column).__arrow_array__())
    return None


def _is_arrow(column: object) -> bool:
    return is_instance(column, "pyarrow", "Array", "ChunkedArray")


def _without_views(column: Any) -> Any:
    """Arrow can do little with the strings that polars exports."""
    return column.cast("large_string") if str(column.type) == "string_view" else column


def _of_polars(column: Any) -> Array | None:
    polars = sys.modules["polars"]
    if column.dtype == polars.String:
        # Where polars shares its categories between columns, these are kept apart from the user's.
        apart = [polars.Categories.random()] if hasattr(polars, "Categories") else []
        column = column.cast(polars.Categorical(*apart))
    if not isinstance(column.dtype, polars.Categorical):
        return None
    return np.asarray(column.to_physical().cast(polars.Int64).fill_null(-1))


def _of_arrow(column: Any) -> Array | None:
    arrow, column = importlib.import_module("pyarrow"), _without_views(column)
    if arrow.types.is_string(column.type) or arrow.types.is_large_string(column.type):
        column = column.dictionary_encode()
    if not arrow.types.is_dictionary(column.type) or column.type.ordered or not len(column):
        return None
    if isinstance(column, arrow.ChunkedArray):
        column = column.combine_chunks()
    return np.asarray(column.indices.cast("int64").fill_null(-1))
