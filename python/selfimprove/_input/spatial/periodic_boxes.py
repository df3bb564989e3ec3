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
    """Read points and any periodic boxes. Periodic points need no copy, as results wrap them."""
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
            numbers = _split_parameters(np.array(numbers), rounds)
    else:
        numbers = _split_parameters(_lengths(periodic, unit), rounds)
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
    """Read lengths. Refuse the booleans that other libraries take here, which would read as 1."""
    with expecting(_FORMS):
        data = read_numbers("periodic", given, "hold real numbers")
    if data.values.dtype == bool:
        raise TypeError(f"periodic must give the box, as {_FORMS}, not True or False")
    return read_coordinates("periodic", data, unit)


def _split_parameters(array: Array, rounds: int) -> list[Array]:
    """Split an array into lx, ly and any tilt. Either of its axes may be the rounds."""
    by_parameter = array.shape in ((2,), (3,), (2, rounds), (3, rounds))
    by_round = array.shape in ((rounds, 2), (rounds, 3))
    if by_parameter and by_round:
        raise ValueError(
            f"periodic has shape {array.shape}, so either axis may be the rounds: pass a tuple "
            "(lx, ly, tilt), such as tuple(box.T) if box has a row for each round"
        )
    if not (by_parameter or by_round):
        raise ValueError(f"periodic must be {_FORMS} ({rounds}), not of shape {array.shape}")
    return list(array.T if by_round else array)
