"""griddata and the methods of interpolation, beside SciPy, MetPy and rational arithmetic."""

import pickle

import numpy as np
import pint
import pytest
import scipy.interpolate
from numpy.testing import assert_allclose, assert_array_equal

import selfimprove as si
from bench import datasets
from exact_weights import nearest_in_rationals, sibson_in_rationals
from test_hard_points import FLAT, SPREAD_OUT
from test_mesh_queries import FIELDS, FORMS, POINTS, QUERIES, VALUES

NAN = np.nan
SCIPYS = ["linear", "nearest", "cubic"]
FIXED = ["linear", "nearest", "natural"]
ALL = [*FIXED, "cubic"]
ONE = FIELDS["one"]


def lattice(side):
    return np.mgrid[:side, :side].reshape(2, -1).T.astype(float)


def turned(points, degrees):
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return points @ [[cos, sin], [-sin, cos]]


def assert_as_scipy(*arguments, **options):
    ours = si.griddata(*arguments, **options)
    theirs = scipy.interpolate.griddata(*arguments, **options)
    assert (type(ours), ours.dtype, ours.shape) == (type(theirs), theirs.dtype, theirs.shape)
    # SciPy finds the slopes of the cubic by an iteration, which it stops at 1e-6.
    assert_allclose(ours, theirs, atol=1e-4 if "cubic" in arguments[3:] else 1e-10)


# ---- One changed import ----


@pytest.mark.parametrize("how", SCIPYS)
def test_griddata_takes_what_scipys_takes(how):
    for xi in FORMS.values():
        assert_as_scipy(POINTS, ONE, xi, how)
    for values in *FIELDS.values(), ONE.astype(np.complex64), ONE.astype(np.float32), ONE > 0:
        assert_as_scipy(POINTS, values, QUERIES, how, -7)
    for points in tuple(POINTS.T), POINTS.tolist(), (POINTS,), POINTS.astype(np.float32):
        assert_as_scipy(points, ONE, QUERIES, how)
    assert_as_scipy(POINTS, FIELDS["complex"], QUERIES, how, 1 - 2j)
    assert_as_scipy(POINTS, VALUES, np.empty((0, 2)), how)
    assert_as_scipy(POINTS, np.empty((300, 0)), QUERIES, how)


@pytest.mark.parametrize("how", SCIPYS)
@pytest.mark.parametrize("rescale", [False, True])
def test_rescale_is_scipys(how, rescale):
    scale, offset = np.array([50, 0.5]), np.array([-300, 40])
    assert_as_scipy(POINTS * scale + offset, VALUES, QUERIES * scale + offset, how, NAN, rescale)


def test_rescale_leaves_out_the_absent_and_takes_any_span():
    expected = si.griddata(POINTS, ONE, QUERIES, rescale=True)
    points, values = np.vstack([POINTS, [NAN, 1e9]]), np.append(ONE, NAN)
    for scale in np.array([[1, 1], [1e-300, 1e290]]):
        result = si.griddata(points * scale, values, QUERIES * scale, rescale=True)
        assert_allclose(result, expected, atol=1e-10)
    assert si.griddata(([0, 1, 5], 3), [7, 8, 9], (2, 9), "nearest", None, True) == 8
    with pytest.raises(ValueError, match="row 1 has an infinite"):
        si.griddata([[0, 0], [np.inf, 0], [0, 1]], [1, 2, 3], (0, 0), rescale=True)


