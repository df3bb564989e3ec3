"""What a release pickled opens whole, and new pickles name nothing that may move."""

import io
import pickle

import numpy as np
import pint
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import selfimprove as si
from bench.checks import check_delaunay
from programs.write_pickles import (
    BOX,
    FRAMES,
    KEYS,
    LIQUID,
    QUERIES,
    REGION,
    TABLE,
    VALUES,
    samples,
)
from support import ROOT, check_sorter

RELEASES = sorted(ROOT.glob("tests/golden/pickles-*"))


def loader(folder):
    return lambda name: pickle.loads((folder / f"{name}.pickle").read_bytes())


@pytest.fixture(params=RELEASES, ids=lambda path: path.name)
def released(request):
    return loader(request.param)


@pytest.fixture(params=RELEASES[1:], ids=lambda path: path.name)
def newer(request):
    """Loads the pickles of the classes that the first release did not have."""
    return loader(request.param)


def test_a_sorter(released):
    sorter = released("Sorter")
    assert (type(sorter), sorter.note) == (si.Sorter, "an attribute of the user's")
    assert (sorter.report().phase, sorter.report().rounds) == ("limiting", len(VALUES))
    check_sorter(sorter, VALUES[0])
    assert sorter.report().rounds == len(VALUES) + 2


def test_a_triangulator(released):
    model = released("Triangulator")
    check_delaunay(FRAMES[0], model.delaunay(FRAMES[0]))
    assert repr(model) == (
        "<Triangulator: method auto, frozen, strategy repair, rounds 24, sources 60>"
    )


def test_a_report(released):
    report = released("Report")
    assert type(report) is si.Report
    assert (report.rounds, report.sources, report.epsilon) == (len(VALUES), 50, 0.25)


def test_meshes(released):
    meshes = [released("Triangulation"), *released("Triangulations")]
    for mesh, points in zip(meshes, FRAMES[[0, 0, 1, 2]], strict=True):
        assert type(mesh) is si.Triangulation
        assert_array_equal(mesh.points, points)
        check_delaunay(points, mesh)
        assert np.nansum(mesh.voronoi_areas((0, 0, 8, 60))) == pytest.approx(480)


def test_weights(released):
    expected = np.array(QUERIES)[..., 1]
    expected[1, 0] = np.nan
    assert_allclose(released("Weights").interpolate(FRAMES[0, :, 1]), expected)


def assert_same_cells(cells, expected):
    assert type(cells) is si.Cells
    assert repr(cells) == repr(expected)
    assert_allclose(cells.areas, expected.areas, rtol=1e-12)
    assert_array_equal(cells.sides, expected.sides)
    assert_array_equal(cells.ridges.pairs, expected.ridges.pairs)
    assert_array_equal(cells.polygons.vertices, expected.polygons.vertices)


def test_cells(newer):
    lists = {"ridges": True, "polygons": True}
    for name, where in ("Cells", {"within": REGION}), ("periodic-Cells", {"periodic": BOX}):
        cells, expected = newer(name), si.voronoi(FRAMES[:2], **where, **lists)
        assert_same_cells(cells, expected)
        assert_same_cells(cells[1], expected[1])
        assert_allclose(cells[1].bond_order(6), expected[1].bond_order(6), atol=1e-12)
    grouped = newer("grouped-Cells")
    assert_same_cells(grouped, si.voronoi(TABLE, REGION, by=KEYS, **lists))
    areas = [0 if cell is None else cell.area for cell in grouped.to_shapely()]
    assert_allclose(areas, np.nan_to_num(grouped.areas))


def test_meshes_of_groups(newer):
    meshes = newer("grouped-Triangulations")
    for mesh, key in zip(meshes, "abc", strict=True):
        check_delaunay(TABLE[key == KEYS], mesh)


def test_groups(newer):
    groups = newer("Groups")
    assert type(groups) is si.Groups
    assert repr(groups) == repr(si.delaunay(TABLE, by=(KEYS, np.arange(60) // 30)).groups)


def test_a_periodic_mesh(newer):
    mesh, expected = newer("PeriodicTriangulation"), si.delaunay(FRAMES[0], periodic=BOX)
    assert type(mesh) is si.PeriodicTriangulation
    assert len(mesh.simplices) == 2 * 58
    assert_allclose(mesh.voronoi_areas(), expected.voronoi_areas(), rtol=1e-12)


def test_a_periodic_triangulator(newer):
    model = newer("periodic-Triangulator")
    assert model.voronoi(LIQUID[-1], periodic=(20, 20)).areas.sum() == pytest.approx(400)
    assert (model.report().strategy, model.report().rounds) == ("repair", len(LIQUID) + 1)


def test_natural_weights(newer):
    expected = np.array(QUERIES)[..., 1]
    expected[1, 0] = np.nan
    assert_allclose(newer("natural-Weights").interpolate(FRAMES[0, :, 1]), expected)


def test_a_mesh_keeps_its_unit(newer):
    mesh = newer("Triangulation-in-km")
    assert mesh.interpolate(FRAMES[0, :, 1], pint.Quantity([[3, 30]], "km")) == pytest.approx(30)
    with pytest.raises(ValueError, match="kilometer"):
        mesh.interpolate(FRAMES[0, :, 1], pint.Quantity([[3000, 30000]], "m"))


def test_a_comparison(released):
    comparison = released("Comparison")
    assert (type(comparison), comparison.report.rounds) == (si.Comparison, 4)
    assert repr(comparison).startswith("prices: argsort of 4 × 2,000 float64")


def test_classes_and_functions(released):
    names = released("names")
    assert len(names) >= 14
    assert names == {name: getattr(si, name) for name in names}


def test_methods(released):
    methods = released("methods")
    assert len(methods) >= 20
    assert methods == {(cls, name): getattr(getattr(si, cls), name) for cls, name in methods}


@pytest.mark.parametrize(
    ("module", "name"),
    [
        ("_geometry.cells", "Cells"),
        ("_input.regions", "Region"),
        ("_input.values", "as_array"),
        ("dask._cells", "LazyCells"),
        ("dask._cells", "_measure_chunk"),
        ("dask._frames", "_run"),
        ("dask._meshes", "_triangulate_chunk"),
        ("dask._sorting", "_sort_chunk"),
    ],
)
def test_the_names_in_released_dask_graphs(module, name):
    """A whole graph cannot be a golden file, as it loads only with the same release of Dask."""
    assert pickle.loads(f"cselfimprove.{module}\n{name}\n.".encode()).__name__ == name


@pytest.mark.parametrize("protocol", [2, pickle.HIGHEST_PROTOCOL])
def test_new_pickles_name_public_paths_alone(protocol):
    named = set()

    class Watcher(pickle.Unpickler):
        def find_class(self, module, name):
            named.add((module, name))
            return super().find_class(module, name)

    Watcher(io.BytesIO(pickle.dumps(samples(), protocol))).load()
    ours = {(module, name) for module, name in named if module.startswith("selfimprove")}
    assert ours == {("selfimprove", name) for name in si.__all__}
