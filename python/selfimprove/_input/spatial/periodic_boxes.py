"""Periodic boxes."""

from typing import Any

import numpy as np

from ..._native.declarations import MAX_PERIODIC_POINTS
from ..._support.arrays import Array
from ..arguments.numbers import read_numbers
from ..base.alignment import Axes, axes_of, check_aligned
from ..base.errors import expecting
from .coordinates import Points, read_coordinates, read_points

_FORMS = "(lx, ly) or (lx, ly, tilt), each a number or an array with a value for each round"


def read_points_and_boxes(given: Any, periodic: Any, *, own: bool) -> Points:
    """Is read_points, with their box if they have one. No result keeps such points as they came."""
    if periodic is None:
        return read_points(given, own=own)
    points = read_points(given, own=False, limit=MAX_PERIODIC_POINTS)
    rounds = len(points.coordinates) if points.coordinates.ndim == 3 else 1
    boxes = read_periodic_boxes(periodic, rounds, points.unit)
    check_rounds(periodic, "points", points.axes[:-1])
    return points._replace(boxes=boxes)


def check_rounds(periodic: Any, other: str, rounds: Axes) -> None:
    """Warn if the boxes have the labels of the rounds in another order."""
    for axes in labelled_boxes(periodic):
        check_aligned("periodic", axes, other, rounds)


def labelled_boxes(periodic: Any) -> list[Axes]:
    """Return each labelled axis of the boxes, any of which may be that of the rounds."""
    parts = periodic if isinstance(periodic, tuple | list) else [periodic]
    return [(axis,) for part in parts for axis in axes_of(part) if axis.labels is not None]


def read_periodic_boxes(periodic: Any, rounds: int, unit: str | None) -> Array:
    """Return rows of (lx, ly, tilt): one, or one for each round. The library checks the values."""
    if isinstance(periodic, tuple | list) and len(periodic) in (2, 3):
        numbers = [_lengths(number, unit) for number in periodic]
        if isinstance(periodic, list) and len({number.shape for number in numbers}) == 1:
            numbers = _by_number(np.array(numbers), rounds)
    else:
        numbers = _by_number(_lengths(periodic, unit), rounds)
    for name, number in zip(("lx", "ly", "tilt"), numbers, strict=False):
        if number.shape not in ((), (rounds,)):
            raise ValueError(
                f"{name} in periodic must be a number or have a value for each of the {rounds} "
                f"rounds, not shape {number.shape}"
            )
    boxes = np.zeros((rounds if any(number.ndim for number in numbers) else 1, 3))
    for column, number in enumerate(numbers):
        boxes[:, column] = number
    return boxes


def _lengths(given: Any, unit: str | None) -> Array:
    """Refuse the flags by which other libraries tell which axes repeat: they would read as 1."""
    with expecting(_FORMS):
        data = read_numbers("periodic", given, "hold real numbers")
    if data.values.dtype == bool:
        raise TypeError(f"periodic must give the box, as {_FORMS}, not True or False")
    return read_coordinates("periodic", data, unit)


def _by_number(table: Array, rounds: int) -> list[Array]:
    """Split a table that has a row for each number, or else for each round."""
    by_number = table.shape in ((2,), (3,), (2, rounds), (3, rounds))
    by_round = table.shape in ((rounds, 2), (rounds, 3))
    if by_number and by_round:
        raise ValueError(
            f"periodic has shape {table.shape}, so either axis may be the rounds: pass a tuple "
            "(lx, ly, tilt), such as tuple(box.T) if box has a row for each round"
        )
    if not (by_number or by_round):
        raise ValueError(f"periodic must be {_FORMS} ({rounds}), not of shape {table.shape}")
    return list(table.T if by_round else table)
