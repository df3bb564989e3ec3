"""`python -m selfimprove` tells whether the library works here, in a few seconds.

Each check does one job, on enough rounds for a model to learn, and has NumPy or exact arithmetic
judge the answers.
"""

import platform
import sys
import tempfile
import traceback
from collections.abc import Callable, Iterable
from fractions import Fraction
from pathlib import Path
from typing import cast

import numpy as np
from numpy.random import Generator

import selfimprove as si

from ._support.arrays import Array
from ._timing.proof import flaw

ROUNDS = 12
Point = tuple[Fraction, Fraction]


class WrongAnswer(Exception):
    """The library's answer differs from the reference."""


def expect(what: str, got: object, right: object, tolerance: float = 0) -> None:
    """Raise unless two arrays are equal, or near, with NaN in the same positions."""
    a, b = np.asarray(got), np.asarray(right)
    if a.shape != b.shape or not (
        np.allclose(a, b, rtol=0, atol=tolerance, equal_nan=True)
        if tolerance
        else np.array_equal(a, b, equal_nan=a.dtype.kind == "f")
    ):
        raise WrongAnswer(what)


def steady_values(random: Generator, items: int) -> Array:
    """Return rounds of whole numbers that nearly keep their order, with ties."""
    return np.round(random.normal(random.permutation(items) - items // 2, 2, (ROUNDS, items)))


def moving_points(random: Generator, items: int) -> Array:
    """Return rounds of points that move a little, in the unit square."""
    return random.uniform(0.01, 0.99, (items, 2)) + random.uniform(-1e-3, 1e-3, (ROUNDS, items, 2))


def sorting(random: Generator) -> None:
    whole = steady_values(random, 20_000)
    holed = np.where(random.random(whole.shape) < 0.01, np.nan, whole)
    short = whole[:2, :2000].astype(np.int64)
    codes = "?" + np.typecodes["AllInteger"] + "efdSU"
    for values in whole, holed, *(short.astype(code) for code in codes):
        order = np.argsort(values, kind="stable")
        expect(f"argsort of {values.dtype}", si.argsort(values), order)
        expect(f"sort of {values.dtype}", si.sort(values), np.take_along_axis(values, order, 1))


def counted_ranks(values: Array) -> Array:
    """Return average ranks, from how many values lie below each and how many up to it."""
    below, up_to = (np.searchsorted(np.sort(values), values, side) for side in ("left", "right"))
    return (below + 1 + up_to) / 2


def ranks(random: Generator) -> None:
    values = steady_values(random, 5000)
    expect("average ranks", si.rank(values), [*map(counted_ranks, values)])


def long_tables(random: Generator) -> None:
    values = steady_values(random, 2000).ravel()
    keys = random.integers(0, ROUNDS, len(values))
    got = si.rank(values, by=keys)
    for key in range(ROUNDS):
        expect("ranks by group", got[keys == key], counted_ranks(values[keys == key]))


def quantile_bins(random: Generator) -> None:
    values = steady_values(random, 1001)  # Each edge of ten bins is then one of the values.
    for row, got in zip(values, si.quantile_bins(values, 10), strict=True):
        expect("deciles", got, np.searchsorted(np.sort(row)[100:-1:100], row))


def meshes(random: Generator) -> None:
    grid = np.mgrid[:20, :20].reshape(2, -1).T.copy() * 0.1 + 1e7
    for frames in moving_points(random, 2000), np.stack([grid, grid * 1e-300, grid * 1e300]):
        answers = cast(si.Triangulations, si.delaunay(frames))
        for points, mesh in zip(frames, answers, strict=True):
            if reason := flaw(points, mesh.simplices):
                raise WrongAnswer(reason)


def gridding(random: Generator) -> None:
    points, queries = moving_points(random, 500)[0], random.uniform(0.2, 0.8, (500, 2))
    plane = points @ [2, -3]
    for method in "linear", "natural":
        expect(method, si.griddata(points, plane, queries, method), queries @ [2, -3], 1e-12)
    nearest = np.square(queries[:, None] - points).sum(axis=2).argmin(axis=1)
    expect("nearest", si.griddata(points, plane, queries, "nearest"), plane[nearest])


def exact_area(site: Array, others: Iterable[Array], low: int, high: int) -> float:
    """Return the area of the part of a square that is no nearer to another point than to a site."""
    x, y, a, b = map(Fraction, (*site, low, high))
    ring: list[Point] = [(a, a), (b, a), (b, b), (a, b)]
    for u, v in (map(Fraction, other) for other in others):
        beyond = [(u - x) * (2 * p - u - x) + (v - y) * (2 * q - v - y) for p, q in ring]
        kept = []
        for i, (p, q) in enumerate(ring):
            if beyond[i - 1] * beyond[i] < 0:
                share = beyond[i] / (beyond[i] - beyond[i - 1])
                kept.append((p + share * (ring[i - 1][0] - p), q + share * (ring[i - 1][1] - q)))
            if beyond[i] <= 0:
                kept.append((p, q))
        ring = kept
    return float(sum(ring[i - 1][0] * q - ring[i - 1][1] * p for i, (p, q) in enumerate(ring)) / 2)


def cells(random: Generator) -> None:
    frames = moving_points(random, 40)
    areas = si.voronoi(frames, (0, 0, 1, 1)).areas
    expect("areas", areas[-1], [exact_area(site, frames[-1], 0, 1) for site in frames[-1]], 1e-12)


def periodic_boxes(random: Generator) -> None:
    frames, shifts = moving_points(random, 12), np.mgrid[-1:2, -1:2].T
    areas = si.voronoi(frames, periodic=(1, 1)).areas
    images = (frames[-1] + shifts.reshape(-1, 1, 2)).reshape(-1, 2)
    expect("areas", areas[-1], [exact_area(site, images, -1, 2) for site in frames[-1]], 1e-12)


def files(random: Generator) -> None:
    values, sorter = steady_values(random, 5000), si.Sorter()
    sorter.train_add(values)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "modèle 模型.simodel")
        si.Triangulator().save(path)
        sorter.save(path)
        expect("the saved bytes", path.read_bytes() == sorter.to_bytes(), True)
        loaded = si.load(path)
    if not isinstance(loaded, si.Sorter):
        raise WrongAnswer("the kind of model")
    expect("a loaded model's sort", loaded.sort(values), np.sort(values))
    try:
        si.load(path)
    except FileNotFoundError:
        return
    raise WrongAnswer("a file that is gone was loaded")


CHECKS: dict[str, Callable[[Generator], None]] = {
    "sorting": sorting,
    "ranks": ranks,
    "long tables": long_tables,
    "quantile bins": quantile_bins,
    "meshes": meshes,
    "gridding": gridding,
    "cells": cells,
    "periodic boxes": periodic_boxes,
    "files": files,
}


def main() -> int:
    """Run every check, and return the status to exit with."""
    print(f"selfimprove {si.__version__}, vector level {si.simd_level()}")
    print(f"Python {platform.python_version()}, NumPy {np.__version__}, {platform.platform()}")
    failures = 0
    for job, check in CHECKS.items():
        print(f"{job:16}", end="", flush=True)  # so that a crash shows where it was
        try:
            check(np.random.default_rng(0))
            print("ok")
        except Exception as error:
            print(f"FAILED: {error!r}", flush=True)
            traceback.print_exc()
            failures += 1
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
