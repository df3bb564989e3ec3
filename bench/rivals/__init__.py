"""The fastest rivals that we know: what a skilled user can assemble from shull and numba.

They are inexact and check nothing, as is usual for such code. Import one only if AVAILABLE is true.
"""

from importlib.util import find_spec

import numpy as np

from ..validator import Array, require

AVAILABLE = all(map(find_spec, ("numba", "shull")))
NAME = "shull + numba"


def share_equal(ours: Array, theirs: Array) -> float:
    """Return the share of a rival's numbers that equal ours. It may go wrong at ties."""
    return float(np.isclose(theirs, ours, rtol=1e-6, atol=1e-9, equal_nan=True).mean())


def require_equal(ours: Array, theirs: Array, name: str = NAME) -> None:
    """Require that a rival did the same job. It may treat duplicates and ties in another way."""
    require(share_equal(ours, theirs) >= 0.98, f"not what {name} gives")
