"""The labels of pandas and xarray objects: the names of their axes, and how to put them back."""

import sys
from typing import Any

import numpy as np

from ..._support.arrays import Array
from ..._support.extras import is_instance
from ..base.errors import check_one_array
from .pandas_objects import is_pandas
from .reader import is_dask_frame


def axis_number(given: Any, axis: int | str) -> int:
    """Return the number of an axis that may be given by its name."""
    if isinstance(axis, int | np.integer):
        return axis
    if isinstance(axis, str) and is_instance(given, "xarray", "DataArray", "Variable"):
        names = given.dims
    elif isinstance(axis, str) and (is_pandas(given) or is_dask_frame(given)):
        names = ("index", "columns")[: given.ndim]
    else:
        check_one_array(given)
        hint = ": only pandas and xarray name their axes" if isinstance(axis, str) else ""
        raise TypeError(f"axis must be an integer, not {axis!r}{hint}")
    if axis not in names:
        raise ValueError(f"axis must be an integer or one of {names}, not {axis!r}")
    return int(names.index(axis))


def with_labels(given: Any, result: Array) -> Any:
    """Give a result of the same shape as the input that input's labels, if it has any."""
    if is_instance(given, "pandas", "DataFrame"):
        return sys.modules["pandas"].DataFrame(result, given.index, given.columns, copy=False)
    if is_instance(given, "pandas", "Series"):
        return sys.modules["pandas"].Series(result, given.index, name=given.name, copy=False)
    if is_instance(given, "xarray", "DataArray"):
        return sys.modules["xarray"].DataArray(result, given.coords, given.dims, given.name)
    return result