@pytest.mark.parametrize(
    ("arguments", "options", "error", "words"),
    [
        ((ONE, ONE, ONE), {}, ValueError, "1-dimensional.*scipy.interpolate.griddata"),
        (((ONE,), ONE, ONE), {}, ValueError, "1-dimensional.*SciPy"),
        ((VALUES[:, 0], ONE, [0, 0, 0]), {}, ValueError, "3-dimensional.*SciPy"),
        (((ONE, ONE, ONE), ONE, (0, 0, 0)), {}, ValueError, "3-dimensional.*SciPy"),
        ((QUERIES, ONE, QUERIES), {}, ValueError, r"not \(40, 25, 2\).*stack"),
        (((ONE, ONE[1:]), ONE, QUERIES), {}, ValueError, "in points .* do not broadcast"),
        ((POINTS, ONE[1:], QUERIES), {}, ValueError, "each of 300 points"),
        ((POINTS, ONE, QUERIES, "quintic"), {}, ValueError, "'natural', 'cubic', not 'quintic'"),
        ((POINTS, ONE, QUERIES), {"threads": 0}, ValueError, "threads must be from 1"),
        ((POINTS, ONE, QUERIES), {"max_edge": "far"}, TypeError, "max_edge must hold real"),
        *(
            ((POINTS, ONE, QUERIES), {"max_edge": bad}, ValueError, "one length above 0")
            for bad in (0, -1, NAN, True, [1, 2])
        ),
    ],
)
def test_a_bad_argument_is_named(arguments, options, error, words):
    with pytest.raises(error, match=words):
        si.griddata(*arguments, **options)


def test_units_that_differ_are_refused():
    units = pint.UnitRegistry()
    points = POINTS[:, 0] * units.km, POINTS[:, 1] * units.km
    result = si.griddata(points, ONE, QUERIES * units.km, max_edge=0.1 * units.km)
    assert_array_equal(result, si.griddata(POINTS, ONE, QUERIES, max_edge=0.1))
    with pytest.raises(ValueError, match="xi is in meter"):
        si.griddata(points, ONE, QUERIES * units.m, rescale=True)
    with pytest.raises(ValueError, match="max_edge is in meter"):
        si.griddata(points, ONE, QUERIES, max_edge=100 * units.m)


# ---- All methods ----


@pytest.mark.parametrize("how", FIXED)
def test_weights_give_the_same_bits_and_survive_a_pickle(how):
    mesh = si.delaunay(POINTS)
    for options in {}, {"max_edge": 0.1}:
        weights = pickle.loads(pickle.dumps(mesh.weights(QUERIES, method=how, **options)))
        for values in FIELDS.values():
            direct = mesh.interpolate(values, QUERIES, -9, method=how, **options)
            assert weights.interpolate(values, -9).tobytes() == direct.tobytes()
        outside = np.isnan(weights.interpolate(ONE)).sum()
        assert f"<td>outside</td><td>{outside}</td>" in weights._repr_html_()
        assert (weights.offsets is None) == (how != "natural")
    assert mesh.weights([], method=how).interpolate(VALUES).shape == (0, 2, 3)
    with pytest.raises(ValueError, match="no fixed weights"):
        mesh.weights(QUERIES, method="cubic")


@pytest.mark.parametrize("how", ALL)
def test_a_constant_is_exact_and_values_stay_in_range(how):
    for points in POINTS, turned(lattice(9) / 8, 30):
        mesh = si.delaunay(points)
        queries = np.vstack([QUERIES.reshape(-1, 2), points, points[mesh.edges].mean(axis=1)])
        queries = queries[mesh.find_simplex(queries) >= 0]
        constants = np.tile([1, 0.1, -1.7e308, 5e-324], (len(points), 1))
        assert (mesh.interpolate(constants, queries, method=how) == constants[0]).all()
        if how != "cubic":
            steps = np.where(points[:, 0] > 0.3, 0.7, 0.1)
            result = mesh.interpolate(steps, QUERIES, 0.5, method=how, tol=0.5)
            assert (result.min(), result.max()) == (0.1, 0.7)


@pytest.mark.parametrize("how", ALL)
def test_a_query_point_that_is_not_finite_gets_the_fill(how):
    queries = np.ma.array([[NAN, 0.5], [0.5, np.inf], [0.5, 0.5]], mask=[[0, 0], [0, 0], [0, 1]])
    assert si.griddata(POINTS, ONE, queries, how, -1).tolist() == [-1] * 3


