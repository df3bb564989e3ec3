"""Sorts, ranks and triangulates Dask arrays, chunk by chunk along their rounds.

Each chunk learns for itself on one thread, unless a frozen model is given. Either way, the answers
are those of the plain functions. This module needs the extra ``selfimprove[dask]``.
"""

import operator
import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from ._geometry.triangulation import Triangulation
from ._geometry.triangulator import Triangulator
from ._input.chunks import read_chunks
from ._input.coordinates import read_points
from ._load import load
from ._models.model import Model
from ._sorting.sorter import Sorter, Ties
from ._support.arrays import Array
from ._support.extras import optional

if TYPE_CHECKING:
    import dask.array as da

__all__ = ["argsort", "map_delaunay", "rank", "sort"]


def argsort(
    values: ArrayLike,
    axis: int = -1,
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
    axis: int = -1,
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
    axis: int = -1,
    *,
    ties: Ties = "average",
    descending: bool = False,
    sources: ArrayLike | None = None,
    model: Sorter | None = None,
) -> "da.Array":
    """Return each item's place in the order of its instance, lazily.

    Parameters
    ----------
    values, axis, descending, sources, model
        As for `argsort`.
    ties : {"average", "min", "max", "dense", "ordinal"}
        As for `selfimprove.Sorter.rank`.

    Returns
    -------
    dask.array.Array of float64
    """
    return _map_sorter("rank", values, axis, sources, model, ties=ties, descending=descending)


def map_delaunay(
    func: Callable[[Triangulation], Any],
    frames: ArrayLike,
    *,
    dtype: DTypeLike = object,
    shape: Sequence[int] = (),
    sources: ArrayLike | None = None,
    model: Triangulator | None = None,
) -> "da.Array":
    """Apply a function to the triangulation of each frame, lazily, where the frame is.

    Parameters
    ----------
    func : callable
        Takes a `Triangulation`. It runs again for a frame whose result was lost with a worker.
    frames : dask.array.Array or array_like, shape (rounds, n, 2)
        It is rechunked if a frame spans several chunks.
    dtype : data-type
        Of what `func` returns. By default that may be any object.
    shape : sequence of int
        Of what `func` returns, if that is an array of the same shape for every frame.
    sources : array_like of int, shape (n,) or (rounds, n), optional
        As for `selfimprove.Triangulator.delaunay`. It may be a Dask array.
    model : Triangulator, optional
        A frozen one, which is sent once to each worker. By default each chunk learns for itself.

    Returns
    -------
    dask.array.Array, shape (rounds, *shape)

    Raises
    ------
    TypeError
        If `func` is not callable, a dtype is wrong, or `model` is not a triangulator.
    ValueError
        If a shape is wrong, or `model` is live.
    """
    arrays = optional("dask.array")
    if not callable(func):
        raise TypeError(f"func must be callable, not {type(func).__name__}")
    stack, unit = read_chunks("frames", frames)
    if stack.ndim != 3 or stack.shape[2] != 2:
        raise ValueError(f"frames must have shape (rounds, n, 2), not {stack.shape}")
    if np.isnan(stack.shape).any():
        raise ValueError("the shape of frames is unknown: call frames.compute_chunk_sizes() first")
    read_points(np.empty((0, 2), stack.dtype), own=False)  # Refuses a wrong dtype now.
    template = np.empty((0, *map(operator.index, shape)), dtype)
    if not template.dtype.itemsize or template.dtype != np.dtype(dtype):
        raise TypeError(f"dtype must be that of one item, with its width, not {np.dtype(dtype)}")

    stack = _whole_instances(stack, 1, 2)
    new_axes = dict(enumerate(template.shape[1:], start=3))
    return arrays.blockwise(
        partial(_triangulate_chunk, func, template, unit),
        (0, *new_axes),
        *(stack, (0, 1, 2)),
        *(arrays.arange(len(stack), chunks=stack.chunks[:1]), (0,)),
        *_sources(sources, stack.chunks[:2], 1),
        *(_shipped(model, Triangulator), None),
        new_axes=new_axes,
        concatenate=True,
        align_arrays=False,
        meta=template,
        token="delaunay",
    )


