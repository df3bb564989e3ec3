"""The same measurements with AVX-512 turned off.

NumPy's AVX-512 sort is several times slower than its AVX2 sort on some processors, such as Zen 4.
A ratio against NumPy's default would flatter us there.
"""

from collections.abc import Iterator
from dataclasses import replace

import selfimprove as si

from ..jobs import ARGSORT, DELAUNAY
from ..machine import in_new_process, numpy_avx512_features
from ..tables import Table, at_least
from . import sorting
from .common import Section, Settings, measure, per_item


def _tables(section: Section, settings: Settings) -> list[Table]:
    return list(section(settings))


def _without_numpy_avx512() -> dict[str, str]:
    features = numpy_avx512_features()
    return {"NPY_DISABLE_CPU_FEATURES": " ".join(features)} if features else {}


def numpy_capped(settings: Settings) -> Iterator[Table]:
    """Our best vector level against NumPy capped at AVX2."""
    if not (environment := _without_numpy_avx512()):
        yield Table("NumPy capped at AVX2", "Skipped: NumPy uses no AVX-512 here.", [])
        return
    for section in sorting.simulated, sorting.real:
        for table in in_new_process(environment, _tables, section, settings):
            yield replace(table, title=f"{table.title}, NumPy capped at AVX2")


def _leads(settings: Settings) -> Iterator[Table]:
    n = settings.size
    for job in ARGSORT, DELAUNAY:
        rows = []
        for workload in job.workloads:
            trial = measure(job, workload, n, settings)
            lead = at_least(trial.gain(trial.fastest_peer), 1)
            rows.append({"workload": workload, "vs fastest peer": lead, **per_item(trial, n)})
        yield Table(
            f"{job.name.capitalize()}, n = {n:,}, both sides capped at AVX2",
            "Times are ns an item.",
            rows,
        )


def both_capped(settings: Settings) -> list[Table]:
    """Both sides capped at AVX2."""
    if si.simd_level() != "avx512":
        return [Table("Both sides capped at AVX2", "Skipped: there is no AVX-512 here.", [])]
    return in_new_process(
        {**_without_numpy_avx512(), "SELFIMPROVE_SIMD": "avx2"}, _tables, _leads, settings
    )
