"""Reads items that are Python objects."""

import datetime
import sys
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..._support.arrays import Array
from ..base.casts import can_hold
from ..base.data import (
    BYTES,
    DURATIONS,
    GEOMETRIES,
    NUMBERS,
    TEXT,
    TIMES,
    ZONED_TIMES,
    Data,
    Kind,
    item_name,
    kind_of,
)
from ..base.dtypes import as_builtin
from ..base.errors import unreadable_error
from .join import Piece, join

_SCALAR_CLASSES = int, float, complex, str, bytes, np.number, np.bool_
_TIME_CLASSES = datetime.date, datetime.timedelta, np.datetime64, np.timedelta64
# Python compares these numbers exactly, with each other and with integers and floats.
_OBJECT_KINDS = (
    ("decimal", "Decimal", NUMBERS),
    ("fractions", "Fraction", NUMBERS),
    ("shapely", "Geometry", GEOMETRIES),
)
_MICROSECOND = datetime.timedelta(microseconds=1)
_EPOCH = datetime.datetime(1970, 1, 1)


def is_item(cls: type) -> bool:
    """Tell whether objects of a class are single values that can be read."""
    return (
        issubclass(cls, _SCALAR_CLASSES)
        or _is_time(cls)
        or _is_missing(cls)
        or _object_kind(cls) is not None
    )


def period_kind(dtype: object) -> Kind:
    """Return the kind of the ordinals of pandas' periods."""
    return Kind(f"values of dtype {dtype}", coded=str(dtype))


def read_array(array: Array) -> Data:
    """Read a NumPy array that has no mask."""
    array = as_builtin(array)
    if array.dtype.kind not in "OT":
        return Data(array, kind_of(array))
    objects = array.astype(object, copy=False).ravel()
    return read_items(objects, set(map(type, objects)), array.shape)


def read_item(item: object) -> Data:
    """Read one object, into an array without axes."""
    return read_items(np.fromiter([item], object), {type(item)}, ())


def read_items(objects: Array, classes: set[type], shape: tuple[int, ...]) -> Data:
    """Read a flat array of objects, which are of these classes, into a shape."""
    cls = next(iter(classes), object)
    if len(classes) == 1 and issubclass(cls, _SCALAR_CLASSES) and not _is_time(cls):
        data = _scalars(objects, cls)
        return data._replace(values=data.values.reshape(shape))
    groups = sorted(_groups(objects, classes, shape), key=lambda group: group[0][0])
    pieces = [
        Piece(at, data, item_name(at[0], shape), type(objects[at[0]]).__name__, objects[at[0]])
        for at, data in groups
    ]
    values, kind, mask, _ = join(objects.shape, pieces)
    return Data(values.reshape(shape), kind, None if mask is None else mask.reshape(shape))


def _groups(
    objects: Array, classes: set[type], shape: tuple[int, ...]
) -> Iterator[tuple[Array, Data]]:
    """Yield the positions and the values of the items that have one dtype."""
    numbers = {cls: number for number, cls in enumerate(classes)}
    of_class = np.fromiter(map(numbers.__getitem__, map(type, objects)), np.intp, len(objects))
    if unknown := [number for cls, number in numbers.items() if not is_item(cls)]:
        first = int(np.argmax(np.isin(of_class, unknown)))
        raise unreadable_error(objects[first], item_name(first, shape))
    for cls, number in numbers.items():
        at = np.flatnonzero(of_class == number)
        if _is_missing(cls):
            continue
        if _is_time(cls):
            yield from _times(objects, at)
        elif kind := _object_kind(cls):
            yield at, _as_objects(objects[at], cls, kind)
        else:
            yield at, _scalars(objects[at], cls)


def _is_missing(cls: type) -> bool:
    pandas = sys.modules.get("pandas")
    marks = None, np.ma.masked, getattr(pandas, "NA", None), getattr(pandas, "NaT", None)
    return cls in map(type, marks)


def _is_time(cls: type) -> bool:
    return issubclass(cls, (*_TIME_CLASSES, getattr(sys.modules.get("pandas"), "Period", ())))


def _object_kind(cls: type) -> Kind | None:
    """Return the kind of objects that stay as they are, since no dtype holds them."""
    return next(
        (
            kind
            for module, name, kind in _OBJECT_KINDS
            if issubclass(cls, getattr(sys.modules.get(module), name, ()))
        ),
        None,
    )


def _as_objects(objects: Array, cls: type, kind: Kind) -> Data:
    if not hasattr(cls, "is_nan"):
        return Data(objects, kind)
    # A Decimal that is NaN raises when it is compared.
    return Data(objects, kind, np.fromiter(map(cls.is_nan, objects), bool, len(objects))).filled()


def _scalars(objects: Array, cls: type) -> Data:
    if issubclass(cls, str | bytes):
        return Data(objects, TEXT if issubclass(cls, str) else BYTES)
    if issubclass(cls, bool | np.generic):
        return Data(as_builtin(objects.astype(cls)), NUMBERS)
    if not issubclass(cls, int):
        return Data(objects.astype(float if issubclass(cls, float) else complex), NUMBERS)
    try:
        return Data(objects.astype(np.int64), NUMBERS)
    except OverflowError:
        wide = (dtype for dtype in map(np.dtype, ("u8", "f8")) if can_hold(dtype, objects))
        return Data(objects.astype(next(wide, np.dtype(object))), NUMBERS)


def _times(objects: Array, positions: Array) -> Iterator[tuple[Array, Data]]:
    groups: dict[tuple[Kind, Any], list[tuple[int, int]]] = defaultdict(list)
    for position in positions.tolist():
        kind, dtype, count = _time(objects[position])
        if not -(2**63) <= count < 2**63:
            raise ValueError(f"{dtype} cannot hold {objects[position]!r}: convert it to a number")
        groups[kind, dtype].append((position, count))
    for (kind, dtype), pairs in groups.items():
        at, counts = np.array(pairs, np.int64).T.copy()
        yield at, Data(counts.view(dtype), kind)


def _time(item: Any) -> tuple[Kind, Any, int]:
    """Return the kind and the dtype of a time, and the integer that stands for it there."""
    zoned = isinstance(item, datetime.datetime) and item.utcoffset() is not None
    item = getattr(item, "asm8", item)  # pandas' own have nanoseconds, and are in UTC
    if isinstance(item, np.generic):
        kind = DURATIONS if item.dtype.kind == "m" else ZONED_TIMES if zoned else TIMES
        return kind, item.dtype.newbyteorder("="), int(item.astype(np.int64))
    if isinstance(item, datetime.timedelta):
        return DURATIONS, "m8[us]", item // _MICROSECOND
    if isinstance(item, datetime.datetime):
        epoch = _EPOCH.replace(tzinfo=datetime.timezone.utc) if zoned else _EPOCH
        return ZONED_TIMES if zoned else TIMES, "M8[us]", (item - epoch) // _MICROSECOND
    if isinstance(item, datetime.date):
        return TIMES, "M8[D]", (item - _EPOCH.date()).days
    return period_kind(sys.modules["pandas"].PeriodDtype(item.freq)), "i8", item.ordinal
