"""Time contenders side by side, so that a noisy machine slows them all alike."""

import random
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from operator import truediv
from statistics import median
from time import perf_counter
from typing import Any

import numpy as np

from .validator import Array

# Every contender runs this many laps, so that a median can discard the first, cold one.
FEWEST_LAPS = 3
# After that, a contender that has used this many seconds sits out, so that a slow peer costs
# little.
TIME_BUDGET = 1.2
# A call of fewer seconds than this depends on what its predecessor left in the caches.
BRIEF = 0.05
COLD_BYTES = 64 << 20


@dataclass(frozen=True)
class Contender:
    """A call to time, and an untimed step that prepares an instance for it."""

    call: Callable[[Any], Any]
    prepare: Callable[[Array], Any] = lambda instance: instance


def chilled(contender: Contender) -> Contender:
    """Empty the caches before each call, as the other work of a user's loop does."""
    elsewhere = np.zeros(COLD_BYTES, np.uint8)

    def prepare(instance: Array) -> Any:
        prepared = contender.prepare(instance)
        np.add(elsewhere, 1, out=elsewhere)
        return prepared

    return Contender(contender.call, prepare)


def timed(call: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
    """Return the result of a call, and the seconds that it took."""
    start = perf_counter()
    result = call(*arguments)
    return result, perf_counter() - start


class Race:
    """Each lap gives one new instance to all contenders, in a new order.

    A race samples the steady state: a brief call follows an untimed one on another instance, and
    slow contenders rest. With `every_round`, everyone is timed on every instance instead.
    """

    def __init__(
        self,
        contenders: Mapping[str, Contender],
        instances: Iterator[Array],
        *,
        every_round: bool = False,
    ) -> None:
        self.times: dict[str, list[float]] = {name: [] for name in contenders}
        self._contenders = contenders
        self._instances = instances
        self._every_round = every_round
        self._shuffle = random.Random(0).shuffle

    def lap(self) -> None:
        """Time one more call of each contender that is not resting."""
        if not (running := [name for name in self.times if not self._rests(name)]):
            return
        self._shuffle(running)
        brief = [name for name in running if self._is_brief(name)]
        warm_up = next(self._instances) if brief else None
        instance, answers = next(self._instances), {}
        for name in running:
            contender = self._contenders[name]
            if warm_up is not None and name in brief:
                contender.call(contender.prepare(warm_up))
            answers[name], seconds = timed(contender.call, contender.prepare(instance))
            self.times[name].append(seconds)
        self.judge(instance, answers)

    def judge(self, instance: Array, answers: Mapping[str, Any]) -> None:
        """Look at the answers of a lap. A plain race does not check them."""

    def seconds(self, name: str) -> float:
        """Return the median time of a contender."""
        return median(self.times[name])

    def ratio(self, name: str, other: str) -> float:
        """Return the median of one time over another, lap by lap, while neither rested."""
        return median(map(truediv, self.times[name], self.times[other]))

    def _rests(self, name: str) -> bool:
        times = self.times[name]
        return not self._every_round and len(times) >= FEWEST_LAPS and sum(times) > TIME_BUDGET

    def _is_brief(self, name: str) -> bool:
        return not self._every_round and min(self.times[name], default=BRIEF) < BRIEF


def run(laps: int, *races: Race) -> None:
    """Interleave the laps of races that are to be compared."""
    for _ in range(laps):
        for race in races:
            race.lap()
