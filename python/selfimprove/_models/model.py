"""The life cycle that sorters and triangulators share."""

import ctypes
import dataclasses
import numbers
import os
from typing import BinaryIO, ClassVar, Literal, TypeAlias, TypeVar

from .._display.html import table
from .._input.arguments.options import integer
from .._native.declarations import METHODS, PHASES, STRATEGIES, TIES
from .._native.header import pack_si_options
from .._native.interrupt import call_stoppably, call_with_bar
from .._native.loader import library
from .owner import Owner, report_of
from .report import Report

Method: TypeAlias = Literal["auto", "general", "entropy"]
Path: TypeAlias = str | os.PathLike[str] | os.PathLike[bytes]

# How many times as long as the other methods "entropy" may take over a round of training.
_ENTROPY_COST = 64


class Model(Owner):
    """A model of either kind."""

    _constructor: ClassVar[str]
    # Input of this size takes a fraction of a second. Ctrl-C can stop a call on larger input.
    _MAX_UNINTERRUPTED_BYTES: ClassVar[int]

    def __init__(
        self,
        method: Method = "auto",
        *,
        threads: int | None = None,
        seed: int = 0,
        epsilon: float | None = None,
        memory_limit: int | None = None,
    ) -> None:
        options = _pack_options(method, threads, seed, epsilon, memory_limit)
        handle = ctypes.c_void_p()
        getattr(library(), self._constructor)(options, handle)
        self._adopt(handle, method)

    def _adopt(self, handle: ctypes.c_void_p, method: str) -> None:
        self._own(handle)
        # Released pickles hold these two attributes, so their names must stay. The second is the
        # most bytes of input on which a call runs without listening for Ctrl-C.
        self._method = method
        self._brief = self._MAX_UNINTERRUPTED_BYTES // (_ENTROPY_COST if method == "entropy" else 1)

    def __repr__(self) -> str:
        try:
            report = self.report()
        except RuntimeError:  # A traceback or a debugger may show one whose __init__ failed.
            return f"<{type(self).__name__}: no model>"
        return (
            f"<{type(self).__name__}: method {self._method}, {report.phase}, "
            f"strategy {report.strategy}, rounds {report.rounds:,}, sources {report.sources:,}>"
        )

    def _repr_html_(self) -> str:
        return table(type(self).__name__, [("method", self._method), *self.report()._rows()])

    def freeze(self) -> None:
        """Stop learning permanently, so that any number of threads can use the model at once.

        It is allowed after any number of rounds, and more than once.
        """
        self._library.si_freeze(self._handle)

    def report(self) -> Report:
        """Describe the model and its last call.

        Returns
        -------
        Report
        """
        raw = report_of(self._handle)
        report = Report(
            phase=PHASES[raw.phase],
            strategy=STRATEGIES[raw.strategy],
            rounds=raw.rounds,
            sources=raw.sources,
            model_bytes=raw.model_bytes,
        )
        if METHODS[raw.method] != "entropy":
            return report
        return dataclasses.replace(
            report,
            entropy_bits=raw.entropy_bits or None,
            comparisons=raw.comparisons,
            epsilon=raw.epsilon,
            memory_limited=bool(raw.memory_limited),
            over_budget=raw.over_budget,
        )

    def save(self, file: Path | BinaryIO) -> None:
        """Write the model for `load` to read, in any process and on any machine.

        Parameters
        ----------
        file : path-like or binary file
            A path is replaced atomically: after a kill or a full disk, the old file is intact.
            A file is written in place only if a new one could not get its owner and permissions.

        Raises
        ------
        OSError
            If it cannot be written.
        """
        if isinstance(file, str | os.PathLike):
            self._library.si_save(self._handle, encode_path(file))
            return
        if not hasattr(file, "write"):
            raise TypeError(f"file must be a path or a binary file, not {file!r:.80}")
        rest = memoryview(self.to_bytes())
        while rest:  # An unbuffered file may take only a part, and some objects return no count.
            rest = rest[file.write(rest) or len(rest) :]

    def _run(self, name: str, stack: bytes, *arguments: object, size: int, progress: bool) -> None:
        """Call a function of the library on a stack whose data has this many bytes."""
        function = getattr(self._library, name)
        if progress:
            call_with_bar(function, self._handle, stack, *arguments)
        elif size > self._brief:
            call_stoppably(function, self._handle, stack, *arguments)
        else:
            function(self._handle, stack, *arguments)


M = TypeVar("M", bound=Model)


def for_one_instance(kind: type[M], method: Method, threads: int | None) -> M:
    """Return a frozen model for calls on one instance to share, as those can learn nothing."""
    _method_code(method)
    model = kind("general", threads=threads)
    model.freeze()
    return model


def simd_level() -> str:
    """Tell which vector instructions are in use.

    Returns
    -------
    {"off", "avx2", "avx512"}
        The best that the processor has, capped by the environment variable ``SELFIMPROVE_SIMD``
        as it was when the library was first used.
    """
    level = ctypes.c_char_p()
    library().si_simd_level(level)
    return ctypes.string_at(level).decode()


def encode_path(path: Path) -> bytes:
    """Return a path as C takes it."""
    encoded = os.fsencode(path)
    if b"\0" in encoded:
        raise ValueError(f"the path {path!r} has a null byte in it")
    return encoded


def _pack_options(
    method: Method, threads: int | None, seed: int, epsilon: float | None, memory_limit: int | None
) -> bytes:
    return pack_si_options(
        threads=0 if threads is None else integer("threads", threads, 1, 2**31 - 1),
        seed=integer("seed", seed, 0, 2**64 - 1),
        memory_limit=(
            0 if memory_limit is None else integer("memory_limit", memory_limit, 1, 2**63 - 1)
        ),
        epsilon=0 if epsilon is None else _epsilon(epsilon),
        method=_method_code(method),
    )


def _epsilon(value: object) -> float:
    if not isinstance(value, numbers.Real):
        raise TypeError(f"epsilon must be a number, not {value!r}")
    if not 0 < float(value) <= 1:
        raise ValueError(f"epsilon must be above 0 and at most 1, not {value}")
    return float(value)


def _method_code(method: Method) -> int:
    choices = " or ".join(map(repr, METHODS))
    if not isinstance(method, str):  # SciPy's Delaunay takes the points here.
        raise TypeError(
            f"method must be {choices}, not {type(method).__name__}: a model is made without data"
        )
    if method not in METHODS:
        hint = ": rank takes that as ties=" if method in TIES else ""
        raise ValueError(f"method must be {choices}, not {method!r}{hint}")
    return METHODS.index(method)
