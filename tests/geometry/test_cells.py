"""Cells whose answers are known, and those that other libraries have got wrong."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import selfimprove as si
from bench.workloads import POINTS, notched
from exact_cells import check_cells, ring_of
from support import check_same_cells
from test_hard_points import PYTHAGOREAN

NAN, INF = np.nan, np.inf
LISTS = {"ridges": True, "polygons": True}
LATTICE = np.indices((5, 5)).reshape(2, -1).T + 0.5
SCATTERED = np.random.default_rng(0).uniform(0, 16, (200, 2))
BOX = (0, 0, 16, 16)
YARD = notched(BOX)
YARD_AREA = 16**2 - 22.5 - 14  # without the notch and the hole


def test_a_lattice_in_its_box():
    cells = si.voronoi(LATTICE, (0, 0, 5, 5), **LISTS)
    assert cells.ridges.lengths.tolist() == [1] * 40
    assert (cells.sides[12], cells.bond_order(4)[12]) == (4, 1)
    assert np.bincount(cells.sides.astype(int)).tolist() == [0, 0, 4, 12, 9]
    assert (cells.areas.tolist(), cells.perimeters.tolist()) == ([1] * 25, [4] * 25)
    assert_array_equal(cells.centroids, LATTICE)
    assert_array_equal(cells.polygons.vertices.reshape(25, 4, 2).mean(axis=1), LATTICE)


def test_without_a_region_the_cells_of_the_hull_are_infinite():
    cells, outer = si.voronoi(LATTICE, **LISTS), (abs(LATTICE - 2.5) == 2).any(axis=1)
    assert_array_equal(cells.areas, np.where(outer, INF, 1))
    assert_array_equal(cells.perimeters, np.where(outer, INF, 4))
    assert_array_equal(cells.centroids, np.where(outer[:, None], NAN, LATTICE))
    assert_array_equal(np.diff(cells.polygons.cell_offsets), ~outer)
    assert_array_equal(cells.ridges.lengths, np.where(outer[cells.ridges.pairs].all(1), INF, 1))
    assert_array_equal(np.isnan(cells.bond_order(weighted=True)), outer)


@pytest.mark.parametrize(
    ("points", "areas", "perimeters", "pairs", "lengths"),
    [
        (np.empty((0, 2)), [], [], [], []),
        ([(NAN, 0)], [NAN], [NAN], [], []),
        ([(9, 9)], [16], [16], [], []),
        ([(1, 1), (1, 1)], [8, 8], [16, 16], [], []),
        ([(3, 1), (-1, 1)], [12, 4], [14, 10], [[0, 1]], [4]),
        ([(1, 1), (7, 1)], [16, 0], [16, 0], [], []),  # They meet on the boundary.
        ([(0, 4), (4, 0)], [8, 8], [8 + 32**0.5] * 2, [[0, 1]], [32**0.5]),
        ([(2, 4), (2, 0), (2, 2)], [4, 4, 8], [10, 10, 12], [[0, 2], [1, 2]], [4, 4]),
    ],
)
def test_cells_without_triangles(points, areas, perimeters, pairs, lengths, method):
    cells = si.voronoi(points, (0, 0, 4, 4), method=method, **LISTS)
    assert_allclose(cells.areas, areas)
    assert_allclose(cells.perimeters, perimeters)
    assert cells.ridges.pairs.tolist() == pairs
    assert_allclose(cells.ridges.lengths, lengths)
    assert_array_equal(si.voronoi(points).areas, np.array(areas) + INF)


def test_duplicates_share_a_cell_and_the_absent_have_none():
    points = np.vstack([[NAN, 3], SCATTERED, SCATTERED[[7, 9, 7]], [3, NAN]])
    cells, plain = si.voronoi(points, YARD, **LISTS), si.voronoi(SCATTERED, YARD, **LISTS)
    origins = [*range(200), 7, 9, 7]
    assert_array_equal(cells.areas[1:-1], (plain.areas / np.bincount(origins))[origins])
    for ours, theirs in [
        (cells.centroids, plain.centroids),
        (cells.perimeters, plain.perimeters),
        (cells.sides, plain.sides),
        (cells.bond_order(), plain.bond_order()),
    ]:
        assert_array_equal(ours[1:-1], theirs[origins])
        assert np.isnan(ours[[0, -1]]).all()
    assert np.isnan(cells.areas[[0, -1]]).all()
    assert np.nansum(cells.areas) == pytest.approx(YARD_AREA, rel=2**-36)
    assert_array_equal(cells.ridges.pairs, plain.ridges.pairs + 1)


@pytest.mark.parametrize("box", [None, BOX, (3, -5, 4, 9)])
def test_a_mesh_gives_the_same_areas(box):
    assert_array_equal(si.delaunay(SCATTERED).voronoi_areas(box), si.voronoi(SCATTERED, box).areas)


# ---- Neighbours ----


@pytest.mark.parametrize("within", [None, BOX, YARD])
def test_each_pair_is_listed_once_and_no_point_with_itself(within):
    cells = si.voronoi(SCATTERED, within, ridges=True)
    pairs = cells.ridges.pairs
    assert (pairs[:, 0] < pairs[:, 1]).all()
    assert_array_equal(pairs, np.unique(pairs, axis=0))
    assert_array_equal(cells.sides, np.bincount(pairs.ravel(), minlength=200))
    assert (cells.ridges.lengths > 0).all()
    if within is None:
        assert_array_equal(pairs, si.delaunay(SCATTERED).edges)


def test_weighted_by_length_the_first_order_of_a_closed_cell_is_zero():
    cells = si.voronoi(SCATTERED, ridges=True)
    closed = np.isfinite(cells.areas)
    assert closed.sum() > 150
    assert_allclose(cells.bond_order(1, weighted=True)[closed], 0, atol=1e-9)
    assert abs(cells.bond_order(1)[closed]).mean() > 0.05


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("k", [0, 1, 3, 6, 1_000_000])
def test_bond_order_is_the_mean_over_the_bonds_from_the_point(k, weighted):
    cells = si.voronoi(SCATTERED, YARD, ridges=True)
    start, end = np.vstack([cells.ridges.pairs, cells.ridges.pairs[:, ::-1]]).T
    terms = np.exp(1j * k * np.arctan2(*(SCATTERED[end] - SCATTERED[start]).T[::-1]))
    weights = np.tile(cells.ridges.lengths**weighted, 2)
    expected = np.full(200, NAN, complex)
    for point in np.unique(start):
        expected[point] = np.average(terms[start == point], weights=weights[start == point])
    assert np.isnan(expected).any()
    assert_allclose(cells.bond_order(k, weighted=weighted), expected, atol=1e-8)


def test_bond_order_does_not_follow_a_later_change_of_the_points():
    points = SCATTERED.copy()
    cells = si.voronoi(points, ridges=True)
    before, points[:] = cells.bond_order(), 0
    assert_array_equal(cells.bond_order(), before)


def test_cells_that_touch_only_outside_the_region_are_no_neighbours():
    flat = [(0, 0), (4, 0), (2, 1)]  # The first two touch from y = -1.5 down.
    for bottom, sides in (-2, [2, 2, 2]), (-1.5, [1, 1, 2]), (-1, [1, 1, 2]):
        assert si.voronoi(flat, (0, bottom, 4, 2)).sides.tolist() == sides
    arch = [(0, -4), (1, -4), (1, -1), (3, -1), (3, -4), (4, -4), (4, 2), (0, 2)]
    assert si.voronoi(flat, arch, ridges=True).ridges.pairs.tolist() == [[0, 2], [1, 2]]


@pytest.mark.parametrize("nudge", [0, 2.0**-44])
def test_points_on_a_circle_give_no_overlap_and_no_ridge_of_no_length(nudge):
    points = PYTHAGOREAN + nudge * np.random.default_rng(0).integers(-2, 3, PYTHAGOREAN.shape)
    box = (-400, -400, 400, 400)
    cells = si.voronoi(points, box, **LISTS)
    assert cells.areas.sum() == pytest.approx(800**2, rel=2**-36)
    assert (cells.ridges.lengths > 0).all()
    assert (len(cells.ridges.pairs) == len(points)) == (nudge == 0)
    check_cells(points, [ring_of(box)], cells, range(0, len(points), 4))


def test_centroids_far_from_the_origin_are_in_their_cells():
    near = np.round(SCATTERED * 2**16) / 2**16  # so that the shift does not round them
    cells, expected = si.voronoi(near + 1e10, np.add(BOX, 1e10)), si.voronoi(near, BOX)
    assert_allclose(cells.centroids - 1e10, expected.centroids, rtol=0, atol=2**-19)
    assert_allclose(cells.areas, expected.areas, rtol=2**-35)


# ---- Stacks ----

FRAMES = POINTS["still"].stack(12, 256, seed=0)
FRAMES[3, 5], FRAMES[4, 2:], FRAMES[5] = FRAMES[3, 6], NAN, NAN


@pytest.mark.parametrize("threads", [1, 2])
def test_a_stack_is_its_frames(method, threads):
    cells = si.voronoi(FRAMES, YARD, method=method, threads=threads, **LISTS)
    assert (len(cells), cells.centroids.shape) == (12, FRAMES.shape)
    order = cells.bond_order()
    for r, (part, frame) in enumerate(zip(cells, FRAMES, strict=True)):
        alone = si.voronoi(frame, YARD, **LISTS)
        check_same_cells(part, alone)
        assert_array_equal(cells.ridges.pairs[cells.ridges.rounds == r], alone.ridges.pairs)
        assert_array_equal(order[r], alone.bond_order())
    check_same_cells(cells[-12], cells[0])


@pytest.mark.parametrize("shape", [(0, 5), (3, 0), (0, 0)])
def test_an_empty_stack(shape):
    cells = si.voronoi(np.zeros((*shape, 2)), BOX, **LISTS)
    assert cells.areas.shape == cells.bond_order().shape == shape
    assert cells.ridges.offsets.tolist() == [0] * (shape[0] + 1)


def test_it_learns_as_delaunay_does(method, expect_strategy):
    frames = POINTS["still"].stack(40, 256, seed=0)
    ids = np.random.default_rng(0).permuted(np.indices((40, 256))[1], axis=1)
    shuffled = np.take_along_axis(frames, ids[..., None], 1)
    model, twin = (si.Triangulator(method, threads=1) for _ in range(2))
    cells = model.voronoi(shuffled, BOX, sources=ids)
    twin.delaunay(shuffled, sources=ids)
    expect_strategy(model, "repair")
    assert model.to_bytes() == twin.to_bytes()
    assert_array_equal(cells.areas, np.take_along_axis(si.voronoi(frames, BOX).areas, ids, 1))


def test_a_bar_counts_the_frames(capsys):
    pytest.importorskip("tqdm")
    check_same_cells(
        si.voronoi(FRAMES, YARD, progress=True, **LISTS), si.voronoi(FRAMES, YARD, **LISTS)
    )
    assert "12/12" in capsys.readouterr().err
