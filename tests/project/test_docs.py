"""Every example in the README and the docs runs, and every link leads somewhere."""

import itertools
import re
import shlex
import sys
from pathlib import Path

import numpy as np
import pytest

import manual
import selfimprove
from bench.datasets import find, load
from commands import make, run
from support import ROOT, needs_linux

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def pages_with(*languages):
    pages = [page for page in PAGES if not languages or manual.blocks(page, *languages)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pages_with()
def test_each_block_is_of_a_kind_that_is_tested(page):
    tested = {"python", "pycon", "c", "cpp", "sh"}
    if page.name == "install.md":
        tested.add("cmake")  # by test_install_native.py
    assert {block.language for block in manual.blocks(page)} <= tested | {"", "text"}
    assert "```" not in manual.prose(page)


def crowd():
    """Return the real crowd, or else people who stand in its room."""
    real = find("pts-crowd.npz")
    return load(real[0]) if real else np.random.default_rng(0).uniform(-2, 2, (959, 20, 2))


def stations():
    """Return random nodes of a grid over Britain, and a day of real or else random temperatures."""
    random, real = np.random.default_rng(0), find("sort-era5-uk.npz")
    nodes = random.choice(33 * 49, 120, replace=False)
    positions = np.column_stack([nodes % 49 / 4 - 10, 58 - nodes // 49 / 4])
    return positions, load(real[0])[:24, nodes] - 273.15 if real else random.normal(
        10, 2, (24, 120)
    )


@pages_with("python", "pycon")
def test_python_blocks_run_in_order(page, tmp_path):
    if page.name == "cells.md":
        np.save(tmp_path / "crowd.npy", crowd())
    if page.name == "gridding.md":
        for name, array in zip(["stations.npy", "celsius.npy"], stations(), strict=True):
            np.save(tmp_path / name, array)
    if page.name == "periodic.md":
        points = np.random.default_rng(0).uniform(0, 20, (2, 400, 2))
        np.savez(tmp_path / "glass.npz", x=points, box=[[20, 20, 0]] * 2)
    package = Path(selfimprove.__file__).parents[1]
    run(sys.executable, manual.__file__, page, cwd=tmp_path, MPLBACKEND="Agg", PYTHONPATH=package)


# ---- C and C++ ----

COMPILERS = {"c": ["cc", "-std=gnu99"], "cpp": ["c++", "-std=c++17"]}
PRELUDES = {
    "c": "#include <selfimprove.h>\n#include <stdio.h>\n",
    "cpp": "#include <selfimprove.hpp>\n#include <cassert>\nnamespace si = selfimprove;\n",
}


def programs(page, language):
    """Yield each block that has a main, and then the others as the statements of one."""
    fragments = []
    for block in manual.blocks(page, language):
        code = f'#line {block.line + 1} "{page.name}"\n{block.code}'
        if "int main(" in code:
            yield code
        else:
            fragments.append(code)
    if fragments:
        scopes = "".join("{\n" + code for code in fragments) + "}" * len(fragments)
        yield f"{PRELUDES[language]}int main(void) {scopes}\n"


@pages_with(*COMPILERS)
@needs_linux("shell, make and compilers")
def test_c_and_cpp_blocks_compile_and_run(page, tmp_path):
    make("library")
    out = ROOT / "build/out"
    flags = ["-Wall", "-Wno-unused", "-Werror", f"-I{ROOT}/include", f"-I{ROOT}/bindings"]
    libraries = [f"-L{out}", "-lselfimprove", "-pthread", "-lm"]
    for language, compiler in COMPILERS.items():
        for program in programs(page, language):
            (tmp_path / f"main.{language}").write_text(program)
            run(*compiler, *flags, f"main.{language}", *libraries, cwd=tmp_path)
            run("./a.out", cwd=tmp_path, LD_LIBRARY_PATH=out)


# ---- The shell ----
# Most commands install, rewrite files or take minutes, and other tests run them or their like.
# Here each must parse, and name only targets, packages, tests, extras and files that exist.


def commands(code):
    """Yield the words of each simple command, without the variables that are set for it."""
    for line in code.replace("\\\n", " ").splitlines():
        lexer = shlex.shlex(line, posix=True, punctuation_chars="&|;")
        lexer.whitespace_split = True
        words = []
        for word in [*lexer, ";"]:
            if word in {"&&", "||", "|", ";"}:
                if words:
                    yield words
                words = []
            elif words or not re.match(r"\w+=", word):
                words.append(word)


def expand(word):
    """Expand braces, as Bash does."""
    found = re.fullmatch(r"(.*)\{(.*,.*)\}(.*)", word)
    return [found[1] + part + found[3] for part in found[2].split(",")] if found else [word]


def check_go(arguments):
    packages = [word for word in arguments if word.startswith("./")]
    folders = run("go", "list", "-f", "{{.Dir}}", *packages, cwd=ROOT).splitlines()
    assert folders
    tests = "".join(file.read_text() for at in folders for file in Path(at).glob("*_test.go"))
    names = re.findall(r"^func ((?:Test|Fuzz|Benchmark|Example)\w*)", tests, re.MULTILINE)
    for flag, pattern in itertools.pairwise(arguments):
        if flag in {"-run", "-fuzz", "-bench"} and pattern != "^$":
            assert any(re.search(pattern.split("/")[0], name) for name in names), pattern


def check_pip(arguments):
    declared = (ROOT / "pyproject.toml").read_text().split("optional-dependencies]")[1]
    for extras in re.findall(r"(?:\.|selfimprove|\.whl)\[(.*?)\]", " ".join(arguments)):
        assert set(extras.split(",")) <= set(re.findall(r"^(\w+) = \[", declared, re.MULTILINE))


def check_command(program, *arguments):
    if program == "make":
        make("--dry-run", *arguments)
    elif program == "go":
        check_go(arguments)
    elif Path(program).name == "pip":
        check_pip(arguments)
    elif Path(program).name.startswith("python") and arguments[:2] == ("-m", "bench"):
        run(sys.executable, *arguments, "--help", cwd=ROOT)
    for word in [program, *arguments]:
        top, slash, _ = word.partition("/")
        if slash and top.isalpha() and (ROOT / top).is_dir() and not word.startswith("build/out"):
            assert list(ROOT.glob(word)), word


@pages_with("sh")
@needs_linux("shell, make and compilers")
def test_shell_blocks_name_what_exists(page):
    for block in manual.blocks(page, "sh"):
        run("bash", "-n", "-c", block.code, cwd=ROOT)
        for words in commands(block.code):
            check_command(*(part for word in words for part in expand(word)))


@needs_linux("shell, make and compilers")
def test_the_commands_that_build_the_c_example_run():
    (block,) = [b for b in manual.blocks(ROOT / "docs/c.md", "sh") if "make library" in b.code]
    assert "triangles" in run("sh", "-ec", block.code, cwd=ROOT)


# ---- Links ----


def anchors(page):
    headings = re.findall(r"^#+ (.*)", manual.prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def resolves(link, page):
    path, _, anchor = link.partition("#")
    target = page.parent / path if path else page
    return target.exists() and (not anchor or anchor in anchors(target))


@pages_with()
def test_relative_links_resolve(page):
    text = re.sub(r"`[^`\n]*`", "", manual.prose(page))
    links = re.findall(r'(?:\]\(|\bsrc="|\bhref=")([^)"\s]+)', text)
    assert [link for link in links if "://" not in link and not resolves(link, page)] == []
