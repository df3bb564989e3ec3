"""The benchmark runs at a tiny size, and reports losses and wrong answers."""

import re
import sys
from importlib.util import find_spec
from itertools import count

import numpy as np
import pytest

import selfimprove as si
from bench import rivals
from bench.sections import SECTIONS, Settings
from bench.tables import at_least, at_most
from bench.timing import FEWEST_LAPS, Contender, Race, run
from bench.validator import WrongAnswerError
from bench.workloads import POINTS, VALUES
from support import run_python


@pytest.mark.skipif(sys.platform == "win32", reason="takes minutes under Wine")
def test_every_section_runs(tmp_path):
    pytest.importorskip("scipy")
    np.savez(tmp_path / "sort-tiny.npz", VALUES["steady"].stack(5, 50, seed=0))
    np.savez(tmp_path / "pts-tiny.npz", POINTS["still"].stack(5, 50, seed=0))
    np.savez(tmp_path / "periodic-tiny.npz", x=POINTS["still"].stack(2, 49, 0), box=[[7, 7, 1]] * 2)
    flat = POINTS["still"].stack(2, 49, 0)
    np.savez(tmp_path / "periodic-flat.npz", x=flat, box=[[7, 7, 0]] * 2)
    np.savez(tmp_path / "stations-tiny.npz", x=flat[0], values=np.where(np.eye(3, 49), np.nan, 1))
    result = run_python("-m", "bench", "--size", 100, "--laps", 3, SELFIMPROVE_DATA=str(tmp_path))
    assert result.returncode == 0, result.stderr
    assert result.stdout.count("\n### ") >= len(SECTIONS)
    assert "| sort-tiny " in result.stdout
    assert "| pts-tiny " in result.stdout
    assert "| stations-tiny " in result.stdout
    if rivals.AVAILABLE:
        assert result.stdout.count("vs fastest known") == 3 + bool(find_spec("freud"))
    met, missed = (result.stdout.count(f") {word}") for word in ("met", "**MISSED**"))
    assert result.stdout.endswith(f"Targets: {met} met, {missed} missed.\n")
    assert not re.search("capped at AVX2\n\n.*NumPy avx512", result.stdout)
    assert not re.search("both sides capped at AVX2\n\n.*selfimprove avx512", result.stdout)


def test_a_wrong_answer_stops_it(monkeypatch):
    monkeypatch.setattr(si.Sorter, "sort", lambda self, values: values)
    with pytest.raises(WrongAnswerError):
        list(SECTIONS["sort"](Settings(size=100, laps=FEWEST_LAPS)))


def test_a_wrong_grid_stops_it(monkeypatch):
    monkeypatch.setattr(si, "griddata", lambda points, values, xi, method, threads: xi[0])
    with pytest.raises(WrongAnswerError):
        list(SECTIONS["interpolate"](Settings(size=100, laps=FEWEST_LAPS)))


def test_wrong_areas_stop_it(monkeypatch):
    pytest.importorskip("shapely")
    voronoi = si.voronoi
    monkeypatch.setattr(si, "voronoi", lambda points, within, **options: voronoi(points))
    with pytest.raises(WrongAnswerError):
        list(SECTIONS["cells"](Settings(size=100, laps=FEWEST_LAPS)))


def test_a_miss_is_printed_like_a_win():
    assert str(at_least(4.2, 4)) == "4.2× (≥ 4) met"
    assert str(at_least(0.5, 4)) == "0.5× (≥ 4) **MISSED**"
    assert str(at_most(float("inf"), 20, "")) == "never (≤ 20) **MISSED**"


def test_a_ratio_compares_the_same_laps():
    race = Race({}, count())
    race.times = {"rested": [2, 8, 4], "ours": [1, 4, 1, 9, 9, 9, 9]}
    assert race.ratio("rested", "ours") == 2


@pytest.mark.parametrize("every_round", [False, True])
def test_contenders_meet_the_same_new_instances(every_round, monkeypatch):
    monkeypatch.setattr("bench.timing.perf_counter", lambda: 0.0)
    seen = {"one": [], "other": []}
    contenders = {name: Contender(log.append) for name, log in seen.items()}
    run(5, race := Race(contenders, count(), every_round=every_round))
    assert len(race.times["one"]) == len(race.times["other"]) == 5
    assert seen["one"] == seen["other"] == list(range(5 if every_round else 9))
