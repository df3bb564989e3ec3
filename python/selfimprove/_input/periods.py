"""Periodic boxes."""

from typing import Any

import numpy as np

from .._native.declarations import MOST_PERIODIC_POINTS
from .._support.arrays import Array
from .coordinates import Points, read_coordinates, read_points

_FORMS = "(lx, ly) or (lx, ly, tilt), each a number or an array with a value for each round"


def read_frames(given: Any, periodic: Any, *, own: bool) -> Points:
    """Is read_points, with their box if they have one. No result keeps such points as they came."""
    if periodic is None:
        return read_points(given, own=own)
    coordinates, unit, _ = read_points(given, own=False, most=MOST_PERIODIC_POINTS)
    rounds = len(coordinates) if coordinates.ndim == 3 else 1
    return Points(coordinates, unit, read_periods(periodic, rounds, unit))


def read_periods(periodic: Any, rounds: int, unit: str | None) -> Array:
    """Return rows of (lx, ly, tilt): one, or one for each round. The library checks the values."""
    if isinstance(periodic, bool):
        raise TypeError(f"periodic must give the box, as {_FORMS}")
    if isinstance(periodic, tuple | list) and len(periodic) in (2, 3):
        numbers = [read_coordinates("periodic", number, unit) for number in periodic]
        if isinstance(periodic, list) and len({number.shape for number in numbers}) == 1:
            numbers = _by_number(np.array(numbers), rounds)
    else:
        numbers = _by_number(read_coordinates("periodic", periodic, unit), rounds)
    for name, number in zip(("lx", "ly", "tilt"), numbers, strict=False):
        if number.shape not in ((), (rounds,)):
            raise ValueError(
                f"{name} in periodic must be a number or have a value for each of the {rounds} "
                f"rounds, not shape {number.shape}"
            )
    periods = np.zeros((rounds if any(number.ndim for number in numbers) else 1, 3))
    for column, number in enumerate(numbers):
        periods[:, column] = number
    return periods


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
