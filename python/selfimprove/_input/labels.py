"""Takes the values out of pandas and xarray objects, and puts their labels on a result.

Neither package is imported here: whoever has one of their objects has imported it.
"""

import sys
from typing import Any

import numpy as np
from numpy.ma import MaskedArray
from numpy.typing import NDArray

from . import frames


def as_array(given: Any) -> NDArray[Any]:
    """Return the exact values of anything like an array. The missing are NaN, NaT or masked."""
    if _is_pandas(given):
        return frames.values_of(given)
    if _is_data_array(given) and _holds_objects(given):
        return frames.values_of(given.to_series()).reshape(given.shape)
    return given if isinstance(given, MaskedArray) else stacked(given)


def stacked(given: Any) -> NDArray[Any]:
    """Is np.asarray, with advice for rounds that differ in length."""
    try:
        return np.asarray(given)
    except ValueError as error:
        if "inhomogeneous" not in str(error):
            raise
        raise ValueError(
            "the rows differ in length: pad them with NaN, or give a model one round at a time"
        ) from error


def as_keys(given: Any, axis: int) -> NDArray[Any]:
    """Return an array that has the order and the ties of the values along an axis."""
    return frames.keys_of(given, axis) if _is_pandas(given) else as_array(given)


def axis_number(given: Any, axis: int | str) -> int:
    """Return the number of an axis that may be given by its name."""
    if not isinstance(axis, str):
        return axis
    if _is_data_array(given):
        names = given.dims
    elif _is_pandas(given):
        names = ("index", "columns")[: given.ndim]
    else:
        raise TypeError(f"axis must be an integer, not {axis!r}")
    if axis not in names:
        raise ValueError(f"axis must be an integer or one of {names}, not {axis!r}")
    return int(names.index(axis))


def with_labels(result: NDArray[Any], given: Any) -> Any:
    """Return a result that has a number for each value under the labels of those, if any."""
    if _is_instance(given, "pandas", "DataFrame"):
        return sys.modules["pandas"].DataFrame(result, given.index, given.columns, copy=False)
    if _is_instance(given, "pandas", "Series"):
        return sys.modules["pandas"].Series(result, given.index, name=given.name, copy=False)
    if _is_data_array(given):
        return sys.modules["xarray"].DataArray(result, given.coords, given.dims, given.name)
    return result


def _is_pandas(given: object) -> bool:
    return _is_instance(given, "pandas", "DataFrame", "Series", "Index") or _is_instance(
        given, "pandas.api.extensions", "ExtensionArray"
    )


def _is_data_array(given: object) -> bool:
    return _is_instance(given, "xarray", "DataArray")


def _holds_objects(given: Any) -> bool:
    return given.ndim > 0 and (not isinstance(given.dtype, np.dtype) or given.dtype.kind == "O")


def _is_instance(given: object, module: str, *classes: str) -> bool:
    if type(given) is np.ndarray:
        return False
    # A module that another thread is still importing may lack its classes.
    return any(isinstance(given, getattr(sys.modules.get(module), name, ())) for name in classes)
