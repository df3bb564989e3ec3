"""Turns the options of a sorter's methods into calls of the library."""

from functools import lru_cache
from typing import Literal, TypeAlias

import numpy as np

from .._input.arguments.options import integer
from .._native.declarations import MAX_BINS, MISSING, TIES
from .._native.header import SI_PERCENT
from .small import Call

Ties: TypeAlias = Literal["average", "min", "max", "dense", "ordinal", "first"]
Missing: TypeAlias = Literal["keep", "first", "last"]

SORT, ARGSORT = Call("si_sort", None), Call("si_argsort", np.intp)

_TIES = (*TIES, "first")
_RANKINGS = {
    (ties, pct, missing): Call("si_rank", np.float64, code, flags=SI_PERCENT * pct | flag)
    for ties, code in zip(_TIES, (*range(len(TIES)), TIES.index("ordinal")), strict=True)
    for pct in (False, True)
    for missing, flag in MISSING.items()
}


def ranking(ties: Ties, pct: bool = False, missing: Missing = "keep") -> Call:
    """Return the call that ranks in this way."""
    try:
        return _RANKINGS[ties, pct, missing]
    except (KeyError, TypeError):
        pass
    for name, choice, choices in ("ties", ties, _TIES), ("missing", missing, MISSING):
        if not isinstance(choice, str) or choice not in choices:
            raise ValueError(f"{name} must be {' or '.join(map(repr, choices))}, not {choice!r}")
    raise TypeError(f"pct must be True or False, not {pct!r:.40}")


def binning(q: int) -> Call:
    """Return the call that makes this many quantile bins."""
    return _binning(integer("q", q, 1, MAX_BINS))


@lru_cache
def _binning(q: int) -> Call:
    return Call("si_quantile_bins", np.float64, q)
