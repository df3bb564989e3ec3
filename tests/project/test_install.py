"""The package installs from a wheel, an sdist or Git, and runs far from its source.

`make package` installs it from a folder, for all the other tests.
"""

import importlib.metadata
import platform
import re
import shutil
import sys

import pytest

from commands import copy_project, make, run
from support import ROOT, needs_linux

pytestmark = needs_linux("shell, make and compilers")

ODD_NAME = """O'Brien's "new" builds, $5 & é"""  # for the folders of a build
PROGRAM = """
import importlib.resources, os, selfimprove as si
print(si.__file__)
print((importlib.resources.files(si) / "py.typed").is_file())
def solve():
    mesh = si.delaunay([[0, 0], [4, 0], [0, 4], [1, 1]])
    print(si.argsort([[3, 1, 2]]).tolist(), mesh.nsimplex, flush=True)
solve()
if os.fork() == 0:
    solve()
    os._exit(0)
os.wait()
"""


@pytest.fixture(scope="module")
def dist(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist") / ODD_NAME
    (scratch := tmp_path_factory.mktemp("scratch") / ODD_NAME).mkdir()
    make("wheel", f"DIST={folder}", TMPDIR=scratch)
    return folder


def check_installs(requirement, folder, **environment):
    """Install into a clean environment, building at a path that needs quoting, and do both jobs."""
    venv, python, scratch = folder / "venv", folder / "venv/bin/python", folder / ODD_NAME
    scratch.mkdir()
    environment |= {"PYTHONPATH": "", "TMPDIR": scratch}
    run(sys.executable, "-m", "venv", "--without-pip", venv, cwd=folder)
    pip = [sys.executable, "-m", "pip", "--python", python, "install", "--no-compile"]
    run(*pip, requirement, cwd=folder, PIP_NO_CACHE_DIR=1, **environment)

    where, typed, *answers = run(python, "-I", "-c", PROGRAM, cwd=folder, PATH="").splitlines()
    assert where.startswith(str(venv))
    assert (typed, answers) == ("True", ["[[1, 2, 0]] 3"] * 2)
    licences = venv.glob("lib/*/site-packages/selfimprove-*.dist-info/licenses/*")
    assert sorted(path.name for path in licences) == ["LICENSE", "NOTICE"]


def test_the_wheel_installs_with_no_go_and_no_compiler(dist, tmp_path):
    (wheel,) = dist.glob("*.whl")
    check_installs(wheel, tmp_path, PATH="")


def test_auditwheel_confirms_the_tag(dist):
    (wheel,) = dist.glob(f"selfimprove-*-py3-none-manylinux_2_27_{platform.machine()}.whl")
    shown = run(ROOT / "build/out/venv/bin/auditwheel", "show", wheel, cwd=dist)
    oldest = re.search(r'platform\s+tag:\s+"manylinux_2_(\d+)_', shown)
    assert int(oldest[1]) <= 27


def test_the_sdist_installs(dist, tmp_path):
    (sdist,) = dist.glob("*.tar.gz")
    check_installs(sdist, tmp_path)


def test_the_sdist_has_what_make_install_needs(dist, tmp_path):
    (sdist,) = dist.glob("*.tar.gz")
    run("tar", "-xf", sdist, "--strip-components=1", cwd=tmp_path)
    make("library")
    shutil.copy(ROOT / "build/out/libselfimprove.so", tmp_path)
    run("make", "install", "LIBRARY=libselfimprove.so", "PREFIX=prefix", cwd=tmp_path)
    assert (tmp_path / "prefix/include/selfimprove/mesh.hpp").is_file()


def test_a_git_url_installs(tmp_path):
    source = copy_project(tmp_path / "source")
    identity = ["-c", "user.name=Test", "-c", "user.email=test@example.org"]
    for step in [["init"], ["add", "."], ["commit", "--no-gpg-sign", "--no-verify", "-m", "Copy"]]:
        run("git", *identity, *step, cwd=source)
    check_installs(f"git+{source.as_uri()}", tmp_path)


def test_every_requirement_states_a_minimum():
    others = [r for r in importlib.metadata.requires("selfimprove") if not r.startswith("selfimp")]
    assert len(others) > 10
    assert [r for r in others if not re.match(r"[-\w\[\],]+[>~]=\d", r)] == []
