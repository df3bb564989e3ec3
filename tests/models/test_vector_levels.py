"""The library reads its vector level once, so each lower level is tested in a new process."""

import os

import pytest

import selfimprove as si
from support import run_python

LEVELS = ["off", "avx2", "avx512"]
MODULES = [
    "tests/sorting/test_hard_values.py",
    "tests/geometry/test_hard_points.py",
    "tests/models/test_properties.py",
    "tests/sorting/test_strings.py",
]
# A model that has learned nothing takes the general strategy, so that method need not run again.
# Nor need `entropy`, which uses no kernel that the others do not.
RERUN = """
import sys, pytest, selfimprove as si
assert si.simd_level() == sys.argv[1], si.simd_level()
chosen = "not (general or entropy or threads)"
sys.exit(pytest.main(["-q", "-x", "-k", chosen, *sys.argv[2:]]))
"""


@pytest.mark.parametrize("level", LEVELS[:-1])
def test_hard_inputs_at_a_lower_level(level):
    if LEVELS.index(level) >= LEVELS.index(si.simd_level()):
        pytest.skip(f"the other tests run at {si.simd_level()}")
    result = run_python("-c", RERUN, level, *MODULES, SELFIMPROVE_SIMD=level)
    assert result.returncode == 0, result.stdout + result.stderr


@pytest.mark.parametrize("level", LEVELS[:-1])
def test_what_a_solve_hands_on_at_a_lower_level(level):
    if LEVELS.index(level) >= LEVELS.index(si.simd_level()):
        pytest.skip(f"the other tests run at {si.simd_level()}")
    module = "tests/geometry/test_cells_solves.py"
    result = run_python("-m", "pytest", "-qx", module, "-k", "strategy", SELFIMPROVE_SIMD=level)
    assert result.returncode == 0, result.stdout + result.stderr


@pytest.mark.skipif(not os.path.exists("/proc/cpuinfo"), reason="needs Linux")
def test_the_default_is_the_best_level_of_the_processor():
    with open("/proc/cpuinfo") as cpuinfo:
        flags = set(cpuinfo.read().split())
    best = (
        "avx512"
        if {"avx512f", "avx512dq", "avx512vl"} <= flags
        else "avx2"
        if {"avx2", "fma"} <= flags
        else "off"
    )
    result = run_python(
        "-c", "import selfimprove as si; print(si.simd_level())", SELFIMPROVE_SIMD=""
    )
    assert result.stdout.strip() == best, result.stderr
