"""Long tables: by=, pandas' arguments, and quantile bins."""

import bisect
import itertools
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import selfimprove as si

pd = pytest.importorskip("pandas")
pl = pytest.importorskip("polars")
pa = pytest.importorskip("pyarrow")

NAN, INF = np.nan, np.inf
TIES = ["average", "min", "max", "dense", "first"]
MISSING = {"keep": "keep", "first": "top", "last": "bottom"}
WAYS = list(itertools.product(TIES, MISSING, [False, True], [False, True]))


def random_table(seed):
    """Return a table with ties, gaps and missing keys, whose rows may be in order."""
    rng = np.random.default_rng(seed)
    rows = int(rng.choice([1, 5, 70, 400, 2500]))

    def with_gaps(values):
        return np.where(rng.random(rows) < rng.choice([0, 0.05, 0.6]), NAN, values)

    values = [
        rng.integers(-3, 4, rows) * rng.choice([-1.0, 1.0], rows),
        rng.normal(size=rows).round(3),
        rng.choice([-1e300, 1, 1 + 2**-52, 1 + 2**-51, 0.0, -0.0], rows),
        rng.normal(size=rows).astype(np.float32),
    ][seed % 4]
    table = pd.DataFrame(
        {
            "day": with_gaps(rng.geometric(rng.choice([0.01, 0.3, 0.9]), rows)),
            "sector": with_gaps(rng.integers(3, size=rows)),
            "value": with_gaps(values),
        },
        index=rng.permutation(rows),
    )
    return table.sort_values("day", kind="stable") if rng.random() < 0.5 else table


@pytest.mark.parametrize("seed", range(24))
def test_ranks_equal_pandas(seed):
    table = random_table(seed)
    keys = [["day"], ["day", "sector"], []][seed % 3]
    by = tuple(table[key] for key in keys) or None
    theirs = table.groupby(keys)["value"] if keys else table["value"]
    sorter = si.Sorter(["auto", "general", "entropy", "auto", "auto"][seed % 5])
    for ties, missing, pct, descending in WAYS:
        how = {"method": ties, "na_option": MISSING[missing], "ascending": not descending}
        ours = sorter.rank(
            table["value"], by=by, ties=ties, missing=missing, pct=pct, descending=descending
        )
        pd.testing.assert_series_equal(ours, theirs.rank(pct=pct, **how), check_exact=True)


def test_ranks_of_a_stack_and_of_text_equal_pandas():
    numbers = pd.DataFrame([[3, NAN, 3, 1, NAN], [NAN] * 5, [5, 4, 3, 2, 1]])
    words = pd.Series(["b", None, "b", "a", None])
    for ties, missing, pct, descending in WAYS:
        how = {"ties": ties, "missing": missing, "pct": pct, "descending": descending}
        expected = numbers.rank(1, ties, False, MISSING[missing], not descending, pct)
        assert_array_equal(si.rank(numbers, **how), expected)
        assert_array_equal(si.rank(words, **how), expected.iloc[0])
        assert_array_equal(si.rank(words, by=[0] * 5, **how), expected.iloc[0])


@pytest.mark.parametrize("seed", range(12))
def test_the_order_is_that_of_lexsort(seed, method):
    table = random_table(seed)
    day, values = table["day"].to_numpy(), table["value"].to_numpy(copy=True)
    order = np.lexsort((values, day))
    assert_array_equal(si.argsort(values, by=day, method=method), order)
    assert_array_equal(si.argsort(values, by=day, descending=True), np.lexsort((-values, day)))
    expected = values[order].tobytes()
    assert si.sort(values, by=day, out=values, method=method).tobytes() == expected


def test_text_and_masked_values_are_sorted_by_group():
    day = [2, 1, None, 1, 2, None]
    assert si.sort(list("cbzaay"), by=day).tolist() == list("abacyz")
    assert si.argsort(["c", None, "z", "a", "a", "y"], by=day).tolist() == [3, 1, 4, 0, 5, 2]
    masked = np.ma.array([5, 4, 3, 9, 1, 0], mask=[0, 1, 0, 0, 0, 0])
    assert si.sort(masked, by=day).tolist() == [9, None, 1, 5, 0, 3]


# ---- Keys ----

