"""Periodic boxes, beside freud, the fastest rival, tiling by hand, and the open plane."""

from collections.abc import Iterator, Mapping
from functools import partial
from importlib.util import find_spec
from itertools import count, repeat
from typing import Any

import numpy as np

import selfimprove as si

from .. import datasets, peers, rivals
from ..tables import Row, Table, at_least, at_most, times
from ..timing import Contender, Race, run
from ..torus import validate_torus
from ..trials import TRAINING_ROUNDS
from ..validator import Array, WrongAnswerError, require
from ..workloads import POINTS
from .common import Settings

# In mean point spacings: how far a point moves in a round, and the padding that people tile by
# hand.
FLOW, MARGIN = np.array([0.24, 0.18]), 4


def _freud_areas(frames: Array, boxes: Array) -> Array:
    import freud

    freud.parallel.set_num_threads(1)
    voronoi, areas = freud.locality.Voronoi(), []
    for frame, (lx, ly, tilt) in zip(frames, boxes, strict=True):
        box = freud.Box(lx, ly, xy=tilt / ly, is2D=True)
        areas.append(voronoi.compute((box, np.c_[frame, np.zeros(len(frame))])).volumes)
    return np.array(areas)


def _tiling_rival(frames: Array, boxes: Array) -> Contender:
    """Return the fastest rival, with the narrowest margin that gives it the right areas."""
    from ..rivals.cells import periodic_areas

    lx, ly, _ = boxes.T.astype(float)
    ours = si.voronoi(frames, periodic=(lx, ly)).areas
    for spacings in np.arange(1, 10.5, 0.5):
        rival = partial(periodic_areas, lx=lx, ly=ly, spacings=spacings)
        if rivals.share_equal(ours, rival(frames)) == 1:
            return Contender(rival)
    raise WrongAnswerError(f"not the areas that {rivals.NAME} gives")


class _Areas(Race):
    """Each call measures the whole stack with a new model."""

    def __init__(self, frames: Array, boxes: Array) -> None:
        def ours(method: Any) -> Contender:
            box = tuple(boxes.T)
            return Contender(lambda x: si.voronoi(x, periodic=box, method=method, threads=1).areas)

        freud = Contender(lambda x: _freud_areas(x, boxes))
        contenders = {"auto": ours("auto"), "general": ours("general"), "freud": freud}
        if rivals.AVAILABLE and not boxes[:, 2].any():  # It cannot tile a box with a tilt.
            contenders[rivals.NAME] = _tiling_rival(frames, boxes)
        super().__init__(contenders, repeat(frames))

    def judge(self, instance: Array, answers: Mapping[str, Any]) -> None:
        if "freud" in answers and "auto" in answers:
            agree = np.allclose(answers["auto"], answers["freud"], rtol=1e-3, atol=0)
            require(agree, "not the areas that freud gives")


def _real(settings: Settings) -> Table:
    title, paths = "Periodic cells of real stacks", datasets.find("periodic-*.npz")
    if not paths or not find_spec("freud"):
        return Table(title, f"Skipped: this needs {datasets.VARIABLE} and freud.", [])
    rows = []
    for path in paths:
        frames, boxes = datasets.load_periodic(path)
        run(settings.laps, race := _Areas(frames, boxes))
        row: dict[str, object] = {"stack": path.stem, "shape": "{:,} × {:,}".format(*frames.shape)}
        row["vs freud"] = at_least(race.ratio("freud", "auto"), 100)
        if rivals.NAME in race.times:
            row["vs fastest known"] = times(race.ratio(rivals.NAME, "auto"))
        row["vs general"] = times(race.ratio("general", "auto"))
        rows.append(row | {n: race.seconds(n) / frames[..., 0].size * 1e9 for n in race.times})
    note = (
        f"Times are ns a point, learning included. The fastest known rival is {rivals.NAME}, with"
        " the narrowest margin of images that gives the right areas."
    )
    return Table(title, note, rows)


def _tiled(points: Array, side: float) -> Array:
    """Wrap the points, and add their images within the margin."""
    points = points % side
    for axis, shift in enumerate(side * np.eye(2)):
        low, high = points[:, axis] < MARGIN, points[:, axis] > side - MARGIN
        points = np.vstack([points, points[low] + shift, points[high] - shift])
    return points


def _simulated(workload: str, settings: Settings) -> Row:
    side, steps = settings.size**0.5, count()
    torus, plane = si.Triangulator(threads=1), si.Triangulator(threads=1)
    contenders = {
        "torus": Contender(
            lambda points: torus.delaunay(points, periodic=(side, side)),
            lambda points: points + FLOW * next(steps),
        ),
        "plane": Contender(plane.delaunay),
    }
    stream = POINTS[workload].stream(settings.size, settings.seed)
    run(TRAINING_ROUNDS, Race(contenders, stream, every_round=True))
    if shull := peers.DELAUNAY.get("shull"):
        contenders["tiled shull"] = Contender(lambda points: shull.call([_tiled(points, side)]))
    run(settings.laps, race := Race(contenders, stream))
    points = contenders["torus"].prepare(next(stream))
    validate_torus(points, (side, side), contenders["torus"].call(points))

    row: dict[str, object] = {"workload": workload}
    row["torus / plane"] = at_most(race.ratio("torus", "plane"), 1.33)
    if shull:
        gain = race.ratio("tiled shull", "torus")
        row["vs tiled shull"] = at_least(gain, 2.5) if workload == "iid" else times(gain)
    row["strategy"] = torus.report().strategy
    return row | {name: race.seconds(name) / settings.size * 1e9 for name in race.times}


def periodic(settings: Settings) -> Iterator[Table]:
    """Periodic boxes: real cells beside freud, and meshes beside the open plane."""
    yield _real(settings)
    note = (
        "Times are ns a point, for live models. On the torus the points also flow by 0.3 spacings"
        f" a round, unwrapped. shull's time includes tiling a margin of {MARGIN} spacings."
    )
    rows = [_simulated(workload, settings) for workload in ("still", "iid")]
    yield Table(f"Periodic meshes, n = {settings.size:,}", note, rows)
