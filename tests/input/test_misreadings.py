"""Inputs that NumPy's own conversion misreads, and those that have no sound reading."""

import datetime as dt
import pickle
import tracemalloc
from decimal import Decimal

import astropy.units as u
import dask.array as da
import netCDF4
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr
from astropy.utils.masked import Masked
from numpy import nan
from numpy.testing import assert_array_equal

import selfimprove as si
import selfimprove.dask as sid
from containers import UNITS, OwnMask
from selfimprove._input.ordering.values import read_values

B = 2**62
M = np.ma.array([3.0, -999, 1], mask=[0, 1, 0])
TRIANGLE = np.array([[0.0, 0], [4, 0], [0, 4]])
UTC, TOKYO = dt.timezone.utc, dt.timezone(dt.timedelta(hours=9))
NOON = pd.Timestamp("2024-01-01 12:00").as_unit("ns")


def grades(codes, names=("lo", "mid", "hi")):
    return pa.DictionaryArray.from_arrays(pa.array(codes, pa.int8()), names, ordered=True)


def in_pandas(column):
    return pd.Series(pd.arrays.ArrowExtensionArray(column))


# Each is ranked as [2, absent, 1].
TWO_GAP_ONE = {
    "None": [2.5, None, 1],
    "NaN among words": ["pear", nan, "apple"],
    "NaN among large integers": [B + 1, nan, B],
    "beyond int64": [2**63 + 1, None, 2**63],
    "beyond any dtype": [2**70 + 1, None, 2**70],
    "both signs": [2**63 + 1, None, -1],
    "an integer and a float": [B + 1, None, float(B)],
    "scalars of two dtypes": [np.uint64(B + 1), np.ma.masked, np.int64(B)],
    "a trailing zero": ["a\0", None, "a"],
    "bytes": [b"a\0", None, b"a"],
    "dates": [dt.date.max, None, dt.datetime.min],
    "zones": [
        dt.datetime(2024, 1, 1, 5, tzinfo=UTC),
        None,
        dt.datetime(2024, 1, 1, 9, tzinfo=TOKYO),
    ],
    "timestamps": [NOON + pd.Timedelta(1), pd.NaT, NOON],
    "durations": [dt.timedelta(seconds=1), None, np.timedelta64(10**9 - 1, "ns")],
    "periods": [pd.Period("2024-02"), pd.NaT, pd.Period("2024-01")],
    "masked dask": da.from_array(M, chunks=1),
    "astropy": Masked([3.0, -999, 1] * u.km, mask=M.mask),
    "xarray of masked dask": xr.DataArray(da.from_array(M, chunks=2)),
    "polars": pl.Series([B + 1, None, B]),
    "polars words": pl.Series(["b", None, "a"]),
    "polars categories": pl.Series(["b", None, "a"], dtype=pl.Categorical),
    "polars grades": pl.Series(["hi", None, "lo"], dtype=pl.Enum(["lo", "hi"])),
    "arrow": pa.array([B + 1, None, B]),
    "arrow words": pa.array(["b", None, "a"]),
    "arrow grades": grades([2, None, 0]),
    "arrow grades with a null": grades([2, 1, 0], ["lo", None, "hi"]),
    "arrow grades in chunks": pa.chunked_array([grades([1], ["mid", "hi"]), grades([None, 0])]),
    "arrow grades in pandas": in_pandas(grades([2, None, 0])),
    "arrow nanoseconds in pandas": in_pandas(pa.array([B + 1, None, B], pa.timestamp("ns"))),
    "Int64 in xarray": xr.DataArray(pd.Series([B + 1, None, B], dtype="Int64")),
    "categories of zoned times": pd.Categorical(pd.to_datetime([B + 1, None, B], utc=True)),
    "categories of periods": pd.Categorical(pd.PeriodIndex(["2025", None, "2024"], freq="D")),
    "long doubles in pandas": pd.Series(np.array([2, nan, 1], np.longdouble)),
}


