"""What the sections share."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from .. import datasets
from ..jobs import Job
from ..tables import Row, Table
from ..timing import run
from ..trials import TRAINING_ROUNDS, StackTrial, TrainedTrial, Trial

TRAINED = (
    f"Times are ns an item, after {TRAINING_ROUNDS} rounds of training. The model is frozen, unless"
    " the sources wander. Break-even is the rounds whose saving over general repays the training."
)


@dataclass(frozen=True)
class Settings:
    """The command line's choices. All sizes follow `size`, whose default the targets assume."""

    size: int = 100_000
    laps: int = 11
    seed: int = 0


Section = Callable[[Settings], Iterable[Table]]


def measure(job: Job, workload: str, n: int, settings: Settings, **options: Any) -> TrainedTrial:
    """Train on a workload, and run the trial."""
    trial = TrainedTrial(job, job.workloads[workload], n, settings.seed, **options)
    run(settings.laps, trial)
    return trial


def per_item(trial: Trial, items: int) -> Row:
    """Return the strategy, and everyone's nanoseconds an item."""
    return {
        "strategy": trial.strategy,
        **{name: trial.seconds(name) / items * 1e9 for name in trial.times},
    }


def trained_row(workload: str, trial: TrainedTrial, n: int, gains: Row) -> Row:
    """Return the gains, the times, and what the training cost."""
    training = {"training, ms": trial.training * 1e3, "break-even": trial.break_even}
    return {"workload": workload, **gains, **per_item(trial, n), **training}


def real_table(
    title: str, job: Job, pattern: str, gains: Callable[[str, Trial], Row], settings: Settings
) -> Table:
    """Solve each real stack in one call, by a new model."""
    rows = []
    for path in datasets.find(pattern):
        stack = datasets.load(path)
        run(settings.laps, trial := StackTrial(job, stack))
        rows.append(
            {
                "stack": path.stem,
                "shape": "{:,} × {:,}".format(*stack.shape),
                **gains(path.stem, trial),
                **per_item(trial, math.prod(stack.shape[:2])),
            }
        )
    if not rows:
        return Table(title, f"Skipped: {datasets.VARIABLE} is not set.", rows)
    return Table(title, "Times are ns an item, learning included.", rows)
