"""Draw the charts of docs/benchmark.md from the figures that the benchmark has printed."""

import re
from pathlib import Path
from typing import NamedTuple

from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import NullFormatter

ROOT = Path(__file__).resolve().parents[1]
FIGURES = ROOT / "bench" / "figures.md"
REAL, SIMULATED = "tab:blue", "0.65"


class Source(NamedTuple):
    """The rows of the table with this title, and the column that has their ratio."""

    title: str
    column: str
    suffix: str = ""


class Bar(NamedTuple):
    """A ratio over the peer, and what it would be without learning, if that is known."""

    name: str
    real: bool
    ratio: float
    unlearned: float | None


def tables(figures: str) -> dict[str, list[dict[str, str]]]:
    """Return the rows under each title."""
    found = {}
    for section in figures.split("\n### ")[1:]:
        title, *lines = section.splitlines()
        cells = [[c.strip() for c in line.split("|")[1:-1]] for line in lines if line[:1] == "|"]
        found[title] = [dict(zip(cells[0], row, strict=True)) for row in cells[2:]]
    return found


def _ratio(cell: str) -> float | None:
    found = re.match(r"([\d.,]+)×", cell)
    return float(found[1].replace(",", "")) if found else None


def bars(figures: str, sources: list[Source]) -> list[Bar]:
    """Return a bar for each row that has a ratio."""
    found, by_title = [], tables(figures)
    for title, column, suffix in sources:
        for row in by_title[title]:
            name, learning = next(iter(row.values())), _ratio(row.get("vs general", ""))
            short = re.sub(r"\b(sort|pts|periodic|stations)-", "", name)
            if ratio := _ratio(row[column]):
                found.append(
                    Bar(short + suffix, short != name, ratio, learning and ratio / learning)
                )
    return found


def chart(title: str, rows: list[Bar]) -> Figure:
    """Draw bars from 1×, on a scale where twice as fast and half as fast are equally long."""
    figure = Figure(figsize=(7, 1.3 + 0.24 * len(rows)), layout="constrained")
    ax, positions = figure.subplots(), range(len(rows))
    colours = [REAL if bar.real else SIMULATED for bar in rows]
    ax.barh(positions, [bar.ratio - 1 for bar in rows], left=1, color=colours)
    for position, bar in enumerate(rows):
        end = max(bar.ratio, bar.unlearned or 1, 1), position
        ax.annotate(f"{bar.ratio:.3g}×", end, (5, 0), textcoords="offset points", va="center")
    marked = [(bar.unlearned, position) for position, bar in enumerate(rows) if bar.unlearned]
    keys = [Patch(color=REAL, label="real data"), Patch(color=SIMULATED, label="simulated")]
    if marked:
        keys += ax.plot(*zip(*marked, strict=True), "k|", ms=10, mew=2, label="without learning")
    ratios = [bar.ratio for bar in rows]
    ax.axvline(1, color="k", linewidth=1)
    ax.set(xscale="log", xlim=(min(0.95, 0.9 * min(ratios)), 1.5 * max(ratios)))
    ticks = [t * 10**e for e in range(-1, 4) for t in (1, 2, 5)]
    ticks = [t for t in ticks if ax.get_xlim()[0] <= t <= ax.get_xlim()[1]]
    ax.set_xticks(ticks, [f"{t:g}×" for t in ticks])
    ax.xaxis.set_minor_formatter(NullFormatter())
    ax.set_yticks(positions, [bar.name for bar in rows])
    ax.set(title=title, ylim=(len(rows) - 0.4, -0.6))
    ax.spines[["top", "right"]].set_visible(False)
    figure.legend(handles=keys, loc="outside lower center", ncols=3, frameon=False)
    return figure


def _sorts(job: str) -> list[Source]:
    simulated = f"{job}, float64, n = 100,000"
    return [Source(f"{job} of real stacks", "vs NumPy"), Source(simulated, "vs NumPy")]


CHARTS = {
    "cells": ("Cells in a box, over Shapely", [Source("Cells", "vs shapely")]),
    "periodic": (
        "Periodic cells, over freud",
        [Source("Periodic cells of real stacks", "vs freud")],
    ),
    "ranks": (
        "Ranks: stacks over bottleneck, and tables over polars",
        [
            Source("Ranks of real stacks, beside bottleneck", "vs bottleneck"),
            Source("Percentile ranks of long tables", "vs polars"),
        ],
    ),
    "gridding": (
        "Gridding, over SciPy",
        [
            Source("Maps of real networks", "vs SciPy"),
            Source("Interpolation, n = 100,000", "vs SciPy"),
        ],
    ),
    "fastest": (
        "Cells and linear maps, over shull + numba",
        [
            Source("Cells", "vs fastest known", ", cells"),
            Source("Periodic cells of real stacks", "vs fastest known", ", periodic cells"),
            Source("Maps of real networks", "vs fastest known", ", maps"),
            Source("Interpolation, n = 100,000", "vs fastest known", ", one map"),
        ],
    ),
    "meshes": (
        "Meshes with neighbours, over the fastest peer",
        [
            Source("Meshes of real stacks", "vs fastest peer"),
            Source("Meshes, n = 100,000", "vs fastest peer"),
        ],
    ),
    "sorting": (
        "Stable argsort and sort, over NumPy",
        [*_sorts("Argsort"), *(source._replace(suffix=", sort") for source in _sorts("Sort"))],
    ),
}

if __name__ == "__main__":
    for name, (title, sources) in CHARTS.items():
        drawn = chart(title, bars(FIGURES.read_text(encoding="utf-8"), sources))
        drawn.savefig(ROOT / "docs" / "images" / f"speed-{name}.png", dpi=90)
