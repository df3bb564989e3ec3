"""Cells show, travel, and hand themselves to Shapely and Matplotlib."""

import copy
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import selfimprove as si
from support import check_same_cells
from test_cells import BOX, FRAMES, LATTICE, LISTS, NAN, SCATTERED, YARD
from test_cells_regions import square


def test_reprs():
    one, stack = si.voronoi(LATTICE, (0, 0, 5, 5), **LISTS), si.voronoi(FRAMES)
    assert repr(one) == "<Cells: 25 points, 40 ridges, 25 rings>"
    assert repr(one.ridges) == "<Ridges: 40>"
    assert repr(one.polygons) == "<Polygons: 25 rings, 100 vertices>"
    assert repr(stack) == "<Cells: 12 rounds of 256 points>"
    assert "<td>absent</td><td>510</td>" in stack._repr_html_()
    assert "<td>points</td><td>0</td>" in si.voronoi(np.empty((0, 2)))._repr_html_()


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda cells: pickle.loads(pickle.dumps(cells))])
@pytest.mark.parametrize("lists", [{}, LISTS])
def test_cells_travel(clone, lists):
    cells = si.voronoi(FRAMES, YARD, **lists)
    check_same_cells(clone(cells), cells)
    check_same_cells(clone(cells[7]), cells[7])
    assert len(pickle.dumps(cells[7])) < len(pickle.dumps(cells)) / 8
    if lists:
        assert_array_equal(clone(cells).bond_order(), cells.bond_order())


def test_lists_outlive_their_cells():
    lengths = si.voronoi(LATTICE, (0, 0, 5, 5), ridges=True).ridges.lengths[10:]
    si.voronoi(LATTICE * 2, (0, 0, 10, 10), ridges=True)
    assert lengths.tolist() == [1] * 30


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: si.voronoi(LATTICE, polygons=True).bond_order(), ValueError, "ridges=True"),
        (lambda: si.voronoi(LATTICE, ridges=True).to_shapely(), ValueError, "polygons=True"),
        (lambda: si.voronoi(LATTICE).plot(), ValueError, "polygons=True"),
        (lambda: si.voronoi(FRAMES, polygons=True).plot(), ValueError, r"cells\[0\]"),
        (lambda: si.voronoi(LATTICE, ridges=True).bond_order(-1), ValueError, "k must be from 0"),
        (lambda: si.voronoi(LATTICE, ridges=True).bond_order(0.5), TypeError, "k must be an int"),
        (lambda: si.voronoi(LATTICE)[0], TypeError, "one round"),
        (lambda: si.voronoi(FRAMES)[12], IndexError, "stack of 12"),
        (lambda: si.voronoi([(0, np.inf)], **LISTS), ValueError, "infinite"),
    ],
)
def test_misuse_is_named(call, error, words):
    with pytest.raises(error, match=words):
        call()


# ---- Shapely ----


@pytest.fixture
def shapely():
    return pytest.importorskip("shapely")


def test_shapes_tile_the_region(shapely):
    cells = si.voronoi(FRAMES[5:8], YARD, polygons=True)
    shapes = cells.to_shapely()
    assert shapes.shape == (3, 256)
    assert_array_equal(shapely.is_missing(shapes), np.isnan(cells.areas))
    assert_array_equal(shapely.is_empty(shapes), cells.areas == 0)
    assert_allclose(shapely.area(shapes), cells.areas, atol=1e-12)
    assert_allclose(shapely.length(shapes), cells.perimeters, atol=1e-12)
    assert shapely.is_valid(shapes[1:]).all()
    assert (shapely.union_all(shapes[2]) ^ shapely.Polygon(YARD[0], YARD[1:])).area < 1e-12


