"""`python -m selfimprove` passes, and would not if an answer were wrong."""

import pytest

import selfimprove as si
from selfimprove import __main__ as self_check
from support import run_python


def test_every_job_is_checked_and_passes():
    done = run_python("-m", "selfimprove")
    title, _, *jobs = done.stdout.splitlines()
    assert (done.returncode, done.stderr) == (0, "")
    assert title == f"selfimprove {si.__version__}, vector level {si.simd_level()}"
    assert [line.rsplit(maxsplit=1) for line in jobs] == [[job, "ok"] for job in self_check.CHECKS]


def mirrored(function):
    """Give the right answer to another question."""
    return lambda data, *rest, **options: function(data[..., ::-1], *rest, **options)


def shrunk(function):
    return lambda points, *rest, **options: function(points * 0.999, *rest, **options)


SPOILERS = {
    "sorting": ("argsort", mirrored),
    "ranks": ("rank", mirrored),
    "long tables": ("rank", mirrored),
    "quantile bins": ("quantile_bins", mirrored),
    "meshes": ("delaunay", mirrored),
    "gridding": ("griddata", mirrored),
    "cells": ("voronoi", shrunk),
    "periodic boxes": ("voronoi", shrunk),
    "files": ("load", lambda _: lambda path: si.Sorter()),
}


@pytest.mark.parametrize("job", self_check.CHECKS)
def test_a_wrong_answer_fails(job, monkeypatch, capsys):
    name, spoil = SPOILERS[job]
    monkeypatch.setattr(si, name, spoil(getattr(si, name)))
    monkeypatch.setattr(self_check, "CHECKS", {job: self_check.CHECKS[job]})
    assert self_check.main() == 1
    assert "FAILED: WrongAnswer" in capsys.readouterr().out
