// Package geometry is the wing that makes exact Delaunay meshes, for every method.
// It imports nothing of sorting, paper or queries. In reading order:
//
//   - predicate answers geometric questions exactly
//   - mesh is the table of corners, and the operations on it
//   - hilbert orders points along a curve
//   - construct builds a mesh from nothing: the strategy general
//   - repair turns the mesh of one instance into that of the next: the strategy repair
//   - torus lays a periodic box out in the plane, and closes the seam of its mesh
//   - solve takes each instance of a call through a workspace, in the plane or in a periodic box
//   - geotest has the validator and the inputs that tests share
package geometry
