"""Finds the polygons in GeoJSON, and in any object that offers `__geo_interface__`."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ..containers.nested import MAX_AXES, shape_of


def is_geometry(given: Any) -> bool:
    """Tell whether this is GeoJSON, or offers some."""
    return isinstance(given, Mapping) or hasattr(given, "__geo_interface__")


def polygons_of(given: Any, depth: int = 0) -> Iterator[Any]:
    """Yield the rings of each polygon in a GeoJSON object."""
    shape = getattr(given, "__geo_interface__", given)
    kind = shape.get("type") if isinstance(shape, Mapping) and depth < MAX_AXES else None
    if kind == "Polygon":
        yield _parts(shape, "coordinates")
    elif kind == "MultiPolygon":
        yield from _parts(shape, "coordinates")
    elif kind == "LinearRing" or (
        kind == "LineString" and _is_closed(_parts(shape, "coordinates"))
    ):
        yield [_parts(shape, "coordinates")]
    elif kind == "Feature":
        yield from polygons_of(shape.get("geometry"), depth + 1)
    elif kind in ("FeatureCollection", "GeometryCollection"):
        for part in _parts(shape, "features" if kind == "FeatureCollection" else "geometries"):
            yield from polygons_of(part, depth + 1)
    else:
        raise TypeError(f"within must be made of polygons, not of {kind or type(shape).__name__}")


def _is_closed(line: Any) -> bool:
    return len(line) > 1 and np.array_equal(line[0], line[-1])


def _parts(shape: Mapping[str, Any], key: str) -> Any:
    if not shape_of(shape.get(key)):
        raise ValueError(f"within is a {shape['type']} that has no list of {key}")
    return shape[key]
