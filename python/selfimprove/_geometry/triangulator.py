"""Delaunay triangulation."""

from ctypes import c_size_t
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from .._input.coordinates import Points, read_points
from .._input.ids import read_ids
from .._models.model import Method, Model, for_one_instance
from .._native.buffers import address, pack_stack
from .._native.declarations import POINT
from .._support.arrays import Array
from .triangulation import Triangulation
from .triangulations import Triangulations


class Triangulator(Model):
    """A triangulator that learns from every instance it triangulates, until it is frozen.

    Its triangles are exact, and depend on the points alone, from the first call on.
    Threads take turns at a live triangulator, and share a frozen one.

    Parameters
    ----------
    method : {"auto", "general", "entropy"}
        "auto" picks the fastest strategy for the data. "general" learns nothing. "entropy" is the
        paper's algorithm, whose count of predicates follows the entropy of the answer. It is
        usually several times that of "general".
    threads : int, optional
        The most that a call may use. By default, every core of the process.
    seed : int
        Seeds the random choices, which change the time but never the set of triangles.
    epsilon, memory_limit
        As for `Sorter`.

    Examples
    --------
    >>> model = Triangulator()
    >>> model.train_add([[0, 0], [4, 0], [0, 4], [1, 1]])
    >>> model.freeze()
    >>> model.delaunay([[0, 0], [4, 0], [0, 4], [1, 2]]).nsimplex
    3
    """

    _constructor = "si_triangulator_new"
    _BRIEF = 1 << 23

    def delaunay(
        self, points: ArrayLike, *, sources: ArrayLike | None = None, progress: bool = False
    ) -> Triangulation | Triangulations:
        """Return the Delaunay triangulation of an instance, or of each instance of a stack.

        Parameters
        ----------
        points : array_like, shape (n, 2) or (rounds, n, 2)
            Real numbers that float64 holds exactly, in an array, a frame or any other holder. A
            point with NaN, None, null or a mask in either coordinate is absent, and is left out.
        sources : array_like of int, shape (n,) or (rounds, n), optional
            Which source gave each point, as ids that are distinct within an instance. By
            default a point's position is its id. Results index `points` either way.
        progress : bool
            Show a bar that counts the instances done. It needs tqdm.

        Returns
        -------
        Triangulation or Triangulations
            One for an instance, and a sequence for a stack.

        Raises
        ------
        TypeError
            If `points` or `sources` has the wrong dtype.
        ValueError
            If a shape is wrong, a coordinate is infinite or would be rounded, or an id is
            repeated within an instance.
        """
        return self._delaunay(read_points(points, own=True), sources, progress)

    def _delaunay(
        self, points: Points, sources: ArrayLike | None, progress: bool
    ) -> Triangulation | Triangulations:
        owned, unit = points
        stack, _ids = _as_stack(owned, sources)
        frames = owned if owned.ndim == 3 else owned[np.newaxis]
        rounds, items, _ = frames.shape
        stride = c_size_t()
        self._library.si_max_triangles(items, stride)
        triangles = np.empty((rounds, stride.value, 3), np.int32)
        counts = np.empty(rounds, np.int64)
        outputs = address(triangles), rounds * stride.value, address(counts), rounds
        self._run("si_delaunay", stack, *outputs, size=owned.nbytes, progress=progress)
        if owned.ndim == 2:
            return Triangulation(owned, triangles[0, : counts[0]], unit)
        return Triangulations(frames, triangles, counts, unit)

    def train_add(
        self, points: ArrayLike, *, sources: ArrayLike | None = None, progress: bool = False
    ) -> None:
        """Learn from an instance or a stack, without answering.

        Parameters
        ----------
        points, sources, progress
            As for `delaunay`.

        Raises
        ------
        RuntimeError
            If the triangulator is frozen.
        """
        borrowed = read_points(points, own=False).coordinates
        stack, _ids = _as_stack(borrowed, sources)
        self._run("si_train_add", stack, size=borrowed.nbytes, progress=progress)


def _as_stack(points: Array, sources: ArrayLike | None) -> tuple[bytes, Array | None]:
    """Return an si_stack, and the ids that must outlive it."""
    ids = None if sources is None else read_ids(sources, points.shape[:-1])
    rounds = len(points) if points.ndim == 3 else 1
    return pack_stack(POINT, points, rounds, points.shape[-2], ids), ids


@lru_cache(typed=True)
def _shared(method: Method, threads: int | None) -> Triangulator:
    return for_one_instance(Triangulator, method, threads)


def delaunay(
    points: ArrayLike,
    *,
    sources: ArrayLike | None = None,
    method: Method = "auto",
    threads: int | None = None,
    progress: bool = False,
) -> Triangulation | Triangulations:
    """Return the Delaunay triangulation of each instance, learning along a stack.

    Parameters
    ----------
    points, sources, progress
        As for `Triangulator.delaunay`. Use a `Triangulator` to keep what is learned for later
        calls.
    method, threads
        As for `Triangulator`.

    Returns
    -------
    Triangulation or Triangulations
        One for points of shape (n, 2), and a sequence for (rounds, n, 2).

    Examples
    --------
    >>> mesh = delaunay([[0, 0], [1, 0], [float("nan"), 5], [0, 1]])
    >>> sorted(mesh.simplices[0].tolist()), mesh.absent.tolist()
    ([0, 1, 3], [2])
    """
    read = read_points(points, own=True)
    is_stack = read.coordinates.ndim > 2
    model = Triangulator(method, threads=threads) if is_stack else _shared(method, threads)
    return model._delaunay(read, sources, progress)
