"""Allocates the outputs of a triangulator's call, makes the call, and wraps the result."""

import math
from collections.abc import Callable
from ctypes import addressof

import numpy as np

from .._input.spatial.coordinates import Points
from .._input.spatial.regions import Region
from .._native.buffers import address, adopt, sized
from .._native.header import pack_si_cells, pack_si_region, si_polygons, si_ridges
from .delaunay.triangulation import Triangulation
from .groups import Table
from .lattices import lattices_of
from .stacks.mesh_buffers import MeshBuffers
from .stacks.triangulations import Triangulations
from .voronoi.cells import MEASURES, Cells
from .voronoi.ragged import Polygons, Ridges

# Calls a function of the library on a model and a stack, with these further arguments.
Run = Callable[..., None]


def meshes(run: Run, points: Points, table: Table | None) -> Triangulation | Triangulations:
    """Triangulate points. The result may keep their array without copying it."""
    buffers = MeshBuffers(points, table)
    run("si_triangulate", buffers.pack())
    is_stack = points.coordinates.ndim == 3 or table is not None
    return Triangulations._of(buffers) if is_stack else buffers.mesh(0)


def cells(
    run: Run,
    points: Points,
    table: Table | None,
    within: Region | None,
    ridges: bool,
    polygons: bool,
) -> Cells:
    """Measure the cells of points. With ridges, the result keeps their array without copying it."""
    shape = points.coordinates.shape[:-1]
    groups = table.groups if table else None
    leading = shape[:-1] if groups is None else (len(groups),)
    rounds, point_count = math.prod(leading), math.prod(shape)
    measures, addresses = {}, {}
    for name, row_shape, _ in MEASURES:
        measures[name] = np.empty(shape + row_shape)
        addresses[name] = address(measures[name])
    ridge_lists = sized(si_ridges) if ridges else None
    polygon_lists = sized(si_polygons) if polygons else None
    kept_points, boxes = points.coordinates if ridges else None, None
    if points.boxes is not None:
        kept_points, boxes = np.empty((*shape, 2)), np.empty((rounds, 3))
        addresses.update(wrapped=address(kept_points), lattices=address(boxes))
    outputs = pack_si_cells(
        capacity=point_count,
        ridges=addressof(ridge_lists) if ridge_lists else 0,
        polygons=addressof(polygon_lists) if polygon_lists else 0,
        round_capacity=rounds,
        **addresses,
    )
    try:
        run("si_voronoi", within and _pack_region(within), outputs)
    finally:  # Ctrl-C may arrive just after the call succeeds, and its arrays must not leak.
        found_ridges = _adopt_ridges(ridge_lists, rounds) if ridge_lists else None
        found_polygons = _adopt_polygons(polygon_lists, point_count) if polygon_lists else None
    return Cells(
        ridges=found_ridges,
        polygons=found_polygons,
        points=kept_points,
        lattice=None if boxes is None else lattices_of(boxes).reshape(*leading, 2, 2),
        groups=groups,
        **measures,
    )


def _pack_region(region: Region) -> bytes:
    box, vertices, rings, polygons = region
    return pack_si_region(
        box=0 if box is None else address(box),
        vertices=address(vertices),
        vertex_count=len(vertices),
        ring_offsets=address(rings),
        ring_count=len(rings) - 1,
        polygon_offsets=address(polygons),
        polygon_count=len(polygons) - 1,
    )


def _adopt_ridges(lists: si_ridges, rounds: int) -> Ridges | None:
    if not lists.offsets:
        return None
    return Ridges(
        adopt(lists.pairs, np.int32, lists.count, 2),
        adopt(lists.lengths, np.float64, lists.count),
        adopt(lists.offsets, np.int64, rounds + 1),
        adopt(lists.images, np.int32, lists.count, 2) if lists.images else None,
    )


def _adopt_polygons(lists: si_polygons, point_count: int) -> Polygons | None:
    if not lists.cell_offsets:
        return None
    return Polygons(
        adopt(lists.vertices, np.float64, lists.vertex_count, 2),
        adopt(lists.ring_offsets, np.int64, lists.ring_count + 1),
        adopt(lists.cell_offsets, np.int64, point_count + 1),
    )
