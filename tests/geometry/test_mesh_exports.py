"""A mesh in SciPy, in Matplotlib and in a notebook."""

import pickle
import re
import sys
from xml.etree import ElementTree

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.tri import LinearTriInterpolator
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import CloughTocher2DInterpolator, LinearNDInterpolator
from scipy.spatial import Delaunay, delaunay_plot_2d

import selfimprove as si
from test_hard_points import FLAT, SPREAD_OUT

RANDOM = np.random.default_rng(0)
CLEAN, QUERIES = RANDOM.random((200, 2)) + 5, RANDOM.uniform(4.9, 6.1, (500, 2))
MESSY = np.vstack([[np.nan, 50], CLEAN, CLEAN[:5], [np.nan, np.nan]])


def field(points):
    return np.sin(3 * points[:, 0]) * points[:, 1]


@pytest.fixture(autouse=True)
def _figures():
    plt.switch_backend("agg")
    yield
    plt.close("all")


@pytest.mark.parametrize("interpolator", [LinearNDInterpolator, CloughTocher2DInterpolator])
@pytest.mark.parametrize("points", [CLEAN, MESSY], ids=["clean", "messy"])
@pytest.mark.filterwarnings("error")
def test_scipy_interpolates_without_qhull(interpolator, points, monkeypatch):
    expected = interpolator(CLEAN, field(CLEAN))(QUERIES)
    monkeypatch.setattr(Delaunay, "__init__", None)
    with pytest.raises(TypeError):
        interpolator(CLEAN, field(CLEAN))
    exported = si.delaunay(points).to_scipy()
    assert type(exported) is Delaunay
    for delaunay in exported, pickle.loads(pickle.dumps(exported)):
        assert_allclose(interpolator(delaunay, field(points))(QUERIES), expected, atol=1e-5)


def test_scipy_gets_all_of_its_state_and_may_change_it():
    mesh = si.delaunay(MESSY)
    exported = mesh.to_scipy()
    assert set(vars(exported)) == set(vars(Delaunay(CLEAN))) - {"_qhull"}
    assert_array_equal(exported.find_simplex(QUERIES), mesh.find_simplex(QUERIES))
    assert sorted(np.sort(exported.convex_hull).tolist()) == sorted(
        np.sort(mesh.convex_hull).tolist()
    )
    exported.points[:] = exported.simplices[:] = exported.neighbors[:] = 0
    assert_array_equal(mesh.points, MESSY)
    assert_array_equal(mesh.neighbors, si.delaunay(MESSY).neighbors)


@pytest.mark.parametrize(
    "case", ["tilted grid", "grid", "survey points at 1e+07", "pairs one ulp apart", "circle"]
)
def test_scipy_interpolates_among_slivers_and_ties(case):
    mesh = si.delaunay(SPREAD_OUT[case])
    values = (mesh.points - mesh.min_bound) @ [2, 3]
    queries = np.vstack([mesh.points, mesh.points[mesh.edges].mean(axis=1)])
    queries = queries[mesh.find_simplex(queries, tol=0) >= 0]
    result = LinearNDInterpolator(mesh.to_scipy(), values)(queries)
    assert_allclose(result, (queries - mesh.min_bound) @ [2, 3], atol=1e-6)


@pytest.mark.parametrize("case", FLAT)
def test_exports_without_triangles(case):
    mesh = si.delaunay(FLAT[case])
    exported = mesh.to_scipy()
    assert (exported.find_simplex(QUERIES) == -1).all()
    if mesh.npoints:
        for interpolator in LinearNDInterpolator, CloughTocher2DInterpolator:
            assert np.isnan(interpolator(exported, np.ones(mesh.npoints))(QUERIES)).all()
    with pytest.raises(ValueError, match="needs a triangle"):
        mesh.to_matplotlib()
    ax = mesh.plot()
    ax.figure.canvas.draw()
    assert len(ax.lines[0].get_xdata()) == 3 * len(mesh.edges)
    assert cells(mesh)[4] == ["triangles", "0"]


