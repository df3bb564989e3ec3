"""Interpolation at query points that were located once."""

import math
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..._display.html import table
from ..._input.base.alignment import Axes, axes_of, check_aligned
from ..._native.buffers import address, adopt, sized
from ..._native.header import pack_si_weight_lists, si_weight_lists
from ..._native.loader import library
from ..._support.arrays import Array
from ..mesh.packed import PackedMesh, as_rows
from .queries import Queries, interpolate_fields


class Weights:
    """The interpolation weights of some query points, as `Triangulation.weights` returns them.

    It interpolates any values at those points without another search, and does not keep the mesh.
    """

    _axes: Axes = ()  # the labels of the points, for those of the values to be checked against

    def __init__(
        self,
        vertices: NDArray[np.int32],
        weights: NDArray[np.float64],
        npoints: int,
        offsets: NDArray[np.int64] | None = None,
        shape: tuple[int, ...] = (),
    ) -> None:
        self._npoints, self._shape = npoints, vertices.shape[:-1] if offsets is None else shape
        layout = (*self._shape, 3) if offsets is None else (vertices.size,)
        self._vertices = as_rows(vertices, np.int32, 1).reshape(layout)
        self._weights = as_rows(weights, np.float64, 1).reshape(layout)
        self._count = math.prod(self._shape)
        self._offsets = (
            None if offsets is None else as_rows(offsets, np.int64, 1).reshape(self._count + 1)
        )

    def __repr__(self) -> str:
        return f"<Weights: {self._count} query points among {self._npoints} points>"

    def _repr_html_(self) -> str:
        empty = self._vertices[..., 0] < 0 if self._offsets is None else np.diff(self._offsets) == 0
        outside = np.count_nonzero(empty)
        facts = {
            "query points": self._shape,
            "outside": f"{outside:,}",
            "points": f"{self._npoints:,}",
        }
        return table("Weights", facts.items())

    def __reduce__(self) -> tuple[type["Weights"], tuple[Any, ...]]:
        lists = () if self._offsets is None else (self._offsets, self._shape)
        return Weights, (self._vertices, self._weights, self._npoints, *lists)

    @property
    def vertices(self) -> NDArray[np.int32]:
        """The points that have weight at each query point, shape (..., 3), or -1 outside.

        For "linear" they are a triangle, and for "nearest" one point three times. For "natural"
        the array is flat, and `offsets` divides it among the query points.
        """
        return self._vertices

    @property
    def weights(self) -> NDArray[np.float64]:
        """The weight of each of `vertices`, or NaN where that is -1."""
        return self._weights

    @property
    def offsets(self) -> NDArray[np.int64] | None:
        """For "natural", query point i has ``vertices[offsets[i]:offsets[i + 1]]``. Else None."""
        return self._offsets

    def interpolate(self, values: ArrayLike, fill_value: complex = np.nan) -> Array:
        """Return what `Triangulation.interpolate` would at these query points, bit for bit.

        Parameters
        ----------
        values, fill_value
            As for `Triangulation.interpolate`.

        Returns
        -------
        ndarray
        """
        check_aligned("values", axes_of(values), "points", self._axes)
        vertices, weights = address(self._vertices), address(self._weights)
        if self._offsets is None:
            write = partial(library().si_apply_weights, vertices, weights, self._count)
        else:
            lists = pack_si_weight_lists(
                query_count=self._count,
                count=len(self._vertices),
                offsets=address(self._offsets),
                vertices=vertices,
                weights=weights,
            )
            write = partial(library().si_apply_weight_lists, lists)
        return interpolate_fields(write, values, fill_value, (self._npoints,), self._shape)


def find_weights(mesh: PackedMesh, queries: Queries) -> Weights:
    """Return the weights of some query points in a mesh."""
    if queries.method == "cubic":
        raise ValueError(
            "the method 'cubic' has no fixed weights, as its slopes depend on all the values: "
            "call interpolate"
        )
    search, npoints = (mesh.pack_for_search(), queries.packed), len(mesh.points)
    if queries.method != "natural":
        vertices, weights = np.empty((*queries.shape, 3), np.int32), np.empty((*queries.shape, 3))
        library().si_weights(*search, address(vertices), address(weights), queries.count)
        return Weights(vertices, weights, npoints)
    lists = sized(si_weight_lists)
    try:
        library().si_list_weights(*search, lists)
    finally:  # Ctrl-C may arrive just after the call succeeds, and its arrays must not leak.
        if lists.offsets:
            offsets = adopt(lists.offsets, np.int64, queries.count + 1)
            vertices = adopt(lists.vertices, np.int32, lists.count)
            weights = adopt(lists.weights, np.float64, lists.count)
    return Weights(vertices, weights, npoints, offsets, queries.shape)
