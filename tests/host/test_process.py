"""Models as Python objects, and the library as a guest in a Python process."""

import ast
import copy
import ctypes
import doctest
import importlib
import inspect
import pkgutil
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import selfimprove as si
from selfimprove._native.loader import library
from support import ROOT, needs_linux, output_of

both_models = pytest.mark.parametrize("kind", [si.Sorter, si.Triangulator])
TRIANGLE = [[0, 0], [1, 0], [0, 1]]


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"method": "quick"}, ValueError, "method must be 'auto' or .*, not 'quick'"),
        ({"method": "min"}, ValueError, "not 'min': rank takes that as ties="),
        ({"method": ((0, 0), (1, 1))}, TypeError, "not tuple: a model is made without data"),
        ({"threads": 0}, ValueError, "threads must be from 1"),
        ({"threads": 2**32 + 1}, ValueError, "threads must be from 1"),
        ({"threads": 1.0}, TypeError, "threads must be an integer, not 1.0"),
    ],
)
def test_bad_options_are_named(options, error, message):
    si.sort([1], threads=1)
    for call in [si.Sorter, si.Triangulator]:
        with pytest.raises(error, match=message):
            call(**options)
    for call, data in [(si.sort, [1]), (si.argsort, [[1]]), (si.delaunay, TRIANGLE)]:
        with pytest.raises(error, match=message):
            call(data, **options)


@both_models
def test_a_seed_has_64_bits(kind):
    kind(seed=np.uint64(2**64 - 1))
    with pytest.raises(ValueError, match="seed must be from 0"):
        kind(seed=-1)


@both_models
def test_a_frozen_model_refuses_to_train(kind):
    model = kind()
    assert (model.report().phase, model.report().rounds) == ("training", 0)
    model.train_add([TRIANGLE])
    model.freeze()
    model.freeze()
    before = model.report()
    with pytest.raises(RuntimeError, match="frozen"):
        model.train_add(TRIANGLE)
    assert model.report() == before
    assert before.phase == "frozen"


@both_models
def test_a_model_has_one_owner_who_frees_it(kind):
    model = kind()
    handle, duplicate = model._handle, copy.copy(model)
    del model
    duplicate.freeze()
    with pytest.raises(RuntimeError, match="freed"):
        library().si_freeze(handle)


def test_threads_get_their_own_answers_and_errors():
    sorter = si.Sorter()

    def work(thread):
        values = np.random.default_rng(thread).random(2000)
        for _ in range(100):
            assert np.array_equal(sorter.sort(values), np.sort(values))
            with pytest.raises(ValueError, match=f"id {thread} is repeated"):
                si.sort([1, 2], sources=[thread, thread])

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(work, range(4)))
    assert sorter.report().rounds == 400


def test_calls_release_the_gil():
    # With switching put off, the main thread can run only if the call lets go of the GIL.
    program = """
        import sys, threading, numpy as np, selfimprove as si
        sorter, values, seen = si.Sorter(), np.arange(1e5), threading.Event()
        def work():
            for _ in range(10_000):
                sorter.train_add(values)
                if seen.is_set():
                    return print("released")
        sys.setswitchinterval(1000)
        threading.Thread(target=work).start()
        seen.set()
    """
    assert output_of(program) == "released\n"


def test_the_library_loads_on_first_use():
    program = """
        import sys
        loaded = []
        sys.addaudithook(lambda event, of: event == "ctypes.dlopen" and loaded.append(of[0]))
        import selfimprove as si
        for _ in range(2):
            print("selfimprove." in str(loaded))
            si.sort([1])
    """
    assert output_of(program).split() == ["False", "True"]


@needs_linux("nm")
def test_the_library_exports_the_header_and_no_more():
    header = (ROOT / "include/selfimprove.h").read_text()
    declared = re.findall(r"^\w[\w ]* \*?(si_\w+)\(", header, re.MULTILINE)
    command = ["nm", "--dynamic", "--defined-only", "--format=posix", library()._name]
    exported = [
        line.split()[0] for line in subprocess.check_output(command, text=True).splitlines()
    ]
    assert sorted(exported) == sorted(declared)


def test_every_layer_has_the_same_version():
    library().si_version.restype = ctypes.c_char_p
    assert library().si_version().decode() == si.__version__
    assert f'const Version = "{si.__version__}"' in (ROOT / "core/core.go").read_text("utf-8")


def test_the_examples_in_docstrings_hold():
    # Public names claim the package as their module, which hides them from doctest's own search.
    names = [module.name for module in pkgutil.walk_packages(si.__path__, "selfimprove.")]
    names = [name for name in names if name != "selfimprove.libselfimprove"]
    runner, parser = doctest.DocTestRunner(), doctest.DocTestParser()
    for module in [si, *map(importlib.import_module, names)]:
        for node in ast.walk(ast.parse(inspect.getsource(module))):
            if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
                text, scope = ast.get_docstring(node) or "", dict(vars(module))
                runner.run(parser.get_doctest(text, scope, module.__name__, None, 0))
    assert runner.failures == 0
    assert runner.tries > 25


@pytest.mark.parametrize(
    "inherited", [{}, {"SELFIMPROVE_SIMD": "nonsense"}], ids=["new", "changed"]
)
def test_the_environment_is_read_as_the_library_loads(inherited):
    program = """
        import os
        os.environ["ANOTHER"] = "which makes libc move the environment"
        os.environ["SELFIMPROVE_SIMD"] = "off"
        import selfimprove as si
        print(si.simd_level())
    """
    assert output_of(program, **inherited) == "off\n"
