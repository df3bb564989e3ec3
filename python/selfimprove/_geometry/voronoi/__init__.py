"""Voronoi cells, with their ridges and polygons."""
