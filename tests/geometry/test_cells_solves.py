"""What a solve hands on is what could be derived, and a stack keeps no more than was asked for."""

import pickle
import sys
from unittest.mock import patch

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import selfimprove as si
from bench.workloads import POINTS, notched
from selfimprove._native.loader import library
from support import check_same_cells, frozen, output_of
from test_hard_points import CASES

LISTS = {"ridges": True, "polygons": True}
SHARED_FROM = 65_536  # points, in an instance that threads share

# For each method and strategy, a workload that leads to it.
STRATEGIES = [
    ("general", "general", "still"),
    ("auto", "general", "iid"),
    ("auto", "general", "scrambled"),
    ("auto", "repair", "still"),
    ("entropy", "entropy", "still"),
]


def frames_of(workload, rounds, n):
    """Return frames with duplicates and absent points, which differ from round to round."""
    rng = np.random.default_rng(0)
    frames = POINTS["still" if workload == "scrambled" else workload].stack(rounds, n, seed=0)
    if workload == "scrambled":
        frames += rng.normal(0, 0.25, frames.shape)
    for frame in frames:
        first, second, third, absent = rng.choice(n, (4, 3), replace=False)
        frame[second] = frame[third] = frame[first]
        frame[absent, 1] = np.nan
    return frames


def check_tables(mesh):
    derived = pickle.loads(pickle.dumps(mesh))
    assert mesh._from_solve and not derived._from_solve
    for name in "neighbors", "hull", "coplanar":
        assert_array_equal(getattr(mesh, name), getattr(derived, name), name, strict=True)


def check_solves(model, frames, strategy):
    within = notched((0, 0, *[frames.shape[1] ** 0.5] * 2))
    for mesh in model.delaunay(frames):
        check_tables(mesh)
    assert model.report().strategy == strategy
    cells = model.voronoi(frames, within, **LISTS)
    assert model.report().strategy == strategy
    check_same_cells(cells, si.voronoi(frames, within, method="general", threads=1, **LISTS))


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize(("method", "strategy", "workload"), STRATEGIES)
def test_each_strategy_on_a_stack(method, strategy, workload, threads):
    frames = frames_of(workload, 24, 1000)
    model = si.Triangulator(method, threads=threads)
    model.train_add(frames[:16])
    check_solves(model, frames[16:], strategy)
    model.freeze()
    check_solves(model, frames[-2:], strategy)


@pytest.mark.parametrize(("method", "strategy", "workload"), [STRATEGIES[0], *STRATEGIES[2:4]])
def test_each_strategy_on_an_instance_that_threads_share(method, strategy, workload):
    frames = frames_of(workload, 4, SHARED_FROM + 100)
    model = frozen(si.Triangulator(method, threads=2), frames[:3])
    check_solves(model, frames[3:], strategy)


def test_tables_of_the_hard_inputs(method):
    for points in CASES.values():
        check_tables(frozen(si.Triangulator(method), [points] * 2).delaunay(points))


def test_tables_with_shuffled_sources(method, expect_strategy):
    frames, model = frames_of("still", 40, 300), si.Triangulator(method, threads=1)
    ids = np.random.default_rng(0).permuted(np.indices((40, 300))[1], axis=1)
    for mesh in model.delaunay(np.take_along_axis(frames, ids[..., None], 1), sources=7 * ids):
        check_tables(mesh)
    expect_strategy(model, "repair")


def test_our_mesh_derives_nothing_again():
    mesh = si.delaunay(frames_of("still", 1, 100)[0])
    derivers = dict.fromkeys(["si_neighbors", "si_hull", "si_representatives"])
    with patch.multiple(library(), **derivers):
        assert (len(mesh.neighbors), len(mesh.coplanar)) == (mesh.nsimplex, 6)
        assert len(mesh.hull) == (mesh.neighbors < 0).sum()
        with pytest.raises(TypeError, match="not callable"):
            pickle.loads(pickle.dumps(mesh)).hull  # noqa: B018


@pytest.mark.parametrize(
    ("triangles", "words"),
    [([0, 1, 2, 0, 2, 3], "Delaunay"), ([0, 1, 3, 1, 2, 9], "9"), ([0, 3, 1, 1, 3, 2], "left")],
)
def test_a_mesh_from_a_pickle_is_checked(triangles, words):
    mesh = si.delaunay([(0, 0), (4, -1), (8, 0), (4, 1)])
    sound, damaged = mesh.simplices.tobytes(), np.int32(triangles).tobytes()
    loaded = pickle.loads(pickle.dumps(mesh).replace(sound, damaged))
    with pytest.raises(ValueError, match=words):
        loaded.voronoi_areas()


def test_cells_keep_only_what_was_asked_for():
    cells = si.voronoi(frames_of("still", 10, 1000), (0, 0, 30, 30))
    assert (cells.ridges, cells.polygons) == (None, None)
    assert len(pickle.dumps(cells)) < 41 * 10 * 1000


@pytest.mark.skipif(sys.platform != "linux", reason="it reads the peak as Linux counts it")
def test_a_long_stack_needs_no_memory_for_its_meshes():
    program = """
        import numpy as np, selfimprove as si
        from pathlib import Path

        def peak():
            return 1024 * int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])

        frames = np.tile(np.random.default_rng(0).uniform(0, 1, (2000, 2)), (500, 1, 1))
        si.voronoi(frames[:20], (0, 0, 1, 1), threads=1)
        before = peak()
        cells = si.voronoi(frames, (0, 0, 1, 1), threads=1)
        print((peak() - before) / cells.areas.size)
    """
    # The measures take 40 bytes a point. Triangles would take 24 more, and a copy of the points 16.
    assert 30 < float(output_of(program)) < 48
