"""`make install` gives a tree that pkg-config and CMake find, even after it has been moved."""

import re
import shutil

import pytest

import manual
import selfimprove as si
from commands import attempt, make, run
from support import ROOT, needs_linux

pytestmark = needs_linux("shell, make and compilers")

PAGE = ROOT / "docs/install.md"
VERSION = si.__version__
MAJOR = int(VERSION.split(".")[0])
FUNCTIONS_OF_THE_FIRST_RELEASE = 34


@pytest.fixture
def home(tmp_path):
    """A home folder, whose .local was staged for another prefix and then moved there."""
    make("install", f"DESTDIR={tmp_path}/my stage", "PREFIX=/opt/selfimprove")
    (tmp_path / "my stage/opt/selfimprove").rename(tmp_path / ".local")
    return tmp_path


def follow_the_manual(command, home):
    (block,) = [block for block in manual.blocks(PAGE, "sh") if command in block.code]
    # The pkgconf from PyPI stands aside for the system's unless it is told not to.
    return run("sh", "-ec", block.code, cwd=home, HOME=home, FORCE_PKGCONF_PYPI=1)


def test_a_c_program_builds_through_pkg_config(home):
    shutil.copy(ROOT / "examples/prices_and_particles.c", home / "main.c")
    assert "triangles" in follow_the_manual("pkg-config", home)
    # Programs that were linked to an earlier release look for this name.
    assert "[libselfimprove.so.0]" in run("readelf", "--dynamic", "app", cwd=home)


def test_a_cpp_program_builds_through_cmake(home):
    shutil.copy(ROOT / "examples/ranks_and_cells.cpp", home / "main.cpp")
    (project,) = manual.blocks(PAGE, "cmake")
    (home / "CMakeLists.txt").write_text(project.code)
    assert "largest cell" in follow_the_manual("cmake --build", home)
    assert f"{home}/.local/lib/libselfimprove.so.{MAJOR}" in run("ldd", "out/app", cwd=home)


def test_the_folders_can_be_chosen(tmp_path):
    lib, include = tmp_path / "lib/deeper", tmp_path / "R&D"
    for _ in range(2):
        make("install", f"LIBDIR={lib}", f"INCLUDEDIR={include}")
    assert (lib / "libselfimprove.so").resolve() == lib / f"libselfimprove.so.{VERSION}"

    search = {"PKG_CONFIG_PATH": lib / "pkgconfig", "FORCE_PKGCONF_PYPI": 1}
    assert run("pkg-config", "--modversion", "selfimprove", cwd=lib, **search).strip() == VERSION
    found = run("pkg-config", "--variable=includedir", "selfimprove", cwd=lib, **search)
    assert include.samefile(found.strip())

    (tmp_path / "CMakeLists.txt").write_text("""
        cmake_minimum_required(VERSION 3.19)
        project(probe NONE)
        find_package(selfimprove REQUIRED)
        find_package(selfimprove REQUIRED)
        get_target_property(folder selfimprove::selfimprove INTERFACE_INCLUDE_DIRECTORIES)
        message(STATUS "headers in ${folder}.")
    """)
    package = f"-Dselfimprove_DIR={lib}/cmake/selfimprove"
    assert f"headers in {include}." in run("cmake", "-B", "out", package, cwd=tmp_path)


def test_cmake_accepts_only_versions_that_this_one_serves(home):
    served = ["0.1", "0.2", "0.3", f"{MAJOR}", f"{VERSION} EXACT"]
    served += [f"0...{VERSION}", f"0...<{MAJOR + 1}"]
    refused = [f"{MAJOR + 1}", f"{MAJOR}.999", f"{VERSION}.1 EXACT", f"0...<{VERSION}"]
    for wanted in served + refused:
        (home / "CMakeLists.txt").write_text(f"""
            cmake_minimum_required(VERSION 3.19)
            project(probe NONE)
            find_package(selfimprove {wanted} REQUIRED PATHS "{home}/.local" NO_DEFAULT_PATH)
        """)
        done = attempt("cmake", "-B", "out", cwd=home)
        assert (done.returncode == 0) == (wanted in served), wanted + done.stderr


def test_the_manual_says_which_release_added_each_function():
    releases = dict(re.findall(r"^\| (\d+\.\d+\.\d+) \| (.*) \|$", PAGE.read_text(), re.MULTILINE))
    assert next(iter(releases)) == VERSION

    header = (ROOT / "include/selfimprove.h").read_text()
    functions = set(re.findall(r"^\w[\w ]* \*?(si_\w+)\(", header, re.MULTILINE))
    added = set(re.findall(r"si_\w+", " ".join(releases.values())))
    assert added <= functions
    assert len(functions - added) == FUNCTIONS_OF_THE_FIRST_RELEASE, "add new ones to the table"
