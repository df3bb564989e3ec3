"""Packages that are optional."""

import importlib
import sys
from typing import Any

_EXTRAS = {
    "dask": "dask",
    "distributed": "dask",
    "matplotlib": "plot",
    "pandas": "pandas",
    "scipy": "scipy",
    "shapely": "shapely",
    "tqdm": "progress",
}


def optional(module: str) -> Any:
    """Import a module, or raise an ImportError that names the extra which installs it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise ImportError(
            f"this needs {package}: pip install 'selfimprove[{_EXTRAS[package]}]'", name=package
        ) from error


def is_instance(given: object, module: str, *classes: str) -> bool:
    """Like isinstance, but import nothing. If the module is not loaded, it has no instances."""
    # A module that another thread is still importing may lack its classes.
    found = sys.modules.get(module)
    return found is not None and isinstance(given, tuple(getattr(found, c, ()) for c in classes))
