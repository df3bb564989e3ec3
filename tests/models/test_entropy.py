"""The options and the report of the method `entropy`."""

from dataclasses import astuple

import numpy as np
import pytest

import selfimprove as si
from bench.jobs import ARGSORT, DELAUNAY
from support import check_sorter

N = 1000
each_job = pytest.mark.parametrize("job", [ARGSORT, DELAUNAY], ids=lambda job: job.name)


def trained(job, instances, **options):
    model = job.model("entropy", **options)
    while model.report().phase == "training":
        assert model.report().entropy_bits is None
        model.train_add(next(instances))
    return model


@pytest.mark.parametrize(
    ("workload", "bits", "most"), [("two-valued", 1, 3.3), ("steady", 3.1, 4.3), ("iid", 10, 12)]
)
def test_the_report_tells_entropy_and_comparisons(workload, bits, most):
    instances = ARGSORT.workloads[workload].stream(N, seed=0)
    sorter = trained(ARGSORT, instances)
    check_sorter(sorter, np.stack([next(instances) for _ in range(3)]))
    report = sorter.report()
    assert (report.strategy, report.epsilon) == ("entropy", 0.25)
    assert (report.memory_limited, report.over_budget) == (False, 0)
    assert report.entropy_bits == pytest.approx(bits, abs=0.3)
    assert report.entropy_bits < report.comparisons <= most


@pytest.mark.parametrize("workload", ["still", "crystal", "jitter", "two-valued", "iid"])
def test_a_trained_triangulator_stays_within_its_budget(workload):
    instances = DELAUNAY.workloads[workload].stream(N // 2, seed=0)
    model, frames = trained(DELAUNAY, instances), np.stack([next(instances) for _ in range(3)])
    DELAUNAY.check(frames, model.delaunay(frames), si.delaunay(frames, method="general"))
    report = model.report()
    assert (report.strategy, report.over_budget) == ("entropy", 0)
    assert 0 < report.entropy_bits < report.comparisons


@each_job
@pytest.mark.parametrize("other", ["auto", "general"])
def test_other_methods_report_none_of_it_and_take_none_of_its_options(job, other):
    model = job.model(other)
    job.solver(model)(job.workloads["iid"].stack(3, 50, seed=0))
    assert astuple(model.report())[5:] == (None,) * 5
    for options in {"epsilon": 0.5}, {"memory_limit": 10**6}:
        with pytest.raises(ValueError, match="for the method entropy alone"):
            job.model(other, **options)


@each_job
def test_epsilon_sets_the_training_and_a_memory_limit_lowers_it(job):
    def report(**options):
        return trained(job, job.workloads["two-valued"].stream(N, seed=0), **options).report()

    short, long = report(epsilon=0.1), report(epsilon=np.float32(0.375))
    assert (short.epsilon, long.epsilon) == (0.1, 0.375)
    assert 2 * short.rounds < long.rounds
    limit = 1500 * N
    limited = report(epsilon=1, memory_limit=limit)
    assert limited.memory_limited is True
    assert limited.epsilon < 1
    assert limited.model_bytes <= limit


@each_job
@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        *(({"epsilon": bad}, ValueError, "above 0 and at most 1") for bad in (0, 1.5, np.nan)),
        ({"epsilon": "0.5"}, TypeError, "epsilon must be a number"),
        ({"memory_limit": 0}, ValueError, "memory_limit must be from 1"),
        ({"memory_limit": 1e9}, TypeError, "memory_limit must be an integer"),
    ],
)
def test_bad_options_are_named(job, options, error, message):
    with pytest.raises(error, match=message):
        job.model("entropy", **options)


def test_a_function_learns_along_a_stack():
    stack = ARGSORT.workloads["steady"].stack(100, N, seed=0)
    check_sorter(si, stack, method="entropy")


@each_job
@pytest.mark.parametrize("threads", [1, 2])
def test_comparisons_are_for_each_item_present(job, threads):
    stack = job.workloads["iid"].stack(70, N // 2, seed=0)
    padded = np.concatenate([stack, np.full_like(stack, np.nan)], axis=1)
    model = job.model("entropy", threads=threads)
    model.train_add(stack[:12])
    model.freeze()
    job.solver(model)(stack)
    whole = model.report().comparisons
    job.solver(model)(padded)
    assert model.report().comparisons == whole
