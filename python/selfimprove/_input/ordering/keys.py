"""The key columns of a long table."""

from collections.abc import Callable, Mapping
from itertools import count
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ..._native.declarations import MAX_KEYS
from ..._support.arrays import Array, plain
from ..._support.extras import is_instance
from ..base.alignment import axes_of, check_aligned
from ..base.casts import codes
from ..base.data import NUMBERS, Data, error_context
from ..base.dtypes import SORTABLE
from ..containers.columns import decimal_ranks, numbered, take
from ..containers.items import is_item
from ..containers.nested import shape_of
from ..containers.pandas_objects import is_pandas
from ..containers.reader import read, read_ordered
from .values import read_values

By: TypeAlias = ArrayLike | tuple[ArrayLike, ...]


class Keys(NamedTuple):
    """What `by=` holds."""

    # Plain arrays with the order and the ties of each column, and NaN or NaT where missing.
    columns: list[Array]
    given: Any

    def at(self, rows: Array) -> Array | tuple[Array, ...]:
        """Return the keys of some rows, none of which may have a missing key."""
        if isinstance(self.given, tuple):
            return tuple(_values_at(column, rows) for column in self.given)
        return _values_at(self.given, rows)


def read_keys(by: Any, rows: int, other_columns: Mapping[str, Any]) -> Keys:
    """Read the keys of a table, and check them against its other columns, whose first is data."""
    named = {f"by[{i}]": key for i, key in enumerate(by)} if isinstance(by, tuple) else {"by": by}
    if not 1 <= len(named) <= MAX_KEYS:
        raise ValueError(f"by must have from 1 to {MAX_KEYS} columns, not {len(named)}")
    columns = []
    for name, key in named.items():
        if is_item(type(key)):
            raise TypeError(
                f"{name} must be a column, not the single value {key!r:.40}: "
                "pass the column itself, or a tuple of columns"
            )
        if shape := shape_of(key):  # Check this before a huge column is read.
            _check_shape(name, shape, rows, next(iter(other_columns)))
        with error_context(name):
            columns.append(_in_order(key))
        _check_shape(name, columns[-1].shape, rows, next(iter(other_columns)))
    _check_indexes({**other_columns, **named})
    _check_labels({**other_columns, **named})
    return Keys(columns, by)


def _check_shape(name: str, shape: tuple[int, ...], rows: int, data: str) -> None:
    if len(shape) != 1:
        raise ValueError(
            f"{name} must be one column, not of shape {shape}: pass several as a tuple"
        )
    if shape[0] != rows:
        raise ValueError(f"the columns differ in length: {name} has {shape[0]} rows, {data} {rows}")


def _check_indexes(columns: Mapping[str, Any]) -> None:
    """Refuse what pandas would align, since rows are matched by position."""
    indexes = [
        (name, column.index)
        for name, column in columns.items()
        if is_instance(column, "pandas", "Series", "DataFrame")
    ]
    for name, index in indexes[1:]:
        if not index.equals(indexes[0][1]):
            raise ValueError(
                f"the index of {name} differs from that of {indexes[0][0]}: align them, "
                "or pass to_numpy() to match the rows by position"
            )


def _check_labels(columns: Mapping[str, Any]) -> None:
    """Warn of rows in another order than those of the first column that has labels."""
    rows = [(name, axes_of(column)[:1]) for name, column in columns.items()]
    labelled = [(name, axes) for name, axes in rows if axes and axes[0].labels is not None]
    for name, axes in labelled[1:]:
        check_aligned(name, axes, *labelled[0])


def _in_order(column: Any) -> Array:
    """Return an array that the library groups as the column would be."""
    if (numbers := numbered(column)) is not None:
        return _ordered(numbers, lambda rows: read(take(column, rows)))
    if (ranks := decimal_ranks(column)) is not None:
        return ranks
    data = read_ordered(column)
    if data.values.ndim != 1:
        return data.values
    if data.values.dtype.kind == "O":
        objects, absent = data.filled().values, data.absent()
        firsts: dict[object, int] = {}
        numbers = np.fromiter(map(firsts.setdefault, objects, count()), np.intp, len(objects))
        numbers[absent] = -1
        return _ordered(numbers, lambda rows: Data(objects[rows], data.kind, absent[rows]))
    if type(data.values.dtype) not in SORTABLE:
        raise TypeError(
            f"cannot group by dtype {data.values.dtype}: use integers, times or strings"
        )
    values = read_values(data, -1, order_only=True)
    return plain(values.keys if values.absent is None and values.keys.itemsize else codes(data))


def _ordered(numbers: Array, read_rows: Callable[[Array], Data]) -> Array:
    """Replace the integer codes of keys, which start at −1, by the ranks of those keys.

    Keys repeat, so only one row with each number is read and compared.
    """
    numbers = numbers.astype(np.intp, copy=False)
    rows = np.full(numbers.max(initial=0) + 2, -1, np.int32)
    rows[numbers] = np.arange(len(numbers), dtype=np.int32)
    found = codes(read_rows(rows[rows >= 0]))
    ranks = np.zeros(len(rows), np.float64 if np.isnan(found).any() else np.int32)
    ranks[rows >= 0] = found
    return ranks.take(numbers)


def _values_at(column: Any, rows: Array) -> Array:
    taken = take(column, rows)
    if taken is None:
        return read(column).values[rows]
    # polars cannot give NumPy its widest integers, but pandas has a form for each of its dtypes.
    if is_pandas(taken):
        return np.asarray(taken)
    data = read(taken)
    return data.values if data.kind == NUMBERS else np.asarray(taken)
