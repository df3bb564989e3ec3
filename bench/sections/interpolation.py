"""From scattered points to a grid."""

from collections.abc import Iterator, Mapping
from functools import partial
from itertools import repeat
from math import isqrt
from typing import Any

import numpy as np

import selfimprove as si

from .. import datasets
from ..tables import Row, Table, at_least
from ..timing import Contender, Race, run
from ..validator import Array, require
from ..workloads import POINTS
from .common import Settings

NODES_A_POINT = 10
# For each of our methods, that of SciPy which it is measured against, and the least gain.
TARGETS = {"linear": ("linear", 20), "nearest": ("nearest", 8), "natural": ("linear", 4)}
STACK, STACK_SIDE, STACK_GAIN = "pts-covid-counties", 200, 10
Grid = tuple[Array, Array]


def _with_values(points: Array) -> tuple[Array, Array]:
    return points, np.sin(points[..., 0] / 10) * np.cos(points[..., 1] / 10)


def _require_equal(ours: Array, theirs: Array) -> None:
    agree = np.allclose(ours, theirs, rtol=0, atol=1e-9, equal_nan=True)
    require(agree, "not the grid that SciPy gives")


class _Gridding(Race):
    """Each lap has new points, so nothing is learned and nothing is kept."""

    def __init__(self, method: str, grid: Grid, instances: Iterator[Array]) -> None:
        from scipy.interpolate import griddata

        self._ours = partial(si.griddata, xi=grid, method=method, threads=1)
        self._method, self._grid, peer = method, grid, TARGETS[method][0]
        contenders = {
            "selfimprove": Contender(lambda data: self._ours(*data), _with_values),
            "SciPy": Contender(lambda data: griddata(*data, grid, peer), _with_values),
        }
        super().__init__(contenders, instances)

    def judge(self, instance: Array, answers: Mapping[str, Any]) -> None:
        if len(answers) < 2:
            return
        if self._method != "natural":
            _require_equal(answers["selfimprove"], answers["SciPy"])
            return
        plane = np.where(np.isnan(answers["SciPy"]), np.nan, self._grid[0] - 2 * self._grid[1])
        _require_equal(self._ours(instance, instance[:, 0] - 2 * instance[:, 1]), plane)


class _Stack(Race):
    """Each lap maps all rounds."""

    def __init__(self, frames: Array, grid: Grid) -> None:
        from scipy.interpolate import griddata

        def ours(data: tuple[Array, Array]) -> Array:
            return si.delaunay(data[0], threads=1).interpolate(data[1], grid, threads=1)

        def loop(data: tuple[Array, Array]) -> Array:
            rounds = zip(*data, ~np.isnan(data[1]), strict=True)
            return np.array([griddata(p[there], v[there], grid) for p, v, there in rounds])

        calls = {"selfimprove": ours, "SciPy": loop}
        super().__init__(
            {name: Contender(call, _with_values) for name, call in calls.items()}, repeat(frames)
        )

    def judge(self, instance: Array, answers: Mapping[str, Any]) -> None:
        if len(answers) == 2:
            _require_equal(answers["selfimprove"], answers["SciPy"])


def _row(job: str, side: int, race: Race, target: float, settings: Settings) -> Row:
    run(settings.laps, race)
    return {
        "job": job,
        "grid": f"{side:,} × {side:,}",
        **{f"{name}, ms": race.seconds(name) * 1e3 for name in ("selfimprove", "SciPy")},
        "vs SciPy": at_least(race.ratio("SciPy", "selfimprove"), target),
    }


def interpolation(settings: Settings) -> Iterator[Table]:
    """From points to a grid, triangulation included, against SciPy's griddata."""
    side = isqrt(NODES_A_POINT * settings.size)
    axis = np.linspace(0, settings.size**0.5, side)
    x, y = np.meshgrid(axis, axis)
    rows = []
    for method, (_, target) in TARGETS.items():
        race = _Gridding(method, (x, y), POINTS["iid"].stream(settings.size, settings.seed))
        rows.append(_row(method, side, race, target, settings))
    for path in datasets.find("pts-*.npz"):
        if path.stem == STACK:
            frames = datasets.load(path)
            low, high = np.nanmin(frames, (0, 1)), np.nanmax(frames, (0, 1))
            x, y = np.meshgrid(*np.linspace(low, high, STACK_SIDE).T)
            job = f"linear, {len(frames)} rounds of {STACK}"
            rows.append(_row(job, STACK_SIDE, _Stack(frames, (x, y)), STACK_GAIN, settings))
    note = (
        "One field on one thread, from uniform points that are new in each call. Both sides start"
        " from the points, and the grids are checked against each other. SciPy lacks natural"
        " neighbours, so those are timed against its linear method, and must reproduce a plane. For"
        " the real stack, SciPy is called for each round."
    )
    yield Table(f"Interpolation, n = {settings.size:,}", note, rows)
