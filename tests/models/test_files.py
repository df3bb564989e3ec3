"""Models last: in files, bytes, pickles and copies."""

import copy
import dataclasses
import errno
import io
import itertools
import os
import pickle
import subprocess
import sys
import time
import types

import pytest

import selfimprove as si
from bench.jobs import ARGSORT, DELAUNAY
from bench.workloads import STRINGS, VALUES
from support import ROOT, check_sorter, frozen, link_flags, needs_linux, output_of

ROUNDS = 14
CASES = {
    "sorter": (ARGSORT, ARGSORT.workloads["steady"], 4000, "window"),
    "triangulator": (DELAUNAY, DELAUNAY.workloads["still"], 300, "repair"),
}
each_case = pytest.mark.parametrize(("job", "workload", "n", "best"), CASES.values(), ids=CASES)


def by_path(model, path):
    model.save(path)
    return si.load(path)


def by_file(model, path):
    with open(path, "wb", buffering=0) as file:
        model.save(file)
    with open(path, "rb") as file:
        return si.load(file)


# Linux takes any bytes for a name, and Wine only whole characters.
NOT_UNICODE = "\udcff" if sys.platform == "linux" else ""
WAYS = {
    "Path": by_path,
    "str": lambda model, path: by_path(model, f"{path} é模𝄞{NOT_UNICODE}"),
    "file": by_file,
    "bytes": lambda model, _: si.load(model.to_bytes()),
    "memoryview": lambda model, _: si.load(memoryview(bytearray(model.to_bytes()))),
    "pickle": lambda model, _: pickle.loads(pickle.dumps(model)),
    "oldest pickle": lambda model, _: pickle.loads(pickle.dumps(model, 0)),
    "deepcopy": lambda model, _: copy.deepcopy(model),
}


def kept(model):
    """Return the part of the report that a file keeps."""
    return dataclasses.replace(model.report(), model_bytes=0, comparisons=None, over_budget=None)


def trained_sorter(n=4000):
    return frozen(si.Sorter(), VALUES["steady"].stack(ROUNDS, n, seed=0))


@each_case
@pytest.mark.parametrize("way", WAYS.values(), ids=WAYS)
def test_a_model_goes_on_where_it_stopped(
    job, workload, n, best, way, method, expect_strategy, tmp_path
):
    instances = workload.stream(n, seed=0)
    model, twin = job.model(method, seed=3), job.model(method, seed=3)
    for step, instance in enumerate(itertools.islice(instances, ROUNDS + 2)):
        if step == ROUNDS:
            model.freeze()
            twin.freeze()
        if step in (0, 3, ROUNDS - 1, ROUNDS + 1):
            twin = way(twin, tmp_path / "model")
        job.check(instance, job.solver(twin)(instance), job.solver(model)(instance))
        assert kept(twin) == kept(model)
    assert (type(twin), twin.report().phase) == (job.model, "frozen")
    expect_strategy(twin, best)


def test_a_model_of_strings_lasts():
    *history, values = STRINGS["two-valued U64"].stack(30, 300, seed=0)
    sorter = si.load(frozen(si.Sorter("entropy"), history).to_bytes())
    check_sorter(sorter, values)
    assert sorter.report().comparisons < 3.3


class Named(si.Sorter):
    def __init__(self, name):
        super().__init__()
        self.name = name


def test_a_copy_is_a_model_of_its_own_and_keeps_its_class():
    model = Named("prices")
    for duplicate in copy.copy(model), copy.deepcopy(model), pickle.loads(pickle.dumps(model)):
        duplicate.train_add([1, 2])
        assert (type(duplicate), duplicate.name, duplicate.report().rounds) == (Named, "prices", 1)
    assert model.report().rounds == 0


@pytest.mark.parametrize(
    "path", sorted(ROOT.glob("tests/golden/*/*.simodel")) or [None], ids=lambda path: path.stem
)
def test_golden_files_open(path):
    kind, method, phase, *rest = path.stem.split("-")
    if "records" in rest:
        with pytest.raises(ValueError, match="comparison function"):
            si.load(path)
        return
    job, model = {"sort": ARGSORT, "triangulate": DELAUNAY}[kind], si.load(path)
    report = model.report()
    assert type(model) is job.model
    assert report.phase == (phase if phase in ("limiting", "frozen") else "training")
    assert (report.epsilon is not None) == (method == "entropy")
    instance = next(job.workloads["iid"].stream(report.sources or 50, seed=0))
    job.check(instance, job.solver(model)(instance))


