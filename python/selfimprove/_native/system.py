"""Imports the functions that differ between operating systems."""

import sys

if sys.platform == "win32":
    from .windows import at_fork, block_host_signals, load
elif sys.platform == "darwin":
    from .darwin import load
    from .unix import at_fork, block_host_signals
else:
    from .linux import load
    from .unix import at_fork, block_host_signals

__all__ = ["at_fork", "block_host_signals", "load"]
