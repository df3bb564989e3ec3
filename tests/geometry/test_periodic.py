"""Meshes of periodic boxes, against a validator in exact arithmetic."""

import copy
import pickle
from types import SimpleNamespace

import numpy as np
import pytest

import selfimprove as si
from bench.datasets import load_periodic
from bench.torus import validate_torus
from bench.validator import WrongAnswerError
from support import files, frozen

N = 256
RANDOM = np.random.default_rng(1)
UNIFORM = RANDOM.random((N, 2))
GRID = np.column_stack(np.divmod(RANDOM.permutation(N), 16)) / 16
ANGLES = np.arange(N) * 2 * np.pi / N

# As fractions of the box's vectors.
SHAPES = {
    **{f"{n} points": UNIFORM[:n] for n in (0, 1, 2, 3, 7)},
    "uniform": UNIFORM,
    "lattice": GRID,
    "lattice on both edges": np.vstack([GRID, GRID[:40] + 1]),
    "row": GRID[:, :1] * [1, 0] + UNIFORM[:, :1] * [1 / 16, 0],
    "column": GRID[:16] * [0, 1],
    "droplet": 0.3 + UNIFORM / 100,
    "droplet on the corner": (UNIFORM - 0.5) / 100,
    "ring": 0.5 + 0.3 * np.column_stack([np.cos(ANGLES), np.sin(ANGLES)]),
    "far outside": UNIFORM[:60] + RANDOM.integers(-(10**6), 10**6, (60, 2)),
    "duplicates and absent": np.vstack([UNIFORM[:200], UNIFORM[:40], np.full((16, 2), np.nan)]),
    "all equal": np.full((5, 2), 0.25),
    "all absent": np.full((5, 2), np.nan),
}
BOXES = {
    "plain": (16, 16, 0),
    "tilted": (0.7, 0.9, -0.31),
    "tilted past its side": (16, 16, 56),
    "low": (1e4, 1, 3),
    "narrow": (1e-3, 100, -0.0004),
}


def placed(shape, box):
    lx, ly, tilt = box
    return shape @ [[lx, 0], [tilt, ly]]


def stencil(mesh):
    """Return the triangles in a form in which equal sets are equal."""
    images = mesh.images - mesh.images[:, :1]
    turns = [np.roll(np.dstack([mesh.simplices, images]), k, axis=1) for k in range(3)]
    for turn in turns:
        turn[..., 1:] -= turn[:, :1, 1:]
    return sorted(map(min, zip(*(turn.tolist() for turn in turns), strict=True)))


def trained(history, box):
    model = si.Triangulator()
    model.train_add([history] * 3, periodic=box)
    return model


@pytest.mark.parametrize("box", BOXES.values(), ids=BOXES)
@pytest.mark.parametrize("shape", SHAPES)
def test_hard_inputs_under_any_model(shape, box):
    points = placed(SHAPES[shape], box)
    want = si.delaunay(points, periodic=box)
    validate_torus(points, box, want)
    fitting, misleading = trained(points, box), trained(placed(UNIFORM[::-1], box), box)
    in_the_plane = frozen(si.Triangulator(), [points])
    for model in fitting, misleading, in_the_plane:
        mesh = model.delaunay(points, periodic=box)
        assert stencil(mesh) == stencil(want)
        np.testing.assert_array_equal(mesh.coplanar[:, [0, 2]], want.coplanar[:, [0, 2]])
        if model.report().strategy != "general":
            validate_torus(points, box, mesh)
    if shape in ("uniform", "lattice") and box[0] < 100 and box[1] < 100:
        assert fitting.report().strategy == "repair"


@files("periodic-*.npz")
def test_every_real_frame(path):
    frames, boxes = load_periodic(path)
    meshes = si.delaunay(frames, periodic=tuple(boxes.T))
    for frame, box, mesh in zip(frames, boxes, meshes, strict=True):
        validate_torus(frame, box, mesh)


