"""How soon learning pays for itself."""

import math
from collections.abc import Iterator

import numpy as np

from ..jobs import ARGSORT, DELAUNAY
from ..tables import Table, at_most, times
from ..timing import run
from ..trials import TRAINING_ROUNDS, Trial
from .common import Settings, measure

# A job, a workload, the rounds for a live model to run, and the most that break-even may take.
CASES = [
    (ARGSORT, "steady", 200, 100),
    (ARGSORT, "drifting", 200, None),
    (ARGSORT, "iid", 200, None),
    (DELAUNAY, "still", 40, 20),
    (DELAUNAY, "drifting", 40, None),
    (DELAUNAY, "iid", 40, None),
]


def _leads_from(trial: Trial) -> float:
    """Return the round from which `auto` stays ahead of `general` in total time."""
    behind = np.cumsum(trial.times["auto"]) >= np.cumsum(trial.times["general"])
    if behind[-1] or trial.strategy == "general":
        return math.inf
    return int(np.flatnonzero(behind).max(initial=-1)) + 2


def learning(settings: Settings) -> Iterator[Table]:
    """Break-even rounds, for a model that trains first and for a live one."""
    n, rows = settings.size, []
    for job, workload, rounds, target in CASES:
        trained = measure(job, workload, n, settings, peers=False)
        live = Trial(
            job, job.workloads[workload].stream(n, settings.seed), peers=False, every_round=True
        )
        run(rounds, live)
        break_evens = {
            "break-even, trained": trained.break_even,
            "break-even, live": _leads_from(live),
        }
        rows.append(
            {
                "case": f"{job.name}, {workload}",
                **{
                    name: at_most(figure, target, "") if target else figure
                    for name, figure in break_evens.items()
                },
                "live rounds": rounds,
                "live vs general, in all": times(
                    sum(live.times["general"]) / sum(live.times["auto"])
                ),
                "strategy": live.strategy,
            }
        )
    note = (
        f"A trained model must repay {TRAINING_ROUNDS} rounds of `train_add`. A live one answers"
        " from its first call, and is judged by total time, which shows the occasional slow round"
        " that a median hides."
    )
    yield Table(f"Break-even, n = {n:,}", note, rows)
