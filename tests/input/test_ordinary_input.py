"""What other libraries commonly give is read, and a common mistake is told its cause."""

import datetime
import pickle
from decimal import Decimal
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pint
import polars as pl
import pyarrow as pa
import pyarrow.compute as pc
import pytest
import shapely
import xarray as xr
from numpy import nan
from numpy.testing import assert_array_equal

import selfimprove as si
import selfimprove.dask as sid
from support import check_same_cells

POINTS = np.random.default_rng(0).random((5, 2))
VALUES, (X, Y) = POINTS.sum(axis=1), np.indices((4, 5)) / 5
WORDS = ["b", None, "a", "b", "c"]
RANKS = [2.5, nan, 1, 2.5, 4]
# Doubles would make all of these equal.
DECIMALS = [None if k is None else Decimal(f"1.00000000000000000{k}") for k in (2, None, 1, 2, 3)]
SMALL = [None if k is None else Decimal(k) / 10 for k in (2, None, -1, 2, 3)]
WIDE = [2**100 + 1, None, 2**100, 2**100 + 1, 2**101]


def in_pandas(column):
    return pd.Series(pd.arrays.ArrowExtensionArray(column))


def exported(dtype):
    return pa.table(pl.DataFrame({"key": pl.Series(WORDS, dtype=dtype)}))["key"]


def in_runs(values):
    """Return a run-end-encoded column that starts in the middle of a run."""
    return pa.RunEndEncodedArray.from_arrays([3, 4, 5, 6, 7], values).slice(2)


ARROW = {
    "categorical": lambda: exported(pl.Categorical),
    "enum": lambda: exported(pl.Enum(["a", "b", "c"])),
    "string view": lambda: pa.array(WORDS, "string_view"),
    "binary view": lambda: pa.array(WORDS, "binary_view"),
    "runs of integers": lambda: pc.run_end_encode(pa.array([5, None, 4, 5, 6])),
    "runs of views": lambda: in_runs(pa.array(WORDS, "string_view")),
    "runs of categories": lambda: in_runs(pa.array(WORDS).dictionary_encode()),
    "decimal128": lambda: pa.array(DECIMALS),
    "decimal256": lambda: pa.array(DECIMALS, pa.decimal256(50, 20)),
    "decimal32": lambda: pa.array(SMALL, getattr(pa, "decimal32", pa.decimal128)(5, 1)),
}
COLUMNS = {
    **ARROW,
    **{f"pandas {name}": lambda make=make: in_pandas(make()) for name, make in ARROW.items()},
    "polars decimals": lambda: pl.Series(DECIMALS),
    "polars Int128": lambda: pl.Series(WIDE, dtype=getattr(pl, "Int128", pl.Decimal(38, 0))),
    "objects": lambda: pd.Series(DECIMALS),
    "mixed numbers": lambda: [Decimal("0.1"), Decimal("sNaN"), 0, Fraction(1, 10), 0.1],
}


@pytest.mark.parametrize("make", COLUMNS.values(), ids=COLUMNS)
def test_a_column_serves_as_values_and_as_keys(make):
    column = make()
    assert_array_equal(si.rank(column), RANKS)
    assert_array_equal(sid.rank(column).compute(), RANKS)
    assert_array_equal(si.quantile_bins(column, 2), si.quantile_bins(RANKS, 2))
    assert (
        si.argsort(column).tolist()
        == si.argsort(np.zeros(5), by=column).tolist()
        == [2, 0, 3, 4, 1]
    )
    items = column.to_pylist() if hasattr(column, "to_pylist") else list(column)
    assert si.delaunay(POINTS, by=column).groups.keys.tolist() == [items[2], items[0], items[4]]
    assert si.argsort(column[:0]).tolist() == si.argsort([], by=column[:0]).tolist() == []


@pytest.mark.parametrize("make", ARROW.values(), ids=ARROW)
def test_a_table_of_such_columns_is_ranked(make):
    table = pa.table({"a": make(), "b": make()})
    for given in table, table.to_batches()[0], pd.DataFrame({k: in_pandas(make()) for k in "ab"}):
        assert_array_equal(np.transpose(si.rank(given, 0)), [RANKS, RANKS])
        assert_array_equal(np.asarray(si.rank(given))[0], [1.5, 1.5])


def test_decimals_are_compared_exactly_with_other_numbers_and_never_rounded():
    frame = pl.DataFrame({"a": [0.1], "b": [Decimal("0.1")], "c": [Decimal("0.100")], "d": [0]})
    assert si.rank(frame).tolist() == [[4, 2.5, 2.5, 1]]
    assert si.delaunay([[Decimal("0.5"), Fraction(1, 4)]]).points.tolist() == [[0.5, 0.25]]
    with pytest.raises(ValueError, match="argsort and rank take them"):
        si.sort(frame["b"])


