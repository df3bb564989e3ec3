"""The least that a learned strategy must do: gather into a stored order, and write the output.

NumPy does both here, so a floor is an estimate, which a vector gather can beat.
"""

from functools import lru_cache, partial

import numpy as np

from .timing import Contender
from .validator import Array

Task = tuple[Array, Array, Array]


@lru_cache(maxsize=1)
def _order(n: int) -> Array:
    return np.random.default_rng(0).permutation(n)


def _values(values: Array) -> Task:
    """Return the items, their order, and an output buffer that is already paged in."""
    return values, _order(values.shape[-1]), values.copy()


def _points(points: Array) -> Task:
    return _values(np.ascontiguousarray(points, np.float64).view(np.complex128)[..., 0])


def _gather_as_output(task: Task) -> Array:
    items, order, _ = task
    return items.take(order, axis=-1, mode="clip")


def _gather_and_write(words: int, task: Task) -> Array:
    items, order, out = task
    items.take(order, axis=-1, mode="clip", out=out)
    return np.ones(items.size * words, np.int64)


SORT = Contender(_gather_as_output, _values)
ARGSORT = Contender(partial(_gather_and_write, 1), _values)
# A point has two triangles, each of three int32 and three neighbours.
DELAUNAY = Contender(partial(_gather_and_write, 6), _points)
