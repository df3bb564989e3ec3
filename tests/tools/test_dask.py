"""Dask arrays get the answers of the plain functions, in threads and on a cluster."""

import os
import signal
import sys
import time

import numpy as np
import pytest

import selfimprove as si
import selfimprove.dask as sid
from bench.checks import same_triangles, stable_order
from bench.workloads import POINTS, VALUES
from support import check_same_cells, frozen

dask = pytest.importorskip("dask")
da = pytest.importorskip("dask.array")
distributed = pytest.importorskip("distributed")
rankdata = pytest.importorskip("scipy.stats").rankdata

PRICES = VALUES["steady"].stack(24, 3000, seed=0).round() / 10
PRICES[:, ::50] = np.nan
FRAMES = POINTS["still"].stack(24, 300, seed=0)
FRAMES[:, 7] = np.nan
EXPECTED = {
    "sort": np.sort(PRICES),
    "argsort": np.argsort(PRICES, kind="stable"),
    "rank": rankdata(PRICES, axis=-1, nan_policy="omit"),
}


def check(lazy, expected):
    result = lazy.compute()
    assert (lazy.dtype, lazy.shape) == (result.dtype, result.shape)
    np.testing.assert_array_equal(result, expected, strict=True)


def check_meshes(meshes):
    for mesh, expected in zip(meshes, si.delaunay(FRAMES), strict=True):
        assert same_triangles(mesh, expected)


@pytest.fixture
def reports(monkeypatch):
    """Give a list that gets the model and its report after each call in this process."""
    seen = []

    def spy_on(kind, name):
        call = getattr(kind, name)

        def spy(self, data, *arguments, **options):
            result = call(self, data, *arguments, **options)
            if np.size(data):
                seen.append((self, self.report()))
            return result

        monkeypatch.setattr(kind, name, spy)

    spy_on(si.Sorter, "argsort")
    spy_on(si.Triangulator, "delaunay")
    return seen


@pytest.mark.parametrize("call", EXPECTED)
@pytest.mark.parametrize("chunks", [(5, -1), (12, 700), -1, ((10, 0, 14), -1)])
def test_any_chunks(call, chunks):
    check(getattr(sid, call)(da.from_array(PRICES, chunks)), EXPECTED[call])


def test_options_and_other_shapes():
    descending = stable_order(PRICES, descending=True)
    check(sid.argsort(da.from_array(PRICES.T, (700, 5)), 0, descending=True), descending.T)
    check(sid.sort(da.from_array(PRICES[0], 700)), EXPECTED["sort"][0])
    check(sid.sort(PRICES), EXPECTED["sort"])
    check(sid.sort(da.from_array(PRICES[:0], (1, 700))), PRICES[:0])
    check(sid.sort(da.from_array(np.array([["b", "ab"]]), 1)), np.array([["ab", "b"]]))
    cube = PRICES.reshape(4, 6, -1)
    check(
        sid.rank(da.from_array(cube, (2, 4, 1000)), -2, ties="dense", descending=True),
        si.rank(cube, -2, ties="dense", descending=True),
    )


def test_masked_items_are_absent():
    values = da.ma.masked_equal(da.from_array(np.array([[3, 0, 1], [0, 5, 4]]), 2), 0)
    assert sid.sort(values).compute().tolist() == [[1, 3, None], [4, 5, None]]
    check(sid.rank(values), np.array([[2, np.nan, 1], [np.nan, 2, 1]]))


def test_rounds_of_unknown_count():
    values = da.from_array(PRICES, (5, 700))
    kept = values[da.arange(24, chunks=5) % 2 == 0]
    np.testing.assert_array_equal(sid.sort(kept).compute(), EXPECTED["sort"][::2])


def test_rechunking_keeps_the_rounds_unless_chunks_grow_too_large():
    values = da.from_array(PRICES, (12, 500))
    assert sid.sort(values).chunks == ((12, 12), (3000,))
    with dask.config.set({"array.chunk-size": 4 * PRICES[0].nbytes}):
        result = sid.sort(values)
    assert result.chunksize == (4, 3000)
    check(result, EXPECTED["sort"])


def test_each_chunk_learns_for_itself(reports):
    sid.argsort(da.from_array(PRICES, (12, -1))).compute()
    assert [(report.rounds, report.strategy) for _, report in reports] == [(12, "window")] * 2
    reports.clear()
    sid.map_delaunay(id, da.from_array(FRAMES, (12, -1, -1))).compute()
    assert [report.strategy for _, report in reports if report.rounds == 12] == ["repair"] * 2


