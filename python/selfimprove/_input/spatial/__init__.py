"""Reads the input of geometry: points, regions, periodic boxes, and values at points."""
