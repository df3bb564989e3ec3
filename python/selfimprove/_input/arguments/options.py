"""Checks the arguments that are not data."""

import operator
from typing import Any

import numpy as np

from ..._support.arrays import Array


def integer(name: str, value: int, lowest: int, highest: int) -> int:
    """Return an argument as an int in this range, or raise an error that names it."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None
    if not lowest <= number <= highest:
        raise ValueError(f"{name} must be from {lowest} to {highest}, not {number}")
    return number


def read_index(index: Any, count: int, part: str) -> int | Array:
    """Return the position or positions, from 0, that an index picks among count parts."""
    if isinstance(index, slice):
        return np.arange(*index.indices(count))
    if hasattr(index, "__index__") and not np.ndim(index):
        if not -count <= operator.index(index) < count:
            whole = "table" if part == "group" else "stack"
            raise IndexError(f"{part} {index} is out of range for a {whole} of {count}")
        return operator.index(index) % count
    # In NumPy, a tuple would index several axes.
    picks = np.asarray(None if isinstance(index, tuple) else index)
    if picks.ndim != 1 or (picks.size and picks.dtype.kind not in "biu"):
        raise TypeError(
            f"pick {part}s by an integer, a slice, a list of integers or a boolean mask, "
            f"not by {index!r:.40}"
        )
    positions: Array = np.arange(count)[picks if picks.size else slice(0)]
    return positions
