"""A dtype of another package is read by its values, whatever character it gives itself."""

import dask.array as da
import ml_dtypes
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_array_equal

import selfimprove as si
import selfimprove.dask as sid

DTYPES = [
    np.dtype(cls)
    for name, cls in vars(ml_dtypes).items()
    if isinstance(cls, type) and issubclass(cls, np.generic) and "complex" not in name
]
CONTAINERS = [
    np.asarray,
    np.ma.array,
    pd.Series,
    xr.DataArray,
    lambda values: da.from_array(values, 100),
]

pytestmark = pytest.mark.parametrize("dtype", DTYPES, ids=str)


def every_value(dtype):
    """Return the values of all bit patterns, or of a spread of them, and the same as doubles."""
    bits = np.arange(0, 256**dtype.itemsize, 1 if dtype.itemsize == 1 else 127)
    values = np.random.default_rng(0).permutation(bits).astype(f"u{dtype.itemsize}").view(dtype)
    with np.errstate(invalid="ignore"):
        return values, values.astype(float)


def test_values_and_keys_are_in_order(dtype):
    values, doubles = every_value(dtype)
    order, rows = np.argsort(doubles, kind="stable"), np.arange(len(values))
    for contain in *CONTAINERS, list:
        assert_array_equal(si.argsort(contain(values)), order)
        assert_array_equal(si.argsort(rows, by=contain(values)), order)
    assert_array_equal(si.Sorter().rank(np.tile(values, (40, 1)))[-1], si.rank(doubles))
    assert_array_equal(sid.argsort(da.from_array(values)).compute(scheduler="sync"), order)


def test_sort_does_not_change_the_dtype_but_refuses(dtype):
    for contain in CONTAINERS:
        for sort in si.sort, si.Sorter().sort, sid.sort:
            with pytest.raises(TypeError, match=f"dtype {dtype} is not one of NumPy's own"):
                sort(contain(every_value(dtype)[0]))


def test_points_and_fields_are_exact(dtype):
    values, doubles = every_value(dtype)
    finite = np.isfinite(doubles)
    mesh = si.delaunay(values[finite].repeat(2).reshape(-1, 2))
    assert_array_equal(mesh.points[:, 0], doubles[finite])
    triangle = si.delaunay(np.eye(3, 2))
    assert_array_equal(
        triangle.interpolate(values[finite][:3], triangle.points), doubles[finite][:3]
    )


def test_ids_are_integers_or_refused(dtype):
    ids = np.arange(2, dtype="u1").astype(f"u{dtype.itemsize}").view(dtype)
    if "int" in str(dtype):
        assert si.argsort([5, 4], sources=ids).tolist() == [1, 0]
    else:
        with pytest.raises(TypeError, match="sources must be integers"):
            si.argsort([5, 4], sources=ids)
