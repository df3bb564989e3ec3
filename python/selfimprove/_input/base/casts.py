"""Converts between dtypes, and tells when that would change a value.

Nothing here uses long double, which on some systems is a plain double.
"""

from typing import Any

import numpy as np

from ..._support.arrays import Array
from .data import BYTES, TEXT, Data

# float64 holds every integer up to this, and NumPy picks a shorter float only for short integers.
_MAX_EXACT_INTEGER = 2**53
_SUBNORMAL = 5e-324
# Strings are padded to the longest, unless that takes this many times their characters.
_MAX_PADDING = 16


def can_hold(dtype: np.dtype[Any], values: Array) -> bool:
    """Tell whether every value survives the cast to a dtype of its own kind."""
    if dtype == values.dtype or dtype.kind in "OSU" or not values.size:
        return True
    if dtype.kind in "iu":
        limits = np.iinfo(dtype)
        return limits.min <= int(values.min()) and int(values.max()) <= limits.max
    if dtype.kind in "mM":
        try:
            back = values.astype(dtype).astype(values.dtype)
        except OverflowError:
            return False
        return bool(((back == values) | np.isnat(values)).all())
    return values.dtype.kind in "fc" or first_rounded(values) is None


def first_rounded(numbers: Array) -> int | None:
    """Return the flat position of the first real number that float64 cannot hold, if any."""
    kind = numbers.dtype.kind
    if kind == "O":
        return next((i for i, n in enumerate(numbers.flat) if not _is_double(n)), None)
    if numbers.itemsize < 8 or (kind, numbers.itemsize) == ("f", 8) or not numbers.size:
        return None
    if (
        kind != "f"
        and int(numbers.min()) >= -_MAX_EXACT_INTEGER
        and int(numbers.max()) <= _MAX_EXACT_INTEGER
    ):
        return None
    with np.errstate(over="ignore", under="ignore"):
        floats = numbers.astype(np.float64)
    if kind != "f":  # The cast back is undefined for a float outside the range of the integers.
        top = np.iinfo(numbers.dtype).max + 1
        floats = np.minimum(floats, float(top - (top >> 53)))
    moved = (floats.astype(numbers.dtype) != numbers) & (numbers == numbers)
    return int(np.argmax(moved)) if moved.any() else None


def _is_double(number: float) -> bool:
    try:
        return float(number) == number  # Python compares an integer with a float exactly.
    except OverflowError:
        return False


def to_float64(numbers: Array, *, copy: bool) -> Array:
    """Return the nearest doubles, in C's order."""
    floats = numbers.astype(np.float64, order="C", copy=copy)
    if numbers.dtype.char == "f" and not _SUBNORMAL:
        # The thread is set to read subnormals as zero, so they are made from their bits.
        bits = numbers.astype(np.float32).view(np.uint32)
        tiny = bits & 0x7F80_0000 == 0
        floats[tiny] = np.where(bits >> 31, -1, 1)[tiny] * 2.0**-149 * (bits[tiny] & 0x7F_FFFF)
    return floats


def fixed_width(data: Data, *, limit_padding: bool) -> Array | None:
    """Return Python's strings as NumPy's, unless those would lose their trailing zeros.

    With limit_padding, also return None if one long string would waste much memory on the others.
    """
    if data.kind not in (TEXT, BYTES):
        return None
    strings = data.values
    lengths = np.fromiter(map(len, strings.flat), np.int64, strings.size)
    width, total = int(lengths.max(initial=1)), int(lengths.sum())
    if limit_padding and width * strings.size > _MAX_PADDING * (total + strings.size):
        return None
    fixed = strings.astype(f"{'U' if data.kind == TEXT else 'S'}{width}")
    return fixed if np.char.str_len(fixed).sum() == total else None


def codes(data: Data) -> Array:
    """Return floats with the order and the ties of any values, and NaN for absent ones."""
    present = ~data.absent()
    result = np.full(present.shape, np.nan)
    values = data.values[present]
    if values.dtype.kind == "O":  # Python sorts its own objects several times as fast.
        ranks = {value: rank for rank, value in enumerate(sorted(set(values)))}
        result[present] = [*map(ranks.__getitem__, values)]
    else:
        result[present] = np.unique(values, return_inverse=True)[1]
    return result
