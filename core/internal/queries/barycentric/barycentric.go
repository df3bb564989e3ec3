// Package barycentric gives the weights of a point in a triangle, accurately for all finite doubles.
// Triangles must turn left.
package barycentric

import (
	"math"

	"selfimprove/core/internal/kernel"
)

// A Point is a place in the plane.
type Point = kernel.Point

// Quick returns the weights of q if plain doubles prove that it is strictly inside the triangle,
// and give them to within 2⁻⁴⁴. If they prove instead that q is beyond the edge opposite vertex k,
// the verdict is k.
func Quick(a, b, c, q Point) (wa, wb, wc float64, verdict int) {
	ax, ay, bx, by, cx, cy := a.X-q.X, a.Y-q.Y, b.X-q.X, b.Y-q.Y, c.X-q.X, c.Y-q.Y
	wa, doubtA := cross(bx, by, cx, cy)
	if wa < -doubtA {
		return 0, 0, 0, 0
	}
	wb, doubtB := cross(cx, cy, ax, ay)
	if wb < -doubtB {
		return 0, 0, 0, 1
	}
	wc, doubtC := cross(ax, ay, bx, by)
	if wc < -doubtC {
		return 0, 0, 0, 2
	}
	total := wa + wb + wc
	if wa > doubtA && wb > doubtB && wc > doubtC && doubtA+doubtB+doubtC < 0x1p-45*total && total < 0x1p1000 {
		inverse := 1 / total
		return wa * inverse, wb * inverse, wc * inverse, Inside
	}
	return 0, 0, 0, Unsure
}

// The verdicts of Quick that are not an edge.
const (
	Inside = 3
	Unsure = 4
)

// cross has the error bound of predicate.Area. Its conversions forbid fusing, so that weights are
// the same on every processor.
func cross(ux, uy, vx, vy float64) (area, doubt float64) {
	left, right := float64(ux*vy), float64(uy*vx)
	return left - right, float64(0x1p-51*math.Abs(left+right)) + 0x1p-1000
}

// Weights returns the weights of any finite q. They are those of Quick where it has some. Otherwise
// each has a relative error below 2⁻⁴⁴: so it is exactly 0 on an edge, and exactly 1 at a vertex.
func Weights(a, b, c, q Point) [3]float64 {
	switch q {
	case a:
		return [3]float64{1, 0, 0}
	case b:
		return [3]float64{0, 1, 0}
	case c:
		return [3]float64{0, 0, 1}
	}
	if wa, wb, wc, verdict := Quick(a, b, c, q); verdict == Inside {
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
