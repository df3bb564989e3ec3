"""Keeps pickles opening, wherever the code moves.

A pickle names the module of each class and function in it.
"""

import sys

# The private modules that the pickles of release 0.1.0 name. No module may take these names.
_FORMER = (
    "_compare",
    "_files",
    "_model",
    "_sorter",
    "_triangulation",
    "_triangulator",
    "_weights",
)


def publish(root: str) -> None:
    """Make new pickles name the package itself, and lead old ones to it."""
    package = sys.modules[root]
    for name in package.__all__:
        getattr(package, name).__module__ = root
    for name in _FORMER:
        sys.modules[f"{root}.{name}"] = package
