"""Keeps old pickles loading when the code moves.

A pickle names the module of each class and function in it. Public classes and functions are
therefore pickled under the package's own name. Private modules still appear in the pickles of
release 0.1.0, in pickled methods such as ``Triangulation.voronoi_areas``, and in Dask's graphs.
"""

import sys

# Each private module that a released pickle may name, and the module that has its contents now.
# No new module may take one of the old names.
_MOVED = {
    # Release 0.1.0
    "_compare": "_timing.compare",
    "_files": "_load",
    "_model": "_models.model",
    "_owner": "_models.owner",
    "_sorter": "_sorting.sorter",
    "_triangulation": "_geometry.stacks.triangulations",
    "_triangulator": "_geometry.triangulator",
    "_weights": "_geometry.interpolation.weights",
    # Release 0.2.0
    "_geometry.cells": "_geometry.voronoi.cells",
    "_geometry.periodic": "_geometry.delaunay.periodic",
    "_geometry.triangulation": "_geometry.delaunay.triangulation",
    "_geometry.triangulations": "_geometry.stacks.triangulations",
    "_geometry.weights": "_geometry.interpolation.weights",
    "_input.regions": "_input.spatial.regions",
    "_input.values": "_input.ordering.values",
}


def publish(root: str) -> None:
    """Make new pickles name the package itself, and redirect the modules that old ones name."""
    package = sys.modules[root]
    for name in package.__all__:
        getattr(package, name).__module__ = root
    for old, new in _MOVED.items():
        sys.modules[f"{root}.{old}"] = sys.modules[f"{root}.{new}"]
