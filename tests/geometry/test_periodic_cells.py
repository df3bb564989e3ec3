"""Cells in periodic boxes."""

import pickle

import numpy as np
import pytest

import selfimprove as si
from bench.datasets import load_periodic
from support import files
from test_periodic import BOXES, GRID, SHAPES, UNIFORM, placed


def bonds(cells):
    first, second = cells.ridges.pairs.T
    return cells.points[second] + cells.ridges.images @ cells.lattice - cells.points[first]


@pytest.mark.parametrize("box", BOXES.values(), ids=BOXES)
@pytest.mark.parametrize(
    "shape", [name for name in SHAPES if name not in ("0 points", "all absent")]
)
def test_cells_fill_the_box_and_close(shape, box):
    points = placed(SHAPES[shape], box)
    cells = si.voronoi(points, periodic=box, ridges=True, polygons=True)
    mesh = si.delaunay(points, periodic=box)
    np.testing.assert_array_equal(cells.points, mesh.points)
    np.testing.assert_array_equal(np.isnan(cells.areas), np.isnan(points[:, 0]))
    assert np.nansum(cells.areas) == pytest.approx(box[0] * box[1], rel=1e-8)
    np.testing.assert_allclose(mesh.voronoi_areas(), cells.areas, rtol=1e-10)

    # Each ridge is an edge, and serves both its cells: it adds a triangle to the area of each.
    ridges = [*map(tuple, np.hstack([cells.ridges.pairs, cells.ridges.images]).tolist())]
    assert ridges == sorted(set(ridges))
    assert set(ridges) <= set(map(tuple, np.hstack([mesh.edges, mesh.edge_images]).tolist()))
    ends, kept = cells.ridges.pairs.ravel(), np.unique(mesh.simplices)
    np.testing.assert_array_equal(np.bincount(ends)[kept], cells.sides[kept])
    shares = np.repeat(np.hypot(*bonds(cells).T) * cells.ridges.lengths / 4, 2)
    owners = np.bincount(mesh.coplanar[:, 2], minlength=len(points)) + 1
    np.testing.assert_allclose(np.bincount(ends, shares)[kept], (cells.areas * owners)[kept], 1e-6)
    assert np.nanmax(abs(cells.bond_order(1, weighted=True))) < 1e-7


def test_polygons_and_centroids_lie_beside_their_points():
    shapely = pytest.importorskip("shapely")
    box = BOXES["tilted"]
    cells = si.voronoi(placed(UNIFORM * 7 - 3, box), periodic=box, polygons=True)
    shapes = cells.to_shapely()
    assert shapely.contains_xy(shapes, *cells.points.T).all()
    np.testing.assert_allclose(shapely.area(shapes), cells.areas, rtol=1e-9)
    np.testing.assert_allclose(shapely.get_coordinates(shapely.centroid(shapes)), cells.centroids)


def test_one_point_borders_on_itself():
    cells = si.voronoi([[5, 5]], periodic=(2, 3), ridges=True)
    assert (cells.areas[0], cells.sides[0], cells.perimeters[0]) == (6, 4, 10)
    assert cells.ridges.pairs.tolist() == [[0, 0], [0, 0]]
    assert cells.ridges.images.tolist() == [[0, 1], [1, 0]]
    assert cells.ridges.lengths.tolist() == [2, 3]
    assert (cells.bond_order(4)[0], cells.bond_order(1)[0]) == (1, 0)


@pytest.mark.parametrize("tilt", [-8, 8, -24])
def test_a_crystal_has_equal_cells_at_any_tilt(tilt):
    height = 8 * 3**0.5
    cells = si.voronoi(placed(GRID, (16, height, tilt)), periodic=(16, height, tilt), ridges=True)
    np.testing.assert_allclose(cells.areas, 3**0.5 / 2, rtol=1e-11)
    np.testing.assert_allclose(cells.bond_order(6), 1, atol=1e-10)
    assert (cells.sides == 6).all()


def test_a_flip_of_the_tilt_leaves_the_cells():
    cells = si.voronoi([UNIFORM * 16] * 2, periodic=(16, 16, [8, -8]), ridges=True)
    np.testing.assert_array_equal(cells.areas[0], cells.areas[1])
    np.testing.assert_array_equal(cells[0].ridges.pairs, cells[1].ridges.pairs)
    np.testing.assert_array_equal(bonds(cells[0]), bonds(cells[1]))
    np.testing.assert_array_equal(*pickle.loads(pickle.dumps(cells)).bond_order(6))


@files("periodic-*.npz")
def test_real_areas_agree_with_tiling_by_hand(path):
    frames, boxes = load_periodic(path)
    cells = si.voronoi(frames, periodic=boxes)
    np.testing.assert_allclose(cells.areas.sum(axis=1), boxes[:, 0] * boxes[:, 1].astype(float))
    shifts = np.array([(i, j) for i in (0, 1, -1) for j in (0, 1, -1)])
    for one in cells[0], cells[-1]:
        tiled = si.voronoi((one.points + (shifts @ one.lattice)[:, None]).reshape(-1, 2))
        np.testing.assert_array_equal(tiled.areas[: len(one)], one.areas)
