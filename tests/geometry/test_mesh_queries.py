"""The tables of a mesh, point location and interpolation, beside SciPy's."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import griddata
from scipy.spatial import ConvexHull, Delaunay, Voronoi

import selfimprove as si
from test_hard_points import FLAT, GRID, SPREAD_OUT

NAN = np.nan
RANDOM = np.random.default_rng(0)
POINTS, QUERIES = RANDOM.random((300, 2)), RANDOM.uniform(-0.1, 1.1, (40, 25, 2))
VALUES = RANDOM.normal(size=(300, 2, 3))
# A square and its centre, with an absent point first and a duplicate last.
SQUARE = [[NAN, 1], [0, 0], [4, 0], [4, 4], [0, 4], [2, 2], [4, 0]]


@pytest.fixture
def mesh():
    return si.delaunay(POINTS)


@pytest.fixture(scope="module")
def qhull():
    return Delaunay(POINTS)


def renumbering(mesh, other):
    """Return the other's number for each of our triangles, and -1 for -1."""
    numbers = {frozenset(triangle): t for t, triangle in enumerate(other.simplices.tolist())}
    return np.array([*(numbers[frozenset(triangle)] for triangle in mesh.simplices.tolist()), -1])


def lists(mesh):
    starts, joined = mesh.vertex_neighbor_vertices
    return [part.tolist() for part in np.split(joined, starts[1:-1])]


def test_it_has_every_attribute_of_scipys(mesh, qhull):
    incremental = {"add_points", "close"}
    for name in {name for name in dir(qhull) if name[0] != "_"} - incremental:
        ours, theirs = getattr(mesh, name), getattr(qhull, name)
        assert callable(ours) if callable(theirs) else type(ours) is type(theirs), name
        if isinstance(theirs, np.ndarray):
            assert (ours.dtype, ours.shape) == (theirs.dtype, theirs.shape), name
            assert not ours.flags.writeable, name
    assert_array_equal(mesh.good, qhull.good)
    assert mesh.furthest_site is qhull.furthest_site


def test_tables_equal_scipys(mesh, qhull):
    assert lists(mesh) == [sorted(joined) for joined in lists(qhull)]
    assert mesh.edges.tolist() == [
        [v, w] for v, joined in enumerate(lists(mesh)) for w in joined if v < w
    ]
    # SciPy derives these from the triangles, whose order is ours here.
    derived = mesh.to_scipy()
    derived._transform = derived._vertex_to_simplex = None
    assert_allclose(mesh.transform, derived.transform, rtol=1e-9)
    assert_array_equal(mesh.vertex_to_simplex, derived.vertex_to_simplex, strict=True)


def test_the_paraboloid_equals_scipys_when_that_is_not_scaled(mesh):
    qhull = Delaunay(POINTS, qhull_options="Qc")
    order = renumbering(mesh, qhull)[:-1]
    assert mesh.paraboloid_scale == qhull.paraboloid_scale
    assert mesh.paraboloid_shift == qhull.paraboloid_shift
    assert_allclose(mesh.equations, qhull.equations[order], atol=1e-9)
    assert_allclose(mesh.lift_points(QUERIES), qhull.lift_points(QUERIES))
    assert_allclose(
        mesh.plane_distance(QUERIES), qhull.plane_distance(QUERIES)[..., order], atol=1e-9
    )


def test_normals_keep_their_digits_at_survey_coordinates():
    mesh = si.delaunay(GRID + 1e7)
    centres = (mesh.points[mesh.simplices].min(axis=1) + 0.5).T
    assert_allclose(mesh.equations.T[:2] / mesh.equations.T[2], -2 * centres, rtol=1e-15)


def test_tables_of_absent_points_and_duplicates():
    mesh = si.delaunay(SQUARE)
    assert lists(mesh) == [[], [2, 4, 5], [1, 3, 5], [2, 4, 5], [1, 3, 5], [1, 2, 3, 4], []]
    assert len(mesh.edges) == 8
    assert mesh.vertex_to_simplex[[0, 6]].tolist() == [-1, mesh.vertex_to_simplex[2]]
    assert_array_equal(mesh.voronoi_areas((0, 0, 4, 4)), [NAN, 2, 1, 2, 2, 8, 1])
    assert_array_equal(mesh.voronoi_areas(), [NAN, *[np.inf] * 4, 8, np.inf])
    assert mesh.interpolate([NAN, 0, 4, 8, 4, 4, NAN], [[4, 0], [3, 1]]).tolist() == [4, 4]


