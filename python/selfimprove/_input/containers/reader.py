"""Reads any container of values, including one that wraps another.

It imports no library of containers. A user who has one of their objects has already imported it.
"""

from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
from numpy.ma import MaskedArray

from ..._support.extras import is_instance
from ..base.data import GEOMETRIES, Data
from ..base.errors import check_one_array
from ..base.units import unit_of
from .dataframes import is_frame, read_frame
from .items import is_item, read_array, read_item
from .nested import MAX_AXES, read_nested
from .pandas_objects import is_pandas, read_pandas


def read(given: Any, *, per_column: bool = False, depth: int = 0) -> Data:
    """Return the values in a container. With per_column, only each column's order is kept."""
    if type(given) is np.ndarray:
        return read_array(given)
    if isinstance(given, Data):
        return given
    if depth > MAX_AXES:
        raise ValueError(f"the containers are nested deeper than the limit of {MAX_AXES}")
    if is_item(type(given)):
        return read_item(given)
    inner = partial(read, depth=depth + 1)
    if isinstance(given, list | tuple):
        return read_nested(given, inner)
    if is_pandas(given):
        return read_pandas(given, per_column=per_column)
    if is_instance(given, "xarray", "DataArray", "Variable"):
        return inner(given.data)
    if is_instance(given, "dask.array", "Array"):
        return inner(given.compute())
    if is_dask_frame(given):
        return inner(given.compute(), per_column=per_column)
    check_one_array(given)
    if is_frame(given):
        return read_frame(given, per_column=per_column)

    mask, contents = _own_mask(given), _contents(given)
    if mask is not None and type(contents) is np.ndarray and contents.dtype.kind in "OT":
        contents = contents.astype(object)
        contents[mask] = None  # Anything may lie under a mask.
    data = inner(contents)
    if mask is not None:
        data = data.masking(np.broadcast_to(mask, data.values.shape))
    return data.measured_in(unit_of(given))


def read_ordered(given: Any, *, per_column: bool = False) -> Data:
    """Read values that must have an order, to sort them or to group by them."""
    data = read(given, per_column=per_column)
    if data.kind == GEOMETRIES:
        raise TypeError(
            "geometries have no order: pass a number for each, such as its x or its area"
        )
    return data


def is_dask_frame(given: object) -> bool:
    """Tell whether this is a DataFrame, a Series or an Index of Dask."""
    return is_instance(given, "dask.dataframe", "DataFrame", "Series", "Index")


def _own_mask(given: Any) -> Any:
    """Return the mask of a container, if it has one like NumPy's: true where a value is absent."""
    if isinstance(given, MaskedArray) and not given.dtype.names:
        return given.mask
    mask: Any = getattr(given, "mask", None)
    # A netCDF variable has a plain bool of that name, which is a setting.
    if not (isinstance(mask, list) or hasattr(mask, "shape")):
        return None
    mask = np.asarray(mask)
    if mask.dtype != bool:
        raise TypeError(
            f"the mask of a {type(given).__name__} has dtype {mask.dtype}, so it is not clear what "
            "is missing: pass numpy.ma.array(values, mask)"
        )
    return mask


def _contents(given: Any) -> Any:
    """Return what a container wraps. Prefer a way of reading it that keeps its mask."""
    if isinstance(given, MaskedArray):
        return np.ma.getdata(given)
    if isinstance(given, np.ndarray):
        return np.ndarray.view(given, np.ndarray)
    if hasattr(type(given), "magnitude"):  # pint's, whose __array__ warns and drops a mask
        return given.magnitude
    whole = _as_offered(given)
    if whole is not None and (type(whole) is not np.ndarray or not whole.ndim):
        return whole
    sliced = _class_of_slices(given)
    if sliced is not type(given) and (whole is None or sliced not in (np.ndarray, list)):
        return given[:]
    if whole is not None:
        return whole
    indexed = hasattr(given, "__len__") and hasattr(given, "__getitem__")
    return list(given) if indexed and not isinstance(given, Mapping) else read_item(given)


def _as_offered(given: Any) -> Any:
    """Return the array that a container offers by one of NumPy's protocols, if it has one."""
    if hasattr(given, "__array__"):
        return given.__array__()
    if hasattr(given, "__array_interface__") or hasattr(given, "__array_struct__"):
        return np.asarray(given)
    with suppress(TypeError):
        return np.asarray(memoryview(given))
    return None


def _class_of_slices(given: Any) -> type:
    try:
        return type(given[:1])
    except Exception:  # Each class raises its own error if it cannot be sliced.
        return type(given)
