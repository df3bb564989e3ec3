"""Arrays of strings sort in NumPy's order, under every method."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import selfimprove as si
from bench.workloads import STRINGS
from support import check_sorter, frozen

# Zeros inside a string count, and bytes and code points are unsigned.
ALPHABETS = {"S": [0, 1, 97, 127, 128, 255], "U": [0, 1, 97, 255, 256, 0xFFFF, 0x10000, 0x10FFFF]}


def strings(kind, width, shape, rng):
    """Draw strings that share prefixes of every length."""
    characters = np.full((*shape, width), 97, "u1" if kind == "S" else "u4")
    own = np.arange(width) >= rng.integers(width + 1, size=(*shape, 1))
    characters[own] = rng.choice(ALPHABETS[kind], own.sum())
    return characters.view(f"{kind}{width}")[..., 0]


@pytest.mark.parametrize("width", [1, 3, 8, 17, 70])
@pytest.mark.parametrize("kind", ["S", "U", ">U"])
def test_equals_the_stable_sort(kind, width, method):
    rng = np.random.default_rng(width)
    stack = strings(kind[-1], width, (12, 600), rng).astype(f"{kind}{width}")
    sorter = si.Sorter(method)
    for values in stack, stack[:, ::-2], stack[0]:
        for descending in False, True:
            check_sorter(sorter, values, descending=descending)
    assert (sorter.report().strategy == "entropy") == (method == "entropy")
    expected = np.sort(stack, 0, kind="stable")
    assert_array_equal(sorter.sort(stack, 0, out=stack), expected)


@pytest.mark.parametrize("kind", "SU")
def test_strings_of_no_width(kind, method):
    values, sorter = np.zeros((2, 5), [("a", "i1"), ("s", f"{kind}0")])["s"], si.Sorter(method)
    assert values.itemsize == 0
    assert sorter.argsort(values, descending=True).tolist() == [[0, 1, 2, 3, 4]] * 2
    assert sorter.sort(values).tolist() == values.tolist()
    out = np.ndarray(values.shape, values.dtype)
    assert sorter.sort(values, out=out) is out
    assert sorter.argsort(np.ma.array(values[0], mask=[0, 1, 0, 0, 0])).tolist() == [0, 2, 3, 4, 1]


def test_a_model_takes_any_width_and_kind_at_any_time(method):
    rng = np.random.default_rng(0)
    sorter = frozen(si.Sorter(method), strings("U", 9, (12, 300), rng))
    for kind, width in ("U", 2), ("U", 30), ("S", 9):
        check_sorter(sorter, strings(kind, width, (300,), rng))
    check_sorter(sorter, rng.random(300))


@pytest.mark.parametrize("workload", STRINGS)
def test_predictable_strings_take_few_comparisons(workload):
    *history, values = STRINGS[workload].stack(60, 500, seed=0)
    sorter = frozen(si.Sorter("entropy"), history)
    check_sorter(sorter, values)
    assert sorter.report().comparisons < 3.3


@pytest.mark.parametrize("kind", ["U", "S"])
@pytest.mark.parametrize("job", ["sort", "argsort", "rank"])
def test_a_long_run_of_predictable_strings(kind, job):
    """After 32 such rounds the model refines its typical order, in the middle of a sort."""
    rng = np.random.default_rng(0)
    stack = (rng.normal(size=6000) * 1000 + rng.normal(size=(70, 6000))).astype(int).astype(kind)
    sorter = si.Sorter(threads=1)
    assert_array_equal(getattr(sorter, job)(stack), getattr(si.Sorter("general"), job)(stack))
    assert sorter.report().strategy == "window"
