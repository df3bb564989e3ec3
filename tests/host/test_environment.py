"""The library reads the environment variables that it documents, and no others."""

import pytest

import selfimprove as si
from support import needs_linux, output_of


@pytest.mark.parametrize(
    "setting",
    [
        "cgocheck=2",  # ends the process
        "gctrace=1,inittrace=1",  # writes to the standard error stream
        "cpu.all=off",  # is read by a package outside the runtime
    ],
)
def test_godebug_is_ignored_and_left_for_other_programs(setting):
    program = """
        import subprocess, sys, selfimprove as si
        print(si.argsort([3, 1, 2]).tolist(), si.simd_level(), flush=True)
        subprocess.run([sys.executable, "-c", "import os; print(os.environ['GODEBUG'])"])
    """
    assert output_of(program, GODEBUG=setting) == f"[1, 2, 0] {si.simd_level()}\n{setting}\n"


def test_a_malformed_memory_limit_for_go_is_ignored():
    program = "import selfimprove as si; print(si.argsort([3, 1, 2]).tolist())"
    assert output_of(program, GOMEMLIMIT="2 gigabytes") == "[1, 2, 0]\n"


@needs_linux("/proc")
def test_gogc_does_not_turn_the_collector_off():
    program = """
        import numpy as np, resource, selfimprove as si
        def resident():
            return int(open("/proc/self/statm").read().split()[1]) * resource.getpagesize()
        points, before = np.random.default_rng(0).random((5000, 2)), resident()
        for _ in range(150):  # each leaves about 2 MiB of garbage
            model = si.Triangulator()
            model.train_add(points)
            model.to_bytes()
        print((resident() - before) >> 20)
    """
    assert int(output_of(program, GOGC="off")) < 100
