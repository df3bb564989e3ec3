"""Points that break other triangulators, whatever the model has learned."""

from functools import cache

import numpy as np
import pytest

import selfimprove as si
from bench.checks import check_delaunay
from bench.validator import validate
from bench.workloads import POINTS, SHAPES
from support import frozen

N = 400
ROUNDS = 4


def shape(name, n=N):
    return next(SHAPES[name].stream(n, seed=1))


def join(*parts):
    """Stack rows of points, in a shuffled order."""
    return np.random.default_rng(2).permutation(np.vstack(parts).astype(np.float64))


def curve(x, y):
    return join(np.column_stack(np.broadcast_arrays(x, y)))


def with_absent(points):
    points = points.copy()
    points[::7, 0] = points[::5, 1] = np.nan
    return points


UNIFORM, GRID = shape("uniform"), shape("grid")
STEPS = np.arange(-N // 2, N // 2)
HUGE, TINY = np.finfo(float).max, np.finfo(float).smallest_subnormal
# Exactly cocircular, unlike rounded sines and cosines.
PYTHAGOREAN = join(
    [(x, y) for x in range(-325, 326) for y in range(-325, 326) if x * x + y * y == 325**2]
)

SPREAD_OUT = {
    **{name: shape(name) for name in SHAPES},
    **{f"survey grid at {offset:g}": GRID + offset + 0.1 for offset in (1e5, 1e7)},
    **{f"survey points at {offset:g}": UNIFORM + offset for offset in (1e5, 1e7)},
    "pairs one ulp apart": join(UNIFORM[:200], np.nextafter(UNIFORM[:200], [np.inf, 0])),
    "grid of ulps": 0.5 + GRID * 2.0**-53,
    "duplicates": join(UNIFORM[:200], UNIFORM[:150], UNIFORM[:50]),
    "signed zeros": join(GRID, np.where(GRID == 0, -0.0, GRID)[(GRID == 0).any(axis=1)]),
    "grid turned by 1e-15": GRID + 1e-15 * GRID[:, ::-1] * [-1, 1],
    "grid with absent points": with_absent(GRID),
    "duplicates of absent points": with_absent(np.vstack([UNIFORM[:201], UNIFORM[:201]])),
    "nearly flat hull": join(curve(STEPS, 1e-13 * np.cos(STEPS)), [(0, 1)]),
    "nearly on a line": curve(STEPS * 0.1, STEPS * 0.3),
    "line and one point": join(curve(STEPS, 2 * STEPS), [(0, 1)]),
    "exact circle": PYTHAGOREAN,
    "exact circle and centre": join(PYTHAGOREAN, [(0, 0)]),
    "parabola": curve(STEPS, STEPS**2),
    "two parallel lines": curve(STEPS // 2, STEPS % 2),
    "two crossing lines": join(curve(STEPS[::2], 0), curve(1, STEPS[::2])),
    "clusters and a far outlier": join(shape("tight clusters"), [(1e15, -1e15)]),
    **{
        f"uniform times {scale:g}": UNIFORM[:150] * scale
        for scale in (1e-300, 1e-160, 1e-80, 1e80, 1e160, 1e300)
    },
    **{f"grid times {scale:g}": shape("grid", 144) * scale for scale in (TINY, 1e-300, 1e300)},
    "1e-300 and 1e300 at once": join(UNIFORM[:50] * 1e-300, (UNIFORM[50:100] - 10) * 1e300),
    "1e-300 by 1e300": UNIFORM[:100] * [1e-300, 1e300],
    "the largest doubles": join(
        UNIFORM[:100], [(HUGE, HUGE), (-HUGE, HUGE), (HUGE, -HUGE), (-HUGE, -HUGE)]
    ),
}
FLAT = {
    **{f"{n} points": UNIFORM[:n] for n in (0, 1, 2)},
    "all absent": np.full((N, 2), np.nan),
    "all equal": np.ones((N, 2)),
    "two positions": join(*[UNIFORM[:2]] * 100),
    "horizontal line": curve(STEPS, 3),
    "vertical line": curve(3, STEPS),
    "falling line with duplicates and absent points": with_absent(
        curve(STEPS // 2, -3 * (STEPS // 2))
    ),
}
CASES = SPREAD_OUT | FLAT


def nudged(points):
    """Pull each point a little towards another, which breaks every tie and parts duplicates."""
    points = np.nan_to_num(points)
    return 0.999 * points + 0.001 * np.roll(points, 1, axis=0)


HISTORIES = {
    "no model": lambda points: [],
    "fitting": lambda points: [points] * ROUNDS,
    "fitting nearly": lambda points: [nudged(points)] * ROUNDS,
    "mirrored": lambda points: [points * [-1, 1]] * ROUNDS,
    "misleading": lambda points: POINTS["still"].stack(ROUNDS, len(points), seed=3),
}


@cache
def unlearned(case):
    return si.delaunay(CASES[case], method="general")


@pytest.mark.parametrize("history", HISTORIES)
@pytest.mark.parametrize("case", CASES)
def test_is_the_one_delaunay_triangulation(case, history, method, expect_strategy):
    points = CASES[case]
    model = frozen(si.Triangulator(method=method), HISTORIES[history](points))
    mesh = model.delaunay(points)
    check_delaunay(points, mesh, unlearned(case))
    assert (len(mesh.simplices) == 0) == (case in FLAT)
    if history == "no model":
        expect_strategy(model, "general")
    elif history == "fitting" and case == "grid of ulps":
        # Repair needs a point inside the hull, and the mean of this one rounds to outside it.
        expect_strategy(model, "repair", "general")
    elif history == "fitting" and case in SPREAD_OUT:
        expect_strategy(model, "repair")
    elif history == "mirrored" and case == "uniform":
        solved_by_entropy = method == "entropy" and not model.report().over_budget
        assert model.report().strategy == ("entropy" if solved_by_entropy else "general")


def triangles_by_position(points, method):
    mesh = si.delaunay(points, method=method)
    validate(points, mesh)
    return {frozenset(map(tuple, corners)) for corners in points[mesh.simplices].tolist()}


@pytest.mark.parametrize("case", ["grid", "exact circle", "two parallel lines", "signed zeros"])
def test_ties_do_not_depend_on_the_input_order(case, method):
    assert triangles_by_position(CASES[case], method) == triangles_by_position(
        join(CASES[case]), method
    )


@pytest.mark.parametrize(
    ("low", "high"), [((0, 0), (7, 19)), ((3, 8), (14, 13)), ((18, 18), (19, 19))]
)
def test_a_part_of_a_grid_has_the_same_diagonals(low, high, method):
    part = GRID[np.all((low <= GRID) & (high >= GRID), axis=1)]
    assert triangles_by_position(part, method) < triangles_by_position(GRID, method)


def test_a_boundary_that_winds_twice_is_noticed(method):
    """Doubling each angle keeps the triangles of a fan positive, and its boundary turning left."""

    def wheel(turns):
        angles = np.arange(101) * 2 * np.pi * turns / 101
        return np.vstack([np.column_stack([np.cos(angles), np.sin(angles)]), [(0, 0)]])

    model = frozen(si.Triangulator(method=method), [wheel(1)] * ROUNDS)
    validate(wheel(2), model.delaunay(wheel(2)))


@pytest.mark.parametrize("dimensions", [(), (6,), (6, 1), (6, 3), (2, 6, 3), (2, 2, 6, 2)])
def test_a_wrong_shape_is_named(dimensions, method):
    with pytest.raises(ValueError, match="shape") as error:
        si.delaunay(np.zeros(dimensions), method=method)
    assert str(dimensions) in str(error.value)