@pytest.mark.parametrize("values", TWO_GAP_ONE.values(), ids=TWO_GAP_ONE)
def test_the_order_is_exact_and_the_missing_are_absent(values):
    assert_array_equal(si.rank(values), [2, nan, 1])
    assert_array_equal(si.rank([values, values]), [[2, nan, 1]] * 2)
    assert si.argsort(values, descending=True).tolist() == [0, 2, 1]


def test_integers_of_a_list_keep_every_digit():
    assert si.rank([2**63 + 1, 2**63, 5]).tolist() == [3, 2, 1]
    assert si.sort([2**63 + 1, 2**63, 5]).tolist() == [5, 2**63, 2**63 + 1]
    assert si.sort([np.array([2**63 + 1], "u8"), np.array([1])], 0).tolist() == [[1], [2**63 + 1]]


@pytest.mark.parametrize(
    "values", [[], [[]], [1, 2.5], [True, 2], ["b", "ab"], [b"b"], range(3), [np.float32(1), nan]]
)
def test_an_ordinary_list_sorts_to_numpys_dtype(values):
    assert_array_equal(si.sort(values), np.sort(values), strict=True)
    assert type(si.sort(values)) is np.ndarray


def test_sparse_columns_keep_their_values_and_dtype():
    wide = pd.arrays.SparseArray(np.array([B + 2, 0, B + 1], "u8"))
    assert si.rank(wide).tolist() == [3, 1, 2]
    for dtype in "float32", "int8", "uint64", "bool":
        values = np.array([2, 0, 1], dtype)
        ours = si.sort(pd.Series(pd.arrays.SparseArray(values)))
        assert_array_equal(np.asarray(ours), np.sort(values), strict=True)


def test_a_column_without_values_has_no_kind():
    for dtype in "string", object:
        frame = pd.DataFrame({"a": ["x", "a"], "b": [None, None], "c": ["b", "b"]}, dtype=dtype)
        assert_array_equal(si.rank(frame), [[2, nan, 1], [1, nan, 2]])
    assert_array_equal(si.rank(pl.DataFrame({"a": ["x"], "b": [None], "c": ["b"]})), [[2, nan, 1]])
    assert_array_equal(si.rank([None, None]), [nan, nan])


def test_a_masked_point_is_absent_in_a_list_of_frames():
    frame = np.ma.masked_equal([*TRIANGLE, [-999, 1]], -999)
    assert [mesh.absent.tolist() for mesh in si.delaunay([frame, frame])] == [[3], [3]]
    assert si.delaunay([*TRIANGLE.tolist(), None]).absent.tolist() == [3]


def test_a_sorted_masked_array_keeps_its_fill_value():
    assert si.sort(np.ma.array(M, fill_value=-1)).filled().tolist() == [1, 3, -1]


def test_a_variable_of_a_netcdf_file(tmp_path):
    with netCDF4.Dataset(tmp_path / "heat.nc", "w") as file:
        file.createDimension("station", 3)
        heat = file.createVariable("heat", "f8", "station", fill_value=-999)
        heat[:], heat.units = M, "K"
        assert_array_equal(si.rank([heat]), [[2, nan, 1]])
        assert_array_equal(sid.rank(heat).compute(scheduler="sync"), [2, nan, 1])
        assert_array_equal(si.delaunay(TRIANGLE).interpolate(heat, [[1, 1], [0, 2]]), [nan, 2])