def test_bad_files_are_told_apart(tmp_path):
    good, path = trained_sorter().to_bytes(), tmp_path / "model"
    damaged = bytearray(good)
    damaged[len(good) // 2] ^= 1
    for contents, cause in [
        (b"", "truncated|empty"),
        (good[:-1], "truncated"),
        (bytes(damaged), "damaged"),
        (pickle.dumps(list(range(100))), "not a"),
    ]:
        path.write_bytes(contents)
        for source in contents, path, io.BytesIO(contents):
            with pytest.raises(ValueError, match=cause):
                si.load(source)


def test_the_cap_can_be_lowered_and_raised():
    saved = trained_sorter().to_bytes()
    for source in saved, io.BytesIO(saved):
        with pytest.raises(ValueError, match="cap"):
            si.load(source, max_bytes=1000)
    assert si.load(saved, max_bytes=2**50).report().sources == 4000
    endless = types.SimpleNamespace(read=bytes)  # as many zeros as are asked for
    with pytest.raises(ValueError, match="not a"):
        si.load(endless, max_bytes=1000)


def test_bad_arguments_are_named(tmp_path):
    with pytest.raises(FileNotFoundError) as missing:
        si.load(tmp_path / "missing")
    assert missing.value.filename == str(tmp_path / "missing")
    with pytest.raises(FileNotFoundError, match="no folder"):
        si.Sorter().save(tmp_path / "no folder" / "model")
    for call in si.load, si.Sorter().save:
        with pytest.raises(IsADirectoryError):
            call(tmp_path)
        with pytest.raises(ValueError, match="null byte"):
            call(f"{tmp_path}/a\0b")
        with pytest.raises(TypeError):
            call(3)
    with pytest.raises(TypeError, match="binary file"):
        si.load(io.StringIO("text"))
    with pytest.raises(ValueError, match="max_bytes must be from 1"):
        si.load(b"", max_bytes=0)


@needs_linux("limit on the size of files")
def test_a_full_disk_leaves_the_old_file_whole(tmp_path):
    si.Sorter().save(path := tmp_path / "model")
    old = path.read_bytes()
    program = """
        import resource, sys, numpy as np, selfimprove as si
        sorter = si.Sorter()
        sorter.train_add(np.tile(np.random.default_rng(0).random(50_000), (4, 1)))
        resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))
        try:
            sorter.save(sys.argv[1])
        except OSError as error:
            print(error.errno)
    """
    assert int(output_of(program, path)) == errno.EFBIG
    assert (os.listdir(tmp_path), path.read_bytes()) == (["model"], old)


def test_a_kill_leaves_a_whole_file(tmp_path):
    trained_sorter(100_000).save(path := tmp_path / "model")
    whole = path.read_bytes()
    program = "import sys, selfimprove as si\nm = si.load(sys.argv[1])\nprint(flush=True)\n"
    program += "while True: m.save(sys.argv[1])"
    for reads in 20, 41, 63:
        with subprocess.Popen(
            [sys.executable, "-c", program, path], stdout=subprocess.PIPE
        ) as saver:
            try:
                saver.stdout.readline()
                for _ in range(reads):  # Each read sees what a kill at that moment would leave.
                    assert si.load(path).to_bytes() == whole
                    time.sleep(0.002)
                assert saver.poll() is None
            finally:
                saver.kill()
        assert path.read_bytes() == whole


RESAVE = r"""
#include <selfimprove.h>
#include <stdio.h>

int main(int argc, char **argv) {
    si_model *model;
    si_model_report report = {.size = sizeof report};
    if (si_load(argv[1], NULL, &model) || si_report(model, &report) || si_freeze(model) ||
        si_save(model, argv[2]))
        return puts(si_last_error()), 1;
    return printf("%d", (int)report.rounds), 0;
}
"""


@each_case
@needs_linux("compiler")
def test_what_python_saves_c_loads_and_back(job, workload, n, best, tmp_path):
    program, link = tmp_path / "resave", link_flags(tmp_path)
    build = ["cc", "-xc", "-", "-xnone", f"-I{ROOT}/include", "-o", program, *link]
    subprocess.run(build, input=RESAVE, text=True, check=True)
    stack, model = workload.stack(ROUNDS + 1, n, seed=0), job.model()
    model.train_add(stack[:-1])
    model.save(tmp_path / "live")
    assert int(subprocess.check_output([program, "live", "frozen"], cwd=tmp_path)) == ROUNDS
    model = si.load(tmp_path / "frozen")
    job.check(stack[-1], job.solver(model)(stack[-1]))
    assert (model.report().phase, model.report().strategy) == ("frozen", best)
