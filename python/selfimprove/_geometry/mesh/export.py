"""Hands meshes to SciPy and to Matplotlib, and cells to Shapely."""

from typing import TYPE_CHECKING, Any

import numpy as np

from ..._support.arrays import Array
from ..._support.extras import optional
from ..voronoi.ragged import Polygons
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
    # Otherwise Matplotlib tests each triangle's turn in doubles, and reverses some slivers.
    triangulation.is_delaunay = True
    return triangulation


def to_shapely(outlines: Polygons) -> Array:
    """Return a flat array with a geometry for each cell."""
    shapely, starts = optional("shapely"), outlines.cell_offsets
    sizes, counts = np.diff(outlines.ring_offsets), np.diff(starts)
    shapes = np.full(len(counts), shapely.Polygon(), object)
    if not len(sizes):
        return shapes
    ring_of = np.repeat(np.arange(len(sizes)), sizes)
    rings = shapely.linearrings(outlines.vertices, indices=ring_of)
    faces = shapely.polygons(rings)
    # A ring may touch itself where the region does, or by rounding, and Shapely wants it parted.
    for ring in np.flatnonzero(~shapely.is_valid(faces)):
        parts = shapely.get_parts(shapely.get_parts(shapely.make_valid(faces[ring])))
        areas = parts[shapely.get_dimensions(parts) == 2]
        faces[ring] = shapely.union_all(areas) if len(areas) else shapely.Polygon()
    shapes[counts == 1] = faces[starts[:-1][counts == 1]]
    for cell in np.flatnonzero(counts > 1):
        own = slice(starts[cell], starts[cell + 1])
        nested = _nested(rings[own], faces[own])
        shapes[cell] = _even_odd_union(faces[own]) if nested is None else nested
    return shapes


def _nested(rings: Array, faces: Array) -> Any:
    """Give each clockwise ring to the smallest other ring around it, as a hole.

    Return None if that gives no valid geometry, as where rings touch themselves or rounding has
    made them cross.
    """
    shapely = optional("shapely")
    is_shell = shapely.is_ccw(rings)
    shells, holes = np.flatnonzero(is_shell), np.flatnonzero(~is_shell)
    shells = shells[np.argsort(shapely.area(faces[shells]), kind="stable")]
    around, inner = shapely.STRtree(faces[holes]).query(faces[shells], "covers")
    owners = np.full(len(holes), len(shells))
    np.minimum.at(owners, inner, around)
    if (owners == len(shells)).any():
        return None
    parts = np.concatenate([np.arange(len(shells)), owners])
    order = np.argsort(parts, kind="stable")  # Each shell stays before its holes.
    polygons = shapely.polygons(rings[np.concatenate([shells, holes])[order]], indices=parts[order])
    whole = polygons[0] if len(polygons) == 1 else shapely.multipolygons(polygons)
    return whole if whole.is_valid else None


def _even_odd_union(faces: Array) -> Any:
    """Return what an odd number of faces cover, which for a cell's rings is the cell.

    An overlay reads both of its operands whole. So the faces are joined in pairs, and then the
    results in pairs, which reads each vertex only log n times.
    """
    overlay = optional("shapely").symmetric_difference
    while len(faces) > 1:
        paired = len(faces) // 2 * 2
        faces = np.concatenate([overlay(faces[:paired:2], faces[1:paired:2]), faces[paired:]])
    return faces[0]


def _finite_points(mesh: MeshAttributes) -> Array:
    """Put absent points on a vertex, as both libraries take their bounds from every point."""
    points = mesh.points.copy()
    if 0 < len(mesh.absent) < mesh.npoints:
        points[mesh.absent] = points[mesh.hull[0]]
    return points


def _transform_without_slivers(mesh: MeshAttributes) -> Array:
    """Mark by NaN the triangles in which SciPy's doubles would give weights of pure rounding."""
    corners, transform = mesh.points[mesh.simplices], mesh.transform.copy()
    with np.errstate(all="ignore"):
        sides = abs(corners[:, :2] - corners[:, 2:]).sum(axis=2).max(axis=1)
        condition = sides * abs(transform[:, :2]).sum(axis=1).max(axis=1)
    transform[~(condition <= _WORST_CONDITION) | mesh._mesh.slivers()] = np.nan
    return transform