@pytest.mark.parametrize("how", ALL)
def test_a_missing_value_stays_local_or_is_left_out(how):
    values = np.where(np.arange(300) == 7, NAN, ONE)
    left_out = np.where(np.isnan(values)[:, np.newaxis], NAN, POINTS)
    expected = si.griddata(np.delete(POINTS, 7, 0), np.delete(ONE, 7), QUERIES, how, 0)
    assert_allclose(si.griddata(left_out, values, QUERIES, how, 0), expected, atol=1e-9)
    if how != "cubic":
        holes = np.isnan(si.griddata(POINTS, values, QUERIES, how, 0))
        assert 0 < holes.mean() < 0.05


@pytest.mark.parametrize("case", FLAT)
def test_without_triangles_only_the_nearest_answers(case):
    points, queries = np.array(FLAT[case], float).reshape(-1, 2), [[0, 3], [2.5, 2.5], [-9, 1e9]]
    values = np.arange(len(points))
    for how in ALL:
        expected = nearest_in_rationals(points, queries) if how == "nearest" else [-1] * 3
        assert si.griddata(points, values, queries, how, -1).tolist() == expected


# ---- Nearest and natural ----


def few_of(case):
    """Return a small part of a hard case, and query points at, between and among its points."""
    random = np.random.default_rng(0)
    points = np.array(SPREAD_OUT[case], float)
    mesh = si.delaunay(points[np.sort(random.permutation(len(points))[:14])])
    a, b, c = mesh.points[random.permutation(mesh.simplices)[:3].T]
    return mesh, np.vstack([a[:1], a / 2 + b / 2, a / 2 + b / 4 + c / 4, np.nextafter(a, b)[:1]])


@pytest.mark.parametrize("case", SPREAD_OUT)
def test_nearest_is_exact(case):
    mesh, queries = few_of(case)
    queries = np.vstack([queries, -queries, [[0, 0], [1e300, -1e-300]]])
    expected = nearest_in_rationals(mesh.points, queries)
    for _ in "without an index", "with one":
        assert mesh.weights(queries, method="nearest").vertices[:, 0].tolist() == expected


def test_ties_go_to_the_lowest_index():
    ring = [(x, y) for x in range(-65, 66) for y in range(-65, 66) if x * x + y * y == 65**2]
    for seed in range(5):
        for points in np.tile(lattice(6), (2, 1)), np.array(ring):
            points = np.random.default_rng(seed).permutation(points)
            queries = lattice(15) / 2 - 1
            expected = ((queries[:, np.newaxis] - points) ** 2).sum(axis=2).argmin(axis=1)
            assert_array_equal(
                si.griddata(points, range(len(points)), queries, "nearest"), expected
            )


def test_natural_equals_metpy():
    interpolate = pytest.importorskip("metpy.interpolate")
    queries = np.random.default_rng(1).uniform(0.1, 0.9, (100, 2))
    expected = interpolate.natural_neighbor_to_points(POINTS, ONE, queries)
    assert_allclose(si.griddata(POINTS, ONE, queries, "natural"), expected, atol=1e-9)


NEARLY_COCIRCULAR = np.array([turned(np.array([1, 0]), 30 * hour) for hour in range(12)])
SMALL = {
    "random": POINTS[:12],
    "grid": lattice(4),
    "far grid": lattice(4) + 1e15,
    "survey": POINTS[:12] + 1e7,
    "nearly cocircular": NEARLY_COCIRCULAR,
    "wheel": np.vstack([NEARLY_COCIRCULAR, [0, 0]]),
    "pairs one ulp apart": np.vstack([POINTS[:6], np.nextafter(POINTS[:6], 2)]),
    "thin": POINTS[:12] * [1, 1e-9],
    "an outlier": np.vstack([POINTS[:11], [1e15, 3e14]]),
    "tiny": POINTS[:8] * 1e-300,
    "huge": POINTS[:8] * 1e300,
}


