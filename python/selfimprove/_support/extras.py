"""Imports the packages that are optional."""

import importlib
from typing import Any

_EXTRAS = {
    "dask": "dask",
    "distributed": "dask",
    "matplotlib": "plot",
    "pandas": "pandas",
    "scipy": "scipy",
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