def test_find_simplex_equals_scipys_with_and_without_the_index(mesh, qhull):
    order = renumbering(mesh, qhull)
    for indexed in False, True, True:
        assert_array_equal(order[mesh.find_simplex(QUERIES)], qhull.find_simplex(QUERIES))
        assert ("index" in mesh._mesh._cache) == indexed
    for xi in (0.5, 0.5), ((0.1, 0.2), (0.7, 0.9)), np.empty((0, 2)), [[NAN, 0], [np.inf, 0]]:
        found, expected = mesh.find_simplex(xi), qhull.find_simplex(xi)
        assert (found.dtype, found.shape) == (expected.dtype, expected.shape)
        assert_array_equal(order[found], expected)


@pytest.mark.parametrize("case", SPREAD_OUT)
def test_every_vertex_is_inside_and_gives_its_own_value(case):
    mesh = si.delaunay(SPREAD_OUT[case])
    assert_array_equal(mesh.find_simplex(mesh.points, tol=0), mesh.vertex_to_simplex)
    expected = np.arange(mesh.npoints, dtype=float)
    expected[mesh.coplanar[:, 0]], expected[mesh.absent] = mesh.coplanar[:, 2], -1
    assert_array_equal(mesh.interpolate(np.arange(mesh.npoints), mesh.points, -1), expected)
    assert mesh.equations.shape == (mesh.nsimplex, 4)


@pytest.mark.parametrize("offset", [0, 1e7])
def test_the_hull_is_inside_and_tol_admits_rounded_queries(offset):
    mesh = si.delaunay(GRID + offset)
    on_hull = mesh.points[mesh.convex_hull].mean(axis=1)
    just_outside = np.nextafter(on_hull, 2 * on_hull - on_hull.mean(axis=0))
    assert (mesh.find_simplex(on_hull, tol=0) >= 0).all()
    assert (mesh.find_simplex(just_outside, tol=0) < 0).all()
    assert (mesh.find_simplex(just_outside, tol=1e-8) >= 0).all()
    # An ulp is within the default tolerance at 20, and far beyond it at 1e7.
    assert ((mesh.find_simplex(just_outside) >= 0) == (offset == 0)).all()
    assert_allclose(mesh.interpolate(np.ones(mesh.npoints), just_outside, tol=1e-8), 1)
    assert (mesh.weights(just_outside, tol=1e-8).vertices >= 0).all()


def test_a_grid_and_a_part_of_it_interpolate_alike():
    values, inner = np.sin(np.arange(len(GRID))), ((GRID >= 5) & (GRID <= 12)).all(axis=1)
    queries = np.random.default_rng(1).uniform(5, 12, (500, 2))
    part = si.delaunay(GRID[inner]).interpolate(values[inner], queries)
    assert_allclose(part, si.delaunay(GRID).interpolate(values, queries), atol=1e-13)


AXIS = np.linspace(-0.1, 1.1, 13)
FORMS = {
    "array": QUERIES,
    "rows": QUERIES[0].tolist(),
    "strided, big-endian float32": QUERIES.astype(">f4")[::2, ::-1],
    "one flat point": [0.5, 0.25],
    "flat pairs": np.array([0.5, 0.25, 0.3, 0.7]),
    "two scalars": (0.5, 0.25),
    "two lists": ([0.5, 0.25], [0.3, 0.7]),
    "a scalar and a line": (0.5, AXIS),
    "meshgrid": tuple(np.meshgrid(AXIS, AXIS[:5])),
    "open grid": (AXIS[None, :], AXIS[:5, None]),
    "integers": (np.arange(3), 0.5),
}
FIELDS = {
    "one": VALUES[:, 0, 0],
    "many": VALUES,
    "integers": np.arange(300),
    "complex": VALUES[:, 0] + 1j * VALUES[:, 1],
}


