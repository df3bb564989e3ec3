"""Proves a mesh right, in exact arithmetic and without the library, quickly enough for every round.

Triangles that all have positive area, and whose unpaired edges go once around a convex polygon,
cover that polygon exactly once. If each shared edge then passes the in-circle test, no circle
holds any point at all (Delaunay's lemma).
"""

from collections.abc import Callable

import numpy as np

from .._support.arrays import Array

# With m the largest coordinate of the offsets, the terms of the in-circle determinant sum to at
# most 12 m⁴, and rounding moves it by under 11 × 2⁻⁵³ of that sum (Shewchuk): 1.5e-14 m⁴. The
# error of an area is smaller still, relative to m².
_ROUNDING = 1e-13
# Between this and its inverse, m⁴ does not overflow, and what underflows is far below that error.
_SMALLEST = 1e-60


def flaw(points: Array, triangles: Array) -> str | None:
    """Tell why these are not Delaunay triangles of float64 points, or return None if they are."""
    present = np.flatnonzero(~np.isnan(points).any(axis=1))
    # Complex numbers sort by x and then y.
    vertices = present[np.unique(points[present].view(np.complex128), return_index=True)[1]]
    if not len(triangles):
        on_the_line = np.broadcast_arrays(vertices[:1], vertices[-1:], vertices)
        return "there are no triangles" if _signs(_area, points, *on_the_line).any() else None
    if not np.array_equal(np.unique(triangles), np.sort(vertices)):
        return "the vertices are not the distinct points"

    # From here on, a vertex is named by its position from left to right.
    positions = np.empty(len(points), np.int64)
    positions[vertices] = np.arange(len(vertices))
    points, triangles = points[vertices], positions[triangles]
    if (_signs(_area, points, *triangles.T) <= 0).any():
        return "an area is not positive"

    tails, heads, apexes = (np.roll(triangles, -k, axis=1).ravel() for k in range(3))
    # The two directions of an edge get consecutive codes, so they meet in the sorted order.
    codes = (np.minimum(tails, heads) << 32 | np.maximum(tails, heads)) << 1 | (tails > heads)
    order = np.argsort(codes)
    codes = codes[order]
    if (codes[1:] == codes[:-1]).any():
        return "two triangles lie on the same side of an edge"
    pairs = np.flatnonzero(codes[1:] >> 1 == codes[:-1] >> 1)
    edges, twins = order[pairs], order[pairs + 1]
    unpaired = np.delete(order, np.concatenate([pairs, pairs + 1]))
    if not _is_convex_ring(points, tails[unpaired], heads[unpaired]):
        return "the boundary is not the convex hull"
    if (
        _signs(_circle, points, tails[edges], heads[edges], apexes[edges], apexes[twins]) > 0
    ).any():
        return "a circle is not empty"
    return None


def _is_convex_ring(points: Array, tails: Array, heads: Array) -> bool:
    """Tell whether edges form one ring, which goes right and then left, and never turns right."""
    if len(np.unique(tails)) < len(tails):
        return False
    successors = np.empty(len(points), np.int64)
    successors[tails] = heads
    nexts = successors[heads]  # As many unpaired edges leave a vertex as reach it.
    leftmost = np.count_nonzero((heads < tails) & (heads < nexts))
    return bool(leftmost == 1 and (_signs(_area, points, tails, heads, nexts) >= 0).all())


def _area(a: Array, b: Array) -> Array:
    area: Array = a[0] * b[1] - a[1] * b[0]
    return area


def _circle(a: Array, b: Array, c: Array) -> Array:
    lifts = (a * a).sum(axis=0), (b * b).sum(axis=0), (c * c).sum(axis=0)
    inside: Array = lifts[0] * _area(b, c) + lifts[1] * _area(c, a) + lifts[2] * _area(a, b)
    return inside


def _signs(determinant: Callable[..., Array], points: Array, *corners: Array) -> Array:
    """Return the exact signs of a determinant of the corners' offsets from the last corner."""
    coordinates = np.stack([points.T.take(corner, axis=1) for corner in corners])
    with np.errstate(all="ignore"):
        offsets = coordinates[:-1] - coordinates[-1]
        values, reach = determinant(*offsets), np.abs(offsets).max(axis=(0, 1))
        error = _ROUNDING * np.square(reach) ** (len(offsets) - 1)
        doubtful = ~((np.abs(values) > error) & (reach > _SMALLEST) & (reach < 1 / _SMALLEST))
    exact = _as_integers(coordinates[..., doubtful])
    values[doubtful] = np.sign(determinant(*(exact[:-1] - exact[-1])))
    signs: Array = np.sign(values)
    return signs


def _as_integers(numbers: Array) -> Array:
    """Scale floats by one power of two, into Python's integers."""
    fractions, exponents = np.frexp(numbers)
    shifts = exponents - exponents.min(initial=0)
    integers: Array = np.ldexp(fractions, 53).astype(np.int64).astype(object) << shifts
    return integers
