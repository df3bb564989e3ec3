"""SciPy's Clough–Tocher interpolation, on our mesh."""

from typing import Any

import numpy as np

from ..._input.spatial.fields import read_fields
from ..._native.buffers import address
from ..._native.loader import library
from ..._support.arrays import Array
from ..._support.extras import optional
from ..mesh.attributes import MeshAttributes
from ..mesh.build import triangulate
from ..mesh.export import to_scipy
from .queries import Queries, join_complex
from .weights import Weights

_NUDGE = 2.0**-22  # less than the error of SciPy's slopes
# Two points count as one if their distance is below both of these shares: of the size of a large
# triangle, and of the size of their coordinates.
_OF_TRIANGLE, _OF_COORDINATES = 2.0**-24, 2.0**-40
_LARGEST = np.finfo(np.float64).max


def cubic(mesh: MeshAttributes, values: Any, fill_value: complex, queries: Queries) -> Array:
    """Interpolate cubically. The same query points are outside as for the linear method."""
    parts = read_fields(values, fill_value, mesh.npoints)
    interpolator = optional("scipy.interpolate").CloughTocher2DInterpolator
    smooth = _in_fixed_order(_without_near_duplicates(mesh))
    delaunay = to_scipy(smooth)
    used = smooth.vertex_to_simplex >= 0
    used[smooth.coplanar[:, 0]] = False

    # SciPy may try every triangle for a query that is outside, so it is given none of those.
    vertices, weights = _linear_weights(mesh, queries)
    inside = np.flatnonzero(vertices[:, 0] >= 0)
    vertices, weights = vertices[inside], weights[inside]
    targets = queries.query_points.reshape(-1, 2)[inside]
    linear, route = Weights(vertices, weights, mesh.npoints), _Route(smooth, targets)
    at_unused_point = ((weights == 1) & ~used[vertices]).any(axis=1)

    results = []
    for floats, fill in parts:
        result = np.full((queries.count, *floats.shape[1:]), fill)
        if len(inside):
            # A constant field is subtracted and added back, so that it comes out exactly.
            first = floats[used.argmax()]
            level = np.where((floats[used] == first).all(axis=0) & np.isfinite(first), first, 0)
            known = np.zeros(floats.shape)
            known[used] = floats[used] - level
            curved = np.full(result[inside].shape, np.nan)
            if smooth.nsimplex > 0:
                curved = route.follow(interpolator(delaunay, known)) + level
            curved[at_unused_point] = np.nan
            # These queries, and any that SciPy has missed, get their linear values.
            missed = np.isnan(curved) & np.isfinite(known).all(axis=0)
            result[inside] = np.where(missed, linear.interpolate(floats), curved)
        results.append(result.reshape(queries.shape + floats.shape[1:]))
    return join_complex(results)


def _linear_weights(mesh: MeshAttributes, queries: Queries) -> tuple[Array, Array]:
    vertices, weights = np.empty((queries.count, 3), np.int32), np.empty((queries.count, 3))
    asked = mesh._mesh.pack_for_search(), queries.packed
    library().si_weights(*asked, address(vertices), address(weights), queries.count)
    return vertices, weights


class _Route:
    """The points at which to ask SciPy, so that no query's value depends on the other queries.

    SciPy walks in plain doubles from its last answer. Near an edge, where it comes from decides the
    triangle that it finds, and whether it finds any. So it is led to such a query from the centre
    of our triangle. If it misses that, it is asked again a little way inside the triangle.
    """

    def __init__(self, mesh: MeshAttributes, targets: Array) -> None:
        vertices, weights = _linear_weights(mesh, Queries(targets, _NUDGE, 1))
        least = np.minimum(np.minimum(weights[:, 0], weights[:, 1]), weights[:, 2])
        self._inner, self._near_edge = least >= _NUDGE, least < _NUDGE
        self._targets = targets[self._inner]
        vertices = vertices[self._near_edge]
        # The step is a share of the shortest side, as values may change quickly at that scale.
        corners = mesh.points[vertices] / 2
        sides = abs(corners - np.roll(corners, 1, axis=1)).max(axis=2)
        step = _NUDGE * (sides.min(axis=1, keepdims=True) / sides.max(axis=1, keepdims=True))
        inward = np.maximum(weights[self._near_edge], step)
        centres, nudged = (
            Weights(vertices, w / w.sum(axis=1, keepdims=True), mesh.npoints).interpolate(
                mesh.points
            )
            for w in (np.ones_like(inward), inward)
        )
        self._detours = np.stack([centres, targets[self._near_edge], centres, nudged], axis=1)

    def follow(self, interpolator: Any) -> Array:
        """Return the value at each query, or NaN where SciPy finds no triangle."""
        inner, detours = interpolator(self._targets), interpolator(self._detours)
        values = np.full((len(self._inner), *inner.shape[1:]), np.nan)
        values[self._inner] = inner
        values[self._near_edge] = np.where(np.isnan(detours[:, 1]), detours[:, 3], detours[:, 1])
        return values


def _without_near_duplicates(mesh: MeshAttributes) -> MeshAttributes:
    """Leave out each point that is almost equal to an earlier one.

    The slope between two such points is mostly rounding error, which would spread to nearby slopes.
    """
    while mesh.nsimplex > 0:
        ends = np.roll(mesh.simplices, 1, axis=1)
        short = _are_near_duplicates(mesh, mesh.points[mesh.simplices], mesh.points[ends])
        if not short.any():
            break
        kept = np.zeros(mesh.npoints, bool)
        kept[mesh.simplices] = True
        kept[np.maximum(mesh.simplices, ends)[short]] = False
        mesh = triangulate(np.where(kept[:, None], mesh.points, np.nan))
    return mesh


def _are_near_duplicates(mesh: MeshAttributes, starts: Array, ends: Array) -> Array:
    """Mark the sides of each triangle that are very short. Each axis may have its own unit."""
    low, high = mesh.min_bound, mesh.max_bound
    with np.errstate(over="ignore"):
        sides = abs(starts - ends)
        large = np.quantile(np.maximum(sides[..., 0], sides[..., 1]), 0.9, method="lower")
        triangle = np.minimum(np.minimum(large, high - low), _LARGEST)
    # A coordinate near zero may have been computed from typical ones, and then has their error.
    typical = np.nanquantile(abs(mesh.points).max(axis=1), 0.5, method="lower")
    least = np.minimum(typical, np.maximum(-low, high))
    coordinates = np.maximum(np.maximum(abs(starts), abs(ends)), least)
    near = sides < np.minimum(_OF_TRIANGLE * triangle, _OF_COORDINATES * coordinates)
    short: Array = near[..., 0] & near[..., 1]
    return short


def _in_fixed_order(mesh: MeshAttributes) -> MeshAttributes:
    """Start each triangle at its lowest vertex, and sort them. SciPy's rounding depends on both."""
    corners = (mesh.simplices.argmin(axis=1)[:, None] + np.arange(3)) % 3
    triangles = np.take_along_axis(mesh.simplices, corners, axis=1)
    order = np.argsort(triangles[:, 0].astype(np.int64) * mesh.npoints + triangles[:, 1])
    rows = np.full(mesh.nsimplex + 1, -1, np.int32)  # The last entry takes -1 to -1.
    rows[order] = np.arange(mesh.nsimplex)
    neighbors = rows[np.take_along_axis(mesh.neighbors, corners, axis=1)[order]]
    return MeshAttributes._trusted(mesh.points, triangles[order], neighbors, None)
