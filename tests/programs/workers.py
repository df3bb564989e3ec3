"""Uses trained models in the workers of a pool, after the parent has used the library.

Run it with a start method of multiprocessing, or "joblib:" and a backend.
"""

import multiprocessing
import sys

import joblib
import numpy as np

import selfimprove as si

INHERITED = []


def draw(seed, rounds):
    """Return values and points from fixed sources, enough for a call to use several threads."""
    fixed, noise = np.random.default_rng(0), np.random.default_rng(seed)
    values = noise.normal(fixed.permutation(30_000), 2, (rounds, 30_000))
    return values, noise.normal(fixed.uniform(0, 100, (10_000, 2)), 0.01, (rounds, 10_000, 2))


def work(seed, models):
    sorter, triangulator = models or INHERITED
    values, frames = draw(seed, 8)
    assert sorter.report().rounds >= 12
    assert np.array_equal(sorter.argsort(values[0]), np.argsort(values[0], kind="stable"))
    first = triangulator.delaunay(frames[0])
    strategies = sorter.report().strategy, triangulator.report().strategy
    for _ in range(6):  # New models make garbage, so Go collects and starts goroutines.
        assert np.array_equal(si.sort(values, threads=3), np.sort(values))
    assert si.delaunay(frames, threads=3)[0].hull.tolist() == first.hull.tolist()
    return strategies


def main(how):
    values, frames = draw(1, 12)
    models = si.Sorter(threads=3), si.Triangulator(threads=3)
    models[0].train_add(values)
    models[1].train_add(frames)
    models[1].freeze()
    INHERITED.extend(models)
    forks = multiprocessing.get_start_method() == "fork"
    inherits = how in ("fork", "joblib:threading") or (how == "joblib:multiprocessing" and forks)
    tasks = [(seed, None if inherits and seed % 2 else models) for seed in range(2, 6)]
    if how.startswith("joblib:"):
        parallel = joblib.Parallel(2, backend=how.removeprefix("joblib:"), timeout=100)
        results = parallel(joblib.delayed(work)(*task) for task in tasks)
    else:
        with multiprocessing.get_context(how).Pool(2) as pool:
            results = pool.starmap_async(work, tasks, chunksize=1).get(timeout=100)
    print(*{*results, work(6, models)})


if __name__ == "__main__":
    main(sys.argv[1])