@pytest.mark.parametrize(
    ("form", "field"),
    [(form, "one") for form in FORMS]
    + [(form, field) for form in ("array", "two scalars") for field in FIELDS if field != "one"],
)
def test_interpolation_equals_griddata(mesh, form, field):
    xi, values = FORMS[form], FIELDS[field]
    weights = mesh.weights(xi)
    for fill in NAN, -7 + 2j if field == "complex" else -7:
        expected = griddata(POINTS, values, xi, fill_value=fill)
        result = mesh.interpolate(values, xi, fill_value=fill)
        assert (result.dtype, result.shape) == (expected.dtype, expected.shape)
        assert_allclose(result, expected, atol=1e-10)
        assert weights.interpolate(values, fill).tobytes() == result.tobytes()


def test_no_query_points_and_no_fields(mesh):
    assert mesh.interpolate(VALUES, np.empty((0, 2))).shape == (0, 2, 3)
    assert mesh.weights([]).interpolate(VALUES).shape == (0, 2, 3)
    assert mesh.interpolate(np.empty((300, 0)), QUERIES).shape == (40, 25, 0)


def test_a_missing_value_spreads_only_where_it_has_weight():
    mesh = si.delaunay(SQUARE)
    values = np.ma.array([0, 0, 4, 8, 4, 4, 0], mask=np.arange(7) == 5)
    queries = np.ma.array([[1, 0], [1, 0.5], [1, 0]], mask=[[0, 0], [0, 0], [0, 1]])
    for xi in queries, tuple(queries.T):
        assert_array_equal(mesh.interpolate(values, xi, -1), [1, NAN, -1])


def test_pandas_and_xarray_go_in_by_position():
    mesh = si.delaunay(SQUARE)
    values = pd.DataFrame({"sum": [0, 0, 4, 8, 4, None, 0], "one": 1.0}).convert_dtypes()
    queries = pd.DataFrame({"x": [1, 1, None], "y": [0, 0.5, 0]}, index=[9, 4, 2]).convert_dtypes()
    for xi in queries, (queries.x, queries.y), xr.DataArray([[1, 0], [1, 0.5], [NAN, 0]]):
        assert_array_equal(mesh.interpolate(values, xi, -1), [[1, 1], [NAN, 1], [-1, -1]])


def test_weights_are_barycentric_and_outlive_their_mesh(mesh):
    weights, found = pickle.loads(pickle.dumps(mesh.weights(QUERIES))), mesh.find_simplex(QUERIES)
    inside = found >= 0
    assert_array_equal(weights.vertices[inside], mesh.simplices[found[inside]], strict=True)
    rebuilt = np.einsum("...k,...kj", weights.weights, POINTS[weights.vertices])
    assert_allclose(rebuilt[inside], QUERIES[inside])
    assert (weights.vertices[~inside] == -1).all()
    assert np.isnan(weights.weights[~inside]).all()
    assert not weights.vertices.flags.writeable
    assert_array_equal(weights.interpolate(VALUES), mesh.interpolate(VALUES, QUERIES))
    assert repr(weights) == "<Weights: 1000 query points among 300 points>"
    assert f"<td>outside</td><td>{(~inside).sum()}</td>" in weights._repr_html_()


def test_threads_share_a_mesh_and_change_nothing(mesh):
    queries = np.random.default_rng(2).random((40_000, 2))
    expected = si.delaunay(POINTS).interpolate(VALUES[:, 0], queries, threads=1)
    with ThreadPoolExecutor(4) as pool:
        calls = [pool.submit(mesh.interpolate, VALUES[:, 0], queries, threads=3) for _ in range(8)]
    assert all(call.result().tobytes() == expected.tobytes() for call in calls)


def qhull_areas(points, count):
    cells = Voronoi(points)
    regions = (cells.regions[region] for region in cells.point_region[:count])
    return [np.inf if -1 in ring else ConvexHull(cells.vertices[ring]).volume for ring in regions]


