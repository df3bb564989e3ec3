"""Percentile ranks of long tables beside polars, and ranks of real stacks beside bottleneck."""

import multiprocessing
import os
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from importlib.util import find_spec
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np

import selfimprove as si

from .. import datasets
from ..tables import Row, Table, at_least, at_most
from ..timing import Contender, Race, run
from ..validator import Array, WrongAnswerError
from .common import Settings

# A table has this many times the base size in rows, and a large one ten times more.
ROWS = 20
SECTORS = 11
LEAST_GAIN_ON_STACKS = 3
# This bounds the growth of the time per row, since a large table no longer fits in the caches.
MOST_GROWTH = 1.5

Columns = dict[str, Array]


def market(rng: np.random.Generator, rows: int, stocks: int = 5000) -> Columns:
    """Return a row for each day and stock, in that order, with a new return in each."""
    day, stock = np.divmod(np.arange(rows), stocks)
    sector = rng.integers(SECTORS, size=stocks)[stock]
    return {"day": day, "sector": sector, "value": rng.normal(0, 0.02, rows)}


def shuffled(rng: np.random.Generator, rows: int) -> Columns:
    """Return the market's rows in a random order."""
    order = rng.permutation(rows)
    return {name: column[order] for name, column in market(rng, rows).items()}


def named(rng: np.random.Generator, rows: int) -> Columns:
    """Return the market with its days as text."""
    columns = market(rng, rows)
    days = np.arange(columns["day"][-1] + 1) + np.datetime64("2000-01-03")
    return columns | {"day": days.astype("U10")[columns["day"]]}


def lopsided(rng: np.random.Generator, rows: int) -> Columns:
    """Return groups of ten, and in their middle one with half of the rows."""
    columns = market(rng, rows, 10)
    columns["day"][rows // 4 : 3 * rows // 4] = columns["day"][rows // 4]
    return columns


class Case(NamedTuple):
    """A table, its keys, and the gain over polars that is aimed at."""

    make: Callable[[np.random.Generator, int], Columns]
    least_gain: float
    keys: tuple[str, ...] = ("day",)


CASES = {
    "by day, 5,000 stocks": Case(market, 5),
    "by day, 300 stocks": Case(partial(market, stocks=300), 5),
    "by day and sector": Case(market, 3, ("day", "sector")),
    "shuffled rows": Case(shuffled, 1),
    "string keys": Case(named, 1),
    "groups of three": Case(partial(market, stocks=3), 1),
    "one huge group": Case(lopsided, 1),
}


class _Ranks(Race):
    """Each lap ranks the same data, by a new model."""

    def __init__(self, data: Any, **calls: Callable[[Any], Any]) -> None:
        super().__init__({name: Contender(call) for name, call in calls.items()}, repeat(data))

    def judge(self, instance: Any, answers: Mapping[str, Any]) -> None:
        ranks = [np.asarray(answer) for answer in answers.values()]
        # polars divides by way of a reciprocal.
        if not np.allclose(ranks[0], ranks[-1], rtol=1e-15, atol=0, equal_nan=True):
            raise WrongAnswerError(f"the ranks of {' and '.join(answers)} differ")


def _beside_polars(name: str, settings: Settings) -> Row:
    os.environ["POLARS_MAX_THREADS"] = "1"  # It is read once, so this runs in a new process.
    import polars as pl

    def ours(frame: pl.DataFrame) -> Any:
        by = tuple(frame[key] for key in case.keys)
        return si.rank(frame["value"], by=by, pct=True, threads=1)

    def theirs(frame: pl.DataFrame) -> Any:
        value = pl.col("value")
        return frame.select((value.rank() / value.count()).over(case.keys)).to_series()

    case, rows, rng = CASES[name], ROWS * settings.size, np.random.default_rng(settings.seed)
    race = _Ranks(pl.DataFrame(case.make(rng, rows)), auto=ours, polars=theirs)
    large = _Ranks(pl.DataFrame(case.make(rng, 10 * rows)), auto=ours)
    run(settings.laps, race, large)
    return {
        "table": name,
        "vs polars": at_least(race.ratio("polars", "auto"), case.least_gain),
        **{who: race.seconds(who) / rows * 1e9 for who in race.times},
        "growth": at_most(large.seconds("auto") / race.seconds("auto") / 10, MOST_GROWTH),
    }


def _tables(settings: Settings) -> Table:
    title = "Percentile ranks of long tables"
    if not find_spec("polars"):
        return Table(title, "Skipped: polars is not installed.", [])
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        rows = list(pool.map(_beside_polars, CASES, repeat(settings)))
    note = (
        f"Times are ns a row, from the columns of a polars frame of {ROWS * settings.size:,} rows "
        "to the result. Growth is our time a row at ten times the rows, over this one."
    )
    return Table(title, note, rows)


def _stacks(settings: Settings) -> Table:
    title, paths = "Ranks of real stacks, beside bottleneck", datasets.find("sort-*.npz")
    if not paths or not find_spec("bottleneck"):
        return Table(title, f"Skipped: this needs {datasets.VARIABLE} and bottleneck.", [])
    from bottleneck import nanrankdata

    rows = []
    for path in paths:
        stack = datasets.load(path)
        calls = {"auto": partial(si.rank, threads=1), "bottleneck": partial(nanrankdata, axis=1)}
        run(settings.laps, race := _Ranks(stack, **calls))
        rows.append(
            {
                "stack": path.stem,
                "vs bottleneck": at_least(race.ratio("bottleneck", "auto"), LEAST_GAIN_ON_STACKS),
                **{who: race.seconds(who) / stack.size * 1e9 for who in race.times},
            }
        )
    return Table(title, "Times are ns an item, learning included.", rows)


def long_tables(settings: Settings) -> Iterator[Table]:
    """Long tables, ranked beside polars, and real stacks beside bottleneck."""
    yield _tables(settings)
    yield _stacks(settings)
