"""A model of `auto` learns by itself, and stays on its learned path while the sources change."""

from dataclasses import dataclass
from itertools import islice

import numpy as np
import pytest

from bench.jobs import ARGSORT, DELAUNAY, Job
from bench.workloads import POINTS, VALUES, Workload
from support import frozen

# The rounds that a model gets to settle in, and the rounds for which it is then watched.
SETTLING, WATCHED = 12, 10


@dataclass(frozen=True)
class Kind:
    job: Job
    n: int
    calm: Workload
    best: str  # The strategy for calm data.

    def new(self, threads=1):
        """Return a model whose strategies do not depend on the machine's cores."""
        return self.job.model(threads=threads)

    def stream(self, seed=0):
        return self.calm.stream(self.n, seed)

    def solve(self, model, instances, rounds, by_id=False):
        """Check some rounds, and return their strategies. `by_id` takes (instance, ids) pairs."""
        strategies = []
        for item in islice(instances, rounds):
            instance, ids = item if by_id else (item, None)
            self.job.check(instance, self.job.solver(model)(instance, sources=ids))
            strategies.append(model.report().strategy)
        return strategies

    def settled(self, instances):
        model = self.new()
        model.train_add(np.stack(list(islice(instances, SETTLING))))
        return model


KINDS = {
    "sorter": Kind(ARGSORT, 12_000, VALUES["steady"], "window"),
    "triangulator": Kind(DELAUNAY, 1000, POINTS["still"], "repair"),
}


@pytest.fixture(params=KINDS)
def kind(request):
    return KINDS[request.param]


def test_a_live_model_starts_to_use_what_it_learns(kind):
    model, instances = kind.new(), kind.stream()
    assert model.report().phase == "training"
    assert kind.solve(model, instances, SETTLING)[0] == "general"
    assert kind.solve(model, instances, WATCHED) == [kind.best] * WATCHED
    report = model.report()
    assert (report.phase, report.rounds, report.sources) == ("limiting", SETTLING + WATCHED, kind.n)


@pytest.mark.parametrize("threads", [1, 2])
def test_a_stack_is_learned_as_it_is_solved(kind, threads):
    model, stack = kind.new(threads), kind.calm.stack(4 * SETTLING, kind.n, seed=0)
    assert kind.solve(model, [stack[:-1], stack[-1]], 2) == [kind.best] * 2


def test_a_frozen_model_learns_nothing_from_other_data(kind):
    instances = kind.stream()
    model = frozen(kind.new(), islice(instances, SETTLING))
    before = model.report()
    assert kind.best not in kind.solve(model, kind.stream(seed=1), SETTLING)
    assert kind.solve(model, instances, WATCHED) == [kind.best] * WATCHED
    after = model.report()
    assert (after.phase, after.rounds, after.model_bytes) == (
        "frozen",
        SETTLING,
        before.model_bytes,
    )


def test_a_live_model_follows_drift(kind):
    instances = kind.job.workloads["drifting"].stream(kind.n, seed=0)
    model = kind.settled(instances)
    for _ in range(WATCHED):
        model.train_add(np.stack(list(islice(instances, 100))))
        assert kind.solve(model, instances, 3) == [kind.best] * 3


def test_a_live_model_recovers_after_an_abrupt_change(kind):
    model, changed = kind.settled(kind.stream()), kind.stream(seed=1)
    assert kind.solve(model, changed, SETTLING)[0] != kind.best
    assert kind.solve(model, changed, WATCHED) == [kind.best] * WATCHED


def test_a_live_model_notices_when_noise_turns_learnable(kind):
    model, instances = kind.new(), kind.stream()
    model.train_add(kind.job.workloads["iid"].stack(300, kind.n, seed=1))
    assert model.report().strategy != kind.best
    model.train_add(np.stack(list(islice(instances, 100))))  # Failed attempts are retried rarely.
    assert kind.solve(model, instances, WATCHED) == [kind.best] * WATCHED


def without(instance, missing):
    instance[missing] = np.nan
    return instance


def test_absent_and_returning_sources_stay_on_the_learned_path(kind):
    rng, instances = np.random.default_rng(1), kind.stream()
    model = kind.settled(instances)
    flickering = (without(instance, rng.random(kind.n) < 0.01) for instance in instances)
    long_gone = (without(instance, slice(0, None, 50)) for instance in instances)
    for feed in flickering, long_gone, instances:
        assert kind.solve(model, feed, WATCHED) == [kind.best] * WATCHED


def test_new_and_missing_last_sources_stay_on_the_learned_path(kind):
    instances, step = kind.stream(), kind.n // 100
    growing = range(kind.n - WATCHED * step, kind.n + 1, step)
    model = kind.settled(instance[: growing[0]] for instance in instances)
    lengths = [*growing, *reversed(growing)]
    assert set(kind.solve(model, (next(instances)[:n] for n in lengths), len(lengths))) == {
        kind.best
    }
    assert model.report().sources == kind.n


def test_ids_keep_shuffled_and_changing_sources_on_the_learned_path(kind):
    rng = np.random.default_rng(1)
    ids = rng.choice(2**62, kind.n, replace=False) - 2**61

    def shuffled(instance):
        present = rng.permutation(kind.n)[: kind.n - rng.integers(kind.n // 100)]
        return instance[present], ids[present]

    model, feed = kind.new(), map(shuffled, kind.stream())
    kind.solve(model, feed, SETTLING, by_id=True)
    assert kind.solve(model, feed, WATCHED, by_id=True) == [kind.best] * WATCHED
    assert kind.best not in kind.solve(kind.new(), (instance for instance, _ in feed), WATCHED)


def test_the_model_does_not_grow_with_the_rounds(kind):
    instances, sizes = kind.stream(), []
    model = kind.settled(instances)
    for rounds in 50, 500:
        model.train_add(np.stack(list(islice(instances, rounds))))
        sizes.append(model.report().model_bytes)
    assert 0 < sizes[1] <= 1.1 * sizes[0]


def test_a_fixed_network_with_many_absent_is_solved_without_learning():
    rng, kind = np.random.default_rng(1), KINDS["triangulator"]
    network = next(kind.stream())
    frames = (without(network.copy(), rng.random(kind.n) < 0.5) for _ in range(SETTLING + WATCHED))
    strategies = kind.solve(kind.new(), frames, SETTLING + WATCHED)
    assert set(strategies) == {"general"}
