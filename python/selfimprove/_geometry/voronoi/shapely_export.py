"""Converts the polygons of cells to Shapely's geometries."""

from typing import Any

import numpy as np

from ..._support.arrays import Array
from ..._support.extras import optional
from .ragged import Polygons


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
    # A ring may touch itself where the region does, or by rounding, and Shapely needs it split.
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
    """Return the area inside an odd number of faces. For the rings of a cell, that is the cell.

    An overlay reads both of its operands whole. So the faces are joined in pairs, and then the
    results in pairs, which reads each vertex only log n times.
    """
    overlay = optional("shapely").symmetric_difference
    while len(faces) > 1:
        paired = len(faces) // 2 * 2
        faces = np.concatenate([overlay(faces[:paired:2], faces[1:paired:2]), faces[paired:]])
    return faces[0]
