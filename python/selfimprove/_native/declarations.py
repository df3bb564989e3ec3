"""What the generated `header` cannot say: Python's names for its codes, limits, and exceptions."""

import ctypes
import os

import numpy as np

from . import header


def _names(prefix: str) -> tuple[str, ...]:
    """Return the lower-case names of an enumeration that counts from 0, indexed by their codes."""
    names = {code: name for name, code in vars(header).items() if name.startswith(prefix)}
    return tuple(names[code].removeprefix(prefix).lower() for code in range(len(names)))


METHODS = _names("SI_METHOD_")
PHASES = _names("SI_PHASE_")
STRATEGIES = _names("SI_STRATEGY_")
TIES = _names("SI_TIES_")
MISSING = {"keep": 0, "first": header.SI_MISSING_FIRST, "last": header.SI_MISSING_LAST}
INTERPOLATIONS = {
    "linear": header.SI_LINEAR,
    "nearest": header.SI_NEAREST,
    "natural": header.SI_NATURAL,
}

# Numbers are matched by name, such as int64, since a long and a long double differ between systems.
_NUMBERS = {char: f"SI_{np.dtype(char).name.upper()}" for char in "?bhilqBHILQefdg"}
# The library's type for each of NumPy's character codes.
VALUE_TYPES: dict[str, int] = {
    **{char: getattr(header, name) for char, name in _NUMBERS.items() if hasattr(header, name)},
    "M": header.SI_TIME,
    "m": header.SI_TIME,
    "S": header.SI_BYTES,
    "U": header.SI_UNICODE,
}

MAX_VALUES = 2**31 - 1
MAX_BINS = 2**31 - 1
MAX_KEYS = 64
MAX_POINTS = 100_000_000
MAX_PERIODIC_POINTS = 9_000_000
MAX_REGION_VERTICES = 10_000_000
MAX_SYMMETRY = 1_000_000  # the k of a bond order

# Only these functions set errno. Fetching it would slow every other call a little.
_TAKE_A_PATH = "si_save", "si_load"

# Every other status is a RuntimeError.
_EXCEPTIONS = {
    header.SI_ERROR_INVALID: ValueError,
    header.SI_ERROR_TYPE: TypeError,
    header.SI_ERROR_MEMORY: MemoryError,
    header.SI_ERROR_FILE: ValueError,
}


def declare(library: ctypes.CDLL) -> None:
    """Give each function its signature, and turn its status code into an exception."""

    def check(status: int, _function: object, _arguments: object) -> None:
        if status:
            raise _EXCEPTIONS.get(status, RuntimeError)(os.fsdecode(library.si_last_error()))

    def check_path(status: int, function: object, arguments: tuple[object, ...]) -> None:
        if status == header.SI_ERROR_SYSTEM:
            path = next(argument for argument in arguments if isinstance(argument, bytes))
            cause = os.fsdecode(library.si_last_error()).rpartition(": ")[2]
            raise OSError(ctypes.get_errno(), cause, os.fsdecode(path))
        check(status, function, arguments)

    for name, (result, arguments) in header.FUNCTIONS.items():
        if name in _TAKE_A_PATH:
            setattr(library, name, ctypes.CFUNCTYPE(result, use_errno=True)((name, library)))
        function = getattr(library, name)
        function.argtypes, function.restype = arguments, result
        # si_free is unchecked: a forked child collects inherited models, which it cannot free.
        if result is ctypes.c_int32 and name != "si_free":
            function.errcheck = check_path if name in _TAKE_A_PATH else check
