"""Each chunk gets the periodic boxes of its own rounds."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import selfimprove as si
import selfimprove.dask as sid
from support import check_same_cells
from test_dask import FRAMES, check

da = pytest.importorskip("dask.array")

STEPS = np.arange(len(FRAMES))
BREATHING = (17.3 + STEPS / 1000, 17.3, STEPS / 500)
TABLE = np.column_stack(np.broadcast_arrays(*BREATHING))
LISTS = {"ridges": True, "polygons": True}


def corners(mesh):
    """Return the centres of a torus's triangles, each relative to its lowest point, sorted."""
    positions = mesh.points[mesh.simplices] + mesh.images @ mesh.lattice
    lowest = positions[np.arange(mesh.nsimplex), mesh.simplices.argmin(axis=1)]
    return sorted(
        zip(mesh.simplices.min(axis=1), *(positions.sum(axis=1) - 3 * lowest).T, strict=True)
    )


# Chunks of two or three rounds have boxes in a square table, which could be read either way.
@pytest.mark.parametrize("rounds", [(10, 0, 14), (3, 2, 1, 18)])
@pytest.mark.parametrize(
    ("given", "periodic"),
    [((17.3, 17.3),) * 2, (BREATHING,) * 2, (da.from_array(TABLE, 5), BREATHING)],
    ids=["one box", "a box for each round", "a lazy table"],
)
def test_answers_are_the_plain_ones(rounds, given, periodic):
    frames = da.from_array(FRAMES, (rounds, -1, -1))
    lazy = sid.voronoi(frames, periodic=given, **LISTS).persist()
    expected = si.voronoi(FRAMES, periodic=periodic, **LISTS)
    check_same_cells(lazy.compute(), expected)
    check(lazy.points, expected.points)
    check(lazy.lattice, expected.lattice)
    check(lazy.bond_order(), expected.bond_order())

    meshes = sid.map_delaunay(lambda mesh: mesh, frames, periodic=given).compute()
    assert_array_equal([mesh.lattice for mesh in meshes], expected.lattice)
    assert corners(meshes[11]) == corners(si.delaunay(FRAMES, periodic=periodic)[11])


def test_the_plane_has_no_lattice():
    cells = sid.voronoi(FRAMES)
    assert (cells.points, cells.lattice) == (None, None)


def test_chunks_repair_by_themselves_or_from_a_trained_model(monkeypatch):
    model = si.Triangulator(threads=1)
    model.train_add(FRAMES, periodic=BREATHING)
    model.freeze()
    seen, solve = [], si.Triangulator.voronoi

    def spy(self, frames, **options):
        cells = solve(self, frames, **options)
        if len(frames):
            seen.append((self.report().phase, self.report().strategy))
        return cells

    monkeypatch.setattr(si.Triangulator, "voronoi", spy)
    for rounds, given in (12, None), (1, model):
        frames = da.from_array(FRAMES, (rounds, -1, -1))
        sid.voronoi(frames, periodic=BREATHING, model=given).areas.compute(scheduler="sync")
    assert seen == [("limiting", "repair")] * 2 + [("frozen", "repair")] * 24


@pytest.mark.parametrize("call", [sid.voronoi, lambda *a, **k: sid.map_delaunay(id, *a, **k)])
@pytest.mark.parametrize(
    ("periodic", "message"),
    [
        ((np.where(STEPS == 13, 0, 17), 17), "box of round 13"),
        ((1e9, 1), "too thin"),
        ((STEPS[:5] + 1, 17), "each of the 24 rounds"),
    ],
)
def test_a_bad_box_is_refused_at_once(call, periodic, message):
    with pytest.raises(ValueError, match=message):
        call(da.from_array(FRAMES, (5, -1, -1)), periodic=periodic)


def test_a_box_takes_no_region():
    with pytest.raises(ValueError, match="periodic"):
        sid.voronoi(FRAMES, (0, 0, 9, 9), periodic=(17, 17))
