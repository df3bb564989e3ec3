// Package queries is the group of packages that answer questions about a finished mesh, and need no model.
// It builds on geometry, and imports nothing of sorting or paper. In reading order:
//
//   - topology derives and checks the neighbours, hull, edges and duplicates of given triangles
//   - barycentric gives the weights of a query point in a triangle
//   - sliver tells which triangles are flat but for rounding
//   - locator finds the triangle that holds a query point, and its linear weights
//   - nearest finds the point that is nearest to a query point
//   - sibson gives the weights of the natural neighbours of a query point
//   - interpolate shares the queries between threads, applies one of those three methods, and blends values
//   - periodic derives the arrays of a periodic mesh, and answers its queries in a periodic padding
//   - region checks and indexes the box or the polygons that cells are clipped to
//   - voronoi measures cells
//   - tessellate checks a call of the triangulator, and writes the triangles or the cells of each instance
//   - querytest gives the tests of these packages a mesh
package queries