@pytest.mark.parametrize("each_round", [False, True])
def test_sources_reach_the_model(reports, each_round):
    """The items are shuffled, so the models are of use only through the ids."""
    rng = np.random.default_rng(0)

    def shuffled(stack):
        ids = np.indices(stack.shape[:2])[1]
        ids = rng.permuted(ids, axis=1) if each_round else rng.permutation(ids[0])
        return stack[np.arange(len(stack))[:, None], ids], da.from_array(ids, 7)

    values, ids = shuffled(PRICES)
    model = frozen(si.Sorter(), PRICES)
    check(sid.argsort(da.from_array(values, 6), sources=ids, model=model), stable_order(values))
    frames, ids = shuffled(FRAMES)
    model = frozen(si.Triangulator(), FRAMES)
    sid.map_delaunay(id, da.from_array(frames, (6, 100, 2)), sources=ids, model=model).compute()
    assert {report.strategy for _, report in reports} == {"window", "repair"}


@pytest.mark.parametrize("chunks", [(5, -1, -1), (12, 100, 1), ((10, 0, 14), -1, -1)])
def test_map_delaunay(chunks):
    frames = da.from_array(FRAMES, chunks)
    check_meshes(sid.map_delaunay(lambda mesh: mesh, frames).compute())
    counts = np.array([mesh.nsimplex for mesh in si.delaunay(FRAMES)])
    check(sid.map_delaunay(lambda mesh: mesh.nsimplex, frames, dtype=np.uint16), np.uint16(counts))
    check(sid.map_delaunay(lambda mesh: mesh.points, frames, dtype=float, shape=(300, 2)), FRAMES)


def test_results_of_any_length_are_objects():
    hulls = sid.map_delaunay(lambda mesh: sorted(mesh.hull), FRAMES).compute()
    assert hulls.tolist() == [sorted(mesh.hull) for mesh in si.delaunay(FRAMES)]


def test_nothing_is_computed_until_asked():
    def fail(_):
        raise ZeroDivisionError

    values = da.from_array(PRICES, 6).map_blocks(fail, meta=PRICES[:0, :0])
    for lazy in sid.rank(values), sid.map_delaunay(fail, FRAMES):
        with pytest.raises(ZeroDivisionError):
            lazy.compute()


UNKNOWN_FRAMES = da.from_array(FRAMES)[da.ones(24, dtype=bool)]


@pytest.mark.parametrize(
    ("error", "message", "call"),
    [
        (ValueError, "live.*freeze", lambda: sid.sort(PRICES, model=si.Sorter())),
        (ValueError, "live", lambda: sid.map_delaunay(id, FRAMES, model=si.Triangulator())),
        (TypeError, "a Sorter, not Tri", lambda: sid.rank(PRICES, model=si.Triangulator())),
        (TypeError, "a Triangulator, not str", lambda: sid.map_delaunay(id, FRAMES, model="x")),
        (TypeError, "complex128", lambda: sid.sort(PRICES * 1j)),
        (TypeError, "complex128", lambda: sid.map_delaunay(id, FRAMES * 1j)),
        (np.exceptions.AxisError, "axis 2", lambda: sid.sort(PRICES, 2)),
        (ValueError, "ties must be", lambda: sid.rank(PRICES, ties="last")),
        (TypeError, "sources must be integers", lambda: sid.sort(PRICES, sources=PRICES)),
        (ValueError, r"sources must.*not \(2,\)", lambda: sid.sort(PRICES, sources=[1, 2])),
        (TypeError, "func must be callable", lambda: sid.map_delaunay(FRAMES, id)),
        (ValueError, r"not \(300, 2\)", lambda: sid.map_delaunay(id, FRAMES[0])),
        (ValueError, "compute_chunk_sizes", lambda: sid.map_delaunay(id, UNKNOWN_FRAMES)),
        (TypeError, "with its width", lambda: sid.map_delaunay(str, FRAMES, dtype=str)),
    ],
)
def test_bad_arguments_are_refused_at_once(error, message, call):
    with pytest.raises(error, match=message):
        call()


def test_an_error_names_the_frame_of_the_whole_stack():
    frames, ids = FRAMES.copy(), np.indices(FRAMES.shape[:2])[1]
    frames[13, 4] = np.inf
    with pytest.raises(ValueError, match="frame 13, row 4"):
        sid.map_delaunay(id, da.from_array(frames, (5, -1, -1))).compute()
    ids[17, 0] = 1
    with pytest.raises(ValueError, match=r" 17\b"):
        sid.map_delaunay(id, da.from_array(FRAMES, (5, -1, -1)), sources=ids).compute()


@pytest.mark.parametrize(
    ("result", "dtype", "shape"),
    [(0.5, int, ()), (300, np.uint8, ()), ("abc", "U2", ()), (None, float, ()), (0.5, float, (3,))],
)
def test_a_result_is_not_truncated_or_broadcast(result, dtype, shape):
    with pytest.raises(ValueError, match=r"frames\[0\], which does not fit"):
        sid.map_delaunay(lambda mesh: result, FRAMES, dtype=dtype, shape=shape).compute()


