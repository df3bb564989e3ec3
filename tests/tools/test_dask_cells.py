"""Lazy cells are the plain function's, bit for bit."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import selfimprove as si
import selfimprove.dask as sid
from support import check_same_cells, frozen
from test_dask import FRAMES, check

dask = pytest.importorskip("dask")
da = pytest.importorskip("dask.array")

BOX = (0, 0, 17, 17)
YARD = [[(0, 0), (17, 0), (17, 17), (9, 6), (0, 17)], [(2, 2), (5, 2), (2, 5)]]
LISTS = {"ridges": True, "polygons": True}
LAZY_FRAMES = da.from_array(FRAMES, (12, -1, -1))


@pytest.fixture
def reports(monkeypatch):
    """Give a list that gets the model's report after each chunk in this process."""
    seen, solve = [], si.Triangulator.voronoi

    def spy(self, frames, *arguments, **options):
        cells = solve(self, frames, *arguments, **options)
        if len(frames):
            seen.append(self.report())
        return cells

    monkeypatch.setattr(si.Triangulator, "voronoi", spy)
    return seen


@pytest.mark.parametrize(
    ("chunks", "within"),
    [((5, -1, -1), BOX), ((12, 100, 1), YARD), (((10, 0, 14), -1, -1), YARD), (-1, None)],
)
def test_any_chunks(chunks, within):
    lazy = sid.voronoi(da.from_array(FRAMES, chunks), within, **LISTS)
    expected = si.voronoi(FRAMES, within, **LISTS)
    check_same_cells(lazy.compute(), expected)
    lazy = lazy.persist()
    for name in "areas", "centroids", "perimeters", "sides":
        check(getattr(lazy, name), getattr(expected, name))
    check(lazy.bond_order(), expected.bond_order(6))
    check(lazy.bond_order(4, weighted=True), expected.bond_order(4, weighted=True))


def test_shapes_are_lazy_too():
    pytest.importorskip("shapely")
    lazy = sid.voronoi(da.from_array(FRAMES[:2], (1, -1, -1)), YARD, polygons=True)
    check(lazy.to_shapely(), si.voronoi(FRAMES[:2], YARD, polygons=True).to_shapely())


@pytest.mark.parametrize("frames", [FRAMES[:0], FRAMES[:3, :0], np.ma.masked_less(FRAMES[:3], 1)])
def test_empty_and_masked_stacks(frames):
    check_same_cells(sid.voronoi(frames, BOX, **LISTS).compute(), si.voronoi(frames, BOX, **LISTS))


def test_a_chunk_is_solved_once_and_only_if_needed(reports):
    cells = sid.voronoi(LAZY_FRAMES, BOX)
    assert (repr(cells), reports) == ("<LazyCells: 24 rounds of 300 points, 2 chunks>", [])
    *_, whole = dask.compute(cells.areas, cells.sides.mean(), cells)
    assert [(report.rounds, report.strategy) for report in reports] == [(12, "repair")] * 2
    assert (whole.ridges, whole.polygons) == (None, None)
    cells.areas[3].compute()
    assert len(reports) == 3
    kept = cells.persist()
    check(kept.areas, whole.areas)
    check_same_cells(kept.compute(), whole)
    assert len(reports) == 5


def test_other_arguments_make_other_tasks():
    regions = BOX, (0, 0, 9, 9), YARD, YARD[0], None
    lazy = [sid.voronoi(LAZY_FRAMES, within, ridges=True) for within in regions]
    for cells, within in zip(dask.compute(*lazy), regions, strict=True):
        check_same_cells(cells, si.voronoi(FRAMES, within, ridges=True))
    orders = lazy[0].bond_order(4), lazy[0].bond_order(6), lazy[0].bond_order(6, weighted=True)
    assert len({order.name for order in orders}) == 3
    assert sid.voronoi(LAZY_FRAMES, BOX).areas.name != lazy[0].areas.name
    assert pickle.loads(pickle.dumps(lazy[0])).areas.name == lazy[0].areas.name


def test_sources_reach_a_frozen_model(reports):
    ids = np.random.default_rng(0).permuted(np.indices(FRAMES.shape[:2])[1], axis=1)
    frames = da.from_array(np.take_along_axis(FRAMES, ids[..., None], 1), (6, -1, -1))
    cells = sid.voronoi(frames, BOX, sources=ids, model=frozen(si.Triangulator(), FRAMES))
    assert_array_equal(cells.areas, np.take_along_axis(si.voronoi(FRAMES, BOX).areas, ids, 1))
    assert {(report.phase, report.strategy) for report in reports} == {("frozen", "repair")}


def test_a_region_must_be_in_the_unit_of_the_frames():
    quantity = pytest.importorskip("pint").Quantity
    frames = quantity(LAZY_FRAMES, "m")
    check(sid.voronoi(frames, quantity(np.array(BOX), "m")).areas, si.voronoi(FRAMES, BOX).areas)
    with pytest.raises(ValueError, match="foot"):
        sid.voronoi(frames, quantity(np.array(BOX), "ft"))


@pytest.mark.parametrize(
    ("message", "call"),
    [
        ("xmin < xmax", lambda: sid.voronoi(FRAMES, (0, 9, 0, 9))),
        ("cross", lambda: sid.voronoi(FRAMES, [(0, 0), (1, 1), (1, 0), (0, 1)])),
        (r"not \(300, 2\)", lambda: sid.voronoi(FRAMES[0])),
        ("live", lambda: sid.voronoi(FRAMES, model=si.Triangulator())),
        ("ridges=True", lambda: sid.voronoi(FRAMES).bond_order()),
        ("k must be", lambda: sid.voronoi(FRAMES, ridges=True).bond_order(-1)),
        ("polygons=True", lambda: sid.voronoi(FRAMES).to_shapely()),
    ],
)
def test_bad_arguments_are_refused_at_once(message, call):
    with pytest.raises(ValueError, match=message):
        call()


def test_an_error_names_the_frame_of_the_whole_stack():
    frames, ids = FRAMES.copy(), np.indices(FRAMES.shape[:2])[1]
    frames[13, 4], ids[17, 0] = np.inf, 1
    with pytest.raises(ValueError, match="frame 13, row 4"):
        sid.voronoi(da.from_array(frames, (5, -1, -1))).compute()
    with pytest.raises(ValueError, match=r" 17\b"):
        sid.voronoi(LAZY_FRAMES, sources=ids).compute()
