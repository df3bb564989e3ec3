package predicate

import "math"

// LiftedSign is the sign of the determinant behind InCircle, without its tie-break. It takes a, b
// and c in either order or on a line: it tells on which side of their plane d is, once all four
// are lifted to the paraboloid.
func LiftedSign(a, b, c, d Point) float64 {
	u, v, w := Lift(a, d), Lift(b, d), Lift(c, d)
	if depth := Depth(u, v, w); math.Abs(depth) > DepthError(u, v, w) {
		return depth
	}
	sign, ok := inCircleFixed(a, b, c, d)
	if !ok {
		sign = inCircleBig(a, b, c, d)
	}
	return float64(sign)
}
