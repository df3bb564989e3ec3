"""SciPy's Clough–Tocher interpolation, on our mesh."""

from typing import Any

import numpy as np

from .._input.fields import read_fields
from .._native.buffers import address
from .._native.loader import library
from .._support.arrays import Array
from .._support.extras import optional
from .export import to_scipy
from .queries import Queries, joined
from .tables import Tables
from .weights import Weights

_NUDGE = 2.0**-22  # less than the error of SciPy's slopes


def cubic(mesh: Tables, values: Any, fill_value: complex, queries: Queries) -> Array:
    """Return cubic values at the places that are inside for the linear method, and its fill."""
    parts = read_fields(values, fill_value, mesh.npoints)
    interpolator, delaunay = (
        optional("scipy.interpolate").CloughTocher2DInterpolator,
        to_scipy(mesh),
    )
    vertices, weights = np.empty((queries.count, 3), np.int32), np.empty((queries.count, 3))
    asked = mesh._mesh.pack_for_search(), queries.packed
    library().si_weights(*asked, address(vertices), address(weights), queries.count)
    # SciPy may try every triangle for a place that is outside, so it is shown none.
    inside = np.flatnonzero(vertices[:, 0] >= 0)
    places, used = queries.places.reshape(-1, 2)[inside], mesh.vertex_to_simplex >= 0
    used[mesh.coplanar[:, 0]] = False
    # It searches in plain doubles, and may miss a place on the rim or among slivers. Such a place
    # moves a little into its triangle, and if that fails too, keeps its linear value.
    missed = np.flatnonzero(delaunay.find_simplex(places) < 0)
    vertices, weights = vertices[inside[missed]], weights[inside[missed]]
    inward = np.maximum(weights, _NUDGE)
    inward /= inward.sum(axis=1, keepdims=True)
    places[missed] = Weights(vertices, inward, mesh.npoints).interpolate(mesh.points)
    lost = delaunay.find_simplex(places[missed]) < 0
    linear = Weights(vertices[lost], weights[lost], mesh.npoints)
    results = []
    for floats, fill in parts:
        result = np.full((queries.count, *floats.shape[1:]), fill)
        if len(inside):
            # A constant is taken off and put back, so that it comes out exactly.
            first = floats[used.argmax()]
            level = np.where((floats[used] == first).all(axis=0) & np.isfinite(first), first, 0)
            known = np.zeros(floats.shape)
            known[used] = floats[used] - level
            result[inside] = interpolator(delaunay, known)(places) + level
            result[inside[missed[lost]]] = linear.interpolate(floats)
        results.append(result.reshape(queries.shape + floats.shape[1:]))
    return joined(results)
