"""Interpolation on one mesh: query points, their weights, and the cubic method."""
