"""`compare` checks what it says it checks, and draws the right conclusions from its times."""

import dataclasses
import itertools
import sys
from functools import partial
from operator import itemgetter

import numpy as np
import pytest

import selfimprove as si
from bench.workloads import POINTS, VALUES
from selfimprove._timing.jobs import JOBS

pytest.importorskip("scipy")

OURS, GENERAL = "selfimprove", "selfimprove, no learning"
PRICES = VALUES["steady"].stack(8, 3000, seed=0)
FRAMES = POINTS["still"].stack(6, 300, seed=0)


def made_up(ours, strategies="gwwwww", peer=30.0):
    """Return a comparison with these milliseconds, where a round without learning takes 10."""
    times = {OURS: ours, GENERAL: 10.0, "peer": peer}
    return si.Comparison(
        title="title",
        checked="All is well.",
        seconds={name: np.broadcast_to(ms, len(strategies)) / 1e3 for name, ms in times.items()},
        strategies=tuple({"g": "general", "w": "window"}[letter] for letter in strategies),
        report=si.Sorter().report(),
    )


@pytest.mark.parametrize(
    ("stack", "job", "title", "peer", "strategy", "checked"),
    [
        (PRICES, None, "argsort of 8 × 3,000 float64", "np.argsort", "window", "stable argsort"),
        (PRICES, "sort", "sort of 8 × 3,000 float64", "np.sort", "window", "bit for bit"),
        (FRAMES, None, "delaunay of 6 × 300 float64", "scipy.spatial.Delaunay", "repair", "exact"),
        (PRICES, "rank", "rank of 8 × 3,000 float64", "scipy.stats.rankdata", "window", "SciPy"),
        (FRAMES, "voronoi", "voronoi of 6 × 300 float64", "shapely", "repair", "sum to"),
    ],
)
def test_each_job(stack, job, title, peer, strategy, checked):
    before = stack.copy()
    result = si.compare(stack, job)
    assert (result.title, result.strategy) == (title, strategy)
    assert checked in result.checked
    assert list(result.seconds)[:3] == [OURS, GENERAL, peer]
    assert all(times.shape == (len(stack),) for times in result.seconds.values())
    # The model was new at the start of the last pass, and met each round once.
    assert (result.strategies[0], result.report.rounds) == ("general", len(stack))
    assert np.array_equal(stack, before)


def test_it_says_when_there_is_nothing_to_learn():
    result = si.compare(POINTS["iid"].stack(6, 300, seed=0))
    assert (result.strategy, result.break_even) == ("general", None)
    assert "Learning does not help" in result.verdict


def test_contenders_take_turns_in_a_changing_order_and_the_least_time_counts(monkeypatch):
    calls, clock = [], [0]
    costs = itertools.chain([5] * 32, [2] * 32, [7] * 32)

    def spy(contender, values, sources=None):
        calls.append((contender, PRICES[:, 0].tolist().index(values[0])))
        clock[0] += next(costs)
        return np.sort(values)

    monkeypatch.setattr(si.Sorter, "sort", spy)
    for peer in (peers := JOBS["sort"].peers):
        monkeypatch.setitem(peers, peer, partial(partial, spy, peer))
    monkeypatch.setattr("selfimprove._timing.compare.perf_counter", lambda: clock[0])
    monkeypatch.setattr("selfimprove._timing.compare._TURN", 3 * PRICES.shape[1])
    result = si.compare(PRICES, "sort")
    turns = [
        (who, [r for _, r in run]) for who, run in itertools.groupby(calls[:32], itemgetter(0))
    ]
    contenders = {who for who, _ in turns}
    assert len(turns) > len(contenders) == 4
    assert [who for who, _ in turns[:4]] != [who for who, _ in turns[4:8]]
    assert [rounds for _, rounds in turns[:3]] == [turns[0][1]] * 3
    for contender in contenders:
        assert [r for who, r in calls[:32] if who == contender] == list(range(8))
    assert [times.tolist() for times in result.seconds.values()] == [[2] * 8] * 4


