"""Every way to give a region gives the same cells, and one that is not valid is refused."""

from types import SimpleNamespace

import numpy as np
import pytest

import selfimprove as si
from support import check_same_cells, output_of
from test_cells import BOX, FRAMES, LISTS, SCATTERED, YARD, YARD_AREA

OUTER, HOLE = (ring.tolist() for ring in YARD)
GEOMETRY = {"type": "Polygon", "coordinates": [OUTER, HOLE]}
FEATURE = {"type": "Feature", "geometry": GEOMETRY}


def square(x, y, side):
    return [(x, y), (x + side, y), (x + side, y + side), (x, y + side)]


FORMS = {
    "closed": [[*OUTER, OUTER[0]], [*HOLE, HOLE[0]]],
    "clockwise": [OUTER[::-1], HOLE],
    "both turned": [OUTER[::-1], HOLE[::-1]],
    "another start": [np.roll(ring, 2, axis=0) for ring in YARD],
    "stuttering": [np.repeat(ring, 2, axis=0) for ring in YARD],
    "odd layouts": (np.asfortranarray(OUTER, ">i2"), np.float32(HOLE)),
    "one of several": [[OUTER, HOLE]],
    "GeoJSON": GEOMETRY,
    "heights": GEOMETRY | {"coordinates": [[(*p, 7) for p in ring] for ring in YARD]},
    "interface": SimpleNamespace(__geo_interface__=FEATURE),
    "collection": {"type": "FeatureCollection", "features": [FEATURE]},
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_cells(form):
    expected = si.voronoi(SCATTERED, YARD, **LISTS)
    check_same_cells(si.voronoi(SCATTERED, FORMS[form], **LISTS), expected)


def test_shapely_polygons_and_multipolygons():
    shapely = pytest.importorskip("shapely")
    yard, island = shapely.Polygon(OUTER, [HOLE]), square(4, 4, 1)
    check_same_cells(si.voronoi(SCATTERED, yard, **LISTS), si.voronoi(SCATTERED, YARD, **LISTS))
    cells = si.voronoi(SCATTERED, shapely.MultiPolygon([yard, shapely.Polygon(island)]))
    check_same_cells(cells, si.voronoi(SCATTERED, [YARD, [island]]))
    assert cells.areas.sum() == pytest.approx(YARD_AREA + 1)


def test_shapely_is_optional():
    program = """
        import sys
        sys.modules["shapely"] = None
        import selfimprove as si
        ring = [(0, 0), (2, 0), (0, 2)]
        cells = si.voronoi([(0, 0)], {"type": "Polygon", "coordinates": [ring]}, polygons=True)
        try:
            cells.to_shapely()
        except ImportError as error:
            print(cells.areas, error)
    """
    assert "selfimprove[shapely]" in output_of(program).partition("[2.]")[2]


@pytest.mark.parametrize(
    ("scale", "shift"), [(2.0**40, -(2.0**43)), (1, 100), (1, -1e9), (2.0**-30, 8), (0.5, 4)]
)
def test_areas_sum_to_those_of_a_region_anywhere(scale, shift):
    box, rings = np.multiply(BOX, scale) + shift, [ring * scale + shift for ring in YARD]
    for within, area in (box, 256), (rings, YARD_AREA):
        total = si.voronoi(SCATTERED, within).areas.sum()
        assert total == pytest.approx(area * scale**2, rel=2**-36, abs=0)


def test_a_cell_outside_the_region_is_empty():
    cells = si.voronoi([(1, 1), (9, 1), (5, 40)], square(0, 0, 4), **LISTS)
    assert cells.areas.tolist() == cells.perimeters.tolist() == [16, 0, 0]
    assert cells.sides.tolist() == [0, 0, 0]
    assert np.isnan(cells.centroids[1:]).all()
    assert cells.polygons.cell_offsets.tolist() == [0, 1, 1, 1]


BIG = square(0, 0, 4)
SHAPED = SimpleNamespace(__geo_interface__=GEOMETRY)


@pytest.mark.parametrize(
    ("within", "error", "cause"),
    [
        ((0, 4, 0, 4), ValueError, "xmin < xmax"),
        ((0, 0, np.inf, 4), ValueError, "must be finite"),
        ((0, 0, None, 4), ValueError, "must be finite"),
        ((0, 0, 4), ValueError, r"not of shape \(3,\)"),
        ((0, 0, 2**53 + 1, 4), ValueError, "cannot hold"),
        ("room", TypeError, "within must hold real numbers"),
        (np.empty((0, 2)), ValueError, "is empty"),
        (np.ones((4, 3)), ValueError, r"not of shape \(4, 3\)"),
        ([[[BIG]]], ValueError, "not of shape"),
        ([[BIG], None], ValueError, "not of shape"),
        ([(0, 0), (4, 4)], ValueError, "needs 3 distinct vertices, and has 2"),
        ([BIG, []], ValueError, "ring 1 .* has 0"),
        ([(0, 0), (4, 0), (np.nan, 4)], ValueError, "vertex 2 of ring 0 .* finite"),
        ([(0, 0), (4, 0), (0, 1e308)], ValueError, "within ±"),
        ([(0, 0), (1, 1), (2, 2)], ValueError, "run along each other"),
        ([(0, 0), (2, 2), (2, 0), (0, 2)], ValueError, r"near \(1, 1\): edges of ring 0 cross"),
        ([BIG, square(3, 1, 2)], ValueError, "rings 0 and 1 cross"),
        ([BIG, square(5, 5, 1)], ValueError, "hole is not inside"),
        ([[BIG], [square(1, 1, 1)]], ValueError, "polygons overlap"),
        ([[BIG], [square(4, 0, 4)]], ValueError, "rings 0 and 1 run along each other"),
        (np.broadcast_to(0.0, (10**7 + 1, 2)), ValueError, "over the limit of 10000000"),
        ({"type": "LineString", "coordinates": BIG}, TypeError, "polygons, not of LineString"),
        ({"type": "Polygon"}, ValueError, "no list of coordinates"),
        ({"type": "FeatureCollection", "features": None}, ValueError, "no list of features"),
        ({"type": "Feature"}, TypeError, "made of polygons"),
        ([SHAPED, SHAPED], TypeError, "one geometry"),
    ],
)
def test_an_invalid_region_is_refused_and_teaches_nothing(within, error, cause):
    model = si.Triangulator()
    model.train_add(FRAMES[:3])
    before = model.to_bytes()
    with pytest.raises(error, match=cause):
        model.voronoi(FRAMES, within, **LISTS)
    assert model.to_bytes() == before