def test_without_dask_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "dask.array", None)
    with pytest.raises(ImportError, match=r"selfimprove\[dask\]"):
        sid.sort(PRICES)


def is_running(nanny):
    return nanny.process is not None and nanny.process.status.name == "running"


@pytest.fixture(scope="module")
def cluster():
    if sys.platform == "win32":
        pytest.skip("under Wine, a cluster of Dask's never finishes starting")
    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=2,
            processes=True,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},  # its status page
        ) as workers,
        distributed.Client(workers, set_as_default=False) as client,
    ):
        yield client
        # Dask fails to close a worker that it is still starting again.
        deadline, nannies = time.monotonic() + 120, workers.workers.values()
        while time.monotonic() < deadline and not all(map(is_running, nannies)):
            time.sleep(0.1)


@pytest.fixture
def client(cluster):
    """Give a client of two worker processes, which computes all that the test asks for."""
    cluster.wait_for_workers(2, timeout=120)
    with dask.config.set(scheduler=cluster):
        yield cluster


# What the workers run is defined inside the tests, so that it travels without this module.


def test_on_a_cluster(client):
    for call, expected in EXPECTED.items():
        check(getattr(sid, call)(da.from_array(PRICES, (6, 1000))), expected)
    frames = da.from_array(FRAMES, (3, 200, 2))
    meshes, pids = zip(*sid.map_delaunay(lambda m: (m, os.getpid()), frames).compute(), strict=True)
    check_meshes(meshes)
    assert set(pids) <= set(client.run(os.getpid).values())


def test_cells_on_a_cluster(client):
    options = {"within": [(0, 0), (17, 0), (9, 17)], "ridges": True, "polygons": True}
    lazy = sid.voronoi(da.from_array(FRAMES, (6, -1, -1)), **options)
    expected = si.voronoi(FRAMES, **options)
    check_same_cells(client.compute(lazy).result(), expected)
    check(client.persist(lazy).bond_order(), expected.bond_order())


@pytest.mark.parametrize("kind", [si.Sorter, si.Triangulator])
def test_a_frozen_model_is_loaded_once_by_each_worker(client, kind):
    name, stack = ("argsort", PRICES) if kind is si.Sorter else ("delaunay", FRAMES)

    def start_watching(dask_worker):
        from unittest.mock import patch

        from selfimprove._native.loader import library

        solve = getattr(kind, name)
        patches = (
            patch.object(library(), "si_load_bytes", wraps=library().si_load_bytes),
            patch.object(kind, name, autospec=True, side_effect=solve),
        )
        dask_worker.watch = patches, [each.start() for each in patches]

    def stop_watching(dask_worker):
        patches, (loads, solves) = dask_worker.watch
        for each in patches:
            each.stop()
        reports = [call.args[0].report() for call in solves.call_args_list]
        return loads.call_count, len(reports), {(each.phase, each.strategy) for each in reports}

    # Each worker holds half of the twelve chunks, so that both get work.
    halves = zip(np.split(stack, 2), client.nthreads(), strict=True)
    parts = [
        da.from_delayed(client.scatter(chunk, workers=worker), chunk.shape, chunk.dtype)
        for half, worker in halves
        for chunk in np.split(half, 6)
    ]
    model = frozen(kind(threads=1), stack)
    client.run(start_watching)
    if kind is si.Sorter:
        check(sid.argsort(da.concatenate(parts), model=model), EXPECTED["argsort"])
    else:
        meshes = sid.map_delaunay(lambda mesh: mesh, da.concatenate(parts), model=model).compute()
    loads, solves, uses = zip(*client.run(stop_watching).values(), strict=True)
    assert loads == (1, 1)
    assert sum(solves) >= 12
    assert uses == ({("frozen", "window" if kind is si.Sorter else "repair")},) * 2
    if kind is si.Triangulator:
        check_meshes(meshes)


def test_a_worker_killed_mid_run_loses_nothing(client, tmp_path):
    victim = tmp_path / "victim"

    def die_once(mesh):
        if np.array_equal(mesh.points, FRAMES[13], equal_nan=True) and not victim.exists():
            victim.write_text(str(os.getpid()))
            os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))
        return mesh

    workers = set(client.run(os.getpid).values())
    values, frames = da.from_array(PRICES, (2, 1000)), da.from_array(FRAMES, (3, -1, -1))
    meshes, order, ranks = dask.compute(
        sid.map_delaunay(die_once, frames, model=frozen(si.Triangulator(), FRAMES)),
        sid.argsort(values, model=frozen(si.Sorter(), PRICES)),
        sid.rank(values),
    )
    assert int(victim.read_text()) in workers - set(client.run(os.getpid).values())
    check_meshes(meshes)
    np.testing.assert_array_equal(order, EXPECTED["argsort"])
    np.testing.assert_array_equal(ranks, EXPECTED["rank"])