SHAPES = shapely.points(POINTS)
FORMS = [
    shapely.MultiPoint(POINTS),
    SHAPES,
    list(SHAPES),
    tuple(SHAPES),
    pd.Series(SHAPES),
    pd.DataFrame({"geometry": SHAPES}),
    xr.DataArray(SHAPES),
    shapely.force_3d(SHAPES, 7),
]


@pytest.mark.parametrize("given", FORMS, ids=lambda given: type(given).__name__)
def test_shapely_points_are_coordinates(given):
    mesh = si.delaunay(given)
    assert_array_equal(mesh.points, POINTS)
    assert_array_equal(mesh.find_simplex(given), mesh.find_simplex(POINTS))
    assert_array_equal(si.griddata(given, VALUES, given, "nearest"), VALUES)
    check_same_cells(si.voronoi(given, by=[0, 0, 1, 1, 0]), si.voronoi(POINTS, by=[0, 0, 1, 1, 0]))
    with pytest.raises(TypeError, match="geometries have no order"):
        si.rank(given)
    with pytest.raises(TypeError, match="values must hold numbers, not geometries"):
        mesh.interpolate(given, POINTS)


def test_shapely_points_may_be_missing_and_make_a_stack():
    assert si.delaunay([None, *SHAPES, shapely.Point(), nan]).absent.tolist() == [0, 6, 7]
    assert si.delaunay(np.ma.array(SHAPES, mask=[0, 1, 0, 0, 0])).absent.tolist() == [1]
    assert si.delaunay(shapely.multipoints([SHAPES[0], shapely.Point()])).absent.tolist() == [1]
    assert si.delaunay(shapely.MultiPoint()).npoints == 0
    stack = [shapely.MultiPoint(POINTS), None, shapely.MultiPoint(POINTS[:4])]
    assert [len(mesh.absent) for mesh in si.delaunay(stack)] == [0, 5, 1]
    check_same_cells(sid.voronoi(stack).compute(), si.voronoi(stack))


def test_shapely_rings_are_regions():
    outer, hole = shapely.box(0, 0, 4, 4).exterior, shapely.box(1, 1, 2, 2).exterior
    for within, area in [
        (outer, 16),
        (shapely.force_3d(outer), 16),
        (shapely.from_wkb(outer.wkb), 16),
        ([outer, hole], 15),
        ([np.array(outer.coords), hole], 15),
        (np.array([outer, hole]), 15),
        ([[hole], [shapely.box(2, 2, 4, 4).exterior]], 5),
    ]:
        assert si.voronoi(POINTS, within).areas.sum() == pytest.approx(area)


class Unread:
    """An array whose shape is all that may be looked at."""

    def __init__(self, *shape):
        self.shape = shape


@pytest.mark.parametrize(
    ("within", "words"),
    [
        (Unread(2_600_000, 4, 2), "10400000 vertices is over the limit"),
        (Unread(2_600_000, 1, 4, 2), "10400000 vertices is over the limit"),
        ([Unread(2_600_000, 4, 2)], "10400000 vertices is over the limit"),
        (Unread(1_000_000, 4, 3), r"not of shape \(1000000, 4, 3\)"),
    ],
)
def test_a_region_is_refused_by_its_shape_alone(within, words):
    with pytest.raises(ValueError, match=words):
        si.voronoi(POINTS, within)


@pytest.mark.parametrize(
    "fill_value",
    ["extrapolate", None, 1j, (0, 1), object()],
    ids=lambda value: type(value).__name__,
)
def test_nearest_takes_any_fill_value_unless_it_needs_one(fill_value):
    assert_array_equal(si.griddata(POINTS, VALUES, POINTS, "nearest", fill_value), VALUES)
    with pytest.raises(TypeError, match="fill_value must hold real numbers"):
        si.griddata(POINTS, VALUES, POINTS, "nearest", "extrapolate", max_edge=1)


@pytest.mark.parametrize("style", ["~", "~P", "C", "~L", "H"])
@pytest.mark.parametrize("unit", ["km", "km / s**2"])
def test_a_unit_does_not_depend_on_how_pint_displays_it(style, unit):
    units = pint.UnitRegistry()
    points = units.Quantity(POINTS, unit)
    before = si.delaunay(points)
    getattr(units, "formatter", units).default_format = style
    after = pickle.loads(pickle.dumps(si.delaunay(points)))
    as_released = si.Triangulation(POINTS, before.simplices, str(points.units))
    for later in style, "":
        getattr(units, "formatter", units).default_format = later
        for mesh in before, after, as_released:
            assert mesh.interpolate(VALUES, points) == pytest.approx(VALUES)
            with pytest.raises(ValueError, match="convert xi"):
                mesh.interpolate(VALUES, points.to_base_units())


