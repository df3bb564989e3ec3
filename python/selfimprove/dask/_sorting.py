"""Sorts and ranks each chunk."""

from functools import partial
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from .._input.base.alignment import axes_of, check_sources
from .._input.base.dtypes import check_builtin
from .._input.chunked.chunks import read_chunks
from .._input.containers.labels import axis_number
from .._sorting.calls import Missing, Ties
from .._sorting.sorter import Sorter
from .._support.arrays import Array
from .._support.extras import optional
from ._graph import chunked_ids, model_task, whole_instances

if TYPE_CHECKING:
    import dask.array as da


def argsort(
    values: ArrayLike,
    axis: int | str = -1,
    *,
    descending: bool = False,
    sources: ArrayLike | None = None,
    model: Sorter | None = None,
) -> "da.Array":
    """Return the indices that put each instance in stable order, lazily.

    Parameters
    ----------
    values : dask.array.Array or array_like
        A stack. It is rechunked if an instance spans several chunks.
    axis, descending, sources
        As for `selfimprove.Sorter.argsort`. `sources` may be a Dask array.
    model : Sorter, optional
        A frozen one, which is sent once to each worker. By default each chunk learns for itself.

    Returns
    -------
    dask.array.Array of intp

    Raises
    ------
    TypeError
        If a dtype is wrong, or `model` is not a sorter.
    ValueError
        If a shape is wrong, or `model` is live.
    """
    return _map_sorter("argsort", values, axis, sources, model, descending=descending)


def sort(
    values: ArrayLike,
    axis: int | str = -1,
    *,
    descending: bool = False,
    sources: ArrayLike | None = None,
    model: Sorter | None = None,
) -> "da.Array":
    """Return the values of each instance in stable order, lazily.

    Parameters
    ----------
    values, axis, descending, sources, model
        As for `argsort`.

    Returns
    -------
    dask.array.Array
    """
    return _map_sorter("sort", values, axis, sources, model, descending=descending)


def rank(
    values: ArrayLike,
    axis: int | str = -1,
    *,
    ties: Ties = "average",
    pct: bool = False,
    missing: Missing = "keep",
    descending: bool = False,
    sources: ArrayLike | None = None,
    model: Sorter | None = None,
) -> "da.Array":
    """Return each item's position in the order of its instance, lazily.

    Parameters
    ----------
    values, axis, descending, sources, model
        As for `argsort`.
    ties, pct, missing
        As for `selfimprove.Sorter.rank`.

    Returns
    -------
    dask.array.Array of float64
    """
    how = {"ties": ties, "pct": pct, "missing": missing, "descending": descending}
    return _map_sorter("rank", values, axis, sources, model, **how)


def _map_sorter(
    call: str,
    values: ArrayLike,
    axis: int | str,
    sources: ArrayLike | None,
    model: Sorter | None,
    **options: object,
) -> "da.Array":
    arrays = optional("dask.array")
    axis = axis_number(values, axis)
    check_sources(sources, "values", axes_of(values), axis)
    if call == "sort":
        check_builtin(values)
    stack, _ = read_chunks("values", values, None if call == "sort" else axis)
    if call == "sort" and stack.dtype.hasobject:
        raise TypeError("chunks of objects may each sort to another dtype: use astype to give one")
    solve = partial(_sort_chunk, call, axis, options)
    # An empty chunk gives the result's type, and refuses a wrong dtype, axis or option now.
    meta = solve(arrays.utils.meta_from_array(stack), None, None)
    axis %= stack.ndim
    stack, axes = whole_instances(stack, axis), tuple(range(stack.ndim))
    return arrays.blockwise(
        solve,
        axes,
        *(stack, axes),
        *chunked_ids(sources, stack.chunks, axis),
        *(model_task(model, Sorter), None),
        align_arrays=False,
        meta=meta,
        token=call,
    )


def _sort_chunk(
    call: str,
    axis: int,
    options: dict[str, object],
    values: Array,
    sources: Array | None,
    model: Sorter | None,
) -> Any:
    return getattr(model or Sorter(threads=1), call)(values, axis, sources=sources, **options)