# In each of these, the third row's key is missing, and the second's is the lowest.
TEXT, NUMBERS = (
    ["b", "a", None, "b", "é", "a"],
    [2**62 + 1, 2**62, None, 2**62 + 1, 2**63 - 1, 2**62],
)
TIMES = np.array([5, 3, "NaT", 5, 9, 3], "M8[s]")
BACKWARD, LEVELS = ["y", "z", None, "y", "x", "z"], ["z", "y", "unused", "x"]
KEYS = {
    "list of text": TEXT,
    "text that ends in zeros": ["a\0", "a", None, "a\0", "a\0b", "a"],
    "list of integers": NUMBERS,
    "vast integers": [2**70 + 1, 2**70, None, 2**70 + 1, 2**71, 2**70],
    "masked text": np.ma.array(list("baabéa"), mask=[0, 0, 1, 0, 0, 0]),
    "strided and swapped": np.repeat(np.array([1, -0.0, NAN, 1, INF, 0], ">f4"), 2)[::2],
    "times": TIMES,
    "pandas objects": pd.Series(TEXT, dtype=object),
    "pandas text": pd.Series(TEXT, dtype="string[python]"),
    "pandas Arrow text": pd.Series(TEXT, dtype="string[pyarrow]"),
    "pandas integers": pd.array(NUMBERS, dtype="Int64"),
    "pandas categories": pd.Series(pd.Categorical(TEXT, ["é", "c", "b", "a"])),
    "pandas ordered": pd.CategoricalIndex(BACKWARD, LEVELS, ordered=True),
    "pandas zoned": pd.DatetimeIndex(TIMES, tz="UTC"),
    "pandas periods": pd.DatetimeIndex(TIMES).to_period("s"),
    "polars text": pl.Series(TEXT),
    "polars integers": pl.Series(NUMBERS),
    "polars categories": pl.Series(TEXT, dtype=pl.Categorical),
    "polars enum": pl.Series(BACKWARD, dtype=pl.Enum(LEVELS)),
    "polars dates": pl.Series([5, 3, None, 5, 9, 3]).cast(pl.Date),
    "Arrow text": pa.array(TEXT),
    "Arrow chunks": pa.chunked_array([TEXT[:1], TEXT[1:]]),
    "Arrow dictionaries": pa.chunked_array(
        [pa.array(part).dictionary_encode() for part in (TEXT[:3], TEXT[:2:-1][::-1])]
    ),
    "Arrow integers": pa.array(NUMBERS),
}


@pytest.mark.parametrize("name", KEYS)
def test_keys_come_in_any_container(name):
    values, key = [6, 5, 4, 3, 2, 1], KEYS[name]
    assert si.argsort(values, by=key).tolist() == [5, 1, 3, 0, 4, 2]
    assert_array_equal(si.rank(values, by=([0] * 6, key)), [2, 2, NAN, 1, 1, 1])
    assert si.rank([], by=key[:0]).shape == (0,)
    assert np.isnan(si.rank([1], by=key[2:3])).all()


@pytest.mark.parametrize("dtype", ["U3", "S3", "u1", "i4", "u8", "m8[D]", "?"])
def test_plain_keys_in_and_out_of_order(dtype):
    rng = np.random.default_rng(0)
    values, key = rng.random(3000), rng.integers(120, size=3000).astype(dtype)
    for by in key, np.sort(key):
        assert_array_equal(si.argsort(values, by=by), np.lexsort((values, by)))


def test_only_pandas_labels_come_back():
    values = pd.Series([3.0, 1.0], index=["x", "y"], name="price")
    for result in si.rank(values, by=[1, 1]), si.quantile_bins(values, 2, by=[1, 1]):
        assert (result.name, result.index.tolist()) == ("price", ["x", "y"])
    for column in pl.Series([3.0, 1.0]), pa.array([3.0, 1.0]):
        assert type(si.rank(column, by=column)) is np.ndarray


INDEXED = pd.Series([1, 1, 2], index=[2, 1, 0])


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        ({"by": [1, 2]}, ValueError, "differ in length: by has 2 rows, values 3"),
        ({"by": ([1, 1, 1], range(10**12))}, ValueError, r"differ in length: by\[1\] has"),
        ({"by": INDEXED}, ValueError, "index of by differs from that of values"),
        ({"by": [1, 2, 3], "sources": INDEXED}, ValueError, "index of sources differs"),
        ({"by": [1, 2, 3], "sources": [1, 2]}, ValueError, "sources must have shape"),
        ({"by": [5, 4, 5], "sources": [7, 7, 7]}, ValueError, "id 7 .* group 1, at rows 0 and 2"),
        ({"by": "day"}, TypeError, "must be a column, not the single value 'day'"),
        ({"by": [[1, 2, 3]] * 3}, ValueError, "pass several as a tuple"),
        ({"by": ()}, ValueError, "from 1 to 64 columns"),
        ({"by": ([1, 2, 3],) * 65}, ValueError, "from 1 to 64 columns"),
        ({"by": [1j, 2j, 3j]}, TypeError, "by: cannot group by dtype complex"),
        ({"by": [1, "a", 2]}, TypeError, "by: "),
        ({"by": [1, 2, 3], "axis": 1}, ValueError, "axis 1"),
        ({"missing": "top"}, ValueError, "missing must be 'keep' or 'first' or 'last', not 'top'"),
        ({"pct": "yes"}, TypeError, "pct must be True or False"),
    ],
)
def test_bad_input_is_refused_with_its_cause(arguments, error, cause):
    sorter = si.Sorter()
    sorter.rank([2, 1, 3])
    before = sorter.to_bytes()
    with pytest.raises(error, match=cause):
        sorter.rank(pd.Series([1.0, 2.0, 3.0]), **arguments)
    assert sorter.to_bytes() == before


def test_a_table_has_one_column_of_values():
    with pytest.raises(ValueError, match=r"one column, not of shape \(2, 2\)"):
        si.rank(np.eye(2), by=[1, 2])