def test_voronoi_areas_equal_qhulls(mesh):
    assert_allclose(mesh.voronoi_areas(), qhull_areas(POINTS, 300), rtol=1e-8)
    # Mirror images in the sides of a box clip the cells to it.
    mirrors = [([-1, 1], [0, 0]), ([-1, 1], [2, 0]), ([1, -1], [0, 0]), ([1, -1], [0, 4])]
    mirrored = np.vstack([POINTS, *(POINTS * flip + shift for flip, shift in mirrors)])
    assert_allclose(mesh.voronoi_areas(box=(0, 0, 1, 2)), qhull_areas(mirrored, 300), rtol=1e-8)
    assert_allclose(mesh.voronoi_areas(box=(0.25, -3, 0.5, 0.5)).sum(), 0.25 * 3.5)
    with pytest.raises(ValueError, match=r"\(xmin, ymin, xmax, ymax\) .* got \(0, 2, 0, 2\)"):
        mesh.voronoi_areas(box=(0, 2, 0, 2))


@pytest.mark.parametrize("case", FLAT)
def test_a_mesh_without_triangles(case):
    mesh = si.delaunay(FLAT[case])
    queries, values = np.vstack([mesh.points, [0, 3]]), np.ones(mesh.npoints)
    assert (mesh.transform.shape, mesh.equations.shape) == ((0, 3, 2), (0, 4))
    assert mesh.plane_distance(queries).shape == (len(queries), 0)
    assert (mesh.vertex_to_simplex == -1).all()
    line = np.column_stack([mesh.hull[:-1], mesh.hull[1:]])
    assert mesh.edges.tolist() == sorted(np.sort(line).tolist())
    assert sum(map(len, lists(mesh))) == 2 * len(line)
    assert (mesh.find_simplex(queries) == -1).all()
    assert (mesh.interpolate(values, queries, 7) == 7).all()
    assert (mesh.weights(queries).interpolate(values, 7) == 7).all()
    areas = mesh.voronoi_areas((0, 0, 5, 4))
    assert_array_equal(np.flatnonzero(np.isnan(areas)), mesh.absent)
    assert_allclose(np.nansum(areas), 20 if len(mesh.hull) else 0)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda m: m.find_simplex([1, 2, 3]), ValueError, r"xi must have shape .* not \(3,\)"),
        (lambda m: m.find_simplex(0.5), ValueError, r"xi must have shape .* not \(\)"),
        (lambda m: m.find_simplex([["a", "b"]]), TypeError, "xi must hold real numbers"),
        (lambda m: m.find_simplex([1j, 0]), TypeError, "xi must hold real numbers"),
        (lambda m: m.find_simplex([0, 0], True), TypeError, "tol must be a number"),
        (lambda m: m.find_simplex([0, 0], -1), ValueError, "tolerance .* not negative"),
        (lambda m: m.find_simplex([0, 0], threads=0), ValueError, "threads must be from 1"),
        (lambda m: m.weights(np.ones((2, 3))), ValueError, r"not \(2, 3\)"),
        (lambda m: m.weights([1, 2, 3]), ValueError, r"not \(3,\)"),
        (lambda m: m.weights((1, 2, 3)), ValueError, "x and y, not 3 items"),
        (lambda m: m.weights((AXIS, AXIS[:5])), ValueError, "do not broadcast"),
        (lambda m: m.interpolate(VALUES.T, QUERIES), ValueError, "each of 300 points"),
        (lambda m: m.interpolate(1, QUERIES), ValueError, "each of 300 points"),
        (lambda m: m.interpolate(["a"] * 300, QUERIES), TypeError, "values must hold numbers"),
        (lambda m: m.interpolate(VALUES, QUERIES, 1j), TypeError, "fill_value must hold real"),
        (lambda m: m.interpolate(VALUES, QUERIES, [1, 2]), ValueError, "one number"),
        (lambda m: m.weights(QUERIES).interpolate(VALUES[1:]), ValueError, "each of 300 points"),
        (lambda m: m.lift_points([1, 2, 3]), ValueError, "x must have shape"),
        (lambda m: m.voronoi_areas((0, 0, 1)), ValueError, r"\(xmin, ymin, xmax, ymax\)"),
        (lambda m: m.voronoi_areas((0, 1, 0, 0)), ValueError, "ymin < ymax"),
        (lambda m: m.voronoi_areas((0, 0, np.inf, 1)), ValueError, "must be finite"),
    ],
)
def test_a_bad_argument_is_named(mesh, call, error, words):
    with pytest.raises(error, match=words):
        call(mesh)
