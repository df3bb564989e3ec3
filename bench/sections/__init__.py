"""The sections of the benchmark. To add one, write a function that yields tables, and list it."""

from . import (
    capped,
    cells,
    entropy,
    files,
    interpolation,
    learning,
    maps,
    memory,
    meshes,
    periodic,
    ranks,
    scaling,
    small,
    sorting,
    tables,
    threads,
)
from .common import Section, Settings

__all__ = ["SECTIONS", "Settings"]

SECTIONS: dict[str, Section] = {
    "real-sort": sorting.real,
    "sort": sorting.simulated,
    "cliffs": sorting.cliffs,
    "dtypes": sorting.dtypes,
    "real-delaunay": meshes.real,
    "delaunay": meshes.simulated,
    "cells": cells.cells,
    "periodic": periodic.periodic,
    "rank": ranks.ranking,
    "tables": tables.long_tables,
    "interpolate": interpolation.interpolation,
    "maps": maps.maps,
    "entropy-sort": entropy.sorting,
    "entropy-delaunay": entropy.delaunay,
    "files": files.files,
    "learning": learning.learning,
    "small": small.small_calls,
    "threads": threads.two_threads,
    "scaling": scaling.scaling,
    "shapes": scaling.hard_shapes,
    "memory": memory.memory,
    "numpy-avx2": capped.numpy_capped,
    "both-avx2": capped.both_capped,
}
