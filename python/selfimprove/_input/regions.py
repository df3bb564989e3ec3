"""The region that cells are clipped to."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from .._native.declarations import MOST_REGION_VERTICES
from .._support.arrays import Array, plain
from .coordinates import read_coordinates
from .nested import MOST_AXES, shape_of

_FORMS = "(xmin, ymin, xmax, ymax), a ring of shape (n, 2), a list of rings, or a polygon"


class Region(NamedTuple):
    """A box, or else polygons: the vertices of all rings, and offsets into those and into these."""

    box: Array | None = None
    vertices: Array = np.empty((0, 2))
    rings: Array = np.zeros(1, np.int64)
    polygons: Array = np.zeros(1, np.int64)


def read_region(within: Any, unit: str | None) -> Region | None:
    """Read a region in the unit of some points. The library checks that it is valid."""
    if within is None or isinstance(within, Region):
        return within
    if hasattr(within, "__geo_interface__") or isinstance(within, Mapping):
        return _joined([*_polygons(within, 0)], unit, flatten=True)
    if isinstance(within, list | tuple) and any(
        hasattr(a, "__geo_interface__") for a in within[:1]
    ):
        raise TypeError("within must be one geometry: join these, as with shapely.union_all")
    axes = len(shape_of(within))
    if axes in (3, 4):
        return _joined([within] if axes == 3 else within, unit)
    if axes == 2:
        return _joined([[within]], unit)
    numbers = read_coordinates("within", within, unit)
    if numbers.ndim > 1:
        return read_region(numbers, None) if numbers.ndim < 5 else _refuse(numbers.shape)
    return Region(numbers) if numbers.shape == (4,) else _refuse(numbers.shape)


def _refuse(shape: tuple[int, ...]) -> Region:
    raise ValueError(f"within must be {_FORMS}, not of shape {shape}")


def _polygons(given: Any, depth: int) -> Iterator[Any]:
    """Yield the rings of each polygon of something in the terms of GeoJSON."""
    shape = getattr(given, "__geo_interface__", given)
    kind = shape.get("type") if isinstance(shape, Mapping) and depth < MOST_AXES else None
    if kind == "Polygon":
        yield _parts(shape, "coordinates")
    elif kind == "MultiPolygon":
        yield from _parts(shape, "coordinates")
    elif kind == "Feature":
        yield from _polygons(shape.get("geometry"), depth + 1)
    elif kind in ("FeatureCollection", "GeometryCollection"):
        for part in _parts(shape, "features" if kind == "FeatureCollection" else "geometries"):
            yield from _polygons(part, depth + 1)
    else:
        raise TypeError(f"within must be made of polygons, not of {kind or type(shape).__name__}")


def _parts(shape: Mapping[str, Any], key: str) -> Any:
    if not shape_of(shape.get(key)):
        raise ValueError(f"within is a {shape['type']} that has no list of {key}")
    return shape[key]


def _joined(polygons: Any, unit: str | None, *, flatten: bool = False) -> Region:
    """Join the rings of polygons. With flatten, they may have heights, which are dropped."""
    for rings in polygons:
        if not shape_of(rings):
            _refuse(())
    given = [ring for rings in polygons for ring in rings]
    if (count := sum(sum(shape_of(ring)[:1]) for ring in given)) > MOST_REGION_VERTICES:
        raise ValueError(
            f"a region of {count} vertices is over the limit of {MOST_REGION_VERTICES}"
        )
    rings = []
    for ring in given:
        vertices = read_coordinates("within", ring, unit)
        if flatten and vertices.ndim == 2:
            vertices = vertices[:, :2]
        if vertices.size and vertices.shape[1:] != (2,):
            _refuse(vertices.shape)
        rings.append(vertices.reshape(-1, 2))
    return Region(
        None,
        plain(np.concatenate([np.empty((0, 2)), *rings])),
        np.cumsum([0, *map(len, rings)], dtype=np.int64),
        np.cumsum([0, *map(len, polygons)], dtype=np.int64),
    )
