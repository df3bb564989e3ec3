package predicate

import "math"

// The floating-point tier is in pieces small enough to inline. An inner loop may use them, and
// call the whole predicate only when they are not sure. They are never sure if a point is absent.

// A Vector is a point as seen from another.
type Vector struct{ x, y float64 }

// Offset returns p as seen from the origin.
func Offset(p, origin Point) Vector { return Vector{p.X - origin.X, p.Y - origin.Y} }

// With u = 2⁻⁵³, each of the two products of an area has passed through 3 roundings, and the
// rounding of their difference keeps its sign. So 4u of their magnitudes bounds the error.
// An underflow adds less than 2⁻¹⁰⁷⁴ to each. An overflow makes the bound infinite.
const (
	areaRelative = 0x1p-51
	areaAbsolute = 0x1p-1000
)

// Area estimates Orient of two points and their origin, and tells whether its sign is sure.
func Area(a, b Vector) (area float64, sure bool) {
	left, right := a.x*b.y, a.y*b.x
	area = left - right
	// Products of opposite signs do not cancel, so one magnitude, of their sum, serves for both.
	return area, math.Abs(area) > areaRelative*math.Abs(left+right)+areaAbsolute
}

// A Lifted is a vector on the paraboloid.
type Lifted struct{ x, y, lift float64 }

// Lift returns p as seen from the origin.
func Lift(p, origin Point) Lifted {
	x, y := p.X-origin.X, p.Y-origin.Y
	return Lifted{x, y, x*x + y*y}
}

// Depth estimates a determinant that is positive if three points turn left on a circle that
// holds their origin.
func Depth(a, b, c Lifted) float64 {
	return a.lift*(b.x*c.y-b.y*c.x) + b.lift*(c.x*a.y-c.y*a.x) + c.lift*(a.x*b.y-a.y*b.x)
}

// With lifts la, lb and lc, the depth is la·(b×c) + lb·(c×a) + lc·(a×b). Each monomial passes
// through at most 11 roundings, so the error is below 12u times the sum of their magnitudes. Those
// of b×c add up to at most (lb + lc)/2, so that sum is at most la·(lb + lc) + lb·lc.
//
// An underflow adds less than 2⁻¹⁰⁷⁴ to a product, which a later factor scales by at most a lift.
// The absolute term adds far more to each factor of the bound. An overflow makes the bound
// infinite or the value NaN.
const (
	depthRelative = 0x1p-49
	depthAbsolute = 0x1p-400
)

// DepthError is a bound on the error of Depth.
func DepthError(a, b, c Lifted) float64 {
	return depthRelative * ((a.lift+depthAbsolute)*(b.lift+c.lift+depthAbsolute) + b.lift*c.lift)
}
