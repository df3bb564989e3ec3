"""The same hard values, some absent, get the same answers in every container and nesting of two."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import selfimprove as si
import selfimprove.dask as sid
from containers import COLUMNS, CONTAINERS, ROWS, WRAPPERS

pytestmark = pytest.mark.filterwarnings("ignore:.*converting a masked element")  # by the wrappers

N, BIG = 9, 2**62
HARD = {
    "int64": np.array([BIG, BIG + 1, BIG + 2, -BIG - 1, -BIG, 0, 2**63 - 1]),
    "uint64": np.array([2**64 - 1, 2**64 - 2, 2**63 + 1, 2**63, 5], "u8"),
    "int8": np.array([-128, 127, 0, 1], "i1"),
    "bool": np.array([True, False]),
    "float32": np.array([0.1, -0.0, 0.0, 1e-45, np.inf, -np.inf], "f4"),
    "float64": np.array([1, 1 + 2**-52, 5e-324, 0, -1e308, np.inf]),
    "times": (BIG // 4 + np.arange(5)).view("M8[ns]"),
    "spans": (np.arange(5) - BIG).view("m8[ns]"),
    "text": np.array(["", "a", "a ", "B", "é", "nan", "None", "\U0001f600"]),
}


def draw(pool, seed):
    """Return two rows of values, and which are absent. A tempting value lies under each gap."""
    rng = np.random.default_rng(seed)
    absent = rng.permuted(np.tile(np.arange(N) < 2, (2, 1)), axis=1)
    return rng.choice(pool, (2, N)), absent


def nestings(container, values, absent):
    """Yield a name, a container, and the index that gives its values from the two rows."""
    parts = [CONTAINERS[container](*row) for row in zip(values, absent, strict=True)]
    for name, wrap in WRAPPERS.items():
        if (outer := wrap(parts[0])) is not None:
            yield name, outer, lambda array: array[0]
            yield f"list of {name}", [outer, wrap(parts[1])], lambda array: array
    for joins, view in (ROWS, lambda array: array), (COLUMNS, np.transpose):
        for name, make in joins.items():
            if (outer := make(parts)) is not None:
                yield name, outer, view


def as_floats(values, absent):
    """Return a plain array with the same order and ties."""
    return np.where(absent, np.nan, np.unique(values, return_inverse=True)[1].reshape(values.shape))


def listed(result):
    """Return the values as Python's, with None for the absent."""
    data = np.ma.getdata(result)
    return np.ma.array(data, mask=np.ma.getmaskarray(result) | (data != data)).tolist()


@pytest.mark.parametrize("dtype", HARD)
@pytest.mark.parametrize("container", CONTAINERS)
def test_values(container, dtype):
    values, absent = draw(HARD[dtype], seed=len(container))
    for name, given, view in nestings(container, values, absent):
        if "pint" in name and values.dtype.kind in "UmM":
            continue
        plain, exact = view(as_floats(values, absent)), view(np.ma.array(values, mask=absent))
        order = np.argsort(plain, kind="stable")
        assert_array_equal(si.argsort(given), order, name)
        assert_array_equal(si.rank(given, 0), si.rank(plain, 0), name)
        assert listed(si.sort(given)) == listed(np.take_along_axis(exact, order, -1)), name
        lazily = sid.rank(given, descending=True).compute(scheduler="sync")
        assert_array_equal(lazily, si.rank(plain, descending=True), name)


@pytest.mark.parametrize("container", CONTAINERS)
def test_points_query_points_and_fields(container):
    values, absent = draw(np.arange(-40, 40) * 2**47 + 1, seed=len(container))
    plain = np.where(absent, np.nan, values)
    mesh = si.delaunay(np.random.default_rng(0).uniform(-(2**53), 2**53, (N, 2)))
    for name, given, view in nestings(container, values, absent):
        expected, shape = view(plain), view(plain).shape
        if shape == (N, 2):
            assert_array_equal(si.delaunay(given).points, expected, name)
            assert_array_equal(si.delaunay([given, given])[1].points, expected, name)
            assert_array_equal(mesh.find_simplex(given), mesh.find_simplex(expected), name)
            points = sid.map_delaunay(lambda m: m.points, [given], dtype=float, shape=shape)
            assert_array_equal(points.compute(scheduler="sync")[0], expected, name)
        if shape == (N,):
            assert_array_equal(
                mesh.weights((given, 0)).weights, mesh.weights((expected, 0)).weights
            )
        if shape[0] == N:
            assert_array_equal(mesh.interpolate(given, mesh.points), expected, name)


@pytest.mark.parametrize("container", CONTAINERS)
def test_coordinates_and_ids_are_exact_or_refused(container):
    ids, absent = BIG + np.arange(2 * N).reshape(2, N), draw([0], seed=1)[1]
    mesh = si.delaunay([[0, 0], [1, 0], [0, 1]])
    for _, given, view in nestings(container, ids, absent):
        with pytest.raises(ValueError, match="missing ids"):
            si.argsort(view(ids), sources=given)
        with pytest.raises(ValueError, match="float64 cannot hold xi"):
            mesh.interpolate([0, 1, 2], (given, 0))
        if view(ids).shape == (N, 2):
            with pytest.raises(ValueError, match="float64 cannot hold points"):
                si.delaunay(given)
    for _, given, view in nestings(container, ids, np.zeros_like(absent)):
        si.argsort(view(ids), sources=given)  # Rounded ids would be refused as repeated.


def test_every_wrapper_holds_something():
    values, absent = draw(HARD["int64"], seed=0)
    met = {name for container in CONTAINERS for name, _, _ in nestings(container, values, absent)}
    assert met >= {*WRAPPERS, *ROWS, *COLUMNS}
