"""From scattered points to a grid."""

from collections.abc import Iterator, Mapping
from functools import partial
from math import isqrt
from typing import Any

import numpy as np

import selfimprove as si

from .. import rivals
from ..tables import Row, Table, at_least, times
from ..timing import Contender, Race, run
from ..validator import Array, require
from ..workloads import POINTS
from .common import Settings

NODES_A_POINT = 10
# For each of our methods, that of SciPy which it is measured against, and the least gain.
TARGETS = {"linear": ("linear", 20), "nearest": ("nearest", 8), "natural": ("linear", 4)}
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
        if rivals.AVAILABLE and method == "linear":
            from ..rivals.maps import linear_maps

            def rival(data: tuple[Array, Array]) -> Array:
                return linear_maps(data[0], data[1][None], grid[0][0], grid[1][:, 0])[0]

            rival(_with_values(next(instances)))  # numba compiles it before the timing
            contenders[rivals.NAME] = Contender(rival, _with_values)
        super().__init__(contenders, instances)

    def judge(self, instance: Array, answers: Mapping[str, Any]) -> None:
        if rivals.NAME in answers and "selfimprove" in answers:
            rivals.require_equal(answers["selfimprove"], answers[rivals.NAME])
        if "SciPy" not in answers or "selfimprove" not in answers:
            return
        if self._method != "natural":
            _require_equal(answers["selfimprove"], answers["SciPy"])
            return
        plane = np.where(np.isnan(answers["SciPy"]), np.nan, self._grid[0] - 2 * self._grid[1])
        _require_equal(self._ours(instance, instance[:, 0] - 2 * instance[:, 1]), plane)


def _row(method: str, grid: Grid, settings: Settings) -> Row:
    race = _Gridding(method, grid, POINTS["iid"].stream(settings.size, settings.seed))
    run(settings.laps, race)
    row: dict[str, object] = {"job": method, "grid": "{:,} × {:,}".format(*grid[0].shape)}
    row["vs SciPy"] = at_least(race.ratio("SciPy", "selfimprove"), TARGETS[method][1])
    if rivals.NAME in race.times:
        row["vs fastest known"] = times(race.ratio(rivals.NAME, "selfimprove"))
    return row | {f"{name}, ms": race.seconds(name) * 1e3 for name in race.times}


def interpolation(settings: Settings) -> Iterator[Table]:
    """From points to a grid, triangulation included, against SciPy and the fastest rival."""
    side = isqrt(NODES_A_POINT * settings.size)
    axis = np.linspace(0, settings.size**0.5, side)
    x, y = np.meshgrid(axis, axis)
    rows = [_row(method, (x, y), settings) for method in TARGETS]
    note = (
        "One field on one thread, from uniform points that are new in each call. Both sides start"
        " from the points, and the grids are checked against each other. SciPy lacks natural"
        " neighbours, so those are timed against its linear method, and must reproduce a plane. The"
        f" fastest known rival is {rivals.NAME}, which makes linear maps on even grids alone."
    )
    yield Table(f"Interpolation, n = {settings.size:,}", note, rows)
