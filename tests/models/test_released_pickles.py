"""What a release pickled opens whole, and new pickles name nothing that may move."""

import io
import pickle

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import selfimprove as si
from bench.checks import check_delaunay
from programs.write_pickles import FRAMES, PLACES, VALUES, samples
from support import ROOT, check_sorter


@pytest.fixture(params=sorted(ROOT.glob("tests/golden/pickles-*")), ids=lambda path: path.name)
def released(request):
    def load(name):
        return pickle.loads((request.param / f"{name}.pickle").read_bytes())

    return load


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
    expected = np.array(PLACES)[..., 1]
    expected[1, 0] = np.nan
    np.testing.assert_allclose(released("Weights").interpolate(FRAMES[0, :, 1]), expected)


def test_a_comparison(released):
    comparison = released("Comparison")
    assert (type(comparison), comparison.report.rounds) == (si.Comparison, 4)
    assert repr(comparison).startswith("prices: argsort of 4 × 2,000 float64")


def test_classes_and_functions(released):
    names = released("names")
    assert len(names) >= 14
    assert names == {name: getattr(si, name) for name in names}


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
