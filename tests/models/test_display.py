"""Progress bars, and what models and reports show of themselves."""

import re
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import tqdm.auto

import selfimprove as si

VALUES = np.random.default_rng(0).random((7, 50))
POINTS = VALUES.reshape(7, 25, 2)


def last_bar(capsys):
    return capsys.readouterr().err.split("\r")[-1]


@pytest.mark.parametrize("name", ["sort", "argsort", "rank"])
@pytest.mark.parametrize(
    "values", [VALUES, VALUES[0], np.ma.masked_less((VALUES * 9).astype(int), 2)]
)
def test_a_bar_counts_the_rounds_of_a_sort(name, values, capsys):
    expected = getattr(si, name)(values)
    assert last_bar(capsys) == ""
    rounds = len(np.atleast_2d(values))
    for owner in (si, si.Sorter()):
        np.testing.assert_array_equal(getattr(owner, name)(values, progress=True), expected)
        assert re.match(rf"\w+: 100%.* {rounds}/{rounds} ", last_bar(capsys))


def test_a_bar_counts_frames_and_training(capsys):
    for call, stack in [
        (si.delaunay, POINTS),
        (si.Triangulator().delaunay, POINTS),
        (si.Triangulator().train_add, POINTS),
        (si.Sorter().train_add, VALUES),
    ]:
        with ThreadPoolExecutor(1) as pool:
            pool.submit(call, stack, progress=True).result()
        assert re.match(rf"{call.__name__}: 100%.* 7/7 ", last_bar(capsys))


def test_a_bar_moves_during_the_call_and_its_failure_stops_the_call(monkeypatch):
    def update(_bar, rounds):
        if rounds:
            raise BrokenPipeError

    monkeypatch.setattr(tqdm.auto.tqdm, "update", update)
    sorter = si.Sorter("entropy", threads=1)
    stack = np.random.default_rng(1).integers(0, 2**15, (2000, 20_000), np.int16)
    with pytest.raises(BrokenPipeError):
        sorter.train_add(stack, progress=True)
    assert 0 < sorter.report().rounds < len(stack)


def test_an_error_passes_through_the_bar(capsys):
    with pytest.raises(ValueError, match="id 0 is repeated"):
        si.sort(VALUES, sources=np.zeros(50, int), progress=True)
    assert re.match(r".* 0/7 .*\n", last_bar(capsys))


def test_a_missing_tqdm_is_named_before_any_work(monkeypatch):
    monkeypatch.setitem(sys.modules, "tqdm.auto", None)
    sorter = si.Sorter()
    with pytest.raises(ImportError, match=r"selfimprove\[progress\]"):
        sorter.sort(VALUES, progress=True)
    assert sorter.report().rounds == 0


def test_a_model_shows_its_state():
    model = si.Triangulator("general")
    model.train_add(np.zeros((1200, 1, 2)))
    model.freeze()
    expected = "<Triangulator: method general, frozen, strategy general, rounds 1,200, sources 0>"
    assert repr(model) == repr(si.load(model.to_bytes())) == expected
    assert "<td>rounds</td><td>1,200</td>" in model._repr_html_()
    assert repr(object.__new__(si.Sorter)) == "<Sorter: no model>"


def test_a_report_shows_the_fields_that_apply(method):
    sorter = si.Sorter(method)
    sorter.sort(VALUES)
    report = sorter.report()
    assert eval(repr(report), {"Report": si.Report}) == report
    for text in (repr(report), report._repr_html_()):
        assert ("comparisons" in text) == (method == "entropy")


def test_a_users_text_is_escaped():
    model = type("<i>", (si.Sorter,), {})()
    report = si.Report(phase="<i>", strategy="general", rounds=0, sources=0, model_bytes=0)
    for html in (model._repr_html_(), report._repr_html_()):
        assert "&lt;i&gt;" in html
        assert "<i>" not in html
