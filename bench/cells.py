"""Voronoi cells as Shapely gives them, to check ours by and to time them beside."""

from typing import Any

import numpy as np

from .validator import Array


def bounds(frames: Array) -> tuple[float, ...]:
    """Return the least box round the points of a stack."""
    points = frames.reshape(-1, 2)
    return (*np.nanmin(points, axis=0).tolist(), *np.nanmax(points, axis=0).tolist())


def distinct(points: Array) -> tuple[Array, Array]:
    """Return the places that have a point, and the place of each point that is present."""
    present = points[~np.isnan(points).any(axis=1)].astype(np.float64)
    places, which = np.unique(present, axis=0, return_inverse=True)
    return places, which.ravel()


def clipped(places: Array, region: Any) -> Array:
    """Return the cells of distinct places within a Shapely geometry, in no certain order."""
    import shapely

    return shapely.intersection(_unclipped(places, region), region)


def _unclipped(places: Array, region: Any) -> Array:
    import shapely

    if len(places) == 1:
        return np.array([shapely.box(*region.union(shapely.Point(places[0])).buffer(1).bounds)])
    return shapely.get_parts(
        shapely.voronoi_polygons(shapely.multipoints(places), extend_to=region)
    )


def shapely_cells(points: Array, region: Any) -> tuple[Array, Array]:
    """Return the clipped cell of each point or else None, and how many points share it."""
    import shapely

    present, (places, which) = ~np.isnan(points).any(axis=1), distinct(points)
    shapes, sharers = np.full(len(points), None), np.ones(len(points))
    if len(places):
        cells = _unclipped(places, region)
        held, holder = shapely.STRtree(cells).query(shapely.points(places), "within")
        shapes[present] = shapely.intersection(cells[holder[np.argsort(held)]], region)[which]
        sharers[present] = np.bincount(which)[which]
    return shapes, sharers
