"""Flat arrays in parts, where part i has the rows from offsets[i] up to offsets[i + 1]."""

import numpy as np

from .arrays import Array


def slice_parts(offsets: Array, start: int, stop: int) -> tuple[Array, slice]:
    """Select consecutive parts. Return their new offsets, and their rows in the whole."""
    return offsets[start : stop + 1] - offsets[start], slice(offsets[start], offsets[stop])


def pick_parts(offsets: Array, parts: Array) -> tuple[Array, Array]:
    """Select parts in any order. Return their new offsets, and their rows in the whole."""
    lengths = offsets[parts + 1] - offsets[parts]
    new = np.cumsum(np.concatenate([[0], lengths]), dtype=np.int64)
    return new, np.repeat(offsets[parts] - new[:-1], lengths) + np.arange(new[-1])


def concatenate_offsets(offsets: list[Array]) -> Array:
    """Return the offsets of several such arrays after they have been concatenated."""
    return np.cumsum(np.concatenate([[0], *map(np.diff, offsets)]), dtype=np.int64)
