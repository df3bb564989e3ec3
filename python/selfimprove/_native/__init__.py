"""The shared library: how it is loaded, declared, handed buffers and stopped."""
