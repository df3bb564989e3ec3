"""Sorts, ranks, triangulates and measures cells of Dask arrays, chunk by chunk along their rounds.

Each chunk learns for itself on one thread, unless a frozen model is given. Either way, the answers
are those of the plain functions. This module needs the extra ``selfimprove[dask]``.
"""

from ._cells import LazyCells, voronoi
from ._meshes import map_delaunay
from ._sorting import argsort, rank, sort

__all__ = ["LazyCells", "argsort", "map_delaunay", "rank", "sort", "voronoi"]
