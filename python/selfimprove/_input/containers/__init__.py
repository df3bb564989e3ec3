"""Reads lists, arrays and data frames of any library into `Data`. Start at `reader.read`."""
