"""Reads input lazily, for Dask."""
