"""Interpolation at places that were located once."""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._display.html import table
from .._native.buffers import address
from .._native.loader import library
from .._support.arrays import Array
from .packed import rows
from .queries import blend


class Weights:
    """Where some places lie in a mesh, as `Triangulation.weights` returns it.

    It interpolates any values at those places without another search, and does not keep the mesh.
    """

    def __init__(
        self, vertices: NDArray[np.int32], weights: NDArray[np.float64], npoints: int
    ) -> None:
        self._shape, self._npoints = vertices.shape[:-1], npoints
        self._vertices = rows(vertices, np.int32, 3)
        self._weights = rows(weights, np.float64, 3).reshape(self._vertices.shape)

    def __repr__(self) -> str:
        return f"<Weights: {len(self._vertices)} places among {self._npoints} points>"

    def _repr_html_(self) -> str:
        outside = np.count_nonzero(self._vertices[:, 0] < 0)
        facts = {"places": self._shape, "outside": f"{outside:,}", "points": f"{self._npoints:,}"}
        return table("Weights", facts.items())

    def __reduce__(self) -> tuple[type["Weights"], tuple[Array, Array, int]]:
        return Weights, (self.vertices, self.weights, self._npoints)

    @property
    def vertices(self) -> NDArray[np.int32]:
        """The vertices of the triangle that holds each place, shape (..., 3), or -1 outside."""
        return self._vertices.reshape(*self._shape, 3)

    @property
    def weights(self) -> NDArray[np.float64]:
        """The barycentric weight of each of `vertices`, or NaN outside."""
        return self._weights.reshape(*self._shape, 3)

    def interpolate(self, values: ArrayLike, fill_value: complex = np.nan) -> Array:
        """Return what `Triangulation.interpolate` would at these places, bit for bit.

        Parameters
        ----------
        values, fill_value
            As for `Triangulation.interpolate`.

        Returns
        -------
        ndarray
        """
        located = address(self._vertices), address(self._weights), len(self._vertices)
        write = partial(library().si_apply_weights, *located)
        return blend(write, values, fill_value, self._npoints, self._shape)
