"""Numbers, as doubles with NaN for absent values."""

from typing import Any

import numpy as np

from ..._support.arrays import Array, plain
from ..base.casts import first_rounded, to_float64
from ..base.data import GEOMETRIES, Data, error_context, item_name
from ..base.dtypes import is_builtin
from ..base.errors import expecting
from ..containers.reader import read


def read_numbers(name: str, given: Any, wanted: str, dtypes: str = "biuf") -> Data:
    """Read an argument whose dtype.kind must be in dtypes. An error says "{name} must {wanted}"."""
    if type(given) is np.ndarray and is_builtin(given.dtype) and given.dtype.kind in dtypes:
        return read(given)
    if isinstance(given, Data):
        data = given
    else:
        with error_context(name), expecting(f"{name} to {wanted}"):
            data = read(given)
    kind, values = data.kind, data.values
    if kind == GEOMETRIES:
        raise TypeError(f"{name} must {wanted}, not geometries")
    numeric = kind.name == "numbers" or kind.unit is not None
    if numeric and (values.dtype.kind in dtypes or (values.dtype.kind == "O" and "f" in dtypes)):
        return data
    named = (kind.coded is None and values.dtype.kind != "O") or numeric
    problem = f"{name} must {wanted}, not {values.dtype if named else kind.name}"
    if not values.size:
        if numeric and values.dtype.kind != "c":
            return data  # An empty list has floats.
        raise TypeError(problem)
    at = int(np.argmin(data.absent()))
    location = data.origin or item_name(at, values.shape)
    sample = values.flat[at] if values.dtype.kind in "OmM" else values.flat[at].item()
    shown = "" if kind.coded is not None else f" has {sample!r:.40}"
    advice = "astype(float) or pandas.to_numeric" if "f" in dtypes else "pandas.factorize"
    raise TypeError(f"{problem}: {location}{shown}. Convert it first, as with {advice}")


def exact_floats(name: str, data: Data, *, copy: bool = False) -> Array:
    """Return plain doubles, or refuse a number that they would round."""
    values = data.values if data.mask is None else data.filled().values
    if (at := first_rounded(values)) is not None:
        index = [int(i) for i in np.unravel_index(at, values.shape)]
        raise ValueError(
            f"float64 cannot hold {name}{index} = {values.flat[at]!s:.40} exactly: "
            f"convert the {name} yourself if they may be rounded"
        )
    return nearest_floats(data._replace(values=values), copy=copy)


def nearest_floats(data: Data, *, copy: bool = False) -> Array:
    """Return plain doubles, in new memory if copy is set."""
    masked = data.mask is not None and data.mask.any()
    floats = plain(to_float64(data.values, copy=copy or bool(masked)))
    if masked:
        floats[data.mask] = np.nan
    return floats
