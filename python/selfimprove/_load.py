"""Loads models."""

import ctypes
import os
from typing import BinaryIO

import numpy as np

from ._geometry.triangulator import Triangulator
from ._input.arguments.options import integer
from ._models.model import Path, encode_path
from ._models.owner import report_of
from ._native.buffers import address
from ._native.declarations import METHODS
from ._native.header import SI_KIND_SORTER, pack_si_load_options
from ._native.loader import library
from ._sorting.sorter import Sorter

_CHUNK = 1 << 20


def load(
    source: Path | bytes | bytearray | memoryview | BinaryIO, *, max_bytes: int = 2**31
) -> Sorter | Triangulator:
    """Return a model that was saved, live or frozen as it was, with the options that it had.

    The file is not trusted: it is refused, or gives a model whose answers are right.

    Parameters
    ----------
    source : path-like, bytes-like or binary file
        A path, the result of `to_bytes`, or a file to read to its end.
    max_bytes : int
        Refuse a file that unpacks to more. The model's memory is a small multiple of that size.

    Returns
    -------
    Sorter or Triangulator

    Raises
    ------
    ValueError
        If the file is truncated, damaged, not a model, from a newer release or over `max_bytes`.
    OSError
        If it cannot be read.

    Examples
    --------
    >>> load(Sorter().to_bytes()).sort([2, 1]).tolist()
    [1, 2]
    """
    max_bytes = integer("max_bytes", max_bytes, 1, 2**63 - 1)
    options, handle = pack_si_load_options(max_bytes=max_bytes), ctypes.c_void_p()
    if isinstance(source, str | os.PathLike):
        library().si_load(encode_path(source), options, handle)
    else:
        data = np.frombuffer(_contents(source, max_bytes), np.uint8)
        library().si_load_bytes(address(data), len(data), options, handle)
    report = report_of(handle)
    is_sorter = report.kind == SI_KIND_SORTER
    model = object.__new__(Sorter) if is_sorter else object.__new__(Triangulator)
    model._adopt(handle, METHODS[report.method])
    return model


def _contents(
    source: bytes | bytearray | memoryview | BinaryIO, max_bytes: int
) -> bytes | bytearray:
    if isinstance(source, bytes | bytearray):
        return source
    if isinstance(source, memoryview):
        return source.tobytes()
    if not hasattr(source, "read") or not isinstance(source.read(0), bytes):
        raise TypeError(f"source must be a path, bytes or a binary file, not {source!r:.80}")
    # No valid model is longer than this bound, so the library can diagnose one without the rest.
    contents = bytearray()
    while len(contents) < 2 * max_bytes + _CHUNK:
        chunk = source.read(_CHUNK)
        if not chunk:
            break
        contents += chunk
    return contents