# ---- Learning ----


@pytest.mark.parametrize("call", ["rank", "train_add"])
def test_a_model_learns_across_groups_by_their_ids(call):
    rng = np.random.default_rng(0)
    days, stocks = 8, 20_000
    rows = rng.permutation(days * stocks)[:-500]
    day, stock = np.divmod(rows, stocks)
    values = rng.permutation(stocks)[stock] + rng.normal(0, 2, len(rows))
    for ids, learned in (stock * 1000, True), (None, False):
        sorter = si.Sorter(threads=1)
        getattr(sorter, call)(values, by=day, sources=ids)
        assert sorter.report().rounds == days
        sorter.freeze()
        order = sorter.argsort(values, by=day, sources=ids)
        assert (sorter.report().strategy == "window") == learned
    assert_array_equal(order, np.lexsort((values, day)))


def test_a_bar_counts_the_groups(capsys):
    pytest.importorskip("tqdm")
    si.rank(np.arange(70), by=np.arange(70) % 7, progress=True)
    assert "7/7" in capsys.readouterr().err


# ---- Quantile bins ----


def exact_bins(values, q):
    """Do what pandas' qcut does, in fractions."""
    ordered = sorted(Fraction(float(value)) for value in values if value == value)
    positions = (divmod(k * (len(ordered) - 1), q) for k in range(1, q)) if ordered else ()
    edges = [
        ordered[i] + (ordered[i + bool(rest)] - ordered[i]) * rest / q for i, rest in positions
    ]
    return [bisect.bisect_left(edges, Fraction(float(v))) if v == v else NAN for v in values]


@pytest.mark.parametrize("seed", range(12))
def test_bins_are_those_of_exact_quantiles(seed):
    table, q = random_table(seed), [1, 2, 5, 10, 97][seed % 5]
    expected = np.full(len(table), NAN)
    for rows in table.groupby("day").indices.values():
        expected[rows] = exact_bins(table["value"].to_numpy()[rows], q)
    assert_array_equal(si.quantile_bins(table["value"], q, by=table["day"]), expected)


def test_bins_equal_qcut_along_an_axis():
    stack = np.random.default_rng(0).normal(size=(102, 3))
    expected = [pd.qcut(column, 10, labels=False) for column in stack.T]
    assert_array_equal(si.quantile_bins(stack, 10, 0).T, expected)


@pytest.mark.parametrize(("q", "error"), [(0, ValueError), (2**31, ValueError), (2.0, TypeError)])
def test_a_bad_number_of_bins_is_refused(q, error):
    with pytest.raises(error, match="q must be"):
        si.quantile_bins([1, 2], q)


# ---- What has gone wrong in other software ----


def test_a_group_of_nan_does_not_affect_the_next():
    ranks = si.rank([NAN, NAN, 1, 2, 2], by=[0, 0, 1, 1, 1], ties="dense", pct=True)
    assert_array_equal(ranks, [NAN, NAN, 0.5, 1, 1])


@pytest.mark.parametrize("ties", TIES)
@pytest.mark.parametrize("pct", [False, True])
def test_groups_of_one_row_or_of_no_value(ties, pct):
    assert_array_equal(si.rank([4, NAN, 2], by=[0, 1, 2], ties=ties, pct=pct), [1, NAN, 1])


def test_no_edge_is_rounded_past_a_value():
    assert np.bincount(si.quantile_bins(range(1, 182), 10).astype(int)).tolist() == [19] + [18] * 9
    assert np.bincount(si.quantile_bins(range(100), 11).astype(int)).tolist() == [10] + [9] * 10
    assert si.quantile_bins([1, 2, 3], 2**31 - 1).tolist() == [0, 2**30 - 1, 2**31 - 2]


@pytest.mark.parametrize("dtype", ["f2", "f4", "f8"])
def test_nan_has_no_bin_and_infinities_the_end_ones(dtype):
    values = np.array([INF, NAN, 1, -INF, 2, INF, INF, INF], dtype)
    assert_array_equal(si.quantile_bins(values, 4), [3, NAN, 0, 0, 1, 3, 3, 3])


def test_equal_values_share_a_bin():
    assert si.quantile_bins([0] * 8 + [1, -1], 5).tolist() == [0] * 8 + [4, 0]
    assert si.quantile_bins([7] * 4, 3).tolist() == [0] * 4


# ---- Dask ----


def test_the_recipe_for_a_dask_frame():
    dd = pytest.importorskip("dask.dataframe")

    def ranked(part):
        return si.rank(part["value"], by=part["day"], pct=True, threads=1)

    rng = np.random.default_rng(0)
    table = pd.DataFrame({"day": rng.integers(9, size=500), "value": rng.integers(40, size=500)})
    frame = dd.from_pandas(table, npartitions=4)
    ranks = frame.shuffle("day").map_partitions(ranked, meta=("value", "f8"))
    expected = table.groupby("day")["value"].rank(pct=True)
    pd.testing.assert_series_equal(ranks.compute(scheduler="sync").sort_index(), expected)
    assert_array_equal(si.rank(frame["value"], by=frame["day"], pct=True), expected)
