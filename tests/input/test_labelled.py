"""pandas and xarray objects go in as they are, and no value is changed on the way."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from pandas.testing import assert_frame_equal, assert_series_equal

import selfimprove as si
from support import LEARNED_SORTS, output_of

BIG = 2**62
PANDAS_TIES = {"ordinal": "first"} | {ties: ties for ties in ("average", "min", "max", "dense")}
DAYS = ["2024-03-03", None, "2024-03-01", "2024-03-03", "2024-03-02"]
WORDS = ["pear", None, "apple", "pear", "fig"]

# Each is in the order of [3, missing, 1, 3, 2].
COLUMNS = {
    "float32": pd.Series([3, None, 1, 3, 2], dtype="float32"),
    "Float64": pd.Series([3, None, 1, 3, 2], dtype="Float64"),
    "Int8": pd.Series([3, None, -1, 3, 0], dtype="Int8"),
    "Int64": pd.Series([BIG + 3, None, BIG + 1, BIG + 3, BIG + 2], dtype="Int64"),
    "UInt64": pd.Series([2**64 - 1, None, 0, 2**64 - 1, 2**64 - 2], dtype="UInt64"),
    "objects": pd.Series([BIG + 3, pd.NA, 1, BIG + 3, np.int64(BIG + 2)], dtype=object),
    "times": pd.Series(pd.to_datetime(DAYS)),
    "zoned": pd.Series(pd.to_datetime(DAYS).tz_localize("Asia/Tokyo")),
    "spans": pd.Series(pd.to_timedelta([3, None, -1, 3, 2], "s")),
    "periods": pd.Series(pd.PeriodIndex(DAYS, freq="D")),
    "words": pd.Series(WORDS),
    "string": pd.Series(WORDS, dtype="string"),
    "object words": pd.Series(WORDS, dtype=object),
    "categories": pd.Series(WORDS, dtype="category"),
    "grades": pd.Series(pd.Categorical([*"h", None, *"lhm"], [*"lmh"], ordered=True)),
    "sparse": pd.Series([3, np.nan, 1, 3, 2], dtype="Sparse[float]"),
}


def assert_equal(actual, expected):
    np.testing.assert_array_equal(actual, expected)


@pytest.mark.parametrize("form", [pd.Series, pd.Index, pd.array])
@pytest.mark.parametrize("name", COLUMNS)
def test_every_kind_of_column(name, form):
    column = form(COLUMNS[name], dtype=COLUMNS[name].dtype)
    assert si.argsort(column).tolist() == [2, 4, 0, 3, 1]
    assert si.argsort(column, descending=True).tolist() == [0, 3, 4, 2, 1]
    assert_equal(si.rank(column), [3.5, np.nan, 1, 3.5, 2])
    assert_equal(si.rank(column[:0]), [])
    assert_equal(si.rank(column[1:2]), [np.nan])
    sorter = si.Sorter()
    sorter.train_add(column)
    assert sorter.report().rounds == 1


@pytest.mark.parametrize("name", COLUMNS)
def test_a_frame_of_one_dtype_is_ranked_across_its_columns(name):
    column = COLUMNS[name]
    frame = pd.DataFrame({i: column.array.take([i, 4 - i]) for i in range(5)}, dtype=column.dtype)
    assert_equal(si.rank(frame), [[3.5, np.nan, 1, 3.5, 2], [2, 3.5, 1, np.nan, 3.5]])


def test_columns_need_no_common_dtype_to_be_ranked_each_alone():
    expected = pd.DataFrame({name: [3.5, np.nan, 1, 3.5, 2] for name in COLUMNS})
    assert_frame_equal(si.rank(pd.DataFrame(COLUMNS), axis=0), expected)


def test_sorted_values_are_exact():
    assert si.sort(COLUMNS["Int64"]).tolist() == [BIG + 1, BIG + 2, BIG + 3, BIG + 3, None]
    assert si.sort(COLUMNS["words"]).tolist() == ["apple", "fig", "pear", "pear", None]
    assert si.sort(pd.array([True, None, False])).tolist() == [False, True, None]
    assert_equal(si.sort(COLUMNS["Float64"]), [1, 2, 3, 3, np.nan])
    assert si.sort(COLUMNS["zoned"])[0] == np.datetime64("2024-02-29T15:00")
    mixed = si.sort(pd.DataFrame({"a": [7, 1], "b": [0.5, 2.5], "c": pd.array([None, 2])}))
    assert_equal(mixed, [[0.5, 7, np.nan], [1, 2, 2.5]])


@pytest.mark.parametrize("ties", PANDAS_TIES)
@pytest.mark.parametrize("axis", [0, 1, "index", "columns"])
@pytest.mark.parametrize("nullable", [False, True])
def test_a_ranked_frame_equals_pandas(method, ties, axis, nullable):
    rng = np.random.default_rng(0)
    values = np.where(rng.random((20, 6)) < 0.1, np.nan, rng.integers(0, 5, (20, 6)))
    frame = pd.DataFrame(values, pd.date_range("2024", periods=20, name="day"), [*"abcdea"])
    expected = frame.rank(axis=axis, method=PANDAS_TIES[ties], ascending=False)
    given = frame.astype("Int64") if nullable else frame
    assert_frame_equal(si.rank(given, axis, ties=ties, descending=True, method=method), expected)


def test_a_ranked_series_keeps_its_labels_unless_out_is_given():
    series = pd.Series([5, 1, 3], ["x", "y", "z"], name="price")
    assert_series_equal(si.rank(series), series.rank())
    out = np.empty(3)
    assert si.Sorter().rank(series, out=out) is out


@pytest.mark.parametrize("shape", [(0, 0), (0, 2), (2, 0)])
def test_empty_frames(shape):
    frame = pd.DataFrame(np.zeros(shape))
    assert_frame_equal(si.rank(frame), frame)
    assert si.sort(frame).shape == shape


def test_a_model_learns_from_a_frame():
    rng = np.random.default_rng(1)
    frame = pd.DataFrame(rng.permutation(3000) + rng.normal(0, 2, (30, 3000)))
    sorter = si.Sorter()
    sorter.train_add(frame.T, axis="index")
    assert_frame_equal(sorter.rank(frame), frame.rank(axis=1))
    assert sorter.report().strategy in LEARNED_SORTS


def test_mixed_numbers_are_compared_exactly():
    frame = pd.DataFrame(
        {
            "signed": [BIG + 1, -1],
            "float": [float(BIG), np.nan],
            "unsigned": np.array([BIG + 2, 2**64 - 1], "u8"),
            "nullable": pd.array([BIG + 1, None]),
            "flag": [True, False],
            "nothing": [None, None],
        }
    )
    nan = np.nan
    assert_equal(si.rank(frame), [[3.5, 2, 5, 3.5, 1, nan], [1, nan, 3, nan, 2, nan]])
    assert si.argsort(frame).tolist() == [[4, 1, 0, 3, 2, 5], [0, 4, 2, 1, 3, 5]]
    with pytest.raises(ValueError, match="argsort and rank take them"):
        si.sort(frame)


def test_times_are_compared_as_instants():
    noon = pd.to_datetime(["2024-01-01 12:00"])
    zones = ["Europe/London", "Asia/Tokyo", "America/Lima"]
    frame = pd.DataFrame({zone: noon.tz_localize(zone) for zone in zones})
    frame["later"] = frame["Europe/London"].dt.as_unit("ns") + pd.Timedelta(1)
    assert_equal(si.rank(frame), [[2, 1, 4, 3]])


@pytest.mark.parametrize(
    ("values", "error", "message"),
    [
        (
            pd.DataFrame({"a": [1], "b": ["x"]}),
            TypeError,
            "column 0, of dtype int64, and column 1",
        ),
        (pd.DataFrame(COLUMNS)[["times", "zoned"]], TypeError, "different kinds of value"),
        (pd.DataFrame(COLUMNS)[["grades", "Int8"]], TypeError, "dtype category"),
        (
            pd.DataFrame({"a": np.array(["3000"], "M8[s]"), "b": np.array([0], "M8[ns]")}),
            ValueError,
            r"column 0 has times beyond datetime64\[ns\]",
        ),
        (pd.Series([1, "1"]), TypeError, "item 1, of dtype str"),
        (pd.Series([1j]), TypeError, "complex128"),
        (pd.MultiIndex.from_tuples([(1, 2)]), TypeError, "MultiIndex"),
    ],
)
@pytest.mark.parametrize("ours", [si.sort, si.rank])
def test_what_has_no_exact_order_is_refused(ours, values, error, message):
    with pytest.raises(error, match=message):
        ours(values)


@pytest.mark.parametrize("name", ["grades", "periods"])
def test_codes_are_not_passed_off_as_values(name):
    with pytest.raises(TypeError, match="argsort and rank take them"):
        si.sort(COLUMNS[name])


def test_an_unknown_axis_is_named():
    with pytest.raises(ValueError, match=r"one of \('index',\), not 'columns'"):
        si.rank(COLUMNS["Int8"], "columns")
    with pytest.raises(TypeError, match="axis must be an integer, not 'time'"):
        si.rank([1], "time")


def test_sources_may_be_a_column_without_gaps():
    assert si.argsort([2, 1], sources=pd.array([BIG, BIG + 1])).tolist() == [1, 0]
    for ids in (pd.array([7, None]), np.ma.array([7, 8], mask=[0, 1])):
        with pytest.raises(ValueError, match="missing ids"):
            si.argsort([2, 1], sources=ids)


@pytest.mark.parametrize("chunked", [False, True])
def test_a_data_array_keeps_its_labels(chunked):
    values = np.random.default_rng(2).random((4, 5, 3))
    values[1, 2, 0] = np.nan
    coords = {"time": np.arange(4) * 6, "height": ("station", np.arange(5.0))}
    array = xr.DataArray(values, coords, ("time", "station", "kind"), "heat", {"units": "K"})
    given = array.chunk(time=1) if chunked else array
    expected = array.copy(data=si.rank(values, 1)).drop_attrs()
    xr.testing.assert_identical(si.rank(given, "station"), expected)
    assert_equal(si.sort(given, "time"), np.sort(values, 0))


@pytest.mark.parametrize("name", ["object words", "zoned"])
def test_a_data_array_may_hold_a_column_of_pandas(name):
    assert_equal(si.rank(xr.DataArray(COLUMNS[name])), [3.5, np.nan, 1, 3.5, 2])


def test_points_in_a_frame_or_a_data_array():
    frame = pd.DataFrame({"x": pd.array([0, 4, None, 0]), "y": [0, 0, 1, 4.5]})
    mesh = si.delaunay(frame)
    assert (sorted(mesh.simplices[0]), mesh.absent.tolist()) == ([0, 1, 3], [2])
    model = si.Triangulator()
    model.train_add(frame, sources=pd.Series([9, 8, 7, 6]))
    meshes = model.delaunay(xr.DataArray([mesh.points] * 2, dims=("time", "particle", "axis")))
    assert [each.absent.tolist() for each in meshes] == [[2], [2]]
    assert model.report().rounds == 3


@pytest.mark.parametrize("dtype", ["int64", "Int64"])
def test_a_coordinate_is_not_rounded_to_suit_the_other(dtype):
    frame = pd.DataFrame({"x": pd.Series([0, BIG + 1], dtype=dtype), "y": [0.5, 1.5]})
    with pytest.raises(ValueError, match="float64 cannot hold"):
        si.delaunay(frame)


def test_nothing_optional_is_imported():
    program = """
        import sys, numpy as np, selfimprove as si
        si.rank([[1, 2]]), si.sort(np.ma.array([1])), si.delaunay([[0, 0]]), repr(si.Sorter())
        optional = {"narwhals", "pandas", "polars", "pyarrow", "xarray", "tqdm", "scipy"}
        print(*optional & set(sys.modules))
    """
    assert output_of(program) == "\n"
