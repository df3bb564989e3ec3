"""The public API is the one that is listed in tests/api."""

import sys
from pathlib import Path

import pytest

import selfimprove
from commands import run
from support import ROOT, needs_linux


@pytest.mark.parametrize(
    "language", [pytest.param("go", marks=needs_linux("Go toolchain")), "c", "cpp", "python"]
)
def test_the_api_is_as_listed(language):
    listed = set((ROOT / f"tests/api/{language}.txt").read_text(encoding="utf-8").splitlines())
    lister, package = "build/generate/public_api.py", Path(selfimprove.__file__).parents[1]
    found = set(run(sys.executable, lister, language, cwd=ROOT, PYTHONPATH=package).splitlines())
    gone, new = "\n".join(sorted(listed - found)), "\n".join(sorted(found - listed))
    assert not gone, f"These names have gone or changed:\n{gone}\n\nThese are new:\n{new}"
    assert not new, f"If these names are meant to be public, list them with `make api`:\n{new}"