@pytest.mark.parametrize("case", SMALL)
def test_natural_weights_equal_areas_in_rationals(case):
    mesh = si.delaunay(SMALL[case])
    inner = (mesh.neighbors >= 0).all(axis=1).argsort(kind="stable")[-3:]
    a, b, c = mesh.points[mesh.simplices[inner].T]
    queries = np.vstack([a / 2 + b / 2, a / 2 + b / 4 + c / 4, np.nextafter(a, b / 2 + c / 2)])
    weights = mesh.interpolate(np.eye(mesh.npoints), queries, method="natural", tol=0)
    assert (np.nan_to_num(weights) >= 0).all()
    compared = 0
    for query, ours in zip(queries, weights, strict=True):
        if (exact := sibson_in_rationals(mesh.points, query)) is not None:
            assert_allclose(ours, exact, atol=2**-36, rtol=0)
            compared += 1
    assert compared >= 3


@pytest.mark.parametrize("offset", [0, 5e6])
@pytest.mark.parametrize("degrees", [0, 30])
def test_natural_reproduces_planes(offset, degrees):
    for base in lattice(12), POINTS * 11:
        points = turned(base, degrees) + offset
        queries = turned(np.vstack([lattice(45) / 4, base]), degrees) + offset
        mesh = si.delaunay(points)
        weights = mesh.weights(queries, method="natural")
        assert 0 < weights.weights.min() <= weights.weights.max() <= 1
        result = weights.interpolate((points - offset) @ [2, -3])
        inside = mesh.find_simplex(queries) >= 0
        assert_array_equal(~np.isnan(result), inside)
        expected = (queries[inside] - offset) @ [2, -3]
        assert_allclose(result[inside], expected, atol=1e-11 + offset * 4e-15 * degrees / 30)


def test_natural_takes_its_limit_at_a_point_on_an_edge_and_on_the_hull():
    mesh, values = si.delaunay(lattice(4)), np.sin(np.arange(16))
    queries = np.array([[1, 1], [0, 0], [1, 1.5], [1.5, 1.5], [0, 1.25], [0, 2]])
    there = mesh.interpolate(values, queries, method="natural")
    assert there[[0, 1, 5]].tolist() == values[[5, 0, 2]].tolist()
    assert_allclose(there[3:5], [values[[5, 6, 9, 10]].mean(), values[1:3] @ [0.75, 0.25]])
    for step in 1e-300, 1e-15, 1e-9:
        near = mesh.interpolate(values, queries + step, method="natural")
        assert_allclose(near, there, atol=10 * step + 1e-14, rtol=0)


# ---- The boundary ----


@pytest.mark.parametrize("how", ["linear", "natural"])
def test_a_sliver_skips_no_point(how):
    mesh = si.delaunay([(1, 0), (0.7, 0.3), (0, 1), (0, 0)])
    assert mesh.nsimplex == 3
    assert_allclose(mesh.interpolate([0, 10, 0, 0], [(0.65, 0.35)], method=how), 65 / 7)


def boundary_of(side):
    """Return query points on the four sides of a lattice, and their values along it."""
    values = np.random.default_rng(side).uniform(-2, 2, (side, side))
    along, ends = np.linspace(0, side - 1, 10 * side), (0, side - 1)
    queries = [
        np.column_stack([along, 0 * along + end])[:, ::way] for way in (1, -1) for end in ends
    ]
    lines = [table[:, end] for table in (values, values.T) for end in ends]
    expected = [np.interp(along, range(side), line) for line in lines]
    return values.ravel(), np.vstack(queries), np.concatenate(expected)


@pytest.mark.parametrize("how", ["linear", "natural"])
@pytest.mark.parametrize("offset", [0, -7.7, 5e6])
def test_the_boundary_of_a_turned_grid_is_linear_between_its_points(how, offset):
    values, boundary, expected = boundary_of(12)
    for degrees in 1e-9, 1e-3, *range(1, 90, 4), 90, 225:
        mesh = si.delaunay(turned(lattice(12), degrees) + offset)
        queries, tol = turned(boundary, degrees) + offset, 1e-13 + 2e-15 * abs(offset)
        for max_edge in None, 1.5:
            result = mesh.interpolate(values, queries, method=how, tol=tol, max_edge=max_edge)
            assert_allclose(result, expected, atol=100 * tol, rtol=0)