@pytest.mark.parametrize(("km", "m"), [(UNITS.km, UNITS.m), (u.km, u.m)], ids=["pint", "astropy"])
def test_units_must_agree(km, m):
    made, query = si.delaunay(TRIANGLE * km), np.array([[1.0, 1.0]])
    for mesh in made, pickle.loads(pickle.dumps(made)), si.delaunay([TRIANGLE * km])[0]:
        assert mesh.interpolate([0, 8, 4], query * km).tolist() == [3]
        assert mesh.find_simplex(query).tolist() == [0]
        with pytest.raises(ValueError, match=r"xi is in m(eter)? and the points in k"):
            mesh.interpolate([0, 8, 4], query * 1000 * m)
    lazily = sid.map_delaunay(lambda mesh: mesh.weights(query * m), TRIANGLE[None] * km)
    for refused in [
        lambda: made.find_simplex(query * m),
        lambda: made.weights((1 * km, 1 * m)),
        lambda: made.voronoi_areas(np.array([0, 0, 4, 4]) * m),
        lambda: made.interpolate(np.ones(3) * km, query, 5 * m),
        lambda: si.delaunay(TRIANGLE).weights((1 * km, 1 * m)),
        lambda: lazily.compute(scheduler="sync"),
    ]:
        with pytest.raises(ValueError, match=r"convert \w+ to k"):
            refused()
    for mixed in [1 * km, 5 * m], [1 * km, 5], [query * km, query * m]:
        with pytest.raises(TypeError, match="numbers in k"):
            si.rank(mixed)


@pytest.mark.parametrize(
    "big", [B + 1, 2**63 - 1, 2**64 - 1, -B - 1, 10**400], ids=lambda n: n % 997
)
def test_no_coordinate_is_rounded(big):
    mesh = si.delaunay(TRIANGLE)
    for refused in [
        lambda: si.delaunay([[0.5, 0], [big, 0]]),
        lambda: si.delaunay(np.array([[big, big]])),
        lambda: mesh.find_simplex(np.array([big, big])),
        lambda: mesh.interpolate([0, 1, 2], (big, 0.5)),
        lambda: mesh.voronoi_areas((0, 0.5, big, 1)),
    ]:
        with pytest.raises(ValueError, match="float64 cannot hold"):
            refused()


def test_large_integers_that_a_double_holds_are_taken():
    for points in np.array([[2**63 - 1024, -(2**63)]]), [[2**64 - 2048, 0.5]], [[2**70, 1]]:
        assert si.delaunay(points).points.tolist() == [[float(x) for x in points[0]]]


def test_a_column_is_not_rounded_to_suit_another():
    frame = pl.DataFrame({"x": [B, B + 1, B + 2], "y": [0.5, 1.5, 0.5]})
    with pytest.raises(ValueError, match=r"cannot hold points\[1, 0\]"):
        si.delaunay(frame)


CSV = pd.DataFrame({"x": [0.5, 1.5], "y": ["2.5", "n/a"]})
DATED = pl.DataFrame({"day": [dt.date(2024, 1, 1)], "a": [1.5], "b": [0.5]})


class Measurement:
    def __float__(self):
        return 0.1


ENDLESS = []
ENDLESS += ENDLESS, ENDLESS


