"""Cuts frames into chunks, each with all that a triangulator needs to solve it."""

import re
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.triangulator import Triangulator
from .._input.base.alignment import axes_of, check_sources
from .._input.chunked.chunks import read_chunks
from .._input.spatial.coordinates import read_geometry, read_points, shape_hint
from .._input.spatial.periodic_boxes import check_rounds, read_periodic_boxes
from .._support.arrays import Array
from .._support.extras import optional
from ._graph import chunked_ids, model_task, whole_instances

if TYPE_CHECKING:
    import dask.array as da


class Chunk(NamedTuple):
    """Consecutive frames, or one, on the worker that solves them."""

    frames: Array
    rounds: Array  # their positions in the whole stack
    boxes: Array | None  # a row of (lx, ly, tilt) for each
    sources: Array | None
    model: Triangulator

    def frame(self, r: int) -> "Chunk":
        """Return one of the frames, which shares the model."""
        ids = self.sources if self.sources is None or self.sources.ndim == 1 else self.sources[r]
        boxes = None if self.boxes is None else self.boxes[r : r + 1]
        return Chunk(self.frames[r], self.rounds[r : r + 1], boxes, ids, self.model)

    def solve(self, method: str, **options: Any) -> Any:
        """Call a method of the model. An error names a frame by its index in the whole stack."""
        periodic = None if self.boxes is None else tuple(self.boxes.T)
        try:
            return getattr(self.model, method)(
                self.frames, periodic=periodic, sources=self.sources, **options
            )
        except ValueError as error:
            raise ValueError(re.sub(r"\b(frame|round) (\d+)", self._renamed, str(error))) from None

    def _renamed(self, found: re.Match[str]) -> str:
        return f"{found[1]} {self.rounds[int(found[2])]}"


class Frames:
    """A lazy stack, whose arguments have been checked."""

    def __init__(
        self,
        frames: ArrayLike,
        periodic: Any,
        sources: ArrayLike | None,
        model: Triangulator | None,
    ) -> None:
        stack, self.unit = read_chunks("frames", frames, reader=partial(read_geometry, "frames"))
        if stack.ndim != 3 or stack.shape[2] != 2:
            hint = shape_hint(stack.shape)
            raise ValueError(f"frames must have shape (rounds, n, 2), not {stack.shape}{hint}")
        if np.isnan(stack.shape).any():
            raise ValueError(
                "the shape of frames is unknown: call frames.compute_chunk_sizes() first"
            )
        read_points(np.empty((0, 2), stack.dtype), own=False)  # Refuses a wrong dtype now.
        stack, self._shape = whole_instances(stack, 1, 2), stack.shape
        self._boxes = None if periodic is None else _checked(periodic, len(stack), self.unit)
        check_rounds(periodic, "frames", axes_of(frames)[:1])
        check_sources(sources, "frames", axes_of(frames)[:2], 1)
        self._inputs = (
            *(stack, (0, 1, 2)),
            *(optional("dask.array").arange(len(stack), chunks=stack.chunks[:1]), (0,)),
            *_chunked_boxes(self._boxes, stack.chunks[0]),
            *chunked_ids(sources, stack.chunks[:2], 1),
            *(model_task(model, Triangulator), None),
        )

    def sample(self) -> Chunk:
        """Return a chunk of no rounds, to learn now what a task would return or raise."""
        boxes = None if self._boxes is None else self._boxes[:0]
        frames = np.empty((0, *self._shape[1:]))
        return Chunk(frames, np.arange(0), boxes, None, Triangulator(threads=1))

    def map(
        self, name: str, task: Callable[..., Any], template: Array, *shared: object
    ) -> "da.Array":
        """Return the rows that a task gives for each chunk, which are like those of the template.

        The task takes a `Chunk`, and then what all chunks share.
        """
        new_axes = dict(enumerate(template.shape[1:], start=3))
        return optional("dask.array").blockwise(
            partial(_run, task),
            (0, *new_axes),
            *self._inputs,
            *(part for each in shared for part in (each, None)),
            new_axes=new_axes,
            concatenate=True,
            align_arrays=False,
            meta=template,
            token=name,
        )


def _checked(periodic: Any, rounds: int, unit: str | None) -> Array:
    """Return a box for each round. They are small, so they are read and checked at once."""
    boxes = read_periodic_boxes(periodic, rounds, unit)
    no_points = np.empty((len(boxes), 0, 2))
    Triangulator(threads=1).train_add(no_points, periodic=tuple(boxes.T))
    return np.broadcast_to(boxes, (rounds, 3))


def _chunked_boxes(boxes: Array | None, rounds: tuple[int, ...]) -> tuple[Any, Any]:
    """Return the boxes in the chunks of their frames, and their axis labels for blockwise."""
    if boxes is None:
        return None, None
    return optional("dask.array").from_array(boxes, (rounds, 3)), (0, -1)


def _run(
    task: Callable[..., Any],
    frames: Array,
    rounds: Array,
    boxes: Array | None,
    sources: Array | None,
    model: Triangulator | None,
    *shared: object,
) -> Any:
    return task(Chunk(frames, rounds, boxes, sources, model or Triangulator(threads=1)), *shared)
