"""Hard shapes at sizes where insertion takes many rounds, and repair runs out of budget."""

import numpy as np
import pytest

import selfimprove as si
from bench.checks import check_delaunay, same_triangles
from bench.workloads import SHAPES
from support import frozen

N = 20_000
STEPS = np.random.default_rng(0).permutation(N).astype(np.float64)

CASES = {
    **{name: next(SHAPES[name].stream(N, seed=0)) for name in ("tilted grid", "circle")},
    "parabola": np.column_stack([STEPS, STEPS**2]),
    "two lines": np.column_stack([STEPS // 2, STEPS % 2]),
    "clusters and a far outlier": np.vstack(
        [next(SHAPES["tight clusters"].stream(N, seed=0)), [(1e15, 1e15)]]
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_hard_shape_after_its_sources_swap_positions(case, method):
    points = CASES[case]
    frames = np.stack([points[::-1], points[::-1], points])
    check_delaunay(frames, si.delaunay(frames, method=method, threads=1))
    model = frozen(si.Triangulator(method=method), frames[:2])
    assert same_triangles(model.delaunay(points), si.delaunay(points, method="general"))


def test_a_grid_of_a_million_points_is_cut_into_half_squares():
    side = 1000
    points = next(SHAPES["grid"].stream(side**2, seed=0))
    a, b, c = points.astype(np.int16)[si.delaunay(points).simplices.T]
    assert len(a) == 2 * (side - 1) ** 2
    assert np.all((b - a)[:, 0] * (c - a)[:, 1] - (b - a)[:, 1] * (c - a)[:, 0] == 1)
    corner = np.minimum(np.minimum(a, b), c)
    assert np.all(np.maximum(np.maximum(a, b), c) - corner == 1)
    # The vertices of two halves of a square add up to three times its diagonal.
    square = np.ravel_multi_index(corner.T, (side - 1, side - 1))
    for offsets in (a + b + c - 3 * corner).T:
        assert np.all(np.bincount(square, offsets) == 3)