def test_the_validator_refuses_wrong_meshes():
    box, points = (16, 16, 0), placed(UNIFORM, (16, 16, 0))
    names = "points", "lattice", "simplices", "images", "neighbors", "coplanar", "absent"

    def altered(mesh, **fields):
        return SimpleNamespace(
            **{name: getattr(mesh, name) for name in names} | fields,
            hull=mesh.hull,
            convex_hull=mesh.hull,
        )

    mesh, squeezed = (
        si.delaunay(points, periodic=box),
        si.delaunay(points * [1, 2], periodic=(16, 32)),
    )
    grid, mirrored = GRID * 16, si.delaunay(GRID * [-16, 16], periodic=box)
    shifts = (mirrored.points[:, 0] > 0)[mirrored.simplices]
    images = np.stack([-mirrored.images[..., 0] - shifts, mirrored.images[..., 1]], axis=-1)
    other_diagonals = altered(
        mirrored,
        points=grid,
        simplices=mirrored.simplices[:, ::-1],
        neighbors=mirrored.neighbors[:, ::-1],
        images=images[:, ::-1],
    )
    for given, wrong, fault in (
        (points, altered(mesh, images=mesh.images * 0), "turn left"),
        (points, altered(mesh, neighbors=mesh.neighbors[::-1]), "lacks the edge"),
        (points + 1e-9, mesh, "whole vectors"),
        (points, altered(squeezed, points=mesh.points, lattice=mesh.lattice), "circle"),
        (grid, other_diagonals, "tie"),
    ):
        with pytest.raises(WrongAnswerError, match=fault):
            validate_torus(given, box, wrong)


def test_a_mesh_is_its_own_fixed_point():
    for box in (1 + 2**-52, 1, 0.3), (3.7, 5.1, -1.3):
        mesh = si.delaunay(placed(GRID, box), periodic=box)
        (lx, _), (tilt, ly) = mesh.lattice
        again = si.delaunay(mesh.points, periodic=(lx, ly, tilt))
        np.testing.assert_array_equal(again.points, mesh.points)
        assert stencil(again) == stencil(mesh)


def test_any_finite_point_is_wrapped_exactly():
    points = [[1e300, -1e300], [-1e-300, 5e-324], [2.0**70, 3], [np.finfo(float).max, 1e17]]
    validate_torus(points, (3, 7, 1.1), si.delaunay(points, periodic=(3, 7, 1.1)))


def test_flow_and_shear_stay_on_repair():
    homes, model = np.random.default_rng(2).random((1600, 2)), si.Triangulator()
    for step in range(12):
        tilt = 19 + step / 4
        box = 40, 40, tilt if tilt < 20 else tilt - 40
        points = placed(homes, (40, 40, tilt)) + 0.3 * step
        mesh = model.delaunay(points, periodic=box)
        assert model.report().strategy == ("repair" if step else "general")
    validate_torus(points, box, mesh)


def test_a_periodic_model_is_saved_and_pickled(tmp_path):
    points, box = placed(UNIFORM, (16, 16, 3)), (16, 16, 3)
    model = trained(points, box)
    model.save(tmp_path / "model")
    for twin in si.load(tmp_path / "model"), pickle.loads(pickle.dumps(model)):
        assert twin.to_bytes() == model.to_bytes()
        validate_torus(points + 0.1, box, twin.delaunay(points + 0.1, periodic=box))
        assert twin.report().strategy == "repair"


@pytest.mark.parametrize("shape", ["1 points", "uniform", "duplicates and absent", "all absent"])
def test_a_mesh_is_pickled_and_shown(shape):
    box = BOXES["tilted"]
    points = placed(SHAPES[shape], box)
    mesh = si.delaunay([points], periodic=box)[0]
    for twin in pickle.loads(pickle.dumps(mesh)), copy.deepcopy(mesh):
        validate_torus(points, box, twin)
        assert (
            repr(twin)
            == f"<PeriodicTriangulation: {len(points)} points, {mesh.nsimplex} triangles>"
        )
    assert "0.7 × 0.9, tilt -0.31" in mesh._repr_html_()


@pytest.mark.parametrize("box", BOXES.values(), ids=BOXES)
@pytest.mark.parametrize(
    "shape", ["1 points", "3 points", "lattice", "droplet", "duplicates and absent"]
)
def test_edges_and_query_points(shape, box):
    mesh = si.delaunay(placed(SHAPES[shape], box), periodic=box)
    arcs = {
        (t[k], t[k - 2], *np.subtract(at[k - 2], at[k]).tolist())
        for t, at in zip(mesh.simplices.tolist(), mesh.images, strict=True)
        for k in range(3)
    }
    edges = [tuple(row) for row in np.hstack([mesh.edges, mesh.edge_images]).tolist()]
    assert edges == sorted(edges) and 2 * len(edges) == len(arcs)
    assert {*edges, *((b, a, -i, -j) for a, b, i, j in edges)} == arcs
    starts, joined = mesh.vertex_neighbor_vertices
    owners = np.repeat(np.arange(mesh.npoints), np.diff(starts))
    assert [*zip(owners, joined, strict=True)] == sorted(arc[:2] for arc in arcs)

    # A query point is made in each triangle, and moved far out of the box.
    random = np.random.default_rng(3)
    weights, values = random.dirichlet([5] * 3, mesh.nsimplex), random.random(mesh.npoints)
    corners = mesh.points[mesh.simplices] + mesh.images @ mesh.lattice
    inside = np.einsum("tk,tkj->tj", weights, corners)
    queries = inside + random.integers(-3, 4, inside.shape) @ mesh.lattice
    np.testing.assert_array_equal(mesh.find_simplex(queries), np.arange(mesh.nsimplex))
    expected = (weights * values[mesh.simplices]).sum(axis=1)
    np.testing.assert_allclose(mesh.interpolate(values, queries), expected, atol=1e-3)
    found = np.einsum("tij,tj->ti", mesh.transform[:, :2], inside - mesh.transform[:, 2])
    np.testing.assert_allclose(found, weights[:, :2], atol=1e-3)
    assert mesh.find_simplex([[np.nan, 0], [0, np.inf]]).tolist() == [-1, -1]


