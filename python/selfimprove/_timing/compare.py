"""Times the library against its peers on a given stack."""

import dataclasses
import math
import random
import textwrap
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import product
from time import perf_counter
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._display import html, plots
from .._geometry.triangulator import Triangulator
from .._input.arguments.ids import read_ids
from .._input.arguments.options import integer
from .._input.ordering.values import as_array
from .._models.report import Report
from .._support.arrays import Array
from .._support.extras import optional
from .jobs import JOBS

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_OURS, _GENERAL = "selfimprove", "selfimprove, no learning"
_HEADER = ("one thread", "all rounds, ms", "over ours", "a late round, ms", "over ours, late")
# A smaller share of the time, saved or lost, cannot be distinguished from noise.
_NOISE = 0.05
# A contender's turn takes up to this many items. One small round would run in the cold caches that
# the last contender left, and so take far longer than it does in a loop.
_TURN = 1 << 15


@dataclasses.dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Comparison:
    """What `compare` found. It prints as a table, where a late round is one of the second half.

    Attributes
    ----------
    title : str
        The job, and the stack's shape and dtype.
    checked : str
        What was checked of the answers.
    seconds : mapping of str to ndarray
        The time of each round for "selfimprove", for "selfimprove, no learning", and for each peer.
    strategies : tuple of str
        The one that solved each round.
    report : Report
        The model's report after the last round.
    """

    title: str
    checked: str
    seconds: Mapping[str, NDArray[np.float64]]
    strategies: tuple[str, ...]
    report: Report

    @property
    def strategy(self) -> str:
        """The strategy of most late rounds."""
        return Counter(self.strategies[self._late]).most_common(1)[0][0]

    @property
    def break_even(self) -> int | None:
        """The round, counted from 1, from which learning has saved more time than it has cost.

        Beyond the stack, it is projected from the late rounds. It is None if learning does not
        help, which is when it saves under 5% of the late rounds' time, ignoring its best tenth.
        """
        late, general = self._late, self.seconds[_GENERAL]
        saved, learned = general - self.seconds[_OURS], np.array(self.strategies) != "general"
        # Learning gets no credit for a round that did not use it, nor for its best tenth of the
        # rounds, where a pause of the machine may have hit the other side.
        credit = np.sort((saved * learned)[late])
        saving = min(saved[late].mean(), credit[: len(credit) * 9 // 10 or 1].mean())
        if saving <= _NOISE * general[late].mean():
            return None
        balance = np.cumsum(saved)
        if balance[-1] < 0:
            return len(saved) + math.ceil(float(-balance[-1] / saving))
        behind = (balance < 0) | (np.cumsum(learned) == 0)
        return int(np.flatnonzero(behind).max(initial=-1)) + 2

    @property
    def verdict(self) -> str:
        """In words: how the library compares with the fastest peer, and whether learning helps."""
        total = {name: times.sum() for name, times in self.seconds.items()}
        peer = min((name for name in total if name not in (_OURS, _GENERAL)), key=total.__getitem__)
        winner, loser = sorted([peer, _OURS], key=total.__getitem__)
        ratio = _number(total[loser] / total[winner])
        return f"Over all rounds, {winner} is {ratio}× as fast as {loser}. {self._on_learning()}"

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the time of each round, and mark the break-even round.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default, in a new figure.

        Returns
        -------
        matplotlib.axes.Axes
        """
        ticker = optional("matplotlib.ticker")
        ax = plots.axes(ax)
        rounds = np.arange(1, len(self.strategies) + 1)
        for name, times in self.seconds.items():
            ax.plot(rounds, times * 1e3, ".-", ms=4, lw=1, label=name, zorder=2 + (name == _OURS))
        if self.break_even and self.break_even <= len(rounds):
            label = f"break-even, round {self.break_even:,}"
            ax.axvline(self.break_even, color="gray", linestyle=":", label=label)
        ax.set_title(self.title, fontsize="medium", parse_math=False)
        ax.set(xlabel="round", ylabel="ms a round", yscale="log")
        ax.xaxis.set_major_locator(ticker.MaxNLocator(steps=(1, 2, 5), integer=True, min_n_ticks=1))
        ax.minorticks_off()
        ax.yaxis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
        ax.yaxis.set_major_formatter("{x:g}")
        ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.12), ncols=2, frameon=False)
        return ax

    def __repr__(self) -> str:
        rows = [_HEADER, *self._rows()]
        first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
        table = ["  ".join([row[0].ljust(first), *map(str.rjust, row[1:], widths)]) for row in rows]
        notes = [textwrap.fill(note, len(table[0])) for note in self._notes()]
        return "\n".join([self.title, "", *table, "", *notes])

    def _repr_html_(self) -> str:
        notes = "".join(map(html.paragraph, self._notes()))
        return html.table(self.title, self._rows(), _HEADER) + notes

    @property
    def _late(self) -> slice:
        return slice(len(self.strategies) // 2, None)

    def _rows(self) -> Iterator[tuple[str, ...]]:
        ours = self.seconds[_OURS]
        for name, times in self.seconds.items():
            total, late = times.sum(), times[self._late].mean()
            yield (
                name,
                _number(total * 1e3),
                f"{_number(total / ours.sum())}×",
                _number(late * 1e3),
                f"{_number(late / ours[self._late].mean())}×",
            )

    def _notes(self) -> list[str]:
        counts = (f"{name} {count:,}" for name, count in Counter(self.strategies).most_common())
        return [self.verdict, f"Rounds by strategy: {', '.join(counts)}.", self.checked]

    def _on_learning(self) -> str:
        if len(self.strategies) == 1:
            return "One round cannot tell whether learning helps."
        if set(self.strategies) == {"general"}:
            return "Learning does not help here: the model found nothing to use in these rounds."
        if self.break_even is None:
            ours, general = (self.seconds[name][self._late].sum() for name in (_OURS, _GENERAL))
            cost = ours / general - 1
            if cost > _NOISE:
                return f"Learning does not help here: it adds {cost:.0%} to a late round."
            return f"Learning does not help here: it saves under {_NOISE:.0%} of a late round."
        if self.break_even > len(self.strategies):
            return (
                f"Learning has not paid yet, and would break even near round {self.break_even:,}."
            )
        return f"Learning helps, and breaks even at round {self.break_even:,}."


def _number(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:#.3g}".rstrip(".")


def compare(
    stack: ArrayLike,
    job: Literal["argsort", "sort", "rank", "delaunay", "voronoi"] | None = None,
    *,
    sources: ArrayLike | None = None,
    repeats: int = 3,
    name: str = "",
    progress: bool = False,
) -> Comparison:
    """Tell whether the library is faster than its peers on this data, and whether learning helps.

    A new live model, ``method="general"`` and NumPy, SciPy or Shapely each get one call for each
    round, on one thread. They take short turns, in a shuffled order. Our answers are checked
    outside the timing.

    Parameters
    ----------
    stack : array_like, shape (rounds, n) or (rounds, n, 2)
        Values or points, in the order in which they arose. A DataFrame has a row for each round.
    job : {"argsort", "sort", "rank", "delaunay", "voronoi"}, optional
        The call to time. By default "argsort" for values, and "delaunay" for points.
    sources : array_like of int, shape (n,) or (rounds, n), optional
        As for `Sorter.argsort`.
    repeats : int
        How often to go through the stack, each time with a new model. A round's least time counts.
    name : str
        What to call the data in the title.
    progress : bool
        Show a progress bar. It needs tqdm.

    Returns
    -------
    Comparison

    Raises
    ------
    TypeError, ValueError
        If the stack is empty or has the wrong shape, or the job refuses it.
    ImportError
        If the peer is SciPy or Shapely, and that is not installed.
    RuntimeError
        If an answer is wrong.

    Examples
    --------
    >>> import numpy as np
    >>> rng = np.random.default_rng(0)
    >>> compare(rng.permutation(5000) + rng.normal(0, 2, (20, 5000))).strategy
    'window'
    """
    data = as_array(stack)
    call = _job_for(data.shape, job)
    repeats = integer("repeats", repeats, 1, 2**31 - 1)
    rounds, n = data.shape[:2]
    ids = None if sources is None else read_ids(sources, (rounds, n))
    # Bad data raises our own error, before a peer sees it or any time is spent.
    JOBS[call].model("general").train_add(data, sources=ids)

    seconds: dict[str, Array] = {
        label: np.full(rounds, np.inf) for label in (_OURS, _GENERAL, *JOBS[call].peers)
    }
    timings = (
        timing for repeat in range(repeats) for timing in _time_rounds(call, data, ids, repeat)
    )
    if progress:
        timings = optional("tqdm.auto").tqdm(timings, total=repeats * rounds, unit="round")
    reports = {}
    for r, times, report in timings:
        reports[r] = report
        for label, time in times.items():
            seconds[label][r] = min(seconds[label][r], time)
    return Comparison(
        title=f"{f'{name}: ' if name else ''}{call} of {rounds:,} × {n:,} {data.dtype}",
        checked=JOBS[call].checked,
        seconds=seconds,
        strategies=tuple(report.strategy for report in reports.values()),
        report=reports[rounds - 1],
    )


def _job_for(shape: tuple[int, ...], job: str | None) -> str:
    if job is None:
        if shape[1:] == (2,) and shape[0] > 1:
            raise ValueError(
                f"shape {shape} looks like one frame of points: pass a stack of shape"
                " (rounds, n, 2), or name the job if these are rounds of two values"
            )
        job = "delaunay" if len(shape) > 2 else "argsort"
    if job not in JOBS:
        raise ValueError(f"job must be {' or '.join(map(repr, JOBS))}, not {job!r}")
    of_points = JOBS[job].model is Triangulator
    item, wanted = ((2,), "(rounds, n, 2)") if of_points else ((), "(rounds, n)")
    if len(shape) < 2 or shape[2:] != item:
        raise ValueError(f"a stack for {job} must have shape {wanted}, not {shape}")
    if 0 in shape:
        raise ValueError(f"the stack is empty, with shape {shape}")
    return job


def _time_rounds(
    call: str, stack: Array, ids: Array | None, repeat: int
) -> Iterator[tuple[int, dict[str, float], Report]]:
    """Go through a stack with a new model, and yield each round, its times and the report."""
    job, rng = JOBS[call], random.Random(repeat)
    models = {_OURS: job.model(threads=1), _GENERAL: job.model("general", threads=1)}
    labels = [*models, *job.peers]
    # Runs repeat exactly, so one check of a round serves for all.
    checking = repeat == 0

    def ready(label: str, r: int) -> Callable[[], object]:
        fresh = stack[r].copy()  # Nobody gains from what another has brought into the caches.
        if label in job.peers:
            return job.peers[label](fresh)
        sources = ids if ids is None or ids.ndim == 1 else ids[r]
        return partial(job.ours(models[label], fresh), sources=sources)

    for turn in _turns(len(stack), stack.shape[1], rng):
        times: dict[int, dict[str, float]] = {r: {} for r in turn}
        answers, reports = {}, {}
        rng.shuffle(labels)
        for label, r in product(labels, turn):
            answer, times[r][label] = _timed(ready(label, r))
            if checking and label in models:
                answers[label, r] = answer
            if label == _OURS:
                reports[r] = models[label].report()
        for r in turn:
            fault = checking and job.fault(stack[r], answers[_OURS, r], answers[_GENERAL, r])
            if fault:
                raise RuntimeError(f"selfimprove's answer for stack[{r}] is wrong: {fault}")
            yield r, times[r], reports[r]


def _turns(rounds: int, n: int, rng: random.Random) -> Iterator[range]:
    """Cut the rounds into turns. The cuts vary between repeats, as a turn's first round is slow."""
    start, most = 0, math.ceil(_TURN / n)
    while start < rounds:
        stop = min(rounds, start + rng.randint((most + 1) // 2, most))
        yield range(start, stop)
        start = stop


def _timed(call: Callable[[], object]) -> tuple[object, float]:
    start = perf_counter()
    return call(), perf_counter() - start
