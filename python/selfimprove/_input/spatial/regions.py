"""The region that cells are clipped to."""

import math
import sys
from typing import Any, NamedTuple

import numpy as np

from ..._native.declarations import MAX_REGION_VERTICES
from ..._support.arrays import Array, plain
from ..._support.extras import is_instance
from ..base.data import GEOMETRIES, Data, error_context
from ..base.errors import expecting
from ..containers.nested import shape_of
from ..containers.reader import read
from .coordinates import read_coordinates, shape_hint
from .geojson import is_geometry, polygons_of

_FORMS = "(xmin, ymin, xmax, ymax), a ring of shape (n, 2), a list of rings, or a polygon"
_SEVERAL = "within must be one geometry: join these, as with shapely.union_all"


class Region(NamedTuple):
    """A rectangle, or else polygons: all vertices, offsets of rings, and offsets of polygons."""

    box: Array | None = None
    vertices: Array = np.empty((0, 2))
    rings: Array = np.zeros(1, np.int64)
    polygons: Array = np.zeros(1, np.int64)


def read_region(within: Any, unit: str | None) -> Region | None:
    """Read a region in the unit of some points. The library checks that it is valid."""
    if within is None or isinstance(within, Region):
        return within
    with expecting(_FORMS):
        return _region(within, unit)


def _region(within: Any, unit: str | None) -> Region:
    if is_instance(within, "shapely", "Geometry"):
        _check_count(_count(within))  # before its GeoJSON is made, with a tuple for each vertex
    if is_geometry(within):
        return _joined([*polygons_of(within)], unit, flatten=True)
    shape = _shape(within)
    if isinstance(within, list | tuple) and len(shape) in (3, 4):
        return _joined([within] if len(shape) == 3 else within, unit)
    if isinstance(within, list | tuple) and any(map(is_geometry, within[:1])):
        raise TypeError(_SEVERAL)
    if len(shape) > 1:  # A huge array is refused before it is read.
        _check_shape(shape)
    with error_context("within"):
        data = read(within)
    if data.kind == GEOMETRIES:
        return _of_geometries(data, unit)
    numbers = read_coordinates("within", data, unit)
    if numbers.shape == (4,):
        return Region(numbers)
    _check_shape(numbers.shape)
    polygons, rings, vertices = (1, 1, *numbers.shape[:-1])[-3:]
    return Region(
        None,
        numbers.reshape(-1, 2),
        np.arange(polygons * rings + 1, dtype=np.int64) * vertices,
        np.arange(polygons + 1, dtype=np.int64) * rings,
    )


def _of_geometries(data: Data, unit: str | None) -> Region:
    """Read geometries in a container, which can only be the rings of one polygon."""
    present = data.values[~data.absent()]
    if data.values.ndim == 1 and all(map(_is_ring, present)):
        return _joined([present.tolist()], unit)
    raise TypeError(_SEVERAL)


def _is_ring(given: Any) -> bool:
    """A ring that has been through GeoJSON or WKB comes back as a closed line."""
    return is_instance(given, "shapely", "LineString") and bool(given.is_closed)


def _shape(given: Any) -> tuple[int, ...]:
    """Return the shape that the first items imply, where a ring counts as its vertices."""
    first = given
    for _ in shape_of(given):
        first = first[0] if isinstance(first, list | tuple) and first else first
    if _is_ring(first):
        return *shape_of(given), _count(first), 2
    return shape_of(given)


def _check_shape(shape: tuple[int, ...]) -> None:
    """Refuse the shape of an array that is not a ring, a polygon or several, or is too large."""
    if len(shape) not in (2, 3, 4) or (shape[-1] != 2 and 0 not in shape):
        raise _wrong_shape(shape)
    _check_count(math.prod(shape[:-1]))


def _wrong_shape(shape: tuple[int, ...]) -> ValueError:
    return ValueError(f"within must be {_FORMS}, not of shape {shape}{shape_hint(shape)}")


def _check_count(vertices: int) -> None:
    if vertices > MAX_REGION_VERTICES:
        raise ValueError(
            f"a region of {vertices} vertices is over the limit of {MAX_REGION_VERTICES}"
        )


def _count(given: Any, levels: int = 0) -> int:
    """Count the vertices of a ring, or of rings that are nested this many levels deep."""
    if isinstance(given, list | tuple):
        return sum(_count(part, levels - 1) for part in given) if levels else len(given)
    if type(given) is np.ndarray:  # A list may hold millions, and the tests below are slow.
        return math.prod(given.shape[: levels + 1])
    if is_instance(given, "shapely", "Geometry"):
        return int(sys.modules["shapely"].get_num_coordinates(given))
    shape = shape_of(given)
    return math.prod(shape[: levels + 1]) if shape else 0


def _joined(polygons: Any, unit: str | None, *, flatten: bool = False) -> Region:
    """Join the rings of polygons. With flatten, they may have heights, which are dropped."""
    _check_count(_count(polygons, 2))
    if not all(map(shape_of, polygons)):
        raise _wrong_shape(())
    rings = [_ring(ring, unit, flatten=flatten) for rings in polygons for ring in rings]
    return Region(
        None,
        plain(np.concatenate([np.empty((0, 2)), *rings])),
        np.cumsum([0, *map(len, rings)], dtype=np.int64),
        np.cumsum([0, *map(len, polygons)], dtype=np.int64),
    )


def _ring(given: Any, unit: str | None, *, flatten: bool) -> Array:
    if _is_ring(given):
        given, flatten = given.coords, True
    vertices = read_coordinates("within", given, unit)
    if flatten and vertices.ndim == 2:
        vertices = vertices[:, :2]
    if vertices.size and vertices.shape[1:] != (2,):
        raise _wrong_shape(vertices.shape)
    return vertices.reshape(-1, 2)
