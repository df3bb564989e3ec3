"""Reads Shapely's points as coordinates."""

import sys

import numpy as np

from ..._support.arrays import Array
from ..base.data import GEOMETRIES, NUMBERS, Data, item_name


def as_coordinates(data: Data) -> Data:
    """Give each Point a last axis of x and y, and each MultiPoint one of points before that.

    An empty or missing point has NaN, and heights are dropped. Other data is left as it is.
    """
    if data.kind != GEOMETRIES:
        return data
    shapely, shapes = sys.modules["shapely"], np.where(data.absent(), np.array(None), data.values)
    if data.origin and shapes.shape[1:] == (1,):  # a frame whose one column has the points
        shapes = shapes[:, 0]
    types = np.asarray(shapely.get_type_id(shapes))
    is_multi = types == shapely.GeometryType.MULTIPOINT
    allowed = is_multi if is_multi.any() else types == shapely.GeometryType.POINT
    wrong = ~allowed & (types != shapely.GeometryType.MISSING)
    if wrong.any():
        at = int(np.argmax(wrong))
        raise TypeError(
            f"{item_name(at, shapes.shape)} is a {shapes.flat[at].geom_type}, but geometries must "
            "be all Points or all MultiPoints: take their centroids, or shapely.get_coordinates"
        )
    return Data(_pairs(_members(shapes) if is_multi.any() else shapes), NUMBERS)


def _members(multipoints: Array) -> Array:
    """Return the points of each along a new axis. A shorter one is padded with None."""
    shapely = sys.modules["shapely"]
    counts = np.asarray(shapely.get_num_geometries(multipoints))
    members = np.full((*counts.shape, counts.max()), None, object)
    members[np.arange(counts.max()) < counts[..., np.newaxis]] = shapely.get_parts(
        multipoints.ravel()
    )
    return members


def _pairs(points: Array) -> Array:
    found, positions = sys.modules["shapely"].get_coordinates(points.ravel(), return_index=True)
    pairs = np.full((points.size, 2), np.nan)
    pairs[positions] = found
    return pairs.reshape(*points.shape, 2)