def test_the_plot_has_each_edge_and_the_box():
    figure = pytest.importorskip("matplotlib.figure").Figure()
    mesh = si.delaunay(placed(UNIFORM, BOXES["tilted"]), periodic=BOXES["tilted"])
    edges, dots, outline = mesh.plot(figure.add_subplot()).lines
    strokes = edges.get_xydata().reshape(-1, 3, 2)
    assert len(strokes) == len(mesh.edges) + mesh.edge_images.any(axis=1).sum()
    assert np.hypot(*(strokes[:, 0] - strokes[:, 1]).T).max() < 0.25
    assert len(dots.get_xydata()) == N
    np.testing.assert_array_equal(outline.get_xydata()[2], mesh.lattice.sum(axis=0))


def test_what_has_no_meaning_says_so():
    mesh = si.delaunay(UNIFORM, periodic=(1, 1))
    for call in mesh.to_scipy, mesh.to_matplotlib, lambda: mesh.equations:
        with pytest.raises(ValueError, match="no meaning for a periodic mesh"):
            call()
    with pytest.raises(ValueError, match="no meaning for a periodic mesh"):
        mesh.voronoi_areas((0, 0, 1, 1))
    with pytest.raises(ValueError, match="region or in a periodic box, not both"):
        si.voronoi(UNIFORM, (0, 0, 1, 1), periodic=(1, 1))
    with pytest.raises(ValueError, match=r"entropy .* no periodic box"):
        si.Triangulator("entropy").delaunay(UNIFORM, periodic=(1, 1))


def test_each_form_of_a_box():
    stack, rows = np.stack([UNIFORM] * 4), np.array([[1, 2, 0], [2, 2, 0], [3, 2, 0], [4, 2, 0]])
    for periodic in (
        (rows[:, 0], 2),
        [[1, 2, 3, 4], 2.0, 0],
        rows,
        rows[:, :2],
        rows.T,
        rows.tolist(),
    ):
        lattices = [mesh.lattice.tolist() for mesh in si.delaunay(stack, periodic=periodic)]
        assert lattices == [[[lx, 0], [0, 2]] for lx in (1, 2, 3, 4)]
    assert len(si.delaunay(stack[:0], periodic=(1, 1))) == 0


@pytest.mark.parametrize(
    ("periodic", "error", "cause"),
    [
        *(((1, [1, 1, side]), ValueError, "round 2") for side in (0, -1, np.inf, np.nan, None)),
        ((1, 1, [0, np.nan, 0]), ValueError, "round 1"),
        ((1, [1, 2e6, 1]), ValueError, "round 1 is too thin"),
        ((1, 1, 2e6), ValueError, "round 0 is too thin"),
        ((1, [1, 1]), ValueError, "each of the 3 rounds"),
        (np.ones((3, 3)), ValueError, "either axis"),
        (np.eye(2), ValueError, r"\(lx, ly, tilt\)"),
        ((0, 0, 1, 1), ValueError, r"\(lx, ly, tilt\)"),
        (1, ValueError, r"\(lx, ly, tilt\)"),
        (True, TypeError, "must give the box"),
        (("1", "1"), TypeError, "periodic"),
    ],
)
def test_a_bad_box_is_refused_and_loses_nothing(periodic, error, cause):
    model = trained(UNIFORM, (1, 1))
    before = model.to_bytes()
    for call in model.delaunay, model.voronoi, model.train_add:
        with pytest.raises(error, match=cause):
            call([UNIFORM] * 3, periodic=periodic)
    assert model.to_bytes() == before


def test_too_many_points_are_refused_before_they_are_read():
    with pytest.raises(ValueError, match="limit of 9000000"):
        si.delaunay(np.broadcast_to(0.0, (9_000_001, 2)), periodic=(1, 1))
