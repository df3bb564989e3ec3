"""Real data, from files."""

import os
import zipfile
from pathlib import Path

import numpy as np

from .validator import Array

VARIABLE = "SELFIMPROVE_DATA"


def find(pattern: str) -> list[Path]:
    """Return the files of the data directory that match, or none if no directory is set."""
    if not (directory := os.environ.get(VARIABLE)):
        return []
    if not (paths := sorted(Path(directory).glob(pattern))):
        raise FileNotFoundError(f"{VARIABLE} is {directory}, which holds no {pattern}")
    return paths


def load_periodic(path: Path) -> tuple[Array, Array]:
    """Return a stack of frames, and a row (lx, ly, tilt) for each."""
    with np.load(path) as content:
        return content["x"], content["box"]


def stations() -> dict[str, tuple[Array, Array]]:
    """Return the points of each station network, and its values of shape (times, n), by name."""
    networks = {}
    if directory := os.environ.get(VARIABLE):
        for path in sorted(Path(directory).glob("stations-*.npz")):
            with np.load(path) as content:
                networks[path.stem] = content["x"], content["values"].astype(np.float64)
    return networks


def load(path: Path) -> Array:
    """Return the array of a .npy file, or the only one of a .npz file."""
    with path.open("rb") as file:
        try:
            content = np.load(file)
            arrays = [content] if isinstance(content, np.ndarray) else list(content.values())
        except (ValueError, EOFError, zipfile.BadZipFile) as error:
            raise ValueError("it is not a .npy or .npz file of numbers") from error
    if len(arrays) != 1 or not isinstance(arrays[0], np.ndarray):
        raise ValueError(f"it must hold one array and nothing else, but has {len(arrays)} entries")
    return arrays[0]
