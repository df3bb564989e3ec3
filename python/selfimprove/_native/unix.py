"""What Linux and macOS share: forks and signal masks."""

import os
import signal
from collections.abc import Callable

_ALL = signal.valid_signals()


def at_fork(**hooks: Callable[[], object]) -> None:
    """Register hooks, as os.register_at_fork does."""
    os.register_at_fork(**hooks)


def block_host_signals() -> None:
    """Block every signal on this thread, except those that a fault raises."""
    faults = {signal.SIGSEGV, signal.SIGBUS, signal.SIGFPE, signal.SIGILL, signal.SIGTRAP}
    signal.pthread_sigmask(signal.SIG_BLOCK, _ALL - faults)
