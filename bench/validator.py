"""Check a Delaunay triangulation in exact arithmetic, sharing no code with the library.

Triangles that all have positive area, and whose unpaired edges go once round the convex hull,
cover the hull exactly once. If each shared edge then passes the in-circle test, no circle holds
any point at all (Delaunay's lemma). So a linear number of tests proves the whole mesh.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]


class WrongAnswerError(AssertionError):
    """An answer is not the one promised."""


def require(condition: Any, fault: str) -> None:
    """Raise `WrongAnswerError` unless the condition holds everywhere."""
    if not np.all(condition):
        raise WrongAnswerError(fault)


def validate(points: ArrayLike, mesh: Any) -> None:
    """Raise `WrongAnswerError` unless `mesh` is a Delaunay triangulation of `points`."""
    points = np.asarray(points, dtype=np.float64)
    absent = np.isnan(points).any(axis=1)
    require(np.array_equal(mesh.points, points, equal_nan=True), "points differ from the input")
    require(np.array_equal(mesh.absent, np.flatnonzero(absent)), "absent is not the rows with NaN")

    vertices, duplicates = distinct(points, np.flatnonzero(~absent))
    exact = as_integers(np.where(absent[:, None], 0.0, points))
    simplices = mesh.simplices
    require(
        simplices.dtype == np.int32 and simplices.shape[1:] == (3,),
        "simplices are not int32 triples",
    )
    if _on_one_line(exact[:, vertices]):
        require(len(simplices) == len(mesh.neighbors) == 0, "collinear points have triangles")
        require(
            mesh.hull.tolist() in (vertices, vertices[::-1]), "hull is not in order along the line"
        )
    else:
        require(
            np.unique(simplices).tolist() == sorted(vertices),
            "vertices are not the distinct points",
        )
        require(
            _orientation(*(exact[:, corner] for corner in simplices.T)) > 0,
            "an area is not positive",
        )
        edges = edge_codes(simplices)
        twins = _twins(edges)
        _check_boundary(mesh, edges[twins < 0], _hull(exact, vertices))
        require(np.array_equal(mesh.neighbors, (twins // 3).reshape(-1, 3)), "neighbors are wrong")
        _check_circles(exact, simplices, twins)
    _check_coplanar(mesh, duplicates)


def edge_codes(simplices: Array) -> Array:
    """Return an integer for each directed edge. Edge 3t + k is opposite corner k of triangle t."""
    return _code(simplices[:, [1, 2, 0]], simplices[:, [2, 0, 1]]).ravel()


def _code(tails: Array, heads: Array) -> Array:
    return tails.astype(np.int64) << 32 | heads


def _reversed(edges: Array) -> Array:
    return _code(edges & 0xFFFFFFFF, edges >> 32)


def distinct(points: Array, present: Array) -> tuple[list[int], dict[int, int]]:
    """Return each distinct point's first index, by x and then y, and map duplicates to those."""
    first: dict[tuple[float, float], int] = {}
    duplicates = {}
    for index, (x, y) in zip(present.tolist(), points[present].tolist(), strict=True):
        if (kept := first.setdefault((x, y), index)) != index:
            duplicates[index] = kept
    return [first[point] for point in sorted(first)], duplicates


def as_integers(points: Array) -> Array:
    """Scale by one power of two into Python integers, as a row of x and a row of y."""
    fractions, exponents = np.frexp(points.T)
    significands = np.ldexp(fractions, 53).astype(np.int64)
    return significands.astype(object) << (exponents - exponents.min(initial=0)).astype(object)


def _orientation(a: Any, b: Any, c: Any) -> Any:
    """Return twice the signed area, for points or for rows of x and y."""
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def _on_one_line(coordinates: Array) -> bool:
    return not np.any(_orientation(coordinates[:, :1], coordinates[:, -1:], coordinates) != 0)


def _hull(exact: Array, vertices: list[int]) -> Array:
    """Return every vertex on the hull's boundary, anticlockwise, by Andrew's monotone chains."""
    coordinates = exact.T.tolist()
    ring = []
    for sweep in vertices, vertices[::-1]:
        chain: list[int] = []
        for vertex in sweep:
            while (
                len(chain) > 1
                and _orientation(
                    coordinates[chain[-2]], coordinates[chain[-1]], coordinates[vertex]
                )
                < 0
            ):
                chain.pop()
            chain.append(vertex)
        ring += chain[:-1]
    return np.array(ring)


def _twins(edges: Array) -> Array:
    """Return for each edge the one that runs the other way, or -1."""
    order = np.argsort(edges)
    require(np.diff(edges[order]) > 0, "two triangles lie on the same side of an edge")
    wanted = _reversed(edges)
    found = order[np.searchsorted(edges[order], wanted) % len(edges)]
    return np.where(edges[found] == wanted, found, -1)


def _check_boundary(mesh: Any, unpaired: Array, ring: Array) -> None:
    sides = np.sort(_code(ring, np.roll(ring, -1)))
    require(np.array_equal(np.sort(unpaired), sides), "the boundary is not the convex hull")
    listed = _code(mesh.hull, np.roll(mesh.hull, -1))
    require(
        np.array_equal(np.sort(listed), sides), "hull is not the boundary in anticlockwise order"
    )
    pairs = _code(*np.sort(mesh.convex_hull).T)
    undirected = np.minimum(sides, _reversed(sides))
    require(np.array_equal(np.sort(pairs), np.sort(undirected)), "convex_hull is not the boundary")


def _check_circles(exact: Array, simplices: Array, twins: Array) -> None:
    shared = np.flatnonzero(twins > np.arange(len(twins)))
    across = exact[:, simplices.ravel()[twins[shared]]]
    (ax, ay), (bx, by), (cx, cy) = (
        exact[:, corner] - across for corner in simplices[shared // 3].T
    )
    inside = (
        (ax * ax + ay * ay) * (bx * cy - by * cx)
        + (bx * bx + by * by) * (cx * ay - cy * ax)
        + (cx * cx + cy * cy) * (ax * by - ay * bx)
    )
    require(inside <= 0, "a circle is not empty")


def _check_coplanar(mesh: Any, duplicates: dict[int, int]) -> None:
    left_out, triangles, kept = mesh.coplanar.T
    listed = sorted(zip(left_out.tolist(), kept.tolist(), strict=True))
    require(listed == sorted(duplicates.items()), "coplanar is not the duplicates")
    if len(mesh.simplices):
        touches = (mesh.simplices[triangles] == kept[:, None]).any(axis=1)
        require(touches & (triangles >= 0), "coplanar names a triangle without the vertex kept")
