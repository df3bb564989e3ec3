"""Decodes Arrow's compact layouts, which some of its functions do not support."""

import importlib
from typing import Any

import numpy as np

from ..._support.extras import is_instance

_VIEWS = {"string_view": "large_string", "binary_view": "large_binary"}


def is_arrow(column: object) -> bool:
    """Tell whether this is a column of pyarrow."""
    return is_instance(column, "pyarrow", "Array", "ChunkedArray")


def decoded(column: Any) -> Any:
    """Return a column without views or run-end encoding. One that has neither is not copied."""
    arrow = importlib.import_module("pyarrow")
    if _is_plain(column.type):
        return column
    if isinstance(column, arrow.ChunkedArray):
        chunks = column.chunks or [arrow.nulls(0, column.type)]
        return arrow.chunked_array([decoded(chunk) for chunk in chunks])
    if arrow.types.is_dictionary(column.type):
        return arrow.DictionaryArray.from_arrays(
            column.indices, decoded(column.dictionary), ordered=column.type.ordered
        )
    if arrow.types.is_run_end_encoded(column.type):
        # Arrow cannot decode runs of every type, but it can find the run of each row.
        runs = arrow.RunEndEncodedArray.from_arrays(
            column.run_ends, arrow.array(np.arange(len(column.values)))
        )
        decode = importlib.import_module("pyarrow.compute").run_end_decode
        return decoded(column.values).take(decode(runs.slice(column.offset, len(column))))
    return column.cast(_VIEWS[str(column.type)])


def _is_plain(dtype: Any) -> bool:
    types = importlib.import_module("pyarrow").types
    if types.is_dictionary(dtype):
        return _is_plain(dtype.value_type)
    return not types.is_run_end_encoded(dtype) and str(dtype) not in _VIEWS
