"""Simulated sources. A workload gives instances of n items without end, in a shuffled order."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import count, islice

import numpy as np
from numpy.random import Generator

from .validator import Array

Layout = Callable[[int, Generator], Array]


@dataclass(frozen=True)
class Workload:
    """A way to draw instances, and whether a model must stay live to follow them."""

    draw: Callable[[int, Generator], Iterator[Array]]
    drifts: bool = False

    def stream(self, n: int, seed: int) -> Iterator[Array]:
        """Give one instance after another."""
        return self.draw(n, np.random.default_rng(seed))

    def stack(self, rounds: int, n: int, seed: int) -> Array:
        """Return the first rounds of the stream."""
        return np.stack(list(islice(self.stream(n, seed), rounds)))


def _ranks(n: int, rng: Generator) -> Array:
    return rng.permutation(n).astype(np.float64)


def _values(n: int, rng: Generator) -> Array:
    return rng.uniform(0, n, n)


def _positions(n: int, rng: Generator) -> Array:
    return rng.uniform(0, n**0.5, (n, 2))


def _grid(n: int, rng: Generator) -> Array:
    return np.column_stack(np.divmod(_ranks(n, rng), np.ceil(n**0.5)))


def _hexagons(n: int, rng: Generator) -> Array:
    row, column = _grid(n, rng).T
    return np.column_stack([column + row % 2 / 2, row * 3**0.5 / 2])


def _circle(n: int, rng: Generator) -> Array:
    angles = _ranks(n, rng) * 2 * np.pi / n
    return n**0.5 * np.column_stack([np.cos(angles), np.sin(angles)])


def _clusters(n: int, rng: Generator) -> Array:
    return rng.choice(_positions(n, rng)[:20], n) + rng.normal(0, 1e-6, (n, 2))


def _around(layout: Layout, sigma: float, n: int, rng: Generator) -> Iterator[Array]:
    home = layout(n, rng)
    return (rng.normal(home, sigma) for _ in count())


def _walking(layout: Layout, sigma: float, n: int, rng: Generator) -> Iterator[Array]:
    last = layout(n, rng)
    while True:
        yield (last := rng.normal(last, sigma))


def _either(layout: Layout, n: int, rng: Generator) -> Iterator[Array]:
    both = np.stack([layout(n, rng), layout(n, rng)])
    return (both[rng.integers(2, size=n), np.arange(n)] for _ in count())


def _afresh(layout: Layout, n: int, rng: Generator) -> Iterator[Array]:
    return (layout(n, rng) for _ in count())


def _sliding(layout: Layout, n: int, rng: Generator) -> Iterator[Array]:
    """Move a shape by whole steps: every instance is new, yet a grid stays exact."""
    shape = layout(n, rng)
    return (shape + step for step in count())


def _ticking(n: int, rng: Generator) -> Iterator[Array]:
    last = _values(n, rng)
    while True:
        changed, last = rng.choice(n, n // 100, replace=False), last.copy()
        last[changed] = rng.uniform(0, n, len(changed))
        yield last


def _turned(points: Array, angle: float) -> Array:
    cos, sin = np.cos(angle), np.sin(angle)
    return points @ np.array([[cos, sin], [-sin, cos]])


def _carried(n: int, rng: Generator) -> Iterator[Array]:
    still = enumerate(_around(_positions, 0.01, n, rng))
    return (_turned(points, 0.05 * r) + np.array([3 * r, 0]) for r, points in still)


def _tilted_grid(n: int, rng: Generator) -> Array:
    return _turned(_grid(n, rng), 0.01)


def _paths(kind: str, n: int, rng: Generator) -> Array:
    """Return strings of 64 characters, of which the first 52 are shared."""
    numbers = np.char.zfill(rng.integers(10**12, size=n).astype("U12"), 12)
    return np.char.add("/archive/stations/northern-region/hourly/temperature", numbers).astype(kind)


def notched(box: Sequence[float]) -> list[Array]:
    """Return the rings of a region in a box: it has a notch in its top, and a hole."""
    outer = [(0, 0), (16, 0), (16, 16), (11, 16), (9, 7), (6, 16), (0, 16)]
    hole = [(3, 3), (4, 8), (7, 5), (6, 2)]
    low, high = np.reshape(box, (2, 2))
    return [low + (high - low) * (np.array(ring) / 16) for ring in (outer, hole)]


VALUES = {
    "steady": Workload(partial(_around, _ranks, 2)),
    "drifting": Workload(partial(_walking, _ranks, 2), drifts=True),
    "ticking": Workload(_ticking, drifts=True),
    "loose": Workload(partial(_around, _ranks, 100)),
    "two-valued": Workload(partial(_either, _values)),
    "iid": Workload(partial(_afresh, _values)),
}

STRINGS = {
    f"two-valued {kind}": Workload(partial(_either, partial(_paths, kind)))
    for kind in ("S64", "U64")
}

POINTS = {
    "still": Workload(partial(_around, _positions, 0.01)),
    "carried": Workload(_carried, drifts=True),
    "crystal": Workload(partial(_around, _hexagons, 0.1)),
    "drifting": Workload(partial(_walking, _positions, 0.02), drifts=True),
    "jitter": Workload(partial(_around, _positions, 0.1)),
    "two-valued": Workload(partial(_either, _positions)),
    "iid": Workload(partial(_afresh, _positions)),
}

SHAPES = {
    "uniform": Workload(partial(_sliding, _positions)),
    "grid": Workload(partial(_sliding, _grid)),
    "tilted grid": Workload(partial(_sliding, _tilted_grid)),
    "circle": Workload(partial(_sliding, _circle)),
    "tight clusters": Workload(partial(_sliding, _clusters)),
}
