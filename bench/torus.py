"""Check the triangulation of a periodic box in exact arithmetic, sharing no code with the library.

Triangles of positive area that are glued edge to edge cover the torus a whole number of times, and
their areas tell that it is once. If each edge then passes the in-circle test, so does every point.
"""

from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .validator import Array, as_integers, distinct, require


def validate_torus(points: ArrayLike, box: ArrayLike, mesh: Any) -> None:
    """Raise `WrongAnswerError` unless `mesh` is the one mesh of points in (lx, ly, tilt)."""
    points = np.asarray(points, np.float64)
    absent = np.isnan(points).any(axis=1)
    require(np.array_equal(mesh.absent, np.flatnonzero(absent)), "absent is not the rows with NaN")
    _check_wrapping(points[~absent], [*np.asarray(box, np.float64), 0.0][:3], mesh, ~absent)

    vertices, duplicates = distinct(mesh.points, np.flatnonzero(~absent))
    require(np.array_equal(np.unique(mesh.simplices), np.sort(vertices)), "other vertices")
    require(dict(mesh.coplanar[:, [0, 2]].tolist()) == duplicates, "other duplicates")
    require(mesh.images.shape == (2 * len(vertices), 3, 2), "not two triangles for each point")
    require(mesh.hull.size == mesh.convex_hull.size == 0, "a torus has no hull")
    if len(vertices):
        coordinates = np.vstack([np.where(absent[:, None], 0.0, mesh.points), mesh.lattice])
        _check_triangles(as_integers(coordinates).T, mesh)


def _check_wrapping(given: Array, box: list[float], mesh: Any, present: Array) -> None:
    lx, ly, tilt = box
    step = max(lx, ly, abs(tilt)) * 2.0**-45
    require(abs(mesh.lattice - [[lx, 0], [tilt, ly]]) <= step, "the lattice is not the box")
    x, y = mesh.points[present].T
    along = x - y / mesh.lattice[1, 1] * mesh.lattice[1, 0]
    require((y >= 0) & (y < mesh.lattice[1, 1]), "a point is above or below the box")
    require((along >= -2 * step) & (along <= lx + 2 * step), "a point is beside the box")

    moved = (abs(mesh.points[present] - given) > step).any(axis=1)
    for start, end in zip(given[moved], mesh.points[present][moved], strict=True):
        dx, dy = (Fraction(a) - Fraction(b) for a, b in zip(start, end, strict=True))
        rows = round(dy / Fraction(ly))
        dx, dy = dx - rows * Fraction(tilt), dy - rows * Fraction(ly)
        dx -= round(dx / Fraction(lx)) * Fraction(lx)
        require(max(abs(dx), abs(dy)) <= 2 * step, "a point was not moved by whole vectors")


def _check_triangles(exact: Array, mesh: Any) -> None:
    lattice, simplices, neighbors = exact[-2:], mesh.simplices, mesh.neighbors
    corners = exact[simplices] + mesh.images.astype(object) @ lattice
    a, b, c = corners.transpose(1, 0, 2)
    areas = _cross(b - a, c - a)
    require(areas > 0, "a triangle does not turn left")
    require(areas.sum() == 2 * _cross(*lattice), "the triangles do not cover the box once")
    require((neighbors >= 0) & (neighbors < len(simplices)), "a neighbour is no triangle")

    rows, after, before = np.arange(len(simplices)), [1, 2, 0], [2, 0, 1]
    steps = mesh.images[:, before] - mesh.images[:, after]
    edges = np.dstack([simplices[:, after], simplices[:, before], steps])  # opposite each corner
    require(len(np.unique(edges.reshape(-1, 4), axis=0)) == 3 * len(rows), "an edge is repeated")
    for k in range(3):
        other = neighbors[:, k]
        reverse = edges[:, k, [1, 0, 2, 3]] * [1, 1, -1, -1]
        matches = (edges[other] == reverse[:, None]).all(axis=2)
        require(matches.any(axis=1), "a neighbour lacks the edge")
        facing = matches.argmax(axis=1)
        apex, start, end = corners[:, k], corners[:, after[k]], corners[:, before[k]]
        beyond = start + corners[other, facing] - corners[other, (facing + 2) % 3]
        u, v, w = apex - beyond, start - beyond, end - beyond
        inside = _lift(u) * _cross(v, w) + _lift(v) * _cross(w, u) + _lift(w) * _cross(u, v)
        require(inside <= 0, "a circle holds a point")
        for row in rows[inside == 0]:
            last = max(tuple(p[row]) for p in (apex, start, end, beyond))
            require(last not in (tuple(start[row]), tuple(end[row])), "a tie is broken wrongly")


def _cross(u: Array, v: Array) -> Any:
    return u[..., 0] * v[..., 1] - u[..., 1] * v[..., 0]


def _lift(u: Array) -> Any:
    return (u * u).sum(axis=-1)
