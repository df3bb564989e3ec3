"""Applies a function to the mesh of each frame."""

import operator
from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from .._geometry.delaunay.triangulation import Triangulation
from .._geometry.triangulator import Triangulator
from .._support.arrays import Array
from ._frames import Chunk, Frames

if TYPE_CHECKING:
    import dask.array as da


def map_delaunay(
    func: Callable[[Triangulation], Any],
    frames: ArrayLike,
    *,
    dtype: DTypeLike = object,
    shape: Sequence[int] = (),
    periodic: Any = None,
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
    periodic : (lx, ly) or (lx, ly, tilt), optional
        As for `selfimprove.Triangulator.delaunay`. Boxes in a Dask array are computed at once.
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
        If a shape is wrong, a box is not valid, or `model` is live.
    """
    if not callable(func):
        raise TypeError(f"func must be callable, not {type(func).__name__}")
    stack = Frames(frames, periodic, sources, model)
    template = np.empty((0, *map(operator.index, shape)), dtype)
    if not template.dtype.itemsize or template.dtype != np.dtype(dtype):
        raise TypeError(f"dtype must be that of one item, with its width, not {np.dtype(dtype)}")
    return stack.map("delaunay", partial(_triangulate_chunk, func, template, stack.unit), template)


def _triangulate_chunk(
    func: Callable[[Any], Any], template: Array, unit: str | None, chunk: Chunk
) -> Array:
    results = np.empty((len(chunk.frames), *template.shape[1:]), template.dtype)
    # One frame at a time, since a mesh and what func derives from it take far more memory.
    for r in range(len(results)):
        mesh = chunk.frame(r).solve("delaunay")
        mesh._unit = unit
        results[r] = _checked_result(func(mesh), template, chunk.rounds[r])
    return results


def _checked_result(result: Any, template: Array, frame: int) -> Any:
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
