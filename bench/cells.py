"""Voronoi cells from Shapely, as a reference for checking and timing ours."""

from typing import Any

import numpy as np

from .validator import Array


def bounds(frames: Array) -> tuple[float, ...]:
    """Return the bounding box of the points of a stack."""
    points = frames.reshape(-1, 2)
    return (*np.nanmin(points, axis=0).tolist(), *np.nanmax(points, axis=0).tolist())


def distinct(points: Array) -> tuple[Array, Array]:
    """Return the distinct points, and the index among them of each point that is present."""
    present = points[~np.isnan(points).any(axis=1)].astype(np.float64)
    sites, which = np.unique(present, axis=0, return_inverse=True)
    return sites, which.ravel()


def clipped(sites: Array, region: Any) -> Array:
    """Return the cells of distinct sites within a Shapely geometry, in no certain order."""
    import shapely

    return shapely.intersection(_unclipped(sites, region), region)


def _unclipped(sites: Array, region: Any) -> Array:
    import shapely

    if len(sites) == 1:
        return np.array([shapely.box(*region.union(shapely.Point(sites[0])).buffer(1).bounds)])
    return shapely.get_parts(shapely.voronoi_polygons(shapely.multipoints(sites), extend_to=region))


def shapely_cells(points: Array, region: Any) -> tuple[Array, Array]:
    """Return the clipped cell of each point or else None, and how many points share it."""
    import shapely

    present, (sites, which) = ~np.isnan(points).any(axis=1), distinct(points)
    shapes, sharers = np.full(len(points), None), np.ones(len(points))
    if len(sites):
        cells = _unclipped(sites, region)
        site, cell = shapely.STRtree(cells).query(shapely.points(sites), "within")
        shapes[present] = shapely.intersection(cells[cell[np.argsort(site)]], region)[which]
        sharers[present] = np.bincount(which)[which]
    return shapes, sharers
