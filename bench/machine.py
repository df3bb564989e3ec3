"""Describe what the figures are measured on, and measure in a process with other settings."""

import multiprocessing
import os
import platform
import re
from collections.abc import Callable, Mapping
from concurrent.futures import ProcessPoolExecutor
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeVar
from unittest.mock import patch

import numpy as np

import selfimprove as si

from . import peers, rivals

Result = TypeVar("Result")


def describe() -> str:
    """Return the hardware and the versions, as a Markdown list."""
    names = ["selfimprove", "numpy", *peers.DELAUNAY, *["numba"] * rivals.AVAILABLE]
    packages = [f"{name} {version(name)}" for name in names]
    packages += [f"{name} NOT INSTALLED" for name in peers.ADAPTERS if name not in peers.DELAUNAY]
    return (
        f"- Hardware: {_processor()}, {os.cpu_count()} cores, {platform.machine()}\n"
        f"- Versions: Python {platform.python_version()}, {', '.join(packages)}"
    )


def _processor() -> str:
    path = Path("/proc/cpuinfo")
    fields = dict(re.findall(r"(?m)^(.+?)\s*: (.*)$", path.read_text())) if path.exists() else {}
    if "model name" not in fields:
        return platform.processor() or "unknown processor"
    return (
        f"{fields['model name']} (family {fields.get('cpu family')}, model {fields.get('model')})"
    )


def _numpy_features(pattern: str) -> list[str]:
    try:
        extensions = np.show_config("dicts")["SIMD Extensions"]
    except TypeError:  # NumPy 1.25 does not tell.
        return []
    return [name for name in extensions.get("found", []) if re.match(pattern, name)]


def numpy_avx512_features() -> list[str]:
    """Return the names that NumPy has for the AVX-512 code that it is using."""
    return _numpy_features("AVX512|X86_V4")


def vector_levels() -> str:
    """Name the vector level of each side in this process."""
    numpy = (
        "avx512"
        if numpy_avx512_features()
        else "avx2"
        if _numpy_features("AVX2|X86_V3")
        else "baseline"
    )
    return f"selfimprove {si.simd_level()}, NumPy {numpy}"


def in_new_process(
    environment: Mapping[str, str], function: Callable[..., Result], *arguments: Any
) -> Result:
    """Call a function under environment variables that libraries read only when they load."""
    context = multiprocessing.get_context("spawn")
    with patch.dict(os.environ, environment), ProcessPoolExecutor(1, context) as pool:
        return pool.submit(function, *arguments).result()
