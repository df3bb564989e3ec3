"""On seeded random feeds, method, model and thread count never change an answer."""

import numpy as np
import pytest

import selfimprove as si
from bench.checks import check_delaunay, same_triangles
from bench.workloads import POINTS, VALUES
from support import check_sorter, frozen

SEEDS = range(24)
STEPS = 10


def pick(rng, options):
    return list(options)[rng.integers(len(options))]


def disturbed(stack, rng):
    """Return a stack after any number of the things that happen to real data."""
    rounds, n = stack.shape[:2]
    stack = stack.copy()
    some = rng.random((rounds, n)) < pick(rng, [0.002, 0.05, 0.5])
    if rng.random() < 0.3:  # Sources jump onto others.
        stack[some] = np.roll(stack, 1, axis=1)[some]
    if rng.random() < 0.3:  # Coarse readings give ties, duplicates and cocircular points.
        stack = np.round(stack / pick(rng, [0.25, 1, 4]))
    if rng.random() < 0.3:
        stack[np.roll(some, 2, axis=1)] = np.nan
    if rng.random() < 0.15:
        stack *= pick(rng, [-1, 1e-3, 1e3])
    return stack[:, : rng.integers(n + 1)] if rng.random() < 0.15 else stack


def feed(workloads, largest, model, rng):
    """Yield disturbed stacks and their source ids, if any. The model may freeze on the way."""
    n = int(largest ** rng.uniform(0.3, 1))
    ids = rng.choice(2**62, n, replace=False) - 2**61 if rng.random() < 0.3 else None
    freezes_at = rng.integers(2 * STEPS)
    for step in range(STEPS):
        if step == 0 or rng.random() < 0.15:
            stream = pick(rng, workloads.values()).draw(n, rng)
        if step == freezes_at:
            model.freeze()
        stack = disturbed(np.stack([next(stream) for _ in range(rng.integers(1, 5))]), rng)
        order = rng.permutation(stack.shape[1])
        yield (stack, None) if ids is None else (stack[:, order], ids[order])


@pytest.mark.parametrize("seed", SEEDS)
def test_any_feed_of_values(seed, method):
    rng = np.random.default_rng(seed)
    dtype = np.dtype(
        pick(rng, ["float64", "float32", "int64", "int32", "uint16", "datetime64[ms]"])
    )
    sorter = si.Sorter(method=method, threads=pick(rng, [1, 2, 3]), seed=seed)
    for stack, sources in feed(VALUES, 20_000, sorter, rng):
        numbers = (
            stack if dtype.kind == "f" else np.nan_to_num(stack, nan=-(2.0**63)).astype(np.int64)
        )
        check_sorter(sorter, numbers.astype(dtype), descending=rng.random() < 0.3, sources=sources)


@pytest.mark.parametrize("seed", SEEDS)
def test_any_feed_of_points(seed, method):
    rng = np.random.default_rng(seed)
    model = si.Triangulator(method=method, threads=pick(rng, [1, 2, 3]), seed=seed)
    for frames, sources in feed(POINTS, 1000, model, rng):
        check_delaunay(
            frames, model.delaunay(frames, sources=sources), si.delaunay(frames, method="general")
        )


@pytest.mark.parametrize("threads", [1, 2, 5])
@pytest.mark.parametrize("workload", VALUES)
def test_threads_share_a_stack_of_values(workload, threads, method):
    check_sorter(
        si.Sorter(method=method, threads=threads), VALUES[workload].stack(23, 8000, seed=1)
    )


@pytest.mark.parametrize("workload", POINTS)
def test_threads_share_a_stack_of_frames(workload, method):
    frames = POINTS[workload].stack(23, 1500, seed=1)
    answers = [si.delaunay(frames, method=method, threads=threads) for threads in (5, 2, 1)]
    check_delaunay(frames, *answers, si.delaunay(frames, method="general", threads=1))


def test_threads_share_one_large_instance_of_values(method, expect_strategy):
    *history, values = VALUES["steady"].stack(6, 300_001, seed=2)
    sorter = frozen(si.Sorter(method=method, threads=3), history)
    check_sorter(sorter, values)
    expect_strategy(sorter, "window")


def test_threads_share_one_large_frame(method, expect_strategy):
    *history, points = POINTS["still"].stack(3, 70_001, seed=2)
    model = frozen(si.Triangulator(method=method, threads=3), history)
    assert same_triangles(model.delaunay(points), si.delaunay(points, method="general", threads=1))
    expect_strategy(model, "repair")


@pytest.mark.parametrize("workload", ["jitter", "two-valued"])
def test_a_run_repeats_to_the_order_of_its_triangles(workload, method):
    def run():
        model = si.Triangulator(method=method, threads=1, seed=7)
        frames = POINTS[workload].stack(12, 1000, seed=3)
        return [(model.delaunay(frame).simplices.tobytes(), model.report()) for frame in frames]

    assert run() == run()