GRID = np.indices((6, 6)).reshape(2, -1).T
MASK = [[False, True, False, False]] * 2
AWKWARD_VALUES = {
    "lists": [[3, 1, 2]],
    "ties and NaN": [[0.0, np.nan, -0.0, -np.nan, 0.0]] * 2,
    "big-endian": PRICES[:2, :50].astype(">f4"),
    "by columns": np.asfortranarray(PRICES[:2, :50]),
    "dates": np.array([["2020", "NaT", "2019"]], "M8[D]"),
    "strings": [["b", "", "ab"]],
    "masked floats": np.ma.array([[np.nan, 1, 3, 2], [4, 1, np.nan, 2]], mask=MASK),
    "masked integers": np.ma.array([[127, -1, 3, 0]] * 2, np.int8, mask=MASK),
}
AWKWARD_POINTS = {
    "integer grid": [GRID, GRID[::-1]],
    "survey grid, where SciPy drops points": [GRID + 1e7 + 0.1] * 2,
    "vast": [GRID * 1e300],
    "line": [[(0, 0), (1, 1), (2, 2)]],
    "one point": [[(0, 0)]],
    "all absent": np.full((2, 4, 2), np.nan),
    "masked": np.ma.masked_equal([GRID], 3),
    "repeats": [np.vstack([GRID, GRID])],
}


@pytest.mark.parametrize("job", ["argsort", "sort", "rank"])
@pytest.mark.parametrize("name", AWKWARD_VALUES)
def test_awkward_values_pass(name, job):
    result = si.compare(AWKWARD_VALUES[name], job, repeats=1)
    assert result.checked in repr(result)


@pytest.mark.parametrize("name", AWKWARD_POINTS)
def test_awkward_points_pass(name):
    assert "exact arithmetic" in repr(si.compare(AWKWARD_POINTS[name], repeats=1))
    assert "sum to" in si.compare(AWKWARD_POINTS[name], "voronoi", repeats=1).checked


def test_a_data_frame_with_missing_values():
    table = pytest.importorskip("pandas").DataFrame([[3, None, 1], [None, 2, 1]], dtype="Int64")
    assert si.compare(table).title == "argsort of 2 × 3 int64"


def test_sources_reach_the_model():
    ids = np.random.default_rng(0).permuted(np.indices(FRAMES.shape[:2])[1], axis=1)
    shuffled = np.take_along_axis(FRAMES, ids[..., None], axis=1)
    assert si.compare(shuffled, repeats=1).strategy == "general"
    assert si.compare(shuffled, sources=ids, repeats=1).strategy == "repair"
    assert si.compare(FRAMES, sources=ids[0], repeats=1).strategy == "repair"


def halved(cells):
    return dataclasses.replace(cells, areas=cells.areas / 2)


def without_a_triangle(mesh):
    return si.Triangulation(mesh.points, mesh.simplices[np.sort(mesh.simplices)[:, 0] > 0])


@pytest.mark.parametrize(
    ("job", "spoil", "models", "fault"),
    [
        ("argsort", np.flip, [True], "not the stable one"),
        ("argsort", np.flip, [False], "not the stable one"),
        ("sort", np.flip, [True], "not in stable order"),
        ("rank", np.flip, [False], "not SciPy's"),
        ("voronoi", halved, [True], "differ with and without learning"),
        ("voronoi", halved, [True, False], "do not sum"),
        ("delaunay", without_a_triangle, [True], "differ with and without learning"),
        ("delaunay", without_a_triangle, [True, False], "not the distinct points"),
    ],
)
def test_a_wrong_answer_in_one_round_is_caught(monkeypatch, job, spoil, models, fault):
    kind = JOBS[job].model
    stack = FRAMES if kind is si.Triangulator else PRICES
    solve = getattr(kind, job)

    def faulty(self, instance, *region, **options):
        answer = solve(self, instance, *region, **options)
        learns = self.report().strategy != "general"
        return spoil(answer) if learns in models and np.array_equal(instance, stack[4]) else answer

    monkeypatch.setattr(kind, job, faulty)
    with pytest.raises(RuntimeError, match=rf"stack\[4\] is wrong: .*{fault}"):
        si.compare(stack, job)


