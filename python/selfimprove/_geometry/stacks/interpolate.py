"""Interpolates each round of a stack."""

from typing import Any

import numpy as np

from ..._input.spatial.fields import read_fields
from ..._models.grouping import Grouping
from ..._native.buffers import pack_stack
from ..._native.header import SI_POINT, SI_VOUCHED
from ..._native.interrupt import call_stoppably
from ..._native.loader import library
from ..._support.arrays import Array
from ..interpolation.queries import Queries, interpolate_fields, join_complex
from .mesh_buffers import MeshBuffers
from .mesh_list import MeshList

# Up to this many points and query points, a call ends too soon for Ctrl-C to matter.
_MAX_UNINTERRUPTED = 1 << 19


def interpolate_rounds(
    meshes: MeshBuffers | MeshList, values: Any, fill_value: complex, queries: Queries
) -> Array:
    """Interpolate the values of each round at the same query points."""
    if isinstance(meshes, MeshList) or queries.method == "cubic":
        return _one_by_one(meshes, values, fill_value, queries)
    depth, n, _ = meshes.frames.shape
    groups = meshes.groups
    # The points of a table are stored group after group, so its values are put in that order too.
    grouping = None if groups is None else Grouping(groups.offsets, None)

    def write(*fields_and_output: object) -> None:
        table = 0 if grouping is None else grouping.address
        stack = pack_stack(SI_POINT, meshes.frames, depth, n, None, meshes.boxes, table)
        arguments = SI_VOUCHED, queries.packed, *fields_and_output
        if depth * n + len(meshes) * queries.count > _MAX_UNINTERRUPTED:
            call_stoppably(library().si_interpolate_stack, meshes.pack(), stack, *arguments)
        else:
            library().si_interpolate_stack(meshes.pack(), stack, *arguments)

    shape, order = (len(meshes), *queries.shape), None if groups is None else groups.order
    return interpolate_fields(write, values, fill_value, meshes.shape, shape, order)


def _one_by_one(
    meshes: MeshBuffers | MeshList, values: Any, fill_value: complex, queries: Queries
) -> Array:
    """Loop over the meshes, for SciPy's cubic or for meshes that no one call has made."""
    groups, parts = meshes.groups, read_fields(values, fill_value, *meshes.shape)
    fields = join_complex([floats for floats, _ in parts])
    fill = complex(*(part for _, part in parts)) if len(parts) > 1 else parts[0][1]
    row = fields.shape[len(meshes.shape) :]
    results = np.empty((len(meshes), *queries.shape, *row), fields.dtype)
    for r in range(len(results)):
        own = r if groups is None else groups.rows(r)
        results[r] = meshes.mesh(r)._interpolate(fields[own], fill, queries)
    return results
