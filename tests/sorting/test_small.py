"""Short instances take a way of their own to the library, and get the same answers."""

import multiprocessing
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import selfimprove as si
from selfimprove._sorting import small
from selfimprove._sorting import sorter as sorting
from support import needs_linux


@pytest.mark.parametrize("name", ["sort", "argsort", "rank"])
@pytest.mark.parametrize("dtype", ["?", "i1", ">u8", "f2", ">f4", "f8", "M8[s]", "m8[ms]", ">U2"])
def test_a_short_instance_is_answered_as_a_stack_is(name, dtype, monkeypatch):
    rng, ours = np.random.default_rng(0), getattr(si, name)
    stacks = [rng.integers(0, 9, (2, 32)).astype(dtype)[:, ::step] for step in (1, 2, -1)]
    expected = [[ours(stack, descending=down) for down in (False, True)] for stack in stacks]
    monkeypatch.delattr(sorting, "as_stack")  # which the usual way needs
    for stack, both in zip(stacks, expected, strict=True):
        for down, answers in zip((False, True), both, strict=True):
            for got, answer in zip([ours(r, descending=down) for r in stack], answers, strict=True):
                np.testing.assert_array_equal(got, answer, strict=True)


def test_bits_and_metadata_are_kept():
    bits = np.array([0x7FF0_0000_0000_0001, 1 << 63, 0], np.uint64)
    assert si.sort(bits.view(float)).view(np.uint64).tolist() == bits[[1, 2, 0]].tolist()
    for dtype in (np.dtype(int, metadata={"unit": "m"}), np.dtype(int)):
        assert si.sort(np.zeros(5, dtype)).dtype.metadata == dtype.metadata


def test_threads_do_not_share_buffers():
    stack = np.random.default_rng(1).random((2000, 16))
    with ThreadPoolExecutor(4) as pool:
        np.testing.assert_array_equal(list(pool.map(si.sort, stack)), np.sort(stack))


def test_many_lengths_take_bounded_memory():
    for length in range(1, 3 * small._MAX_PREPARED):
        assert si.sort(np.arange(length)[::-1]).tolist() == list(range(length))
    assert 0 < len(small._prepared) <= small._MAX_PREPARED


def test_a_failure_is_raised():
    sorter = si.Sorter()
    sorter._library.si_free(sorter._handle)
    with pytest.raises(RuntimeError, match="was freed"):
        sorter.sort(np.zeros(3))


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@needs_linux("fork")
def test_a_forked_child_does_not_call_the_library_of_its_parent():
    values = np.array([2, 1])
    assert si.sort(values).tolist() == [1, 2]
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(si.sort, [values]).get(60).tolist() == [1, 2]