@pytest.mark.parametrize(
    ("ours", "strategies", "break_even", "words"),
    [
        ([22, 5, 5, 5, 5, 5], "gwwwww", 4, "breaks even at round 4"),
        ([11, 5, 20, 5, 5, 5], "gwwwww", 5, "breaks even at round 5"),
        ([9, 9, 5, 5, 5, 5], "ggwwww", 3, "breaks even at round 3"),
        ([52, 5, 5, 5, 5, 5], "gwwwww", 10, "would break even near round 10"),
        (9.7, "gwwwww", None, "does not help here: it saves under 5%"),
        (12, "gwwwww", None, "does not help here: it adds 20%"),
        ([10, 10, 10, 10, 1, 10], "gwwwww", None, "does not help"),
        (5, "gggggg", None, "does not help here: the model found nothing"),
        (5, "g", None, "One round cannot tell"),
        (5, "gwwggg", None, "does not help"),
        ([9, 9, 9, 20, 5, 20], "ggggwg", None, "does not help"),
    ],
)
def test_break_even(ours, strategies, break_even, words):
    result = made_up(ours, strategies)
    assert result.break_even == break_even
    assert words in result.verdict


def test_the_verdict_names_the_winner():
    assert "selfimprove is 6.00× as fast as peer" in made_up(5).verdict
    assert "peer is 2.50× as fast as selfimprove" in made_up(5, peer=2).verdict


def test_the_table():
    lines = repr(made_up([35, 5, 5, 4, 4, 7])).splitlines()
    assert lines[0] == "title"
    assert [line.split()[-4:] for line in lines[3:6]] == [
        ["60.0", "1.00×", "5.00", "1.00×"],
        ["60.0", "1.00×", "10.0", "2.00×"],
        ["180", "3.00×", "30.0", "6.00×"],
    ]
    assert lines[-2:] == ["Rounds by strategy: window 5, general 1.", "All is well."]


def test_html_escapes_text():
    html = dataclasses.replace(made_up(5), title="<script>&", checked="<i>")._repr_html_()
    for part in "&lt;script&gt;&amp;", "<p>&lt;i&gt;</p>", "<td>6.00×</td>", "Learning helps":
        assert part in html
    assert "<script>" not in si.compare([[1]], name="<script>")._repr_html_()


def test_plot():
    pyplot = pytest.importorskip("matplotlib.pyplot")
    pyplot.switch_backend("agg")
    result = dataclasses.replace(made_up([22, 5, 5, 5, 5, 5]), title=r"in $\nonsense$")
    ax = result.plot()
    ax.figure.canvas.draw()
    pyplot.close(ax.figure)
    lines = {line.get_label(): line for line in ax.lines}
    assert list(lines) == [OURS, GENERAL, "peer", "break-even, round 4"]
    assert np.allclose(lines[OURS].get_xydata().T, [[1, 2, 3, 4, 5, 6], [22, 5, 5, 5, 5, 5]])
    assert lines["break-even, round 4"].get_xdata() == [4, 4]
    ax.clear()
    assert made_up(12).plot(ax) is ax
    assert len(ax.lines) == 3


def test_progress(capsys):
    pytest.importorskip("tqdm")
    si.compare(PRICES, repeats=2, progress=True)
    assert "16/16" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("error", "message", "stack", "options"),
    [
        (ValueError, r"\(rounds, n\), not \(3000,\)", PRICES[0], {}),
        (ValueError, r"\(rounds, n\), not \(\)", 1.0, {}),
        (ValueError, "one frame of points", FRAMES[0], {}),
        (ValueError, r"\(rounds, n, 2\), not \(2, 2, 3\)", np.zeros((2, 2, 3)), {}),
        (ValueError, r"\(rounds, n\), not \(6, 300, 2\)", FRAMES, {"job": "sort"}),
        (ValueError, "job must be", PRICES, {"job": "median"}),
        (ValueError, "empty", PRICES[:0], {}),
        (ValueError, "repeats must be", PRICES, {"repeats": 0}),
        (ValueError, "sources must have shape", PRICES, {"sources": [1, 2]}),
        (ValueError, "frame 1, row 0", [[(0, 0)], [(0, np.inf)]], {}),
        (TypeError, "complex128", PRICES * 1j, {}),
    ],
)
def test_bad_input(error, message, stack, options):
    with pytest.raises(error, match=message):
        si.compare(stack, **options)


@pytest.mark.parametrize(
    ("module", "extra", "call"),
    [
        ("scipy.spatial", "scipy", lambda: si.compare(FRAMES)),
        ("matplotlib.ticker", "plot", lambda: made_up(5).plot()),
    ],
)
def test_a_missing_package_names_its_extra(monkeypatch, module, extra, call):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(ImportError, match=rf"selfimprove\[{extra}\]"):
        call()