def test_the_boundary_holds_when_far_points_are_rescaled():
    values, boundary, expected = boundary_of(12)
    result = si.griddata(
        turned(lattice(12), 30) + 5e6, values, turned(boundary, 30) + 5e6, "linear", NAN, True
    )
    inside = ~np.isnan(result)
    assert inside.mean() > 0.5
    assert_allclose(result[inside], expected[inside], atol=1e-7, rtol=0)


@pytest.mark.parametrize("offset", [0, 5e6])
def test_the_cubic_on_the_boundary_is_as_just_inside(offset):
    values, boundary, _ = boundary_of(12)
    mesh = si.delaunay(turned(lattice(12), 30) + offset)
    on, within = (turned(at, 30) + offset for at in (boundary, 5.5 + (boundary - 5.5) * (1 - 1e-6)))
    result = mesh.interpolate(values, on, method="cubic", tol=1e-8)
    assert_allclose(result, mesh.interpolate(values, within, method="cubic"), atol=1e-3)


def test_a_triangle_that_is_thin_beyond_rounding_is_kept():
    for scale in np.array([[1, 1e-12], [1e9, 1e-30]]):
        mesh = si.delaunay(np.array([[0, 0], [2, 0], [1, 1]]) * scale)
        assert_allclose(mesh.interpolate([0, 0, 8], [1, 0.25] * scale), 2)
        assert mesh.to_matplotlib().mask is None


@pytest.mark.parametrize("side", [4, 12])
def test_matplotlib_finds_the_triangles_of_a_turned_grid(side):
    for degrees in range(1, 90):
        mesh = si.delaunay(turned(lattice(side), degrees))
        exported = mesh.to_matplotlib()
        assert_array_equal(exported.triangles, mesh.simplices)
        assert len(exported.get_masked_triangles()) == 2 * (side - 1) ** 2
        queries = turned(lattice(side - 1) + np.array([0.3, 0.4]), degrees)
        assert_array_equal(exported.get_trifinder()(*queries.T), mesh.find_simplex(queries))


# ---- max_edge ----


@pytest.mark.parametrize("how", ALL)
def test_max_edge_makes_long_triangles_outside(how):
    mesh = si.delaunay(POINTS)
    corners = POINTS[mesh.simplices]
    longest = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max(axis=1)
    for limit in 0.1, np.inf:
        inside = np.append(longest <= limit, False)[mesh.find_simplex(QUERIES)]
        expected = np.where(inside, mesh.interpolate(ONE, QUERIES, method=how), -9)
        assert_array_equal(mesh.interpolate(ONE, QUERIES, -9, method=how, max_edge=limit), expected)


@pytest.mark.parametrize("how", ALL)
def test_the_shore_of_a_bay_is_inside(how):
    def is_land(at):
        return (abs(at[:, 0] - 4) >= 2) | (at[:, 1] <= 2)

    points, queries = lattice(9)[is_land(lattice(9))], lattice(17) / 2
    result = si.griddata(points, np.ones(len(points)), queries, how, 0, max_edge=np.sqrt(2))
    # Each inner corner of the bay is cut off by a short triangle.
    corners = (queries[:, 1] - abs(queries[:, 0] - 4)) <= 1
    assert_array_equal(result, is_land(queries) | corners)


# ---- Stacks ----

FRAMES = np.where(np.random.default_rng(2).random((5, 300, 1)) < 0.3, NAN, POINTS)
FRAMES[3, 2:] = NAN
SERIES = np.random.default_rng(3).normal(size=(5, 300, 2))


@pytest.mark.parametrize("how", ALL)
def test_a_stack_is_its_rounds(how):
    meshes = si.delaunay(FRAMES)
    for values, xi in (SERIES, QUERIES), (SERIES @ [1, 1j], (0.5, 0.5)):
        options = {"fill_value": -9, "method": how, "max_edge": 0.2}
        expected = [mesh.interpolate(values[r], xi, **options) for r, mesh in enumerate(meshes)]
        assert_array_equal(meshes.interpolate(values, xi, **options), expected, strict=True)
    assert si.delaunay(FRAMES[:0]).interpolate(SERIES[:0], [0, 0], method=how).shape == (0, 1, 2)
    with pytest.raises(ValueError, match="each of 300 points in each of 5 rounds, not"):
        meshes.interpolate(ONE, QUERIES, method=how)


