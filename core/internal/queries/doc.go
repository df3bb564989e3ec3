// Package queries is the wing that answers questions about a finished mesh, and needs no model.
// It builds on geometry, and imports nothing of sorting or paper. In reading order:
//
//   - topology derives and checks the neighbours, hull and duplicates of given triangles
//   - barycentric gives the weights of a place in a triangle
//   - locator finds the triangle that holds a place
//   - region checks and indexes the box or the polygons that cells are clipped to
//   - voronoi measures cells
package queries
