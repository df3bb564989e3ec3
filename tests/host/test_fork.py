"""Other processes can use the library, and its models, after the parent has."""

import multiprocessing
import textwrap

import pytest

from support import needs_linux, output_of, run_python

PRELUDE = """
import os, signal, sys, threading, traceback, numpy as np, selfimprove as si

VALUES = np.random.default_rng(0).permutation(40_000) + np.zeros((6, 1))

def in_child(work):
    if (child := os.fork()) == 0:
        signal.alarm(60)
        try:
            work()
        except BaseException:
            traceback.print_exc()
        sys.stdout.flush()
        os._exit(0)
    assert os.waitpid(child, 0)[1] == 0

def use(sorter):
    assert np.array_equal(sorter.sort(VALUES[0]), np.arange(40_000))
    print(sorter.report().strategy, sorter.report().rounds, flush=True)
    for _ in range(5):
        assert np.array_equal(si.sort(VALUES, threads=3)[-1], np.arange(40_000))
"""


def lines_of(program):
    return output_of(PRELUDE + textwrap.dedent(program)).splitlines()


@pytest.mark.parametrize(
    "how",
    ["fork", "spawn", "forkserver", "joblib:loky", "joblib:multiprocessing", "joblib:threading"],
)
def test_pools_work_with_inherited_and_pickled_models(how):
    if "fork" in how and how not in multiprocessing.get_all_start_methods():
        pytest.skip("the system has no fork")
    done = run_python("tests/programs/workers.py", how, timeout=120)
    assert done.stdout == "('window', 'repair')\n", done.stderr


@needs_linux("fork")
def test_a_fork_before_first_use_loads_no_copy():
    program = """
        in_child(lambda: print(si.sort([2, 1]), "memfd" in open("/proc/self/maps").read()))
    """
    assert lines_of(program) == ["[1 2] False"]


@needs_linux("fork")
def test_each_generation_inherits_what_the_last_had_learned():
    program = """
        sorter, unused = si.Sorter(), si.Sorter()
        sorter.train_add(VALUES)
        unused.train_add(VALUES)
        def descend(generations):
            use(sorter)
            if generations:
                in_child(lambda: descend(generations - 1))
            else:
                use(unused)
        in_child(lambda: descend(3))
        use(sorter)
    """
    assert lines_of(program) == [f"window {rounds}" for rounds in (7, 8, 9, 10, 7, 7)]


@needs_linux("fork")
def test_a_fork_saves_only_what_has_changed_and_a_child_loads_only_what_it_uses():
    program = """
        class Counted(si.Sorter):
            def to_bytes(self):
                print("saved", flush=True)
                return super().to_bytes()
        sorter = Counted()
        for change in [lambda: sorter.train_add(VALUES), sorter.freeze, lambda: sorter.sort([1])]:
            change()
            for _ in range(2):
                in_child(lambda: print("memfd" in open("/proc/self/maps").read()))
    """
    assert lines_of(program) == ["saved", "False", "False"] * 2 + ["False", "False"]


@needs_linux("fork")
def test_a_model_that_cannot_be_saved_is_an_error_only_where_it_is_used():
    program = """
        class Vast(si.Sorter):
            def to_bytes(self):
                raise MemoryError
        vast, sorter = Vast(), si.Sorter()
        def work():
            use(sorter)
            try:
                vast.report()
            except RuntimeError as error:
                print(error)
        in_child(work)
    """
    assert lines_of(program) == [
        "general 1",
        "the model was lost in a fork, as it could not be saved",
    ]


@needs_linux("fork")
def test_forks_while_other_threads_use_make_and_free_models():
    program = """
        sorter, done = si.Sorter(), threading.Event()
        sorter.train_add(VALUES)
        def until_done(work):
            while not done.is_set():
                work()
        points = np.random.default_rng(0).random((2, 2000, 2))
        chores = [lambda: sorter.sort(VALUES), lambda: si.delaunay(points)[0].neighbors]
        for chore in chores:
            threading.Thread(target=until_done, args=[chore]).start()
        try:
            for _ in range(8):
                in_child(lambda: (use(sorter), chores[1]()))
        finally:
            done.set()
    """
    reports = [line.split() for line in lines_of(program)]
    # A child never sees a call half done.
    assert [(strategy, int(rounds) % 6) for strategy, rounds in reports] == [("window", 1)] * 8


@needs_linux("fork, to stand in for that of macOS")
def test_where_no_copy_can_be_loaded_a_child_gets_an_error():
    program = """
        from selfimprove._native import darwin, loader
        sorter = si.Sorter()
        sorter.sort([2, 1])
        loader.load = darwin.load
        def work():
            for call in si.sort, sorter.sort, si.delaunay, lambda _: sorter.report():
                try:
                    call(np.eye(2))
                except RuntimeError as error:
                    print("'spawn'" in str(error))
        in_child(work)
        use(sorter)
    """
    assert lines_of(program) == ["True"] * 4 + ["general 2"]
