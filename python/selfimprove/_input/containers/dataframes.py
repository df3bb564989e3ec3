"""Reads columns and data frames, through Narwhals and Arrow's C interface.

Their own conversion to NumPy rounds integers if the frame also has a float or a null. So each
column is read separately, and its nulls become a mask.
"""

import importlib
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._support.arrays import Array
from ..._support.extras import is_instance
from ..base.data import ZONED_TIMES, Data, Kind, error_context
from .arrow import decoded, is_arrow
from .items import read_array, read_item
from .join import Piece, join, join_per_column
from .nested import read_nested

if TYPE_CHECKING:
    from narwhals import Series


def is_frame(given: object) -> bool:
    """Tell whether this is a column or a frame, without importing anything."""
    protocols = "__arrow_c_stream__", "__arrow_c_array__", "__dataframe__", "collect_schema"
    return (
        any(hasattr(type(given), name) for name in protocols)
        or is_instance(given, "polars", "Series")  # Older releases lack the protocols.
        or is_arrow(given)
    )


def read_frame(given: Any, *, per_column: bool = False) -> Data:
    """Read a column or a frame. With per_column, only the order within each column is kept."""
    import narwhals as nw

    found = nw.from_native(given, allow_series=True, pass_through=True)
    if isinstance(found, nw.Series):
        return read_column(found)
    if isinstance(found, nw.DataFrame):
        return _columns(len(found), found.iter_columns(), per_column)
    if hasattr(given, "collect_schema"):
        raise TypeError(f"a {type(given).__name__} has no values yet: call its collect()")
    try:
        arrow = importlib.import_module("pyarrow")
    except ImportError:
        raise TypeError(f"cannot read a {type(given).__name__} without pyarrow") from None
    whole = hasattr(given, "__arrow_c_stream__")
    column = arrow.chunked_array(given if whole else [arrow.array(given)])
    return read_column(nw.from_native(column, series_only=True), per_column=per_column)


def column_piece(where: Any, position: int, title: object, dtype: object, data: Data) -> Piece:
    """Return some columns as a piece of their frame, given the first one's position and title."""
    origin = column_name(position, title)
    return Piece((..., where), data._replace(origin=origin), f"column {position}", dtype, title)


def column_name(position: int, title: object) -> str:
    """Name a column for a message."""
    return f"column {position} ({title!r:.40})"


def ordered(codes: Data, categories: Iterable[object]) -> Data:
    """Label codes as positions among ordered categories."""
    return codes._replace(kind=Kind("values of dtype category", coded=tuple(categories)))


def _columns(rows: int, columns: Iterable["Series[Any]"], per_column: bool) -> Data:
    pieces = []
    for position, column in enumerate(columns):
        with error_context(column_name(position, column.name)):
            data = read_column(column)
            if data.values.ndim > 1:
                raise TypeError("it holds rows of its own: pass that column alone")
        pieces.append(column_piece(position, position, column.name, column.dtype, data))
    return (join_per_column if per_column else join)((rows, len(pieces)), pieces).filled()


def read_column(column: "Series[Any]", *, per_column: bool = False) -> Data:
    """Read one column, with a mask only if it has nulls and its dtype has no NaN or NaT."""
    import narwhals as nw

    native = column.to_native()
    if is_arrow(native):
        native = decoded(native)
        column = nw.from_native(native, series_only=True)
    dtype = column.dtype
    if isinstance(dtype, nw.Struct):
        fields = (column.struct.field(field.name).alias(field.name) for field in dtype.fields)
        return _columns(len(column), fields, per_column)
    if dtype in (nw.Categorical, nw.Enum):
        if is_arrow(native):
            return _dictionary(native)
        if isinstance(dtype, nw.Enum):
            return ordered(read_frame(native.to_physical()), dtype.categories)
        return read_column(column.cast(nw.String))
    if (dtype.is_integer() and dtype not in (nw.Int128, nw.UInt128)) or dtype == nw.Boolean:
        if not column.null_count():
            return read_array(column.to_numpy())
        filled = column.fill_null(False if dtype == nw.Boolean else 0)
        return read_array(filled.to_numpy()).masking(np.asarray(column.is_null().to_numpy(), bool))
    if isinstance(dtype, nw.Datetime) and dtype.time_zone:
        return Data(column.to_numpy(), ZONED_TIMES)
    if dtype.is_float() or dtype.is_temporal() or dtype in (nw.String, nw.Binary):
        return read_array(column.to_numpy())
    return _rows(column)


def _rows(column: "Series[Any]") -> Data:
    """Read a column of lists, or of a type that Narwhals does not know."""
    import narwhals as nw

    leaf: Any = column.dtype
    while isinstance(leaf, nw.List | nw.Array):
        leaf = leaf.inner
    if isinstance(column.dtype, nw.Array) and not column.null_count():
        array: Array = column.to_numpy()
        if array.dtype.kind in ("fmM" if leaf.is_float() or leaf.is_temporal() else "biu"):
            return (
                Data(array, ZONED_TIMES) if getattr(leaf, "time_zone", None) else read_array(array)
            )
    if leaf.is_temporal() or leaf in (nw.Categorical, nw.Enum):
        raise TypeError(f"cannot read lists of {leaf}: give each position in them a column")
    return read_nested(column.to_list(), _read_value)


def _read_value(value: Any) -> Data:
    return read_nested(value, _read_value) if isinstance(value, list) else read_item(value)


def _dictionary(column: Any) -> Data:
    """Read an Arrow dictionary, whose chunks may each have categories of their own."""
    values = column.cast(column.type.value_type)
    if not column.type.ordered or not column.num_chunks:
        return read_frame(values)
    index_in = importlib.import_module("pyarrow.compute").index_in
    dictionaries = [chunk.dictionary.drop_null().unique() for chunk in column.chunks]
    categories = max(dictionaries, key=len)
    for dictionary in dictionaries:
        positions = index_in(dictionary, categories).to_numpy(zero_copy_only=False)
        if not (np.diff(positions, prepend=-1) > 0).all():
            raise ValueError("its chunks order their categories differently: give all one list")
    return ordered(read_frame(index_in(values, categories)), categories.to_pylist())
