"""The ids of sources."""

import numpy as np
from numpy.typing import ArrayLike

from .._support.arrays import Array, plain
from .labels import as_array


def source_ids(sources: ArrayLike, shape: tuple[int, ...], axis: int = -1) -> Array:
    """Return rows of int64 ids, for input of this shape whose instances lie along axis."""
    given = as_array(sources)
    if np.ma.is_masked(given):
        raise ValueError("sources has missing ids: every item needs one, even if it is absent")
    ids = np.asarray(given)
    if ids.dtype.kind not in "iu" and ids.size:
        raise TypeError(f"sources must be integers, not {ids.dtype}")
    if ids.shape == shape:
        ids = np.moveaxis(ids, axis, -1)
    elif ids.shape != (shape[axis],):
        allowed = f"({shape[axis]},) or {shape}" if len(shape) > 1 else shape
        raise ValueError(f"sources must have shape {allowed}, not {ids.shape}")
    # A uint64 beyond int64 wraps around, which keeps distinct ids distinct.
    return plain(ids.astype(np.int64, copy=False))
