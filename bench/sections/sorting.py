"""Sort and argsort, beside NumPy."""

from collections.abc import Callable, Iterator

import numpy as np

from ..jobs import ARGSORT, SORT
from ..tables import Row, Table, at_least, at_most, times
from ..timing import run
from ..trials import StackTrial, TrainedTrial, Trial
from ..validator import Array
from ..workloads import VALUES, Workload
from .common import TRAINED, Settings, measure, per_item, real_table, trained_row

# The least gain of argsort over NumPy's, of argsort over general, and of sort over NumPy's.
TARGETS = {
    "steady": (4.5, 1.8, 1.5),
    "drifting": (4, 1.5, 1.3),
    "ticking": (7, 3, 2),
    "loose": (3, 0.97, 1),
    "two-valued": (3, 0.97, 1),
    "iid": (2.5, 0.97, 0.95),
}
# A dtype that takes this many times as long as float64 has hit a cliff.
CLIFF = 2

CASTS: dict[str, Callable[[Array], Array]] = {
    "float64": lambda ranks: ranks,
    "float32": lambda ranks: ranks.astype(np.float32),
    "int64": lambda ranks: (ranks * 1e3).astype(np.int64),
    "datetime64[ns]": lambda ranks: (
        np.datetime64("2025-01-01", "ns") + (ranks * 1e6).astype(np.int64)
    ),
}


def _over_numpy(trial: Trial) -> float:
    """Return the gain over the faster of NumPy's sorts."""
    return trial.gain(trial.fastest_peer)


def simulated(settings: Settings) -> Iterator[Table]:
    """Sort and argsort of the simulated workloads, in float64."""
    for n in settings.size, 10 * settings.size:
        orders, values = [], []
        for workload, (over_argsort, over_general, over_sort) in TARGETS.items():
            trial = measure(ARGSORT, workload, n, settings)
            gains: Row = {
                "vs NumPy": at_least(_over_numpy(trial), over_argsort),
                "vs general": at_least(trial.gain("general"), over_general),
                "vs stable": times(trial.gain("stable np.argsort")),
            }
            orders.append(trained_row(workload, trial, n, gains))
            trial = measure(SORT, workload, n, settings)
            gains = {
                "vs NumPy": at_least(_over_numpy(trial), over_sort),
                "vs general": times(trial.gain("general")),
            }
            values.append(trained_row(workload, trial, n, gains))
        yield Table(f"Argsort, float64, n = {n:,}", TRAINED, orders)
        yield Table(f"Sort, float64, n = {n:,}", TRAINED, values)


def _real_gains(over_numpy: float) -> Callable[[str, Trial], Row]:
    return lambda _, trial: {
        "vs NumPy": at_least(_over_numpy(trial), over_numpy),
        "vs general": at_least(trial.gain("general"), 0.97),
    }


def real(settings: Settings) -> Iterator[Table]:
    """Sort and argsort of real stacks."""
    yield real_table("Argsort of real stacks", ARGSORT, "sort-*.npz", _real_gains(2), settings)
    yield real_table("Sort of real stacks", SORT, "sort-*.npz", _real_gains(0.95), settings)


def cliffs(settings: Settings) -> Iterator[Table]:
    """Argsort of inputs that suit NumPy."""
    rng, n, rows = np.random.default_rng(settings.seed), 10 * settings.size, []
    for name, values, target in (
        (f"{settings.size:,} rows of 10", rng.random((settings.size, 10)), 2),
        (f"{n:,} in order", np.sort(rng.random(n)), 1),
        (f"{n:,} uint16", rng.integers(2**16, size=n, dtype=np.uint16), 1),
    ):
        run(settings.laps, trial := StackTrial(ARGSORT, values))
        gain = at_least(_over_numpy(trial), target)
        rows.append({"input": name, "vs NumPy": gain, **per_item(trial, values.size)})
    yield Table("Argsort of awkward inputs", "Times are ns an item, by a new model.", rows)


def _steady_as(cast: Callable[[Array], Array]) -> Workload:
    return Workload(lambda n, rng: map(cast, VALUES["steady"].draw(n, rng)))


def dtypes(settings: Settings) -> Iterator[Table]:
    """The steady workload in other dtypes."""
    n = settings.size
    for job in ARGSORT, SORT:
        trials = {
            dtype: TrainedTrial(job, _steady_as(cast), n, settings.seed)
            for dtype, cast in CASTS.items()
        }
        run(settings.laps, *trials.values())
        rows = []
        for dtype, trial in trials.items():
            cost = trial.seconds("auto") / trials["float64"].seconds("auto")
            gains = {f"vs {rival}": times(trial.gain(rival)) for rival in (*trial.peers, "general")}
            cliff = "" if dtype == "float64" else at_most(cost, CLIFF)
            rows.append({"dtype": dtype, "time over float64": cliff, **gains, **per_item(trial, n)})
        note = f"Times are ns an item. A cliff is taken to mean over {CLIFF}× float64's time."
        yield Table(f"{job.name.capitalize()} by dtype, steady, n = {n:,}", note, rows)
