"""Interpolates each round of a stack."""

from typing import Any

import numpy as np

from ..._input.spatial.fields import read_fields
from ..._native.buffers import pack_stack
from ..._native.declarations import POINT, VOUCHED
from ..._native.interrupt import call_stoppably
from ..._native.loader import library
from ..._support.arrays import Array
from ..interpolation.queries import Queries, blend, joined
from .mesh_buffers import Solved
from .mesh_list import Listed

# Up to this many points and places, a call ends too soon for Ctrl-C to matter.
_BRIEF = 1 << 19


def map_rounds(
    solved: Solved | Listed, values: Any, fill_value: complex, queries: Queries
) -> Array:
    """Return the values of each round at the same places."""
    if (
        isinstance(solved, Listed)
        or solved.is_periodic
        or solved.groups is not None
        or queries.method == "cubic"
    ):
        return _one_by_one(solved, values, fill_value, queries)
    rounds, n = solved.shape

    def write(*fields_and_room: object) -> None:
        stack = pack_stack(POINT, solved.frames, rounds, n, None)
        arguments = VOUCHED, queries.packed, *fields_and_room
        if rounds * (n + queries.count) > _BRIEF:
            call_stoppably(library().si_interpolate_stack, solved.pack(), stack, *arguments)
        else:
            library().si_interpolate_stack(solved.pack(), stack, *arguments)

    return blend(write, values, fill_value, (rounds, n), (rounds, *queries.shape))


def _one_by_one(
    solved: Solved | Listed, values: Any, fill_value: complex, queries: Queries
) -> Array:
    """SciPy, the cover of a torus, and the groups of a table each take one mesh at a time."""
    groups, parts = solved.groups, read_fields(values, fill_value, *solved.shape)
    fields = joined([floats for floats, _ in parts])
    fill = complex(*(part for _, part in parts)) if len(parts) > 1 else parts[0][1]
    row = fields.shape[len(solved.shape) :]
    results = np.empty((len(solved), *queries.shape, *row), fields.dtype)
    for r in range(len(results)):
        own = r if groups is None else groups.rows(r)
        results[r] = solved.mesh(r)._interpolate(fields[own], fill, queries)
    return results