@pytest.mark.parametrize(
    ("polygons", "kind"),
    [
        ([[square(0, 0, 8), square(1, 1, 2), square(4, 4, 2)]], "Polygon"),
        ([[square(0, 0, 8), [(0, 4), (2, 3), (2, 5)]]], "Polygon"),
        ([[square(0, 0, 8), square(1, 1, 2), square(3, 3, 2)]], "Polygon"),
        ([[square(0, 0, 2)], [square(2, 2, 2)]], "MultiPolygon"),
        ([[square(0, 0, 8), square(1, 1, 6)], [square(2, 2, 4), square(3, 3, 2)]], "MultiPolygon"),
    ],
    ids=["holes", "hole on the edge", "holes that touch", "parts that touch", "island in a hole"],
)
def test_one_cell_takes_the_shape_of_its_region(shapely, polygons, kind):
    region = shapely.MultiPolygon([(outer, holes) for outer, *holes in polygons])
    shape = si.voronoi([(5, 5), (-50, 0), (0, -50)], polygons, polygons=True).to_shapely()[0]
    assert (shape.geom_type, shape.is_valid, shape.equals(region)) == (kind, True, True)


def test_shapes_of_duplicates_and_of_infinite_cells(shapely):
    points = [(0, 0), (2, 0), (0, 2), (-2, 0), (0, -2), (0, 0), (NAN, 0)]
    first, *outer, again, absent = si.voronoi(points, polygons=True).to_shapely()
    assert shapely.equals([first, again], shapely.box(-1, -1, 1, 1)).all()
    assert (shapely.is_empty(outer).all(), absent) == (True, None)
    assert si.voronoi(points[:1], polygons=True).to_shapely()[0].is_empty


def test_shapes_that_rounding_flattens_are_valid(shapely):
    points = 0.5 + np.random.default_rng(0).integers(0, 12, (60, 2)) * 2.0**-53
    assert shapely.is_valid(si.voronoi(points, (0, 0, 1, 1), polygons=True).to_shapely()).all()


# ---- Matplotlib ----

RED, BLUE, WHITE = [255, 0, 0], [0, 0, 255], [255, 255, 255]
THREE = [(2, 2), (NAN, 0), (6, 2)], [square(0, 0, 8), square(1, 5, 2)]


@pytest.fixture
def ax():
    figure = pytest.importorskip("matplotlib.figure").Figure(figsize=(1, 1))
    pytest.importorskip("matplotlib.backends.backend_agg").FigureCanvasAgg(figure)
    return figure.add_axes((0, 0, 1, 1))


def painted(ax, *positions):
    ax.figure.canvas.draw()
    pixels = np.asarray(ax.figure.canvas.buffer_rgba())[::-1]
    return [pixels[y, x, :3].tolist() for x, y in ax.transData.transform(positions).astype(int)]


@pytest.mark.parametrize(
    ("style", "left", "right"),
    [
        ({}, WHITE, WHITE),
        ({"color": "red"}, RED, RED),
        ({"fc": "red"}, RED, RED),
        ({"color": (0, 0, 1, 1)}, BLUE, BLUE),
        ({"color": ["red", "green", "blue"]}, RED, BLUE),
        ({"color": np.eye(3)}, RED, BLUE),
        ({"color": (1, 0.5, 0), "cmap": "bwr"}, RED, BLUE),
        ({"color": [np.inf, NAN, 5], "cmap": "bwr", "clim": (0, 1)}, WHITE, RED),
    ],
)
def test_plot_fills_each_cell_but_not_its_hole(ax, style, left, right):
    assert si.voronoi(*THREE, polygons=True).plot(ax, **style) is ax
    assert painted(ax, (2, 2), (6, 2), (2, 6)) == [left, right, WHITE]
    assert ax.get_aspect() == 1


def test_plot_gives_a_colour_bar_its_range(ax):
    cells = si.voronoi(SCATTERED, BOX, polygons=True)
    bar = ax.figure.colorbar(cells.plot(ax, color=cells.areas).collections[-1])
    assert (bar.vmin, bar.vmax) == (cells.areas.min(), cells.areas.max())


@pytest.mark.parametrize("points", [np.empty((0, 2)), [(1, 1)]])
def test_plot_of_no_polygons(ax, points):
    assert painted(si.voronoi(points, polygons=True).plot(ax, color="red"), (0, 0)) == [WHITE]


@pytest.mark.parametrize(
    ("color", "error", "words"),
    [([5, 6], ValueError, r"color .* each of 3 points"), ([1j, 0, 0], TypeError, r"abs\(\)")],
)
def test_a_bad_colour_is_named(ax, color, error, words):
    with pytest.raises(error, match=words):
        si.voronoi(*THREE, polygons=True).plot(ax, color=color)
