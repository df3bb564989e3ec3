"""Values that break other sorts, in each dtype, whatever the model has learned."""

import numpy as np
import pytest

import selfimprove as si
from bench.checks import stable_order
from support import LEARNED_SORTS, check_sorter, frozen

N = 3001  # Enough to learn from, and a multiple of no vector width.
ROUNDS = 10

FLOATS = ["float16", "float32", "float64"]
INTEGERS = [f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)]
TIMES = ["datetime64[ns]", "timedelta64[s]"]
DTYPES = ["bool", *INTEGERS, *FLOATS, *TIMES]


def any_bits(dtype, rng):
    """Every bit pattern is as likely: subnormals, signalling NaNs and all."""
    return (
        rng.random(N) < 0.5
        if dtype.kind == "b"
        else np.frombuffer(rng.bytes(N * dtype.itemsize), dtype).copy()
    )


def ordinary(dtype, rng):
    return rng.normal(0, 100, N).astype(dtype) if dtype.kind == "f" else any_bits(dtype, rng)


def sprinkled(specials, dtype, rng, count=N // 10):
    values = ordinary(dtype, rng)
    values[rng.choice(N, count, replace=False)] = rng.choice(np.array(specials, dtype), count)
    return values


def absent(dtype):
    return np.array(["nan" if dtype.kind == "f" else "NaT"], dtype)


def signed_nans(dtype, rng):
    unsigned = np.dtype(f"u{dtype.itemsize}")
    infinities = np.array([np.inf, -np.inf], dtype).view(unsigned)
    payloads = np.array(
        [[1], [2 ** (np.finfo(dtype).nmant - 1)], [2 ** np.finfo(dtype).nmant - 1]], unsigned
    )
    return sprinkled((infinities | payloads).ravel().view(dtype), dtype, rng)


def signed_zeros(dtype, rng):
    tiny = np.finfo(dtype).smallest_subnormal
    return sprinkled([0.0, -0.0, tiny, -tiny], dtype, rng)


def extremes(dtype, rng):
    if dtype.kind == "f":
        return sprinkled(
            [np.finfo(dtype).min, np.finfo(dtype).max, -np.inf, np.inf, np.nan], dtype, rng
        )
    limits = np.iinfo(np.int64 if dtype.kind in "mM" else dtype)  # The least int64 is NaT.
    specials = np.array([limits.min, limits.min + 1, 0, limits.max - 1, limits.max], limits.dtype)
    return sprinkled(specials.view(dtype), dtype, rng)


def above_2_to_53(dtype, rng):
    return (2**62 + rng.permutation(N)).astype(dtype)


def last_bits_differ(dtype, rng):
    """A few outliers stop the common leading bits from being stripped."""
    bits = np.array(1, dtype).view(np.int64) + rng.permutation(N)
    bits[:3] = 0, 2**62, -(2**62)
    return bits.view(dtype)


# Each makes values of a dtype, and lists the dtypes that it applies to.
HAZARDS = {
    "any bits": (any_bits, DTYPES),
    "signed NaNs": (signed_nans, FLOATS),
    "signed zeros": (signed_zeros, FLOATS),
    "NaT": (lambda dtype, rng: sprinkled(absent(dtype), dtype, rng), TIMES),
    "one absent": (
        lambda dtype, rng: sprinkled(absent(dtype), dtype, rng, count=1),
        FLOATS + TIMES,
    ),
    "all absent": (lambda dtype, rng: absent(dtype).repeat(N), FLOATS + TIMES),
    "extremes": (extremes, INTEGERS + FLOATS + TIMES),
    "above 2^53": (above_2_to_53, ["int64", "uint64", *TIMES]),
    "last bits differ": (last_bits_differ, ["int64", "uint64", "float64", *TIMES]),
    "ties": (lambda dtype, rng: rng.choice(ordinary(dtype, rng)[:40], N), DTYPES),
    "all equal": (lambda dtype, rng: np.ones(N, dtype), DTYPES),
    "sorted": (lambda dtype, rng: np.sort(ordinary(dtype, rng)), DTYPES),
    "reversed": (lambda dtype, rng: np.sort(ordinary(dtype, rng))[::-1].copy(), DTYPES),
    "big-endian": (
        lambda dtype, rng: any_bits(dtype, rng).astype(dtype.newbyteorder(">")),
        [dtype for dtype in DTYPES if np.dtype(dtype).itemsize > 1],
    ),
}
CASES = [(hazard, dtype) for hazard, (_, dtypes) in HAZARDS.items() for dtype in dtypes]


def rounds_like(values, rng, spread=2):
    """Yield the same values, each moved to a source that is a few ranks away."""
    order = stable_order(values)
    for _ in range(ROUNDS):
        instance = values.copy()
        instance[order] = values[order[np.argsort(rng.normal(np.arange(N), spread))]]
        yield instance


HISTORIES = {
    "no model": lambda values, rng: [],
    "fitting": rounds_like,
    "fitting loosely": lambda values, rng: rounds_like(values, rng, spread=100),
    "shuffled": lambda values, rng: (rng.permutation(values) for _ in range(ROUNDS)),
    "misleading": lambda values, rng: rounds_like(rng.permutation(N).astype(values.dtype), rng),
}


@pytest.mark.parametrize("history", HISTORIES)
@pytest.mark.parametrize(("hazard", "dtype"), CASES)
def test_equals_the_stable_sort(hazard, dtype, history, method, expect_strategy):
    rng = np.random.default_rng(1)
    values = HAZARDS[hazard][0](np.dtype(dtype), rng)
    sorter = frozen(si.Sorter(method=method), HISTORIES[history](values, rng))
    for descending in True, False:
        check_sorter(sorter, values, descending=descending)
    if history == "no model":
        expect_strategy(sorter, "general")
    elif (history == "fitting" or method == "entropy") and hazard != "all absent":
        # Keys this short fit in 32 bits with their indices. Sorting so few of those from scratch
        # can cost less than correcting an order.
        short = values.itemsize <= 2 or hazard == "last bits differ"
        expect_strategy(sorter, *LEARNED_SORTS, *(["general"] if short else []))


def test_descending_is_not_the_reverse(method):
    assert si.argsort([0, 1, 0], descending=True, method=method).tolist() == [1, 0, 2]


@pytest.mark.parametrize("dtype", ["int16", "float32", "float64"])
def test_every_length_around_the_block_sizes(dtype, method):
    rng = np.random.default_rng(2)
    for n in [*range(140), *(2**power + offset for power in range(8, 17) for offset in (-1, 0, 1))]:
        stack = (rng.permutation(n) % 30_000 + rng.normal(0, 2, (4, n))).astype(dtype)
        check_sorter(si.Sorter(method=method), stack, descending=n % 3 == 0)
