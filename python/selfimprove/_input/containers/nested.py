"""Reads lists and tuples at any depth, whatever containers are in them."""

import math
from collections.abc import Callable, Sequence
from itertools import chain
from typing import Any

import numpy as np

from ..._support.arrays import Array
from ..base.data import Data, error_context, item_name
from .items import is_item, read_array, read_items
from .join import Piece, join

# NumPy 1 has no more axes. This limit also stops a list that contains itself.
MAX_AXES = 32

_RAGGED = "the rows differ in length: pad them with NaN, or give a model one round at a time"


def shape_of(given: Any) -> tuple[int, ...]:
    """Return the shape that the first items imply, without reading the rest."""
    lengths: list[int] = []
    while isinstance(given, list | tuple | range) and len(lengths) <= MAX_AXES:
        lengths.append(len(given))
        given = given[0] if lengths[-1] else None
    shape = getattr(given, "shape", ())
    # Dask may not know a length until it has computed.
    known = isinstance(shape, tuple) and all(isinstance(n, int | np.integer) for n in shape)
    return (*lengths, *shape) if known else tuple(lengths)


def read_nested(given: Sequence[Any], read: Callable[[Any], Data]) -> Data:
    """Read a sequence. Call read on each item that is not a list, a tuple or a single value."""
    shape, objects = [len(given)], np.fromiter(given, object, len(given))
    if len(shape_of(given)) > MAX_AXES:
        raise ValueError(f"the lists are nested deeper than the limit of {MAX_AXES}")
    classes = set(map(type, objects))
    while classes and classes <= {list, tuple}:
        if len(set(map(len, objects))) > 1:
            raise ValueError(_RAGGED)
        shape.append(len(objects[0]))
        objects = np.fromiter(chain.from_iterable(objects), object, math.prod(shape))
        classes = set(map(type, objects))
    if all(map(is_item, classes)):
        return read_items(objects, classes, tuple(shape))
    if classes == {np.ndarray} and len({array.dtype for array in objects}) == 1:
        if len({array.shape for array in objects}) > 1:
            raise ValueError(_RAGGED)
        return read_array(np.array(objects.tolist()).reshape(*shape, *objects[0].shape))
    return _stacked(objects, tuple(shape), read)


def _stacked(containers: Array, shape: tuple[int, ...], read: Callable[[Any], Data]) -> Data:
    pieces = []
    for position, (where, container) in enumerate(zip(np.ndindex(shape), containers, strict=True)):
        location = item_name(position, shape)
        with error_context(location):
            data = read(container)
        if data.values.ndim or not data.absent():  # A lone None stands for a whole row.
            pieces.append(Piece((*where, ...), data, location, data.values.dtype, None))
    inner = {piece.data.values.shape for piece in pieces}
    if len(inner) > 1:
        raise ValueError(_RAGGED)
    return join(shape + next(iter(inner), ()), pieces)
