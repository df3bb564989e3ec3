// Package geometry is the group of packages that make exact Delaunay meshes, for every method.
// It imports nothing of sorting, paper or queries. In reading order:
//
//   - predicate answers geometric questions exactly
//   - mesh is the triangulation in flat arrays, and the operations on it
//   - hilbert orders points along a curve
//   - construct builds a mesh from nothing: the strategy general
//   - repair turns the mesh of one instance into that of the next: the strategy repair
//   - torus lays a periodic box out in the plane, and closes the seam of its mesh
//   - solve takes each instance of a call through a workspace, in the plane or in a periodic box
//   - learn is the method auto: it keeps a mesh from round to round, and decides when to repair it
//   - geotest has the validator and the inputs that tests share
package geometry
