"""Arguments are matched by position. Where their labels show that to be a mistake, a call warns."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import xarray as xr
from numpy.testing import assert_array_equal

import selfimprove as si
import selfimprove.dask as sid

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

RNG = np.random.default_rng(0)
TABLE = pd.DataFrame(RNG.random((6, 3)), [*"abcdef"], [*"xyv"]).assign(id=range(6), k=[1, 0] * 3)
XY, DATA, QUERIES = TABLE[["x", "y"]], TABLE.to_xarray(), RNG.random((4, 2))
ROWS = {"time": np.arange(6), "index": TABLE.index.to_numpy()}
FRAMES = xr.DataArray(RNG.random((6, 6, 2)), ROWS, ("time", "index", "xy"))
HEAT, SIDES = FRAMES[..., 0], pd.Series(np.arange(1.0, 7))

# Each call takes a function that it applies to one of its labelled arguments.
CALLS = {
    "key": lambda f: si.rank(DATA.v, by=f(DATA.k)),
    "pandas key": lambda f: si.rank(DATA.v, by=f(TABLE.k)),
    "two keys": lambda f: si.sort(TABLE.v.to_numpy(), by=(DATA.k, f(DATA.id))),
    "key of points": lambda f: si.voronoi(XY, by=f(DATA.k)),
    "griddata": lambda f: si.griddata(XY, f(TABLE.v), QUERIES),
    "griddata of x and y": lambda f: si.griddata((DATA.x, DATA.y), f(TABLE.v), QUERIES),
    "y of points": lambda f: si.griddata((TABLE.x, f(TABLE.y)), TABLE.v, QUERIES),
    "y of xi": lambda f: si.delaunay(QUERIES).weights((TABLE.x, f(TABLE.y))),
    "columns of xi": lambda f: si.griddata(XY, TABLE.v, f(XY.T).T),
    "columns to find": lambda f: si.delaunay(XY).find_simplex(f(XY.T).T),
    "mesh": lambda f: si.delaunay(XY).interpolate(f(TABLE.v), QUERIES),
    "periodic mesh": lambda f: si.delaunay(XY, periodic=(1, 1)).interpolate(f(DATA.v), QUERIES),
    "mesh of a stack": lambda f: si.delaunay(FRAMES)[2].interpolate(f(TABLE.v), QUERIES),
    "stack": lambda f: si.delaunay(FRAMES).interpolate(f(HEAT), QUERIES),
    "groups": lambda f: si.delaunay(XY, by=TABLE.k).interpolate(f(TABLE.v), QUERIES),
    "ids": lambda f: si.rank(HEAT, sources=f(TABLE.id)),
    "ids of a model": lambda f: si.Sorter().train_add(HEAT.T, "index", sources=f(DATA.id)),
    "ids of points": lambda f: si.delaunay(FRAMES, sources=f(TABLE.id)),
    "lazy ids": lambda f: sid.rank(HEAT, sources=f(TABLE.id)),
    "boxes": lambda f: si.voronoi(FRAMES, periodic=(f(SIDES), 1)),
    "lazy boxes": lambda f: sid.voronoi(FRAMES, periodic=(f(SIDES), 1)),
    "boxes of groups": lambda f: si.voronoi(XY, by=TABLE.k, periodic=(f(SIDES[:2]), 1)),
}


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_only_the_same_labels_in_another_order_warn(call):
    call(lambda given: given)
    call(lambda given: given[::-1].to_numpy())
    with pytest.warns(UserWarning, match=r"in another order.*reindex\(\).*to_numpy\(\)") as caught:
        call(lambda given: given[::-1])
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    "index",
    [
        pd.Index([*"aabbcc"]),
        pd.Index([1, "a", None, 2.5, (1, 2), "b"]),
        pd.MultiIndex.from_product([[1, 2], [*"abc"]]),
        pd.date_range("2020", periods=6, tz="UTC"),
        pd.CategoricalIndex([*"abcdef"]),
    ],
    ids=lambda index: type(index).__name__,
)
def test_any_index_is_compared_and_the_answer_stays_by_position(index):
    points, values = XY.set_axis(index), TABLE.v.set_axis(index)[::-1]
    with pytest.warns(UserWarning, match="values has the labels of points"):
        assert_array_equal(si.griddata(points, values, XY, "nearest"), values)
    assert_array_equal(si.griddata(points, values.reset_index(drop=True), XY, "nearest"), values)


def test_dimensions_in_another_order_warn():
    x, y = xr.broadcast(
        xr.DataArray(np.arange(3) / 3, dims="x"), xr.DataArray([0, 0.5, 1], dims="y")
    )
    si.griddata(XY, TABLE.v, (x, y))
    si.griddata(XY, TABLE.v, (x, y[0]))
    for call in [
        lambda: si.griddata(XY, TABLE.v, (x, y.T)),
        lambda: si.griddata(XY, TABLE.v, (x[:, 0], y)),
        lambda: si.delaunay(FRAMES).interpolate(HEAT.T, QUERIES),
        lambda: si.griddata(FRAMES[0], HEAT, QUERIES),
        lambda: si.rank(HEAT, "time", sources=DATA.id),
    ]:
        with pytest.warns(UserWarning, match=r"does not line up.*transpose\(\)"):
            call()


def test_a_warning_that_is_an_error_teaches_nothing():
    model = si.Triangulator()
    with pytest.raises(UserWarning):
        model.delaunay(FRAMES, sources=TABLE.id[::-1])
    assert model.report().rounds == 0


def test_stored_weights_warn_of_values_in_another_order():
    frame = pd.DataFrame({"x": [0.0, 4, 0], "y": [0.0, 0, 4], "v": [3.0, 2, 1]})
    weights = si.delaunay(frame[["x", "y"]]).weights([(1, 1)])
    with pytest.warns(UserWarning, match="order"):
        weights.interpolate(frame.v.sort_values())


def test_labels_that_cannot_be_compared_are_no_mistake():
    expected = si.griddata(XY.to_numpy(), TABLE.v.to_numpy(), QUERIES)
    views = pd.Index(pa.array([*"abcdef"], pa.string_view()), pd.ArrowDtype(pa.string_view()))
    lists = pd.Index(pd.Series([[i] for i in range(6)]))
    for first, second in (views, views.copy(deep=True)), (lists, TABLE.index):
        assert_array_equal(
            si.griddata(XY.set_axis(first), TABLE.v.set_axis(second), QUERIES), expected
        )
    keys = TABLE.k.to_numpy(np.float16)
    assert len(si.delaunay(XY.to_numpy(), by=keys, periodic=pd.Series([1.0, 1]))) == 2
