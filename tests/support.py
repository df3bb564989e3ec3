"""What several test modules share."""

import dataclasses
import os
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest
from numpy.testing import assert_array_equal

import selfimprove as si
from bench.checks import check_argsort, check_sort
from bench.datasets import VARIABLE, find

ROOT = Path(__file__).resolve().parents[1]
LEARNED_SORTS = ("window",)


def files(pattern):
    """Run a test on each real data file that matches, as its `path`."""
    unset = pytest.param(None, marks=pytest.mark.skip(f"{VARIABLE} is not set"))
    return pytest.mark.parametrize(
        "path", [pytest.param(path, id=path.stem) for path in find(pattern)] or [unset]
    )


def needs_linux(reason):
    """Mark a test of what only Linux has, or that needs what only Linux has."""
    return pytest.mark.skipif(sys.platform != "linux", reason=f"needs Linux's {reason}")


def link_flags(folder):
    """Return what links a program in a folder to the package's own library."""
    library = folder / f"libselfimprove.so.{si.__version__.partition('.')[0]}"  # its soname
    library.symlink_to(Path(si.__file__).parent / "libselfimprove.so")
    return [library, f"-Wl,-rpath,{folder}"]


def frozen(model, history):
    """Train a model on each instance of a history, and freeze it."""
    for instance in history:
        model.train_add(instance)
    model.freeze()
    return model


def check_sorter(sorter, values, *, descending=False, **options):
    """Check both calls of a sorter, or of the module."""
    check_sort(values, sorter.sort(values, descending=descending, **options), descending=descending)
    check_argsort(
        values, sorter.argsort(values, descending=descending, **options), descending=descending
    )


def check_same_cells(found, expected):
    """Check that cells, or their ridges or polygons, agree in every field and in every bit."""
    for field in dataclasses.fields(expected):
        ours, theirs = getattr(found, field.name), getattr(expected, field.name)
        if dataclasses.is_dataclass(theirs):
            check_same_cells(ours, theirs)
        else:
            assert_array_equal(ours, theirs, field.name, strict=True)


def run_python(*arguments, timeout=None, **environment):
    """Run this Python in the checkout, with more environment variables."""
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(
        command,
        cwd=ROOT,
        env=os.environ | environment,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        check=False,
        timeout=timeout,
    )


def output_of(program, *arguments, **environment):
    """Return what a program prints. It must end well, and a hang is a failure."""
    program = textwrap.dedent(program)
    done = run_python("-W", "ignore", "-c", program, *arguments, timeout=120, **environment)
    assert (done.returncode, done.stderr) == (0, ""), done.stdout + done.stderr
    return done.stdout