@pytest.mark.parametrize("periodic", [None, (1, 1)])
def test_a_long_table_has_a_value_for_each_row(periodic):
    hours = np.random.default_rng(4).integers(0, 3, 300)
    maps = si.delaunay(POINTS, by=hours, periodic=periodic).interpolate(VALUES, QUERIES)
    for hour, result in enumerate(maps):
        mesh = si.delaunay(POINTS[hours == hour], periodic=periodic)
        assert_allclose(result, mesh.interpolate(VALUES[hours == hour], QUERIES), atol=1e-12)
    assert maps.shape == (3, 40, 25, 2, 3)


def test_threads_change_nothing_in_a_stack():
    grid = np.linspace(0, 1, 400), np.linspace(0, 1, 300)[:, np.newaxis]
    meshes = si.delaunay(FRAMES)
    maps = [meshes.interpolate(SERIES[..., 0], grid, threads=n).tobytes() for n in (1, 2, 11)]
    assert maps[0] == maps[1] == maps[2]


def test_the_counties_equal_a_loop_over_scipy():
    if not (paths := datasets.find("pts-covid-counties.npz")):
        pytest.skip(f"{datasets.VARIABLE} is not set")
    frames = datasets.load(paths[0])[::40]
    grid = np.linspace(-125, -67, 50), np.linspace(25, 49, 50)[:, np.newaxis]
    values = np.sin(frames).sum(axis=2)
    maps = si.delaunay(frames).interpolate(values, grid)
    for frame, field, ours in zip(frames, values, maps, strict=True):
        present = ~np.isnan(field)
        theirs = scipy.interpolate.griddata(frame[present], field[present], grid)
        assert_allclose(ours, theirs, atol=1e-9)


# ---- Periodic boxes ----


def tiled(mesh):
    shifts = (lattice(7) - 3) @ mesh.lattice
    return (mesh.points[:, np.newaxis] + shifts).reshape(-1, 2), np.arange(mesh.npoints).repeat(49)


@pytest.mark.parametrize("how", FIXED)
@pytest.mark.parametrize("points", [POINTS[:3], POINTS, POINTS / 5], ids=["few", "even", "droplet"])
def test_a_periodic_mesh_is_its_tiling(how, points):
    mesh = si.delaunay(points, periodic=(1, 1, 0.25))
    copies, items = tiled(mesh)
    for max_edge in None, 0.1:
        expected = si.griddata(copies, ONE[items], QUERIES, how, max_edge=max_edge)
        result = mesh.interpolate(ONE[: len(points)], QUERIES, method=how, max_edge=max_edge)
        assert_allclose(result, expected, atol=1e-9)


def test_ties_go_to_the_lowest_index_across_the_seam():
    mesh = si.delaunay(np.random.default_rng(0).permutation(lattice(4)), periodic=(4, 4))
    (copies, items), queries = tiled(mesh), lattice(9) / 2
    expected = items[((queries[:, np.newaxis] - copies) ** 2).sum(axis=2).argmin(axis=1)]
    assert_array_equal(mesh.interpolate(range(16), queries, method="nearest"), expected)


def test_a_periodic_stack_is_its_rounds_and_has_no_cubic():
    meshes = si.delaunay(FRAMES, periodic=(1, np.linspace(1, 2, 5)))
    expected = [m.interpolate(SERIES[r], QUERIES, method="natural") for r, m in enumerate(meshes)]
    assert_array_equal(meshes.interpolate(SERIES, QUERIES, method="natural"), expected)
    for mesh_or_stack, values in (meshes, SERIES), (meshes[0], ONE):
        with pytest.raises(ValueError, match="'cubic' has no meaning for a periodic mesh"):
            mesh_or_stack.interpolate(values, QUERIES, method="cubic")
