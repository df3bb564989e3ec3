"""The ids of sources."""

from typing import Any

import numpy as np

from ..._support.arrays import Array, plain
from .numbers import read_numbers


def read_ids(sources: Any, shape: tuple[int, ...], axis: int = -1) -> Array:
    """Return rows of int64 ids, for input of this shape whose instances lie along axis."""
    data = read_numbers("sources", sources, "be integers", "iu")
    if data.mask is not None and data.mask.any():
        raise ValueError("sources has missing ids: every item needs one, even if it is absent")
    ids = data.values
    if ids.shape == shape:
        ids = np.moveaxis(ids, axis, -1)
    elif ids.shape != (shape[axis],):
        allowed = f"({shape[axis]},) or {shape}" if len(shape) > 1 else shape
        raise ValueError(f"sources must have shape {allowed}, not {ids.shape}")
    # A uint64 beyond int64 wraps around, which keeps distinct ids distinct.
    return plain(ids.astype(np.int64, copy=False))
