"""The arguments of a triangulation, and the attributes of its result."""

import copy
import pickle

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy.spatial import Delaunay

import selfimprove as si

NAN = np.nan
LONG_DOUBLE = pytest.mark.skipif(np.dtype("g").itemsize == 8, reason="long double is a double here")
FRAMES = np.random.default_rng(0).integers(0, 100, (4, 60, 2)).astype(float)


def unordered(rows):
    return sorted(sorted(row) for row in rows.tolist())


def across(mesh):
    """For each triangle and vertex, the triangle opposite, however they are numbered."""
    triangles = [frozenset(triangle) for triangle in mesh.simplices.tolist()]
    return {
        (triangles[t], mesh.simplices[t, k]): triangles[other] if other >= 0 else None
        for (t, k), other in np.ndenumerate(mesh.neighbors)
    }


def test_attributes_equal_scipys_on_easy_points():
    points = np.random.default_rng(1).random((200, 2))
    ours, scipys = si.delaunay(points), Delaunay(points)
    assert across(ours) == across(scipys)
    assert unordered(ours.convex_hull) == unordered(scipys.convex_hull)
    for name in ["points", "coplanar", "min_bound", "max_bound", "ndim", "npoints", "nsimplex"]:
        assert_array_equal(getattr(ours, name), getattr(scipys, name), strict=True)
    for name in ["simplices", "neighbors", "convex_hull"]:
        assert getattr(ours, name).dtype == getattr(scipys, name).dtype


def test_absent_and_repeated_points():
    mesh = si.delaunay([[99, NAN], [0, 0], [4, 0], [-0.0, 0], [0, 4], [5, 5], [5, 5], [NAN, -9]])
    assert mesh.absent.tolist() == [0, 7]
    assert mesh.hull.tolist() == [1, 2, 5, 4]
    assert mesh.convex_hull.tolist() == [[1, 2], [2, 5], [5, 4], [4, 1]]
    assert mesh.coplanar[:, [0, 2]].tolist() == [[3, 1], [6, 5]]
    assert all(vertex in mesh.simplices[triangle] for _, triangle, vertex in mesh.coplanar)
    assert (mesh.min_bound.tolist(), mesh.max_bound.tolist()) == ([0, 0], [5, 5])
    assert repr(mesh) == "<Triangulation: 8 points, 2 triangles>"


@pytest.mark.parametrize(
    ("points", "hull", "coplanar", "least"),
    [
        (np.empty((0, 2)), [], [], [NAN, NAN]),
        ([[NAN, 1]], [], [], [NAN, NAN]),
        ([[2, 2], [0, 0], [2, 2], [1, 1]], [1, 3, 0], [[2, -1, 0]], [0, 0]),
    ],
)
def test_attributes_without_triangles(points, hull, coplanar, least):
    mesh = si.delaunay(points)
    assert mesh.simplices.shape == mesh.neighbors.shape == (0, 3)
    assert mesh.convex_hull.shape == (0, 2)
    assert (mesh.hull.tolist(), mesh.coplanar.tolist()) == (hull, coplanar)
    assert_array_equal(mesh.min_bound, least)


@pytest.mark.parametrize("dtype", ["i1", "u2", "i8", ">u8", "f2", "f4", ">f8", "g"])
@pytest.mark.parametrize("order", "CF")
def test_any_real_dtype_and_layout(dtype, order):
    given = np.array(FRAMES, dtype, order=order)[:, ::-1]
    given.flags.writeable = False
    for mesh, frame in zip(si.delaunay(given), FRAMES[:, ::-1].copy(), strict=True):
        assert_array_equal(mesh.points, frame, strict=True)
        assert unordered(mesh.simplices) == unordered(si.delaunay(frame).simplices)


def test_training_takes_misaligned_points_and_sources():
    given = np.frombuffer(b"." + FRAMES.tobytes(), offset=1).reshape(FRAMES.shape)
    model = si.Triangulator()
    model.train_add(given, sources=np.arange(240, dtype="u1").reshape(4, 60))
    model.train_add(given[0], sources=range(60))
    assert model.report().rounds == 5


def test_a_mask_on_either_coordinate_means_absent():
    points = np.ma.array([[0, 0], [2**53 + 1, 9], [4, 0], [0, 4]], mask=False)
    points[1, 0] = np.ma.masked
    mesh = si.delaunay(points)
    assert (unordered(mesh.simplices), mesh.absent.tolist()) == ([[0, 2, 3]], [1])


def test_a_mesh_outlives_the_buffer_and_the_model():
    model, buffer = si.Triangulator(), FRAMES[0].copy()
    mesh = model.delaunay(buffer)
    buffer[:] = FRAMES[1]
    model.delaunay(buffer)
    del model
    expected = si.delaunay(FRAMES[0])
    assert_array_equal(mesh.points, FRAMES[0])
    assert_array_equal(mesh.hull, expected.hull)
    assert across(mesh) == across(expected)
    with pytest.raises(ValueError, match="read-only"):
        mesh.simplices[0] = 0


def test_a_stack_gives_a_sequence():
    meshes = si.delaunay(FRAMES)
    assert_array_equal([mesh.points for mesh in meshes], FRAMES)
    assert meshes[-1] is meshes[np.int8(3)]
    assert meshes[::-2] == [meshes[3], meshes[1]]
    assert repr(meshes) == "<Triangulations: 4 rounds of 60 points>"
    with pytest.raises(IndexError, match=r"round -5 .* of 4"):
        meshes[-5]
    assert list(si.delaunay(FRAMES[:0])) == []
    assert [mesh.nsimplex for mesh in si.delaunay(FRAMES[:, :0])] == [0] * 4


def test_meshes_can_be_pickled_and_detached():
    meshes = si.delaunay(FRAMES)
    for restored, mesh in zip(pickle.loads(pickle.dumps(meshes)), meshes, strict=True):
        assert across(restored) == across(mesh)
    assert not np.shares_memory(copy.deepcopy(meshes[1]).points, meshes[1].points)


@pytest.mark.parametrize(
    ("points", "options", "error", "message"),
    [
        ([[1j, 0]], {}, TypeError, "integers or floats, not complex128"),
        ([["1", "2"]], {}, TypeError, "not text: item"),
        (np.zeros((2, 5)), {}, ValueError, r"not \(2, 5\)"),
        (np.zeros((1, 1, 3, 2)), {}, ValueError, r"not \(1, 1, 3, 2\)"),
        ([np.zeros((4, 2)), np.zeros((3, 2))], {}, ValueError, "differ in length: pad them"),
        (1.0, {}, ValueError, r"not \(\)"),
        ([[0, 0], [0, 2**53 + 1]], {}, ValueError, r"points\[1, 1\] = 9007199254740993 exactly"),
        (np.full((1, 2), 2**64 - 1, "u8"), {}, ValueError, "18446744073709551615 exactly"),
        pytest.param(np.ones((1, 2), "g") / 3, {}, ValueError, "exactly", marks=LONG_DOUBLE),
        ([[[0, 0]], [[0, np.inf]]], {}, ValueError, "frame 1, row 0"),
        ([[0, 0], [1, 1]], {"sources": [[0, 1], [2, 3]]}, ValueError, r"\(2,\), not \(2, 2\)"),
        ([[[0, 0], [1, 1]]] * 2, {"sources": [[0, 1], [2, 2]]}, ValueError, "repeated in round 1"),
    ],
)
def test_bad_arguments_are_named(points, options, error, message):
    for call in [si.delaunay, si.Triangulator().train_add]:
        with pytest.raises(error, match=message):
            call(points, **options)
