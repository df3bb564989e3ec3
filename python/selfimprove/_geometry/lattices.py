"""A periodic box in its two forms: the library's (lx, ly, tilt), and its two vectors."""

import numpy as np

from .._support.arrays import Array, plain


def lattices_of(boxes: Array) -> Array:
    """Turn one or more (lx, ly, tilt) into matrices [[lx, 0], [tilt, ly]]."""
    lattices = np.zeros((boxes.size // 3, 4))
    lattices[:, [0, 3, 2]] = boxes
    return lattices.reshape(-1, 2, 2)


def boxes_of(lattices: Array) -> Array:
    """Turn one or more matrices [[lx, 0], [tilt, ly]] into rows of (lx, ly, tilt)."""
    return plain(np.asarray(lattices, np.float64).reshape(-1, 4)[:, [0, 3, 2]])
