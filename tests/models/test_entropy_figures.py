"""The counts that the docs give for the method `entropy` are those of its default settings."""

from itertools import islice

import numpy as np
import pytest

from bench.datasets import VARIABLE, find, load
from bench.jobs import ARGSORT, DELAUNAY
from support import ROOT

N = 1000


def documented(page, row):
    """Return the cells that follow the first, in the one row of a table that starts so."""
    lines = (ROOT / "docs" / page).read_text("utf-8").splitlines()
    (line,) = [line for line in lines if line.startswith(f"| {row} |")]
    return [cell.strip() for cell in line.split("|")[2:-1]]


def about(cells):
    return pytest.approx([float(cell) for cell in cells], rel=0.03, abs=0.06)


def counted(job, model, stack):
    job.solver(model)(stack)
    return model.report().comparisons


def unlearned(job, stack):
    model = job.model("entropy", threads=1)
    model.freeze()
    return counted(job, model, stack)


def among(positions, noise=0):
    random = np.random.default_rng(0)
    spots = random.random((positions, N, 2)) * N**0.5
    while True:
        chosen = spots[random.integers(0, positions, N), np.arange(N)]
        yield chosen + noise * random.standard_normal((N, 2))


SOURCES = {
    "one position": lambda: among(1),
    "one of 2 positions (*two-valued*)": lambda: among(2),
    "one of 2 positions, with noise of 10⁻⁹": lambda: among(2, 1e-9),
    "one position, with noise of 0.1 (*jitter*)": lambda: DELAUNAY.workloads["jitter"].stream(N, 0),
    "one of 8 positions": lambda: among(8),
    "one of 32 positions": lambda: among(32),
    "any position (*iid*)": lambda: DELAUNAY.workloads["iid"].stream(N, 0),
}


@pytest.mark.parametrize("row", SOURCES)
def test_predicates_on_independent_sources(row):
    instances, model = SOURCES[row](), DELAUNAY.model("entropy", threads=1)
    while model.report().phase == "training":
        model.train_add(next(instances))
    stack = np.stack(list(islice(instances, 10)))
    model.train_add(stack)
    location = model.report().comparisons
    model.freeze()
    steps, report = counted(DELAUNAY, model, stack), model.report()
    figures = [location, steps, report.entropy_bits, report.model_bytes / N]
    assert figures == about(documented("paper-delaunay.md", row)[:4])
    assert round(unlearned(DELAUNAY, stack)) == 18


@pytest.mark.parametrize(
    ("job", "page", "prefix"),
    [(ARGSORT, "paper-sorter.md", "sort-"), (DELAUNAY, "paper-delaunay.md", "pts-")],
    ids=["sort", "delaunay"],
)
def test_it_loses_on_the_real_stacks(job, page, prefix):
    for path in find(f"{prefix}*.npz") or pytest.skip(f"{VARIABLE} is not set"):
        stack = load(path)
        figures = [counted(job, job.model("entropy", threads=1), stack), unlearned(job, stack)]
        assert figures == about(documented(page, path.stem.removeprefix(prefix))[1:])
        assert figures[0] > figures[1]
