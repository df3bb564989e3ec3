"""Puts columns, rows or items of several dtypes into one array, without changing a value."""

from typing import Any, NamedTuple

import numpy as np

from ..base.casts import can_hold, codes
from ..base.data import GEOMETRIES, NUMBERS, Data


class Piece(NamedTuple):
    """A part of an array that has one dtype."""

    where: Any  # an index into the whole
    data: Data
    # For a message: "column 2", its dtype as the user knows it, and its title or a value.
    location: str
    dtype: object
    sample: object


def join(shape: tuple[int, ...], pieces: list[Piece]) -> Data:
    """Return the whole, with a mask if a piece has one or NaN cannot mark what is absent."""
    absent = [piece.data.absent() for piece in pieces]
    nonempty = [piece for piece, gaps in zip(pieces, absent, strict=True) if not gaps.all()]
    dtype = _common_dtype(pieces) if len({p.data.kind.name for p in pieces}) == 1 else None
    if dtype is None or dtype.kind == "O":  # Then ignore the pieces that are wholly absent.
        dtype = _agreed_dtype(nonempty)
    first = next(iter(nonempty or pieces), None)
    kind = first.data.kind if first and (nonempty or dtype.kind != "f") else NUMBERS
    _check_kinds(nonempty)

    whole = Data(np.empty(shape, dtype), kind, np.ones(shape, bool))
    assert whole.mask is not None
    for piece, gaps in zip(pieces, absent, strict=True):
        whole.mask[piece.where] = gaps
    for piece in nonempty:
        whole.values[piece.where] = piece.data.filled().values
    whole.values[whole.mask] = whole.placeholder()
    masked = any(piece.data.mask is not None for piece in pieces)
    return whole._replace(
        mask=whole.mask if masked or (not whole.has_nan and whole.mask.any()) else None,
        origin=first.data.origin if first else "",
    )


def join_per_column(shape: tuple[int, ...], pieces: list[Piece]) -> Data:
    """Like `join`, but keep only the order within each piece, so their kinds may differ."""
    kinds = {piece.data.kind for piece in pieces}
    if len(kinds) > 1 or _common_dtype(pieces) is None:
        if GEOMETRIES in kinds:
            _check_kinds(pieces)
        pieces = [piece._replace(data=Data(codes(piece.data), NUMBERS)) for piece in pieces]
    return join(shape, pieces)


def _check_kinds(pieces: list[Piece]) -> None:
    for other in pieces[1:]:
        first = pieces[0]
        if other.data.kind != first.data.kind:
            raise TypeError(
                f"{first.location}, of dtype {first.dtype}, and {other.location}, of dtype "
                f"{other.dtype}, hold different kinds of value: {_shown(first)} and "
                f"{_shown(other)}. Convert them to one kind, with None for what is missing"
            )


def _shown(piece: Piece) -> str:
    name = piece.data.kind.name
    return name if piece.sample is None else f"{name} ({piece.sample!r:.40})"


def _agreed_dtype(pieces: list[Piece]) -> np.dtype[Any]:
    _check_kinds(pieces)
    if (dtype := _common_dtype(pieces)) is not None:
        return dtype
    finest = min(pieces, key=lambda piece: _step(piece.data.values.dtype)).data.values.dtype
    beyond = next(piece for piece in pieces if not can_hold(finest, piece.data.filled().values))
    raise ValueError(
        f"{beyond.location} has times beyond {finest}, which others need: convert all to one unit"
    )


def _step(dtype: np.dtype[Any]) -> int:
    units = "as", "fs", "ps", "ns", "us", "ms", "s", "m", "h", "D", "W", "M", "Y", "generic"
    return units.index(np.datetime_data(dtype)[0])


def _common_dtype(pieces: list[Piece]) -> np.dtype[Any] | None:
    """Return a dtype that holds pieces of one kind. Only times may have none."""
    arrays = [piece.data.filled().values for piece in pieces]
    dtypes = {array.dtype for array in arrays}
    if len(dtypes) <= 1:
        return next(iter(dtypes), np.dtype(float))
    candidates: list[Any] = [np.result_type(*dtypes)]
    if all(dtype.kind in "biu" for dtype in dtypes):
        candidates += np.int64, np.uint64
    if not any(dtype.kind in "mM" for dtype in dtypes):
        candidates.append(object)
    fitting = (np.dtype(c) for c in candidates if all(can_hold(np.dtype(c), a) for a in arrays))
    return next(fitting, None)
