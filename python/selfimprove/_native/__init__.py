"""Loads the shared library, declares its functions, passes it arrays, and interrupts its calls."""
