"""Lets Ctrl-C stop a long call, and a progress bar follow it.

Python handles signals on its main thread, between bytecodes. So a long call runs on a thread of
its own, while the main thread waits in Python and asks it to stop if a handler raises.
"""

import ctypes
import threading
from collections.abc import Callable
from functools import partial

from .._support.extras import optional
from .buffers import sized
from .header import si_groups, si_progress, si_stack
from .system import block_host_signals

# In seconds. The main thread polls, as a signal delivered to another thread does not end a wait.
_POLL_INTERVAL = 0.05


def call_with_bar(
    function: Callable[..., None], handle: object, stack: bytes, *arguments: object
) -> None:
    """Call a function as call_stoppably does, under a bar that counts its rounds."""
    name = function.__name__.removeprefix("si_").replace("triangulate", "delaunay")
    with optional("tqdm.auto").tqdm(desc=name, total=_rounds(stack), unit="round") as bar:
        call_stoppably(function, handle, stack, *arguments, show=lambda n: bar.update(n - bar.n))


def call_stoppably(
    function: Callable[..., None],
    handle: object,
    stack: bytes,
    *arguments: object,
    show: Callable[[int], object] | None = None,
) -> None:
    """Call a function that takes a stack. It has finished when this returns or raises.

    During the call and at its end, show is called on this thread with the number of rounds done.
    """
    followed, progress = si_stack.from_buffer_copy(stack), sized(si_progress)
    followed.progress = ctypes.addressof(progress)
    call = partial(function, handle, bytes(followed), *arguments)
    stoppable = _rounds(stack) > 1 and threading.current_thread() is threading.main_thread()
    if not (stoppable or show):
        return call()

    background = _BackgroundCall(call)
    try:
        background.start()
        finished = False
        while not finished:
            finished = background.wait_briefly()
            if show:
                show(progress.rounds)
    except BaseException:
        progress.stop = 1
        # The call uses the caller's arrays, so not even a second Ctrl-C may leave it running.
        while not background.finished:
            try:
                background.cancel_or_wait()
            except BaseException:
                continue
        raise
    if background.errors:
        raise background.errors.pop()


def _rounds(stack: bytes) -> int:
    fields = si_stack.from_buffer_copy(stack)
    return int(si_groups.from_address(fields.groups).count if fields.groups else fields.rounds)


class _BackgroundCall:
    """A call on another thread. It uses bare locks, as Ctrl-C can corrupt an Event or a Future."""

    def __init__(self, call: Callable[[], None]) -> None:
        self.finished = False
        self.errors: list[Exception] = []
        self._call = call
        self._claims: dict[str, str] = {}
        self._running = threading.Lock()
        self._running.acquire()

    def start(self) -> None:
        try:
            threading.Thread(target=self._run_in_thread, name="selfimprove").start()
        except RuntimeError:  # No thread can be started, as when the interpreter exits.
            self._run()

    def wait_briefly(self) -> bool:
        """Wait a little for the call, and tell whether it has finished."""
        if not self.finished:
            self._running.acquire(timeout=_POLL_INTERVAL)
        return self.finished

    def cancel_or_wait(self) -> None:
        """Keep the call from starting, or else wait for it."""
        if self._claims.setdefault("first", "caller") == "caller":
            self.finished = True
        while not self.wait_briefly():
            pass

    def _run_in_thread(self) -> None:
        # The thread outlives the call a little, and the host may by then have blocked a signal.
        block_host_signals()
        self._run()

    def _run(self) -> None:
        try:
            if self._claims.setdefault("first", "worker") == "worker":
                self._call()
        except Exception as error:
            self.errors.append(error)
        finally:
            self.finished = True
            self._running.release()