@pytest.mark.parametrize(
    "periodic",
    [
        (True, True),
        [True, False],
        (4, True),
        np.ones(2, bool),
        np.True_,
        ([True], 4),
        pd.Series([True] * 2),
    ],
    ids=repr,
)
def test_flags_are_not_a_periodic_box(periodic):
    for call in si.delaunay, si.voronoi, sid.voronoi:
        with pytest.raises(TypeError, match=r"periodic must give the box.* not True or False"):
            call([POINTS], periodic=periodic)


HEAT = xr.DataArray(POINTS, dims=("station", "time"))
FRAME = pd.DataFrame({"day": [1, 1], "value": [2.0, 3.0]})


def test_dask_takes_the_name_of_an_axis():
    for given, axis in (
        (HEAT, "station"),
        (HEAT.chunk(), "station"),
        (pd.DataFrame(POINTS), "index"),
    ):
        for name in "rank", "sort", "argsort":
            assert_array_equal(
                getattr(sid, name)(given, axis).compute(), getattr(si, name)(POINTS, 0)
            )


MESH, BOX = si.delaunay(POINTS), shapely.box(0, 0, 1, 1)
TIMES = pa.array([datetime.time(1)], pa.time32("s"))
MISTAKES = [
    (lambda: si.griddata(POINTS, VALUES, [X, Y]), r"the tuple \(x, y\)"),
    (lambda: si.griddata([*POINTS.T], VALUES, POINTS), r"pass the tuple \(x, y\)"),
    (lambda: si.griddata(np.ones((5, 3)), VALUES, POINTS), r"\[..., :2\]"),
    (lambda: MESH.weights(np.ones((5, 3))), r"\[..., :2\]"),
    (lambda: MESH.find_simplex((X, Y)), r"np.stack\(\[x, y\], axis=-1\)"),
    (lambda: si.delaunay(tuple(POINTS.T)), "np.column_stack"),
    (lambda: si.voronoi(np.ones((5, 3))), r"\[..., :2\]"),
    (lambda: sid.voronoi(np.ones((4, 5, 3))), r"\[..., :2\]"),
    (lambda: si.voronoi(POINTS, tuple(POINTS.T)), "np.column_stack"),
    (lambda: si.rank(FRAME.groupby("day")["value"]), "SeriesGroupBy.* by="),
    (lambda: si.rank(FRAME["value"], by=FRAME.groupby("day")), "DataFrameGroupBy.* by="),
    (lambda: si.delaunay(pl.from_pandas(FRAME).group_by("day")), "GroupBy.* by="),
    (lambda: sid.rank(FRAME.to_xarray()["value"].groupby("index"), "index"), "GroupBy.* by="),
    (lambda: si.rank(HEAT.to_dataset(name="heat"), "station"), r"variables, as in data\['heat'\]"),
    (lambda: sid.sort(HEAT.to_dataset(name="heat")), "one of its variables"),
    (lambda: si.griddata(POINTS, HEAT.to_dataset(name="heat"), POINTS), "one of its variables"),
    (lambda: si.voronoi(POINTS, SimpleNamespace(shape=BOX)), r"\). Expected \(xmin.* a polygon$"),
    (lambda: si.voronoi(POINTS, pd.Series([BOX])), "one geometry.*union_all"),
    (
        lambda: si.rank(TIMES),
        "is a time .* Expected numbers, strings, dates, datetimes or durations",
    ),
    (lambda: si.rank([1], sources=TIMES), "Expected sources to be integers$"),
    (lambda: si.delaunay(object()), "Expected pairs of real numbers"),
    (lambda: si.delaunay(POINTS, periodic=object()), r"Expected \(lx, ly\)"),
    (
        lambda: si.delaunay([SHAPES[0], BOX]),
        "item 1 is a Polygon, but geometries must be all Points",
    ),
]


@pytest.mark.parametrize(("call", "words"), MISTAKES)
def test_a_common_mistake_is_told_its_cure(call, words):
    with pytest.raises((TypeError, ValueError), match=words):
        call()


def test_a_unit_does_not_depend_on_the_order_of_its_factors():
    quantity = pint.UnitRegistry().Quantity
    values, fill = quantity(VALUES, "kg/m**2/s"), quantity(7, "kg/s/m**2")
    assert si.griddata(POINTS, values, [(-9, -9)], fill_value=fill) == 7
    ranks = si.rank([quantity(np.array([2.0, 1]), unit) for unit in ("N*m", "m*N")])
    assert ranks.tolist() == [[2, 1], [2, 1]]


def test_a_list_of_two_sparse_grids_is_told_to_be_a_tuple():
    with pytest.raises(ValueError, match=r"the tuple \(x, y\)"):
        si.griddata(POINTS, VALUES, list(np.meshgrid([0, 1, 2], [0, 1], sparse=True)))
