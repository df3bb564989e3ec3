"""Interpolation on hard point sets is right, and follows from the coordinates and indices alone."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import selfimprove as si
from hard_surveys import SURVEYS, delicate_queries, gap_length, grid, some

WEIGHTED = ["linear", "nearest", "natural"]
ALL = [*WEIGHTED, "cubic"]
SEEDS = range(6)
ULP = 2.0**-52
each_survey = pytest.mark.parametrize("survey", SURVEYS, ids=lambda survey: survey.__name__)


def cases(survey, seeds=SEEDS):
    for seed in seeds:
        rng = np.random.default_rng(seed)
        points = survey(rng)
        yield rng, points, delicate_queries(rng, points)


def plane(points):
    return 3 + 2 * points[..., 0] - points[..., 1]


def assert_same_bits(actual, expected):
    assert_array_equal(actual.view(np.uint64), expected.view(np.uint64))


def shuffled(rng, mesh):
    """Return the same mesh with its triangles in another order, each from another corner."""
    corners = (rng.integers(0, 3, (mesh.nsimplex, 1)) + np.arange(3)) % 3
    triangles = np.take_along_axis(rng.permutation(mesh.simplices), corners, axis=1)
    return si.Triangulation(mesh.points, triangles)


@each_survey
@pytest.mark.parametrize("how", WEIGHTED)
def test_weights_are_not_negative_and_sum_to_one(survey, how):
    for _, points, queries in cases(survey):
        mesh = si.delaunay(points)
        weights = mesh.interpolate(np.eye(len(points)), queries, method=how)
        inside = ~np.isnan(weights[:, 0])
        assert_array_equal(inside, (mesh.find_simplex(queries) >= 0) | (how == "nearest"))
        assert weights[inside].min() >= 0
        assert_allclose(weights[inside].sum(axis=1), 1, rtol=0, atol=1e-13)
        # A result is kept within the range of its values, which could hide a bad weight.
        stored = mesh.weights(queries, method=how).weights
        assert np.nanmin(stored) >= 0
        assert np.nansum(stored) == pytest.approx(inside.sum(), abs=1e-10)


@each_survey
@pytest.mark.parametrize(("how", "error"), [("linear", 1e-10), ("natural", 1e-9), ("cubic", 1e-4)])
def test_a_plane_is_reproduced(survey, how, error):
    for _, points, queries in cases(survey):
        mesh = si.delaunay(points)
        expected = np.where(mesh.find_simplex(queries) >= 0, plane(queries), np.nan)
        result = mesh.interpolate(plane(points), queries, method=how)
        assert_allclose(result, expected, rtol=0, atol=error)


@each_survey
@pytest.mark.parametrize("how", ALL)
def test_no_bit_depends_on_the_order_of_triangles_or_corners(survey, how):
    for rng, points, queries in cases(survey):
        mesh, values = si.delaunay(points), rng.normal(size=len(points))
        for max_edge in None, gap_length(mesh):
            expected = mesh.interpolate(values, queries, method=how, max_edge=max_edge)
            other, order = shuffled(rng, mesh), rng.permutation(len(queries))
            # The second search keeps its index.
            for chosen in slice(None), order:
                result = other.interpolate(values, queries[chosen], method=how, max_edge=max_edge)
                assert_same_bits(result, expected[chosen])
            if how != "cubic":
                weights = other.weights(queries, method=how, max_edge=max_edge)
                assert_same_bits(weights.interpolate(values), expected)


@each_survey
def test_a_tie_goes_to_the_same_triangle_in_any_order(survey):
    for rng, points, queries in cases(survey):
        mesh = si.delaunay(points)
        expected, other = mesh.weights(queries), shuffled(rng, mesh).weights(queries)
        assert_array_equal(np.sort(other.vertices), np.sort(expected.vertices))


@each_survey
@pytest.mark.parametrize("how", WEIGHTED)
def test_max_edge_only_masks(survey, how):
    for rng, points, queries in cases(survey, range(2)):
        mesh, values = si.delaunay(points), rng.normal(size=len(points))
        masked = mesh.interpolate(values, queries, method=how, max_edge=gap_length(mesh))
        kept = ~np.isnan(masked)
        assert kept.any()
        assert_same_bits(masked[kept], mesh.interpolate(values, queries, method=how)[kept])


@each_survey
def test_no_bit_depends_on_the_model(survey, method, expect_strategy):
    for rng, hard, queries in cases(survey, range(2)):
        # Calm points beside the hard ones make the mesh worth repairing.
        size = np.ptp(hard, axis=0).max()
        calm = hard.max(axis=0) + size * rng.uniform(0.5, 2, (8 * len(hard) + 500, 2))
        points = np.vstack([hard, calm])
        frames = points + rng.normal(size=(8, *points.shape)) * size * 1e-4
        frames[3], frames[-1] = points, points
        model = si.Triangulator(method)
        model.train_add(frames)
        model.freeze()
        meshes, values = model.delaunay(frames), rng.normal(size=frames.shape[:2])
        expect_strategy(model, "repair")
        alone = model.delaunay(points)
        expect_strategy(model, "repair")
        for how in ALL:
            stack = meshes.interpolate(values, queries, method=how)
            for i in 3, -1:
                expected = si.griddata(points, values[i], queries, how)
                assert_same_bits(stack[i], expected)
                for mesh in meshes[i], alone:
                    assert_same_bits(mesh.interpolate(values[i], queries, method=how), expected)


@each_survey
@pytest.mark.parametrize("how", WEIGHTED)
def test_no_bit_depends_on_the_threads(survey, how):
    rng, points, queries = next(cases(survey))
    mesh, values = si.delaunay(points), rng.normal(size=len(points))
    many = np.resize(queries, (25_000, 2))  # enough for three threads
    alone = np.resize(mesh.interpolate(values, queries, method=how, threads=1), len(many))
    assert_same_bits(mesh.interpolate(values, many, method=how, threads=3), alone)


@pytest.mark.parametrize("how", ALL)
def test_hull_points_a_few_ulps_apart(how):
    u = ULP
    points = [(1 + u, 1.25 + 2 * u), (1 + u, 1 + 2 * u), (1, 1 + 2 * u), (1 + u, 1.5), (2, 1)]
    assert si.griddata(points, [100] * 5, (1, 1), how) == 100
    points = [(1 + u, 1.5 + u), (1 + u, 1.25), (1 + u, 1), (1, 1.5 + 2 * u), (2, 1)]
    assert si.griddata(points, [1.5, 1.25, 1, 1.5, 1], (1, 1.5), how) == pytest.approx(1.5)


@pytest.mark.parametrize("how", ["linear", "natural", "cubic"])
def test_two_surveys_of_one_grid_reproduce_a_plane(how):
    nodes = grid(np.arange(20) * 0.1)
    queries = np.vstack([nodes, grid(np.linspace(0, 1.9, 39))])
    for seed in range(10):
        rng = np.random.default_rng(seed)
        mesh = si.delaunay(np.vstack([some(rng, nodes, 0.7), some(rng, nodes.round(1), 0.7)]))
        inside = mesh.find_simplex(queries) >= 0
        fields = np.column_stack([plane(mesh.points), np.full(mesh.npoints, 100)])
        sloping, constant = mesh.interpolate(fields, queries[inside], method=how).T
        assert inside.mean() > 0.95
        assert_array_equal(constant, 100)
        assert_allclose(
            sloping, plane(queries[inside]), rtol=0, atol=1e-4 if how == "cubic" else 1e-10
        )


def test_max_edge_beside_a_vertex_is_the_same_under_each_method(method):
    points = [
        (0, 0),
        (0.2, 0),
        (0.20000000000000004, 0.10000000000000002),
        (0.10000000000000002, 0.19999999999999998),
        (0.20000000000000004, 0.20000000000000004),
    ]
    model = si.Triangulator(method)
    model.train_add([points] * 8)
    model.freeze()
    result = model.delaunay(points).interpolate(np.arange(5), (0.2, 0.1), max_edge=0.15)
    assert result == pytest.approx(2)


def test_the_cubic_keeps_a_dense_cluster_among_far_points():
    cluster = np.random.default_rng(0).random((30, 2))
    points = np.vstack([cluster, 1e7 * grid([-1, 1])])
    result = si.griddata(points, points[:, 0], [(0.3, 0.5), (0.7, 0.5)], "cubic")
    assert_allclose(result, [0.3, 0.7], atol=1e-4)
    bumps = np.r_[np.sin(9 * cluster[:, 0]), 0, 0, 0, 0]
    assert_allclose(si.griddata(points, bumps, cluster + 1e-9, "cubic"), bumps[:30], atol=1e-5)
