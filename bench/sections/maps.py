"""A map for each time, from real networks in which some stations are always missing."""

from collections.abc import Iterator, Mapping
from functools import partial
from itertools import repeat
from typing import Any

import numpy as np

import selfimprove as si

from .. import datasets, rivals
from ..tables import Row, Table, at_least, times
from ..timing import Contender, Race, run
from ..validator import Array
from .common import Settings

SIDE, MOST_TIMES, GAIN = 200, 366, 10
COUNTIES = "pts-covid-counties"


class _Mapping(Race):
    """Each lap maps all times, with a new model."""

    def __init__(self, points: Array, values: Array) -> None:
        from scipy.interpolate import griddata

        x, y = np.linspace(points.min(axis=0), points.max(axis=0), SIDE).T
        grid = tuple(np.meshgrid(x, y))

        def ours(method: Any, rows: Array) -> Array:
            frames = np.where(np.isnan(rows)[..., None], np.nan, points)
            return si.delaunay(frames, method=method, threads=1).interpolate(rows, grid, threads=1)

        def loop(rows: Array) -> Array:
            masked = zip(rows, ~np.isnan(rows), strict=True)
            return np.array([griddata(points[there], row[there], grid) for row, there in masked])

        calls = {"auto": partial(ours, "auto"), "general": partial(ours, "general"), "SciPy": loop}
        if rivals.AVAILABLE:
            from ..rivals.maps import linear_maps

            calls[rivals.NAME] = partial(linear_maps, points, x=x, y=y)
            calls[rivals.NAME](values[:1])  # numba compiles it before the timing
        super().__init__({name: Contender(call) for name, call in calls.items()}, repeat(values))

    def judge(self, instance: Array, answers: Mapping[str, Any]) -> None:
        for name in "SciPy", rivals.NAME:
            if name in answers and "auto" in answers:
                rivals.require_equal(answers["auto"], answers[name], name)


def _networks() -> Iterator[tuple[str, Array, Array]]:
    for name, (points, values) in datasets.stations().items():
        yield name, points, values[:MOST_TIMES]
    for path in datasets.find("pts-*.npz"):
        if path.stem == COUNTIES:  # It has no values, so each county reports a smooth field.
            frames = datasets.load(path)
            frames = frames[:, np.isfinite(frames).any(axis=(0, 2))]
            values = np.sin(frames[..., 0] / 10) * np.cos(frames[..., 1] / 10)
            yield COUNTIES, np.nanmax(frames, axis=0), values


def _row(name: str, points: Array, values: Array, laps: int) -> Row:
    run(laps, race := _Mapping(points, values))
    row: dict[str, object] = {"network": name, "shape": "{:,} × {:,}".format(*values.shape)}
    row["vs SciPy"] = at_least(race.ratio("SciPy", "auto"), GAIN)
    if rivals.AVAILABLE:
        row["vs fastest known"] = times(race.ratio(rivals.NAME, "auto"))
    row["vs general"] = times(race.ratio("general", "auto"))
    return row | {name: race.seconds(name) / len(values) / SIDE**2 * 1e9 for name in race.times}


def maps(settings: Settings) -> Iterator[Table]:
    """Linear maps of real networks with gaps, against SciPy and the fastest rival."""
    title, rows = "Maps of real networks", [_row(*each, settings.laps) for each in _networks()]
    note = (
        f"Times are ns a node, for linear maps of {SIDE} × {SIDE} nodes, learning included. SciPy's"
        f" `griddata` is called for each time. The fastest known rival is {rivals.NAME}."
    )
    yield Table(title, note if rows else f"Skipped: this needs {datasets.VARIABLE}.", rows)
