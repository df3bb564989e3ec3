"""Voronoi cells, beside our own triangles, Shapely and the fastest rival."""

import math
from collections.abc import Iterator, Mapping
from functools import partial
from importlib.util import find_spec
from itertools import repeat
from typing import Any

import numpy as np

import selfimprove as si

from .. import datasets, rivals
from ..cells import bounds, clipped, distinct, shapely_cells
from ..tables import Row, Table, at_most, times
from ..timing import FEWEST_LAPS, Contender, Race, run
from ..validator import Array, require
from ..workloads import POINTS
from .common import Settings

ROUNDS = 10
VERTICES = 1000
# Shapely is timed on evenly spaced frames of a stack, with about this many points in all.
PEER_POINTS = 20_000


def _coast(box: tuple[float, ...]) -> Array:
    """Return a ring with 25 bays, that fills about two thirds of a box."""
    angles = np.linspace(0, 2 * np.pi, VERTICES, endpoint=False)
    ring = (0.92 + 0.08 * np.cos(25 * angles)) * np.array([np.cos(angles), np.sin(angles)])
    low, high = np.reshape(box, (2, 2))
    return low + (high - low) * (1 + ring.T) / 2


class _Measuring(Race):
    """Each call solves the whole stack with a new model."""

    def __init__(self, stack: Array, regions: Mapping[str, Any]) -> None:
        def measuring(within: Any) -> Contender:
            return Contender(lambda frames: si.voronoi(frames, within, threads=1).areas)

        box = regions["box"]
        contenders = {
            "delaunay": Contender(lambda frames: si.delaunay(frames, threads=1)),
            **{name: measuring(within) for name, within in regions.items()},
            "general": Contender(partial(si.voronoi, within=box, method="general", threads=1)),
        }
        if rivals.AVAILABLE:
            from ..rivals.cells import areas_in_box

            areas_in_box(stack[:1], box)  # numba compiles it before the timing
            contenders[rivals.NAME] = Contender(lambda frames: areas_in_box(frames, box))
        super().__init__(contenders, repeat(stack))

    def judge(self, instance: Array, answers: Mapping[str, Any]) -> None:
        if rivals.NAME in answers and "box" in answers:
            rivals.require_equal(answers["box"], answers[rivals.NAME])


def _shapely_seconds(stack: Array, box: tuple[float, ...]) -> float:
    """Check our areas in a frame against Shapely's, and return its time for the whole stack."""
    import shapely

    region, middle = shapely.box(*box), len(stack) // 2
    shapes, sharers = shapely_cells(stack[middle], region)
    ours = si.voronoi(stack, box, threads=1).areas[middle]
    agree = np.allclose(ours, shapely.area(shapes) / sharers, rtol=1e-6, atol=0, equal_nan=True)
    require(agree, "not the areas that Shapely gives")

    frames = stack[:: math.ceil(math.prod(stack.shape[:2]) / PEER_POINTS)]
    peer = Contender(
        lambda sample: [shapely.area(clipped(sites, region)) for sites in sample],
        lambda sample: [sites for sites, _ in map(distinct, sample) if len(sites)],
    )
    run(FEWEST_LAPS, race := Race({"shapely": peer}, repeat(frames)))
    return race.seconds("shapely") * float(np.isfinite(stack).sum() / np.isfinite(frames).sum())


def _row(name: str, stack: Array, limits: tuple[int, int], laps: int, *, coast: bool) -> Row:
    box, points = bounds(stack), math.prod(stack.shape[:2])
    regions = {"box": box} | ({"polygon": _coast(box)} if coast else {})
    run(laps, race := _Measuring(stack, regions))
    seconds = {name: race.seconds(name) for name in race.times}
    row: dict[str, object] = {
        "stack": name,
        "shape": "{:,} × {:,}".format(*stack.shape),
        "areas / delaunay": at_most(race.ratio("box", "delaunay"), limits[0]),
        "all measures / delaunay": at_most(race.ratio("box", "delaunay"), limits[1]),
    }
    if coast:
        row["polygon / box"] = at_most(race.ratio("polygon", "box"), 2)
    if find_spec("shapely"):
        seconds["shapely"] = _shapely_seconds(stack, box)
        row["vs shapely"] = times(seconds["shapely"] / seconds["box"])
    if rivals.AVAILABLE:
        row["vs fastest known"] = times(race.ratio(rivals.NAME, "box"))
    row["vs general"] = times(race.ratio("general", "box"))
    return row | {name: time / points * 1e9 for name, time in seconds.items()}


def cells(settings: Settings) -> Iterator[Table]:
    """Voronoi cells of a stack, against its triangles, Shapely and the fastest rival."""
    still = POINTS["still"].stack(ROUNDS, settings.size, settings.seed)
    rows = [_row("still", still, (2, 3), settings.laps, coast=True)]
    for path in datasets.find("pts-*.npz"):
        rows.append(_row(path.stem, datasets.load(path), (3, 4), settings.laps, coast=False))
    note = (
        "Times are ns a point, learning included. One call gives areas, centroids, perimeters and"
        " sides, so it is held to both targets. The box is the least round all frames, and the"
        f" polygon in it has {VERTICES:,} vertices. Shapely runs `voronoi_polygons`, `intersection`"
        " and `area` on a sample of the frames, whose time is scaled to the stack. The fastest"
        f" known rival is {rivals.NAME}, which gives areas alone."
    )
    yield Table("Cells", note, rows)
