"""Prepares what the task of a chunk needs: whole instances, their ids and a model."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from .._input.chunked.chunks import read_chunks
from .._load import load
from .._models.model import Model
from .._support.extras import optional

if TYPE_CHECKING:
    import dask.array as da


def whole_instances(stack: "da.Array", *axes: int) -> "da.Array":
    """Join the chunks along these axes, and cut the rounds finer if that makes them too large."""
    if all(stack.numblocks[axis] == 1 for axis in axes):
        return stack
    dask, whole = optional("dask"), dict.fromkeys(axes, -1)
    joined = stack.rechunk(whole)
    limit = dask.utils.parse_bytes(dask.config.get("array.chunk-size"))
    if np.prod(joined.chunksize) * stack.itemsize > limit:
        return stack.rechunk(dict.fromkeys(range(stack.ndim), "auto") | whole)
    return joined


def chunked_ids(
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


def model_task(model: Model | None, kind: type[Model]) -> object:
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
