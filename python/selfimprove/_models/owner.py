"""Owns a model in the library, and keeps it usable through copies, pickles and forks.

A forked child cannot call the library that it inherited. So before a fork the parent saves each
model that has changed since the last one, and the child loads a model when it first uses it.
"""

import ctypes
import weakref
from typing import Any

from .._native.buffers import sized
from .._native.header import pack_si_load_options, si_model_report
from .._native.loader import abandon_library, library, lock
from .._native.system import at_fork
from .._support.lazy import lazy

_owners: "weakref.WeakValueDictionary[int, Owner]" = weakref.WeakValueDictionary()

_NO_SIZE_LIMIT = pack_si_load_options(max_bytes=2**64 - 1)


class Owner:
    """Owns a model in the library, and frees it when collected."""

    # The model as it was at the last fork, and the phase and rounds that it had then.
    _snapshot: bytes | None = None
    _snapshot_state: tuple[int, int] | None = None

    def _own(self, handle: ctypes.c_void_p) -> None:
        with lock:
            vars(self).update(_library=library(), _handle=handle)
            _owners[id(self)] = self
        # Not at exit, when other exit handlers and daemon threads may still use the model.
        weakref.finalize(self, self._library.si_free, handle).atexit = False

    # These two are computed only in a forked child. Otherwise they are plain attributes.

    @lazy
    def _library(self) -> ctypes.CDLL:
        return library()

    @lazy
    def _handle(self) -> ctypes.c_void_p:
        with lock:
            if "_handle" not in vars(self):
                if self._snapshot is None:
                    raise RuntimeError("the model was lost in a fork, as it could not be saved")
                self._own(_restore(self._snapshot))
            return self._handle

    def to_bytes(self) -> bytes:
        """Return what `save` would write to a file. `load` takes it back."""
        data, size = ctypes.c_void_p(), ctypes.c_size_t()
        try:
            self._library.si_save_bytes(self._handle, data, size)
            return bytes((ctypes.c_char * size.value).from_address(data.value or 0))
        finally:
            self._library.si_free_bytes(data)

    def __getstate__(self) -> tuple[bytes, dict[str, Any]]:
        ours = ("_library", "_handle", "_snapshot", "_snapshot_state")
        return self.to_bytes(), {k: v for k, v in vars(self).items() if k not in ours}

    def __setstate__(self, state: tuple[bytes, dict[str, Any]]) -> None:
        saved, attributes = state
        vars(self).update(attributes)
        self._own(_restore(saved))

    def _take_snapshot(self) -> None:
        report = report_of(self._handle)  # waits for a call that is changing the model
        state = report.phase, report.rounds
        if state != self._snapshot_state:
            self._snapshot, self._snapshot_state = self.to_bytes(), state


def report_of(handle: ctypes.c_void_p) -> si_model_report:
    """Return the library's report on a model."""
    report = sized(si_model_report)
    library().si_report(handle, report)
    return report


def _restore(saved: bytes) -> ctypes.c_void_p:
    handle = ctypes.c_void_p()
    library().si_load_bytes(saved, len(saved), _NO_SIZE_LIMIT, handle)
    return handle


def _before_fork() -> None:
    lock.acquire()
    for owner in list(_owners.values()):
        try:
            owner._take_snapshot()
        except Exception:  # The child gets an error only if it uses this model.
            owner._snapshot = owner._snapshot_state = None


def _in_child() -> None:
    abandon_library()
    for owner in list(_owners.values()):
        del vars(owner)["_library"], vars(owner)["_handle"]
    _owners.clear()
    lock.release()


at_fork(before=_before_fork, after_in_parent=lock.release, after_in_child=_in_child)
