"""Converts meshes to those of SciPy and Matplotlib."""

from typing import TYPE_CHECKING, Any

import numpy as np

from ..._support.arrays import Array
from ..._support.extras import optional
from .attributes import MeshAttributes

if TYPE_CHECKING:
    from matplotlib.tri import Triangulation as MatplotlibTriangulation

# SciPy's own limit on the condition number of a triangle.
_WORST_CONDITION = 1 / (1000 * 2.0**-52)


def to_scipy(mesh: MeshAttributes) -> Any:
    """Return a scipy.spatial.Delaunay with the state that Qhull would have left in it."""
    kind, version = optional("scipy.spatial").Delaunay, optional("scipy").__version__
    if version.split(".")[:2] in (["1", "12"], ["1", "13"], ["1", "14"]):
        raise ImportError(
            f"the interpolators of SciPy {version} drop the mesh that they are given, and run "
            "Qhull: this needs SciPy 1.15 or later",
            name="scipy",
        )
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


def to_matplotlib(mesh: MeshAttributes) -> "MatplotlibTriangulation":
    """Return a matplotlib.tri.Triangulation."""
    kind = optional("matplotlib.tri").Triangulation
    if not mesh.nsimplex:
        raise ValueError(
            "Matplotlib needs a triangle, and this mesh has none: "
            "its points are fewer than three, or on one line"
        )
    x, y = _finite_points(mesh).T.copy()
    slivers = mesh._mesh.slivers()
    triangulation: MatplotlibTriangulation = kind(
        x, y, mesh.simplices, slivers.copy() if slivers.any() else None
    )
    # Otherwise Matplotlib tests each triangle's orientation in doubles, and reverses some slivers.
    triangulation.is_delaunay = True
    return triangulation


def _finite_points(mesh: MeshAttributes) -> Array:
    """Put absent points on a vertex, as both libraries take their bounds from every point."""
    points = mesh.points.copy()
    if 0 < len(mesh.absent) < mesh.npoints:
        points[mesh.absent] = points[mesh.hull[0]]
    return points


def _transform_without_slivers(mesh: MeshAttributes) -> Array:
    """Return the transforms, with NaN where SciPy's weights would be only rounding error."""
    corners, transform = mesh.points[mesh.simplices], mesh.transform.copy()
    with np.errstate(all="ignore"):
        sides = abs(corners[:, :2] - corners[:, 2:]).sum(axis=2).max(axis=1)
        condition = sides * abs(transform[:, :2]).sum(axis=1).max(axis=1)
    transform[~(condition <= _WORST_CONDITION) | mesh._mesh.slivers()] = np.nan
    return transform