@pytest.mark.parametrize(
    "draw",
    [
        lambda mesh, ax: delaunay_plot_2d(mesh.to_scipy(), ax),
        lambda mesh, ax: ax.triplot(mesh.to_matplotlib()),
        lambda mesh, ax: ax.tripcolor(mesh.to_matplotlib(), field(MESSY)),
        lambda mesh, ax: ax.tricontourf(mesh.to_matplotlib(), field(MESSY)),
        lambda mesh, ax: mesh.plot(ax),
    ],
    ids=["delaunay_plot_2d", "triplot", "tripcolor", "tricontourf", "plot"],
)
def test_a_picture_frames_the_points_present(draw):
    ax = plt.figure(figsize=(2, 2)).add_subplot()
    draw(si.delaunay(MESSY), ax)
    ax.axis("off")
    ax.figure.canvas.draw()
    assert_allclose([ax.get_xlim(), ax.get_ylim()], [(5, 6)] * 2, atol=0.15)
    assert (np.asarray(ax.figure.canvas.buffer_rgba())[..., 0] < 250).mean() > 0.1


def test_matplotlib_interpolates_as_we_do():
    mesh = si.delaunay(MESSY)
    theirs = LinearTriInterpolator(mesh.to_matplotlib(), field(MESSY))(*QUERIES.T)
    assert_allclose(theirs.filled(np.nan), mesh.interpolate(field(MESSY), QUERIES))


def test_matplotlib_keeps_the_turn_of_slivers():
    meshes = si.delaunay(np.random.default_rng(1).normal(size=(100, 3, 1)) * [0.7, 0.3])
    slivers = [mesh for mesh in meshes if mesh.nsimplex]
    assert len(slivers) > 50
    for mesh in slivers:
        exported = mesh.to_matplotlib()
        exported.get_cpp_triangulation()
        assert_array_equal(exported.triangles, mesh.simplices)


def test_plot_draws_each_edge_once_in_the_style_given():
    mesh = si.delaunay(MESSY)
    ax = mesh.plot(c="red", lw=2, ms=7, label="frame 3")
    edges, dots = ax.lines
    assert_array_equal(edges.get_xydata().reshape(-1, 3, 2)[:, :2], MESSY[mesh.edges])
    assert_array_equal(dots.get_xydata(), MESSY)
    assert (edges.get_color(), edges.get_linewidth(), edges.get_marker()) == ("red", 2, "none")
    assert (dots.get_color(), dots.get_markersize(), ax.get_aspect()) == ("red", 7, 1)
    assert ax.get_legend_handles_labels()[1] == ["frame 3"]


@pytest.mark.parametrize(
    ("call", "package", "extra"),
    [
        ("to_scipy", "scipy", "scipy"),
        ("to_matplotlib", "matplotlib", "plot"),
        ("plot", "matplotlib", "plot"),
    ],
)
def test_a_missing_package_names_its_extra(call, package, extra, monkeypatch):
    with monkeypatch.context() as patch:
        for name in [name for name in sys.modules if name.partition(".")[0] == package]:
            patch.setitem(sys.modules, name, None)
        with pytest.raises(ImportError, match=re.escape(f"pip install 'selfimprove[{extra}]'")):
            getattr(si.delaunay(CLEAN), call)()


def cells(shown):
    rows = ElementTree.fromstring(shown._repr_html_()).iter("tr")
    return [[cell.text for cell in row] for row in rows]


def test_a_notebook_shows_a_mesh():
    mesh = si.delaunay([[np.nan, 9], [0, -1], [4, 0], [0, 2.5], [1, 1], [4, 0], [4, 0]])
    assert dict(cells(mesh)) == {
        **{"points": "7", "absent": "1", "duplicates": "2", "on the hull": "3", "triangles": "3"},
        **{"x": "0 to 4", "y": "-1 to 2.5"},
    }


def test_a_notebook_shows_the_ends_of_a_long_stack():
    frames = np.tile([[0.0, 0], [4, 0], [0, 4], [1, 1]], (1200, 1, 1))
    frames[-1, 3] = np.nan
    header, *rows = cells(si.delaunay(frames))
    assert header == ["round", "absent", "triangles"]
    assert rows[4:7] == [["4", "0", "3"], ["…"] * 3, ["1,195", "0", "3"]]
    assert (len(rows), rows[-1]) == (11, ["1,199", "1", "1"])
    assert [len(cells(si.delaunay(frames[:rounds]))) for rounds in (0, 10)] == [1, 11]


@pytest.mark.parametrize("version", ["1.12.0", "1.13.1", "1.14.1"])
def test_a_scipy_that_would_drop_the_mesh_is_refused(version, monkeypatch):
    monkeypatch.setattr("scipy.__version__", version)
    with pytest.raises(ImportError, match=r"needs SciPy 1\.15"):
        si.delaunay([[0, 0], [1, 0], [0, 1]]).to_scipy()
