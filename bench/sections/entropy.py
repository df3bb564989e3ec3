"""The paper's algorithms, trained in full, beside a peer and beside `auto`."""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

from ..jobs import ARGSORT, DELAUNAY, Job
from ..tables import Row, Table, at_least, at_most, times
from ..timing import Contender, Race, run, timed
from ..trials import TRAINING_ROUNDS
from ..validator import Array
from ..workloads import POINTS, STRINGS, VALUES, Workload
from .common import Settings

OVER_STABLE_ARGSORT = 3
OVER_SCIPY = 1
MOST_BYTES_A_POINT = 4000

NOTE = (
    "Times are ns an item. *entropy* has trained to its end at the default ε, and *auto* for"
    f" {TRAINING_ROUNDS} rounds. Both are frozen."
)


class EntropyTrial(Race):
    """A trained model of each learning method, and one peer. The first answers are checked."""

    def __init__(self, job: Job, workload: Workload, peer: str, settings: Settings) -> None:
        self.job, self.n = job, settings.size
        instances = workload.stream(self.n, settings.seed)
        self.model, auto = job.model("entropy", threads=1), job.model(threads=1)
        self.training = 0.0
        while self.model.report().phase == "training":
            self.training += timed(self.model.train_add, next(instances))[1]
        for instance in islice(instances, TRAINING_ROUNDS):
            auto.train_add(instance)
        self.model.freeze()
        auto.freeze()
        ours = {"entropy": Contender(job.solver(self.model)), "auto": Contender(job.solver(auto))}
        super().__init__({**ours, peer: job.peers[peer]}, instances)
        run(settings.laps, self)

    def judge(self, instance: Array, answers: Mapping[str, Any]) -> None:
        """Check the first lap."""
        if len(self.times["entropy"]) == 1:
            self.job.check(instance, answers["entropy"], answers["auto"])

    def gain(self, rival: str) -> float:
        """Return how many times as fast as a rival `entropy` is."""
        return self.ratio(rival, "entropy")

    @property
    def bytes_a_source(self) -> float:
        """The size of the model."""
        return self.model.report().model_bytes / self.n

    def figures(self) -> Row:
        """Return the cells that have no target."""
        report = self.model.report()
        return {
            "vs auto": times(self.gain("auto")),
            "strategy": report.strategy,
            "comparisons an item": report.comparisons,
            "entropy, bits": report.entropy_bits,
            **{name: self.seconds(name) / self.n * 1e9 for name in self.times},
            "training rounds": report.rounds,
            "training, s": self.training,
        }


def sorting(settings: Settings) -> Iterator[Table]:
    """The paper's sorter on strings and on float64, beside NumPy's stable argsort."""
    rows, peer = [], "stable np.argsort"
    for name, workload in {**STRINGS, "steady float64": VALUES["steady"]}.items():
        trial = EntropyTrial(ARGSORT, workload, peer, settings)
        rows.append(
            {
                "workload": name,
                "vs stable": at_least(trial.gain(peer), OVER_STABLE_ARGSORT),
                "model, bytes a source": trial.bytes_a_source,
                **trial.figures(),
            }
        )
    note = f"{NOTE} The strings share their first 52 characters of 64; auto learns nothing of them."
    yield Table(f"Argsort by entropy, n = {settings.size:,}", note, rows)


def delaunay(settings: Settings) -> Iterator[Table]:
    """The paper's triangulator, beside SciPy."""
    rows = []
    for name in "jitter", "two-valued":
        trial = EntropyTrial(DELAUNAY, POINTS[name], "scipy", settings)
        rows.append(
            {
                "workload": name,
                "vs scipy": at_least(trial.gain("scipy"), OVER_SCIPY),
                "model, bytes a source": at_most(trial.bytes_a_source, MOST_BYTES_A_POINT, ""),
                **trial.figures(),
            }
        )
    note = (
        f"{NOTE} Its comparisons are geometric predicates."
        " Those of *two-valued* more than double with any noise."
    )
    yield Table(f"Delaunay by entropy, n = {settings.size:,}", note, rows)