@pytest.mark.parametrize(
    ("call", "given", "error", "message"),
    [
        (
            si.rank,
            [10, 9, "n/a"],
            TypeError,
            "item 2, of dtype str.*'n/a'.*None for what is missing",
        ),
        (si.rank, [[1, 2], [3, b"x"]], TypeError, r"item \[1, 1\]"),
        (si.rank, ["a", b"a"], TypeError, "text .* and bytes"),
        (si.rank, DATED, TypeError, r"column 0.*times \('day'\) and numbers \('a'\)"),
        (si.rank, DATED.row(0), TypeError, "item 0, of dtype date"),
        (si.rank, [NOON, NOON.tz_localize(UTC)], TypeError, "times in a zone"),
        (si.rank, [np.datetime64("3000"), NOON], ValueError, "item 0 has times beyond"),
        (si.rank, [dt.timedelta.max], ValueError, "cannot hold"),
        (si.rank, [grades([0]), grades([0], ["hi", "lo"])], TypeError, "different kinds"),
        (si.rank, pa.chunked_array([grades([0]), grades([0], ["hi", "lo"])]), ValueError, "chunks"),
        (si.rank, DATED.lazy(), TypeError, r"collect\(\)"),
        (si.rank, {1, 2}, TypeError, r"a set .* list\(...\)"),
        (si.rank, [1, Measurement()], TypeError, r"item 1: it is a Measurement .* float\(\)"),
        (si.rank, pd.Series([[1], [2]]), TypeError, "item 0 is a list"),
        (si.rank, OwnMask(np.ones(2), np.array([0, 4])), TypeError, "not clear what is missing"),
        (si.rank, ENDLESS, ValueError, "deeper than the limit of 32"),
        (si.rank, [M, [1, 2]], ValueError, "differ in length"),
        (si.rank, range(2**31), ValueError, "over the limit"),
        (si.rank, da.zeros(2**40, chunks=-1), ValueError, "over the limit"),
        (si.sort, [B + 1, 0.5], ValueError, "item 0, 4611686018427387905.*argsort and rank"),
        (si.sort, ["a\0"], ValueError, "end in a zero"),
        (si.sort, grades([0]), TypeError, "argsort and rank take them"),
        (si.delaunay, CSV, TypeError, r"column 1.*text \('y'\). Convert"),
        (si.delaunay, CSV.astype(str), TypeError, r"column 0 \('x'\) has '0.5'.*to_numeric"),
        (si.delaunay, pl.DataFrame({"x": ["1"], "y": ["2"]}), TypeError, r"\('x'\) has '1'"),
        (si.delaunay, [[0, Decimal("0.1")]], ValueError, r"cannot hold points\[0, 1\] = 0.1"),
        (si.delaunay, CSV.assign(y=Measurement()), TypeError, r"\('y'\): item 0 is a Measurement"),
        (si.delaunay, zip([0], [1], strict=True), TypeError, r"points: it is a zip .* list\("),
        (sid.sort, da.from_array(np.array([1, None]), 1), TypeError, "chunks of objects"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_names_the_location_and_the_cure(call, given, error, message):
    with pytest.raises(error, match=message):
        call(given)


def test_each_column_is_ranked_alone_whatever_the_others_hold():
    frame = pl.DataFrame({"a": ["b", None, "a"], "b": [B + 1, None, B], "c": [0.5, nan, 0.25]})
    for given in frame, frame.to_arrow():
        assert_array_equal(si.rank(given, 0).T, [[2, nan, 1]] * 3)
        assert_array_equal(sid.rank(given, 0).compute().T, [[2, nan, 1]] * 3)


def test_dask_takes_a_frame_in_memory_and_says_what_to_do_with_its_own():
    frame = pd.DataFrame({"a": [B + 1, 0], "b": [float(B), 1]})
    assert sid.rank(frame).compute().tolist() == [[2, 1], [1, 2]]
    lazy = pytest.importorskip("dask.dataframe").from_pandas(frame, npartitions=2)
    assert si.rank(lazy).tolist() == [[2, 1], [1, 2]]
    with pytest.raises(TypeError, match="to_dask_array"):
        sid.rank(lazy)


@pytest.mark.parametrize("dtype", ["i8", "f4", "M8[ns]"])
def test_a_column_without_nulls_is_not_copied(dtype):
    values = np.arange(1000).astype(dtype)
    column = pa.array(values)
    for given in [
        *(column, pa.chunked_array([column]), pl.Series(column), in_pandas(column)),
        *(pd.Series(values, copy=False), pd.array(values, copy=False), xr.DataArray(values)),
    ]:
        assert np.shares_memory(read_values(given, -1, order_only=True).keys, values), type(given)


def test_one_long_string_does_not_widen_the_others():
    words = pa.array(["z" * 100_000, *map(str, range(5000))])
    tracemalloc.start()
    ranks = si.rank(words)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert (ranks[:2].tolist(), peak < 10**7) == ([5001, 1], True)


def test_masked_integers_are_absent_to_the_model_too():
    values = np.ma.masked_less(np.random.default_rng(0).integers(0, 10**6, (3, 500)), 500_000)
    ours, plain = si.Sorter("entropy"), si.Sorter("entropy")
    assert_array_equal(ours.argsort(values), plain.argsort(values.astype(float).filled(nan)))
    assert ours.report().comparisons == plain.report().comparisons
    extremes = np.ma.array([-(2**63), 0, -(2**63) + 1], mask=[0, 1, 0])
    assert_array_equal(si.rank(extremes), [1, nan, 2])
