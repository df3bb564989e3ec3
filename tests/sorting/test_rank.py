"""Ranks equal SciPy's, whatever the model has learned."""

import numpy as np
import pytest
from scipy.stats import rankdata

import selfimprove as si
from support import LEARNED_SORTS, frozen

TIES = ["average", "min", "max", "dense", "ordinal"]
each_tie_rule = pytest.mark.parametrize("ties", TIES)
each_direction = pytest.mark.parametrize("descending", [False, True])


def expected_ranks(values, ties, *, descending=False):
    """Return SciPy's ranks along the last axis, for any dtype, with NaN for the absent."""
    data = np.ma.getdata(values)
    absent = np.ma.getmaskarray(values) | (data != data)
    codes = np.unique(data, return_inverse=True)[1].reshape(data.shape)
    keys = np.where(absent, np.nan, -codes if descending else codes)
    return rankdata(keys, ties, axis=-1, nan_policy="omit")


def assert_ranks(ranks, expected):
    assert type(ranks) is np.ndarray
    np.testing.assert_array_equal(ranks, np.asarray(expected, np.float64), strict=True)


def steady(rounds, items, seed):
    """Return sources that stay near their sorted positions, with ties, and a few of them absent."""
    rng = np.random.default_rng(seed)
    stack = np.round(rng.permutation(items) + rng.normal(0, 2, (rounds, items)))
    stack[rng.random(stack.shape) < 0.002] = np.nan
    return stack


@each_tie_rule
def test_ranks_equal_scipys(method, ties):
    stack = steady(30, 500, seed=1)
    stack[3, :4] = [0.0, -0.0, np.inf, -np.inf]
    expected = rankdata(stack, ties, axis=-1, nan_policy="omit")
    assert_ranks(si.rank(stack, ties=ties, method=method), expected)
    assert_ranks(si.rank(stack[3], ties=ties, method=method), expected[3])


@each_direction
def test_a_model_changes_no_rank(method, expect_strategy, descending):
    stack = steady(44, 9000, seed=2)
    sorter = frozen(si.Sorter(method), stack[:40])
    misleading = steady(2, 9000, seed=3)
    for ties in TIES:
        for values in (misleading, stack[40:]):
            ranks = sorter.rank(values, ties=ties, descending=descending)
            assert_ranks(ranks, expected_ranks(values, ties, descending=descending))
        expect_strategy(sorter, *LEARNED_SORTS)


@each_direction
@pytest.mark.parametrize("masked", [False, True])
@pytest.mark.parametrize("dtype", ["?", "i1", ">i4", "u8", "f2", ">f8", "M8[s]", "S3", "U3"])
def test_every_dtype(dtype, masked, descending):
    rng = np.random.default_rng(4)
    values = rng.integers(0, 9, (3, 40)).astype(dtype)
    if masked:
        values = np.ma.array(values, mask=rng.random(values.shape) < 0.3)
    for ties in TIES:
        ranks = si.rank(values, ties=ties, descending=descending)
        assert_ranks(ranks, expected_ranks(values, ties, descending=descending))


def test_large_integers_stay_distinct():
    values = np.ma.array([2**63 - 1, 2**63 - 2, 5, -(2**63), 2**63 - 1], mask=[0, 0, 1, 0, 0])
    assert_ranks(si.rank(values), [3.5, 2, np.nan, 1, 3.5])
    assert_ranks(si.rank(values.data), [4.5, 3, 2, 1, 4.5])


def test_nat_is_absent():
    assert_ranks(si.rank(np.array([5, "NaT", -3], "m8[s]")), [2, np.nan, 1])


@pytest.mark.parametrize("shape", [(0,), (0, 3), (3, 0), (1,)])
def test_tiny_shapes(shape):
    assert_ranks(si.rank(np.zeros(shape)), np.ones(shape))


@pytest.mark.parametrize("axis", [0, 1, 2, -2])
def test_axis_and_sources(axis):
    values = np.random.default_rng(5).integers(0, 5, (4, 6, 9))
    ids = np.arange(values.shape[axis])[::-1] * 7
    assert_ranks(si.rank(values, axis, sources=ids), rankdata(values, axis=axis))


def test_out_may_be_strided_or_the_input():
    stack = steady(5, 50, seed=6)
    expected = expected_ranks(stack, "average")
    for out in (np.empty_like(stack), np.empty((5, 100))[:, ::2], stack):
        assert si.rank(stack, out=out) is out
        assert_ranks(out, expected)


def test_bad_arguments_are_named():
    with pytest.raises(ValueError, match=r"ties must be 'average' or .* not 'last'"):
        si.rank([1, 2], ties="last")
    with pytest.raises(TypeError, match="out must have dtype float64"):
        si.rank([1, 2], out=np.empty(2, int))
    with pytest.raises(TypeError, match="cannot sort dtype complex128"):
        si.rank([1j])