def _map_sorter(
    call: str,
    values: ArrayLike,
    axis: int,
    sources: ArrayLike | None,
    model: Sorter | None,
    **options: object,
) -> "da.Array":
    arrays = optional("dask.array")
    stack, _ = read_chunks("values", values, None if call == "sort" else axis)
    if call == "sort" and stack.dtype.hasobject:
        raise TypeError("chunks of objects may each sort to another dtype: use astype to give one")
    solve = partial(_sort_chunk, call, axis, options)
    # An empty chunk gives the result's type, and refuses a wrong dtype, axis or option now.
    meta = solve(arrays.utils.meta_from_array(stack), None, None)
    axis %= stack.ndim
    stack, axes = _whole_instances(stack, axis), tuple(range(stack.ndim))
    return arrays.blockwise(
        solve,
        axes,
        *(stack, axes),
        *_sources(sources, stack.chunks, axis),
        *(_shipped(model, Sorter), None),
        align_arrays=False,
        meta=meta,
        token=call,
    )


def _whole_instances(stack: "da.Array", *axes: int) -> "da.Array":
    """Join the chunks along these axes, and cut the rounds finer if that makes them too large."""
    if all(stack.numblocks[axis] == 1 for axis in axes):
        return stack
    dask, whole = optional("dask"), dict.fromkeys(axes, -1)
    joined = stack.rechunk(whole)
    limit = dask.utils.parse_bytes(dask.config.get("array.chunk-size"))
    if np.prod(joined.chunksize) * stack.itemsize > limit:
        return stack.rechunk(dict.fromkeys(range(stack.ndim), "auto") | whole)
    return joined


def _sources(
    sources: ArrayLike | None, chunks: tuple[tuple[int, ...], ...], axis: int
) -> tuple["da.Array | None", tuple[int, ...] | None]:
    """Return the ids in the chunks of their items, and the axes that they lie along."""
    if sources is None:
        return None, None
    ids, shape = read_chunks("sources", sources)[0], tuple(map(sum, chunks))
    if ids.dtype.kind not in "iu":
        raise TypeError(f"sources must be integers, not {ids.dtype}")
    if ids.shape == (shape[axis],):
        return ids.rechunk(-1), (axis,)
    if ids.shape != shape:
        raise ValueError(f"sources must have shape ({shape[axis]},) or {shape}, not {ids.shape}")
    return ids.rechunk(chunks), tuple(range(len(shape)))


def _shipped(model: Model | None, kind: type[Model]) -> object:
    """Return one task that all chunks depend on, so that Dask moves its result once to a worker."""
    if model is None:
        return None
    if not isinstance(model, kind):
        raise TypeError(f"model must be a {kind.__name__}, not {type(model).__name__}")
    if model.report().phase != "frozen":
        raise ValueError(
            "the model is live, and what the workers taught it would be lost:"
            " call its freeze() first, or leave it out so that each chunk learns for itself"
        )
    # As bytes, it passes through a scheduler that never loads the library.
    return optional("dask").delayed(load, pure=True)(model.to_bytes(), max_bytes=2**63 - 1)


def _sort_chunk(
    call: str,
    axis: int,
    options: dict[str, object],
    values: Array,
    sources: Array | None,
    model: Sorter | None,
) -> Any:
    return getattr(model or Sorter(threads=1), call)(values, axis, sources=sources, **options)


def _triangulate_chunk(
    func: Callable[[Any], Any],
    template: Array,
    unit: str | None,
    frames: Array,
    rounds: Array,
    sources: Array | None,
    model: Triangulator | None,
) -> Array:
    model = model or Triangulator(threads=1)
    results = np.empty((len(frames), *template.shape[1:]), template.dtype)
    # One frame at a time, since a mesh and what func derives from it far outweigh its points.
    for r, frame in enumerate(frames):
        ids = sources if sources is None or sources.ndim == 1 else sources[r]
        try:
            mesh = model.delaunay(frame, sources=ids)
        except ValueError as error:
            # The library saw one frame, which it counts as the first.
            raise ValueError(re.sub(r"\b(frame|round) 0", rf"\1 {rounds[r]}", str(error))) from None
        assert isinstance(mesh, Triangulation)
        mesh._unit = unit
        results[r] = _fitted(func(mesh), template, rounds[r])
    return results


def _fitted(result: Any, template: Array, frame: int) -> Any:
    """Return a result of func, unless storing it would broadcast it or do more than round it."""
    shape, dtype = template.shape[1:], template.dtype
    if not shape and dtype.kind == "O":
        return result
    array = np.asarray(result)
    if dtype.kind in "biuSU" and array.dtype.kind in "biuSU":
        fits = np.array_equal(array.astype(dtype), array)
    else:
        fits = np.can_cast(array.dtype, dtype, "same_kind")
    if array.shape != shape or not fits:
        raise ValueError(
            f"func gave {array.dtype} of shape {array.shape} for frames[{frame}],"
            f" which does not fit dtype {dtype} and shape {shape}"
        )
    return array
