"""Reads input whose order matters: values to sort, and keys to group by."""
