"""Interpolates each round of a stack."""

from typing import Any

import numpy as np

from ..._input.spatial.fields import read_fields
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
    if (
        isinstance(meshes, MeshList)
        or meshes.is_periodic
        or meshes.groups is not None
        or queries.method == "cubic"
    ):
        return _one_by_one(meshes, values, fill_value, queries)
    rounds, n = meshes.shape

    def write(*fields_and_output: object) -> None:
        stack = pack_stack(SI_POINT, meshes.frames, rounds, n, None)
        arguments = SI_VOUCHED, queries.packed, *fields_and_output
        if rounds * (n + queries.count) > _MAX_UNINTERRUPTED:
            call_stoppably(library().si_interpolate_stack, meshes.pack(), stack, *arguments)
        else:
            library().si_interpolate_stack(meshes.pack(), stack, *arguments)

    return interpolate_fields(write, values, fill_value, (rounds, n), (rounds, *queries.shape))


def _one_by_one(
    meshes: MeshBuffers | MeshList, values: Any, fill_value: complex, queries: Queries
) -> Array:
    """Loop over the meshes, for the cases that si_interpolate_stack does not handle."""
    groups, parts = meshes.groups, read_fields(values, fill_value, *meshes.shape)
    fields = join_complex([floats for floats, _ in parts])
    fill = complex(*(part for _, part in parts)) if len(parts) > 1 else parts[0][1]
    row = fields.shape[len(meshes.shape) :]
    results = np.empty((len(meshes), *queries.shape, *row), fields.dtype)
    for r in range(len(results)):
        own = r if groups is None else groups.rows(r)
        results[r] = meshes.mesh(r)._interpolate(fields[own], fill, queries)
    return results
