"""Meshes with their neighbours, beside the peers."""

from collections.abc import Iterator

from ..jobs import DELAUNAY
from ..tables import Row, Table, at_least, times
from ..trials import Trial
from .common import TRAINED, Settings, measure, real_table, trained_row

# The least gain over the fastest peer.
TARGETS = {"still": 15, "carried": 12, "crystal": 12, "drifting": 12, "jitter": 6, "iid": 3.3}
COLD = 10
CALM = "pts-colloids", "pts-crowd", "pts-ships"


def simulated(settings: Settings) -> Iterator[Table]:
    """Meshes of the simulated workloads, with their neighbours."""
    cases = [(name, target, False) for name, target in TARGETS.items()]
    rows = []
    for workload, target, cold in [*cases, ("still", COLD, True)]:
        trial = measure(DELAUNAY, workload, settings.size, settings, cold=cold)
        learning = trial.gain("general")
        gains = {
            "vs fastest peer": at_least(trial.gain(trial.fastest_peer), target),
            "vs general": at_least(learning, 0.97) if workload == "iid" else times(learning),
            "vs scipy": times(trial.gain("scipy")),
        }
        rows.append(trained_row(workload + ", cold" * cold, trial, settings.size, gains))
    yield Table(f"Meshes, n = {settings.size:,}", TRAINED, rows)


def _gains(name: str, trial: Trial) -> Row:
    over_peer, learning = (4, 2.5) if name in CALM else (1.8, 0.97)
    return {
        "vs fastest peer": at_least(trial.gain(trial.fastest_peer), over_peer),
        "vs general": at_least(trial.gain("general"), learning),
    }


def real(settings: Settings) -> Iterator[Table]:
    """Meshes of real stacks, with their neighbours."""
    yield real_table("Meshes of real stacks", DELAUNAY, "pts-*.npz", _gains, settings)
