"""Ways to hold values of which some are absent, and ways to hold a container."""

import collections
import operator
import uuid

import dask
import dask.array as da
import numpy as np
import pandas as pd
import pint
import polars as pl
import pyarrow as pa
import xarray as xr
from astropy.table import MaskedColumn
from astropy.utils.masked import Masked

UNITS = pint.UnitRegistry()


class ArrayOnly:
    def __init__(self, inner):
        self._inner = inner

    def __array__(self, dtype=None, copy=None):
        return self._inner


class SlicesOnly:
    def __init__(self, inner):
        self._inner, self.shape = inner, inner.shape

    def __len__(self):
        return self.shape[0]

    def __getitem__(self, key):
        return self._inner[key]


class CarelessArray(SlicesOnly):
    """Its __array__ drops the mask that its slices have."""

    def __array__(self, dtype=None, copy=None):
        return np.asarray(self._inner)


class IndexOnly:
    def __init__(self, inner):
        self._items = list(inner)

    def __len__(self):
        return len(self._items)

    def __getitem__(self, index):
        return self._items[operator.index(index)]


class OwnMask:
    def __init__(self, values, mask):
        self._values, self.mask = values, mask

    def __array__(self, dtype=None, copy=None):
        return self._values


class Stream:
    """It has Arrow's C interface, and no more."""

    def __init__(self, inner):
        self._inner = inner

    def __arrow_c_stream__(self, requested_schema=None):
        return self._inner.__arrow_c_stream__(requested_schema)


def items(values, absent, mark=None):
    present = values if values.dtype.kind in "mM" else values.tolist()
    return [mark if gap else value for value, gap in zip(present, absent, strict=True)]


def objects(values, absent, mark=None):
    return np.fromiter(items(values, absent, mark), object)


def arrow(values, absent):
    return pa.array(values, mask=absent)


def chunks(column):
    return pa.chunked_array([column[:2], column[2:2], column[2:]])


def nullable(values, absent):
    array = (
        pd.array(values.astype(object), "string") if values.dtype.kind == "U" else pd.array(values)
    )
    array[absent] = None
    return array


def categories(values, absent):
    distinct, codes = np.unique(values, return_inverse=True)
    return pd.Categorical.from_codes(
        np.where(absent, -1, len(distinct) - 1 - codes), distinct[::-1]
    )


def sparse(values, absent):
    return pd.arrays.SparseArray(objects(values, absent, np.nan), fill_value=np.nan)


# Each takes a row of values, and which of them are absent.
CONTAINERS = {
    "list": items,
    "tuple with NaN": lambda v, a: tuple(items(v, a, np.nan)),
    "list with NA": lambda v, a: items(v, a, pd.NA),
    "list with NaT": lambda v, a: items(v, a, pd.NaT),
    "list of NumPy's scalars": lambda v, a: list(np.ma.array(v, mask=a)),
    "objects": objects,
    "masked": lambda v, a: np.ma.array(v, mask=a),
    "masked objects": lambda v, a: np.ma.array(objects(v, a, ...), mask=a),
    "own mask": OwnMask,
    "astropy Masked": lambda v, a: Masked(v, mask=a),
    "astropy column": lambda v, a: MaskedColumn(v, mask=a),
    "dask": lambda v, a: da.from_array(np.ma.array(v, mask=a), chunks=3),
    "pandas array": nullable,
    "pandas series": lambda v, a: pd.Series(nullable(v, a)),
    "pandas index": lambda v, a: pd.Index(nullable(v, a)),
    "pandas objects": lambda v, a: pd.Series(objects(v, a), dtype=object),
    "pandas categories": categories,
    "pandas sparse": sparse,
    "pandas arrow": lambda v, a: pd.Series(pd.arrays.ArrowExtensionArray(arrow(v, a))),
    "polars": lambda v, a: pl.Series(arrow(v, a)),
    "arrow": arrow,
    "arrow chunks": lambda v, a: chunks(arrow(v, a)),
    "arrow dictionary": lambda v, a: chunks(arrow(v, a).dictionary_encode()),
    "arrow stream": lambda v, a: Stream(chunks(arrow(v, a))),
}


def _if_kept(make, inner_of):
    """Wrap only what the outer library leaves as it is. Otherwise the loss would be its own."""

    def wrap(inner):
        try:
            outer = make(inner)
            return outer if inner_of(outer) is inner else None
        except Exception:
            return None

    return wrap


def _lazy(inner):
    if not isinstance(inner, np.ndarray) or type(inner) is MaskedColumn:
        return None
    return da.from_delayed(
        dask.delayed(lambda: inner)(), inner.shape, meta=inner[:0], name=str(uuid.uuid4())
    )


def _sliced(kind):
    return lambda inner: kind(inner) if hasattr(inner, "shape") else None


# Each takes a container, and gives one of the same shape, or None if it cannot hold that.
WRAPPERS = {
    "bare": lambda inner: inner,
    "__array__": lambda inner: ArrayOnly(inner) if isinstance(inner, np.ndarray) else None,
    "slices": _sliced(SlicesOnly),
    "careless": lambda inner: CarelessArray(inner) if isinstance(inner, np.ndarray) else None,
    "xarray": _if_kept(xr.DataArray, lambda outer: outer.data),
    "pint": _if_kept(lambda inner: UNITS.Quantity(inner, "km"), lambda outer: outer.magnitude),
    "dask": _lazy,
}


def _all_are(kind, make):
    return lambda parts: make(parts) if all(isinstance(p, kind) for p in parts) else None


def _named(parts):
    return {f"c{i}": part for i, part in enumerate(parts)}


def _pandas(parts):
    return pd.DataFrame(_named(parts))


def _struct(parts):
    return pa.StructArray.from_arrays(parts, [*_named(parts)])


def _lists(parts):
    return None if pa.types.is_temporal(parts[0].type) else _fixed(parts)


def _fixed(parts):
    return pa.FixedSizeListArray.from_arrays(pa.concat_arrays(parts), len(parts[0]))


# Each takes several containers, and makes them rows.
ROWS = {
    "list": list,
    "tuple": tuple,
    "deque": collections.deque,
    "indexed": IndexOnly,
    "arrow lists": _all_are(pa.NumericArray, _lists),
    "polars arrays": _all_are(pa.NumericArray, lambda parts: pl.Series(_fixed(parts))),
}

# Each makes them columns.
COLUMNS = {
    "pandas": _all_are(pd.Series | pd.api.extensions.ExtensionArray, _pandas),
    "polars": _all_are(pl.Series, lambda parts: pl.DataFrame(_named(parts))),
    "polars struct": _all_are(pl.Series, lambda parts: pl.DataFrame(_named(parts)).to_struct("s")),
    "arrow table": _all_are(pa.Array | pa.ChunkedArray, lambda parts: pa.table(_named(parts))),
    "arrow batch": _all_are(pa.Array, lambda parts: pa.record_batch(_named(parts))),
    "arrow struct": _all_are(pa.Array, _struct),
    "arrow stream": _all_are(pa.Array, lambda parts: Stream(pa.table(_named(parts)))),
}
