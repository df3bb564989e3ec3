// Package barycentric gives the weights of a point in a triangle, accurately for all finite doubles.
// Triangles must turn left.
package barycentric

import (
	"selfimprove/core/internal/kernel"
)

// A Point is a point of the plane.
type Point = kernel.Point

// Weights returns the weights of any finite q. They are those of kernel.Barycentric where it has some.
// Otherwise each has a relative error below 2⁻⁴⁴: so it is exactly 0 on an edge, and exactly 1 at a vertex.
func Weights(a, b, c, q Point) [3]float64 {
	switch q {
	case a:
		return [3]float64{1, 0, 0}
	case b:
		return [3]float64{0, 1, 0}
	case c:
		return [3]float64{0, 0, 1}
	}
	if wa, wb, wc, verdict := kernel.Barycentric(a, b, c, q, 0); verdict == kernel.Inside {
		return [3]float64{wa, wb, wc}
	}
	whole := area(a, b, c)
	return [3]float64{area(b, c, q).over(whole), area(c, a, q).over(whole), area(a, b, q).over(whole)}
}

// Transform returns the two rows of the matrix that takes q − c to the weights of a and b, then c.
func Transform(a, b, c Point) [3][2]float64 {
	whole := area(a, b, c)
	return [3][2]float64{
		{difference(b.Y, c.Y).over(whole), difference(c.X, b.X).over(whole)},
		{difference(c.Y, a.Y).over(whole), difference(a.X, c.X).over(whole)},
		{c.X, c.Y},
	}
}
