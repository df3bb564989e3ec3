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
_NEAR = 2.0**-24  # Points this close, in units of a large triangle, count as one.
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
    lost = _nudge_into_triangles(targets, smooth, delaunay)
    # Such a query keeps its linear value, and so does one at a point that was left out.
    lost |= ((weights == 1) & ~used[vertices]).any(axis=1)
    linear, seen = Weights(vertices, weights, mesh.npoints), inside[~lost]

    results = []
    for floats, fill in parts:
        result = np.full((queries.count, *floats.shape[1:]), fill)
        result[inside] = linear.interpolate(floats)
        if len(seen):
            # A constant field is subtracted and added back, so that it comes out exactly.
            first = floats[used.argmax()]
            level = np.where((floats[used] == first).all(axis=0) & np.isfinite(first), first, 0)
            known = np.zeros(floats.shape)
            known[used] = floats[used] - level
            curved = interpolator(delaunay, known)(targets[~lost]) + level
            # SciPy searches again here, by another path, and may miss other query points.
            missed = np.isnan(curved) & np.isfinite(known).all(axis=0)
            result[seen] = np.where(missed, result[seen], curved)
        results.append(result.reshape(queries.shape + floats.shape[1:]))
    return join_complex(results)


def _linear_weights(mesh: MeshAttributes, queries: Queries) -> tuple[Array, Array]:
    vertices, weights = np.empty((queries.count, 3), np.int32), np.empty((queries.count, 3))
    asked = mesh._mesh.pack_for_search(), queries.packed
    library().si_weights(*asked, address(vertices), address(weights), queries.count)
    return vertices, weights


def _nudge_into_triangles(targets: Array, mesh: MeshAttributes, delaunay: Any) -> Array:
    """Nudge each query point that SciPy misses into its triangle. Mark those it still misses.

    SciPy searches in plain doubles, and may miss a query on the hull or among slivers.
    """
    if mesh.nsimplex == 0:
        return np.ones(len(targets), bool)
    lost: Array = delaunay.find_simplex(targets) < 0
    vertices, weights = _linear_weights(mesh, Queries(targets[lost], _NUDGE, 1))
    found = vertices[:, 0] >= 0
    moved, inward = np.flatnonzero(lost)[found], np.maximum(weights[found], _NUDGE)
    inward /= inward.sum(axis=1, keepdims=True)
    targets[moved] = Weights(vertices[found], inward, mesh.npoints).interpolate(mesh.points)
    lost[moved] = delaunay.find_simplex(targets[moved]) < 0
    return lost


def _without_near_duplicates(mesh: MeshAttributes) -> MeshAttributes:
    """Leave out each point that is almost equal to an earlier one, as Qhull does.

    The slope between two such points is mostly rounding error, which would spread to nearby slopes.
    """
    while mesh.nsimplex > 0:
        ends = np.roll(mesh.simplices, 1, axis=1)
        with np.errstate(over="ignore"):
            sides = abs(mesh.points[mesh.simplices] - mesh.points[ends])
            large = np.quantile(sides.max(axis=(1, 2)), 0.9, method="lower")
            # The axes may be in different units, so the scale of each is at most its extent.
            scale = np.minimum(np.minimum(large, mesh.max_bound - mesh.min_bound), _LARGEST)
        short = (sides < _NEAR * scale).all(axis=2)
        if not short.any():
            break
        kept = np.zeros(mesh.npoints, bool)
        kept[mesh.simplices] = True
        kept[np.maximum(mesh.simplices, ends)[short]] = False
        mesh = triangulate(np.where(kept[:, None], mesh.points, np.nan))
    return mesh


def _in_fixed_order(mesh: MeshAttributes) -> MeshAttributes:
    """Start each triangle at its lowest vertex, and sort them. SciPy's rounding depends on both."""
    corners = (mesh.simplices.argmin(axis=1)[:, None] + np.arange(3)) % 3
    triangles = np.take_along_axis(mesh.simplices, corners, axis=1)
    order = np.argsort(triangles[:, 0].astype(np.int64) * mesh.npoints + triangles[:, 1])
    rows = np.full(mesh.nsimplex + 1, -1, np.int32)  # The last entry takes -1 to -1.
    rows[order] = np.arange(mesh.nsimplex)
    neighbors = rows[np.take_along_axis(mesh.neighbors, corners, axis=1)[order]]
    return MeshAttributes._trusted(mesh.points, triangles[order], neighbors, None)
