"""Input for `selfimprove.dask`. Lazy arrays and arrays on disk are not loaded."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..._support.extras import is_instance, optional
from ..base.data import Data
from ..base.units import unit_of
from ..containers.reader import is_dask_frame, read
from ..ordering.values import as_array, read_values
from .stored import is_stored, read_slice, reading


def read_chunks(
    name: str, given: Any, order_along: int | None = None, reader: Callable[[Any], Data] = read
) -> tuple[Any, str | None]:
    """Return a Dask array whose chunks are NumPy's, masked or not, and its unit.

    What is in memory already is read at once by the reader. With order_along, only its order
    along that axis is read.
    """
    arrays = optional("dask.array")
    if is_dask_frame(given):
        raise TypeError(
            f"{name} is a Dask {type(given).__name__}: pass its to_dask_array(lengths=True) if its "
            "columns share a dtype of NumPy's, or map the plain function over its partitions"
        )
    if is_instance(given, "xarray", "DataArray", "Variable"):
        return read_chunks(name, given.data, order_along, reader)
    if isinstance(getattr(given, "magnitude", None), arrays.Array):  # pint's
        return read_chunks(name, given.magnitude)[0], unit_of(given)
    if isinstance(given, list | tuple) and _are_stackable(given):
        given = arrays.stack(given)
    if isinstance(given, arrays.Array):
        sample = given._meta
        if type(sample) in (np.ndarray, np.ma.MaskedArray):
            return given, None
    elif is_stored(given):
        with reading(given):
            sample = read(given[(slice(0),) * len(given.shape)])
            given = arrays.from_array(given, getitem=read_slice, meta=np.empty(0))
    elif order_along is None:
        data = reader(given)
        return arrays.asanyarray(as_array(data)), data.kind.unit
    else:
        keys, absent, *_ = read_values(given, order_along, order_only=True)
        return arrays.asanyarray(keys if absent is None else np.ma.array(keys, mask=absent)), None
    return given.map_blocks(as_array, meta=as_array(sample)), read(sample).kind.unit


def _are_stackable(items: Any) -> bool:
    """Tell whether Dask can join these without converting one."""
    arrays = [item for item in items if is_instance(item, "dask.array", "Array")]
    return len(arrays) == len(items) and len({(a.dtype, type(a._meta)) for a in arrays}) == 1
