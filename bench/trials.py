"""Races of `auto` against `general`, the floor and the peers, with our answers checked."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import islice, repeat
from typing import Any

from .jobs import Job
from .timing import FEWEST_LAPS, Contender, Race, chilled, timed
from .validator import Array
from .workloads import Workload

TRAINING_ROUNDS = 12


class Trial(Race):
    """One model, new and live at the start, solves instance after instance."""

    def __init__(
        self,
        job: Job,
        instances: Iterator[Array],
        *,
        peers: bool = True,
        threads: int = 1,
        every_round: bool = False,
        cold: bool = False,
    ) -> None:
        self.job = job
        self.threads = threads
        self.model = job.model(threads=threads)
        self.strategies: list[str] = []
        ours = {
            "auto": Contender(self.solve),
            "general": Contender(job.solver(job.model(method="general", threads=threads))),
            "floor": job.floor,
        }
        self.peers = job.peers if peers else {}
        everyone = {**ours, **self.peers}
        if cold:
            everyone = {name: chilled(contender) for name, contender in everyone.items()}
        super().__init__(everyone, instances, every_round=every_round)

    def solve(self, instance: Array) -> Any:
        """Make the call that is timed as `auto`."""
        return self.job.solver(self.model)(instance)

    def judge(self, instance: Array, answers: Mapping[str, Any]) -> None:
        """Note the strategy, and check the answers when that is due."""
        if "auto" in answers:
            self.strategies.append(self.model.report().strategy)
            # The last lap that everyone is sure to run, as a check costs more than a lap.
            if len(self.strategies) == FEWEST_LAPS:
                self.job.check(instance, answers["auto"], answers["general"])

    @property
    def strategy(self) -> str:
        """The strategy of most laps."""
        return Counter(self.strategies).most_common(1)[0][0]

    @property
    def fastest_peer(self) -> str:
        """The name of the peer with the least time."""
        return min(self.peers, key=self.seconds)

    def gain(self, rival: str) -> float:
        """Return how many times as fast as a rival `auto` is."""
        return self.ratio(rival, "auto")


class TrainedTrial(Trial):
    """The model trains first, and is then frozen unless the workload drifts."""

    def __init__(
        self,
        job: Job,
        workload: Workload,
        n: int,
        seed: int,
        rounds: int = TRAINING_ROUNDS,
        **options: Any,
    ) -> None:
        instances = workload.stream(n, seed)
        super().__init__(job, instances, **options)
        history = islice(instances, rounds)
        self.training = sum(timed(self.model.train_add, instance)[1] for instance in history)
        if not workload.drifts:
            self.training += timed(self.model.freeze)[1]

    @property
    def break_even(self) -> float:
        """The rounds after which the time saved over `general` has paid for the training."""
        saving = self.seconds("general") - self.seconds("auto")
        return (
            math.ceil(self.training / saving)
            if saving > 0 and self.strategy != "general"
            else math.inf
        )


class StackTrial(Trial):
    """Each lap, a new model solves a whole stack in one call."""

    def __init__(self, job: Job, stack: Array, **options: Any) -> None:
        super().__init__(job, repeat(stack), **options)

    def solve(self, instance: Array) -> Any:
        """Make a model, and solve the stack with it."""
        self.model = self.job.model(threads=self.threads)
        return super().solve(instance)
