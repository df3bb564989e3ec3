"""Cells of the hard inputs equal those of rationals, whatever the model has learned."""

import numpy as np
import pytest

import selfimprove as si
from bench.workloads import notched
from exact_cells import check_cells, ring_of
from support import check_same_cells, frozen
from test_hard_points import CASES, HISTORIES

LISTS = {"ridges": True, "polygons": True}
FARTHEST = 2.0**1022


def box_of(points):
    """Return a box that cuts through the outer points, and has an area even if they have none."""
    present = np.clip(points[~np.isnan(points).any(axis=1)], -FARTHEST, FARTHEST)
    if not len(present):
        return 0, 0, 1, 1
    low, high = np.quantile(present, [0.02, 0.98], axis=0, method="nearest")
    return *np.where(low < high, low, low - 1), *np.where(low < high, high, high + 2)


def region_of(points, shape):
    """Return a region, and its rings."""
    box = box_of(points)
    return (box, [ring_of(box)]) if shape == "box" else (notched(box),) * 2


@pytest.mark.parametrize("shape", ["box", "notched"])
@pytest.mark.parametrize("case", CASES)
def test_cells_equal_those_of_rationals(case, shape):
    points = CASES[case]
    within, rings = region_of(points, shape)
    cells = si.voronoi(points, within, **LISTS)
    # The longest cells meet the boundary. The check of a cell is quadratic in its neighbours.
    chosen = np.r_[np.argsort(-cells.perimeters)[:2], np.arange(len(points))[:3]]
    degrees = np.diff(si.delaunay(points).vertex_neighbor_vertices[0])
    check_cells(points, rings, cells, chosen[degrees[chosen] < 30])


@pytest.mark.parametrize("seed", range(6))
def test_a_boundary_along_bisectors_and_through_vertices(seed):
    """All is on a coarse lattice, so that most decisions are ties."""
    points = 2.0 * np.random.default_rng(seed).integers(-1, 6, (14, 2))
    rings = [
        [(0, 0), (9, 0), (9, 9), (5, 9), (5, 5), (3, 7), (3, 9), (0, 9)],
        [(1, 1), (3, 1), (3, 3), (1, 3)],
        [(3, 3), (7, 3), (9, 5)],  # touches the other hole, and the outer ring
    ]
    check_cells(points, rings, si.voronoi(points, rings, **LISTS), range(len(points)))


@pytest.mark.parametrize("case", CASES)
def test_a_model_changes_no_bit(case):
    points = CASES[case]
    within, _ = region_of(points, "notched")
    expected = si.voronoi(points, within, method="general", **LISTS)
    model = frozen(si.Triangulator(), HISTORIES["fitting nearly"](points))
    check_same_cells(model.voronoi(points, within, **LISTS), expected)
