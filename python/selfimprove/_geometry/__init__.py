"""Delaunay triangulations, Voronoi cells, and the queries on them.

`triangulator` and `gridding` have the public calls, and `calls` passes them to the library. The
results are in the subpackages, each of which builds on those before it: `mesh`, `interpolation`,
`delaunay`, `stacks`, and `voronoi`.
"""
