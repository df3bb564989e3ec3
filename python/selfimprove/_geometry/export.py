"""Hands a triangulation to SciPy and to Matplotlib."""

from typing import TYPE_CHECKING, Any

import numpy as np

from .._native.buffers import Array
from .._support.extras import optional

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.tri import Triangulation as MatplotlibTriangulation

    from .triangulation import Triangulation

# SciPy's own limit on the condition number of a triangle.
_WORST_CONDITION = 1 / (1000 * 2.0**-52)


def to_scipy(mesh: "Triangulation") -> Any:
    """Return a scipy.spatial.Delaunay with the state that Qhull would have left in it."""
    kind = optional("scipy.spatial").Delaunay
    delaunay = kind.__new__(kind)
    for name in (
        "ndim",
        "npoints",
        "nsimplex",
        "furthest_site",
        "paraboloid_scale",
        "paraboloid_shift",
    ):
        setattr(delaunay, name, getattr(mesh, name))
    # SciPy reads the arrays through pointers, and some of its releases want them writable.
    for name in "simplices", "neighbors", "equations", "coplanar", "good", "min_bound", "max_bound":
        setattr(delaunay, name, getattr(mesh, name).copy())
    delaunay._points = _finite_points(mesh)
    delaunay._transform = _transform_without_slivers(mesh)
    delaunay._vertex_to_simplex = mesh.vertex_to_simplex.copy()
    delaunay._vertex_neighbor_vertices = tuple(map(np.copy, mesh.vertex_neighbor_vertices))
    return delaunay


def to_matplotlib(mesh: "Triangulation") -> "MatplotlibTriangulation":
    """Return a matplotlib.tri.Triangulation."""
    kind = optional("matplotlib.tri").Triangulation
    if not mesh.nsimplex:
        raise ValueError(
            "Matplotlib needs a triangle, and this mesh has none: "
            "its points are fewer than three, or on one line"
        )
    x, y = _finite_points(mesh).T.copy()
    triangulation: MatplotlibTriangulation = kind(x, y, mesh.simplices)
    # Otherwise Matplotlib tests each triangle's turn in doubles, and reverses some slivers.
    triangulation.is_delaunay = True
    return triangulation


def plot(mesh: "Triangulation", ax: "Axes | None", style: dict[str, Any]) -> "Axes":
    """Draw the edges as one broken line, and the points on it."""
    if ax is None:
        ax = optional("matplotlib.pyplot").figure(layout="constrained").add_subplot()
    # Marks shrink with the spacing of the points, so that a large mesh is not a blot.
    scale = min(1, 15 / max(mesh.npoints, 1) ** 0.5)
    defaults = {"linewidth": max(scale, 0.1), "marker": "o", "markersize": 4 * scale}
    style = defaults | optional("matplotlib.cbook").normalize_kwargs(
        style, optional("matplotlib.lines").Line2D
    )
    strokes = np.full((len(mesh.edges), 3, 2), np.nan)
    strokes[:, :2] = mesh.points[mesh.edges]
    (edges,) = ax.plot(*strokes.reshape(-1, 2).T, **style | {"marker": "none"})
    dots = {"linestyle": "none", "label": None, "color": edges.get_color()}
    ax.plot(*mesh.points.T, **{"markeredgewidth": scale} | style | dots)
    if mesh.nsimplex:  # A line along an axis would leave the axes no height or no width.
        ax.set_aspect("equal")
    return ax


def _finite_points(mesh: "Triangulation") -> Array:
    """Put absent points on a vertex, as both libraries take their bounds from every point."""
    points = mesh.points.copy()
    if 0 < len(mesh.absent) < mesh.npoints:
        points[mesh.absent] = points[mesh.hull[0]]
    return points


def _transform_without_slivers(mesh: "Triangulation") -> Array:
    """Mark by NaN the triangles in which SciPy's doubles would give weights of pure rounding."""
    corners, transform = mesh.points[mesh.simplices], mesh.transform.copy()
    with np.errstate(all="ignore"):
        sides = abs(corners[:, :2] - corners[:, 2:]).sum(axis=2).max(axis=1)
        condition = sides * abs(transform[:, :2]).sum(axis=1).max(axis=1)
    transform[~(condition <= _WORST_CONDITION)] = np.nan
    return transform
