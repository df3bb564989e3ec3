// Package queries is the wing that answers questions about a finished mesh, and needs no model.
// It builds on geometry, and imports nothing of sorting or paper. In reading order:
//
//   - topology derives and checks the neighbours, hull and duplicates of given triangles
//   - barycentric gives the weights of a place in a triangle
//   - sliver tells which triangles are flat but for rounding
//   - locator finds the triangle that holds a place, and the one to interpolate in
//   - nearest finds the point that is nearest to a place
//   - sibson gives the weights of a place's natural neighbours
//   - region checks and indexes the box or the polygons that cells are clipped to
//   - voronoi measures cells
package queries
