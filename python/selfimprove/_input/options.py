"""Checks the arguments that are not data."""

import operator


def integer(name: str, value: int, lowest: int, highest: int) -> int:
    """Return an argument as an int in this range, or raise an error that names it."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None
    if not lowest <= number <= highest:
        raise ValueError(f"{name} must be from {lowest} to {highest}, not {number}")
    return number
