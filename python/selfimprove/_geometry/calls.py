"""Makes room for the answer of a triangulator, has the library fill it, and wraps it up."""

import math
from collections.abc import Callable
from ctypes import addressof, sizeof

import numpy as np

from .._input.spatial.coordinates import Points
from .._input.spatial.regions import Region
from .._native.buffers import address, adopt
from .._native.declarations import CELLS, REGION, PolygonLists, RidgeLists
from .delaunay.triangulation import Triangulation
from .groups import Table
from .lattices import lattices_of
from .stacks.mesh_buffers import MeshBuffers
from .stacks.triangulations import Triangulations
from .voronoi.cells import Cells
from .voronoi.ragged import Polygons, Ridges

# Calls a function of the library on a model and a stack, with these further arguments.
Run = Callable[..., None]


def meshes(run: Run, points: Points, table: Table | None) -> Triangulation | Triangulations:
    """Triangulate points that the result may keep."""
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
    """Measure the cells of points, which the result may keep if it has ridges."""
    shape = points.coordinates.shape[:-1]
    groups = table.groups if table else None
    leading = shape[:-1] if groups is None else (len(groups),)
    rounds = math.prod(leading)
    measures = np.empty(shape), np.empty((*shape, 2)), np.empty(shape), np.empty(shape)
    borders, outlines = RidgeLists(sizeof(RidgeLists)), PolygonLists(sizeof(PolygonLists))
    periodic = None if points.boxes is None else (np.empty((*shape, 2)), np.empty((rounds, 3)))
    outputs = CELLS.pack(
        *(CELLS.size, *map(address, measures), measures[0].size),
        addressof(borders) if ridges else 0,
        addressof(outlines) if polygons else 0,
        *(map(address, periodic) if periodic else (0, 0)),
        rounds,
    )
    try:
        run("si_voronoi", within and _pack(within), outputs)
    finally:  # Ctrl-C may come just as the call ends well.
        found = _ridges(borders, rounds), _polygons(outlines, measures[0].size)
    if periodic:
        return Cells(
            *measures, *found, periodic[0], lattices_of(periodic[1]).reshape(*leading, 2, 2), groups
        )
    return Cells(*measures, *found, points.coordinates if ridges else None, None, groups)


def _pack(region: Region) -> bytes:
    box, vertices, rings, polygons = region
    return REGION.pack(
        *(REGION.size, 0 if box is None else address(box), address(vertices), len(vertices)),
        *(address(rings), len(rings) - 1, address(polygons), len(polygons) - 1),
    )


def _ridges(lists: RidgeLists, rounds: int) -> Ridges | None:
    if not lists.offsets:
        return None
    return Ridges(
        adopt(lists.pairs, np.int32, lists.count, 2),
        adopt(lists.lengths, np.float64, lists.count),
        adopt(lists.offsets, np.int64, rounds + 1),
        adopt(lists.images, np.int32, lists.count, 2) if lists.images else None,
    )


def _polygons(lists: PolygonLists, points: int) -> Polygons | None:
    if not lists.cell_offsets:
        return None
    return Polygons(
        adopt(lists.vertices, np.float64, lists.vertex_count, 2),
        adopt(lists.ring_offsets, np.int64, lists.ring_count + 1),
        adopt(lists.cell_offsets, np.int64, points + 1),
    )
