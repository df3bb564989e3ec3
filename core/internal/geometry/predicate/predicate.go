// Package predicate answers geometric questions exactly, for all finite doubles.
//
// A predicate is a chain of tiers, and stops at the first that is sure: a floating-point filter,
// integers of fixed width, integers of any width, and for InCircle a symbolic tie-break.
// The filters hold whether or not the compiler fuses a multiplication with an addition.
package predicate

import (
	"cmp"
	"math"

	"selfimprove/core/internal/kernel"
)

// A Point is a position in the plane.
type Point = kernel.Point

// Absent tells whether p stands for no point at all. No predicate takes such a point.
func Absent(p Point) bool { return p.X != p.X || p.Y != p.Y }

// Presence is 0 for an absent point and 1 for a finite one, without a branch to mispredict.
func Presence(p Point) (one int) {
	if sum := p.X + p.Y; sum == sum {
		one = 1
	}
	return one
}

// Before is the lexicographic order. Along a line it is one of the line's two directions.
func Before(p, q Point) bool { return p.X < q.X || p.X == q.X && p.Y < q.Y }

// Compare is Before for a sort.
func Compare(p, q Point) int { return cmp.Or(cmp.Compare(p.X, q.X), cmp.Compare(p.Y, q.Y)) }

// Orient is positive if a, b, c turn left, negative if they turn right, and zero on a line.
func Orient(a, b, c Point) float64 {
	if area, sure := Area(Offset(a, c), Offset(b, c)); sure {
		return area
	}
	return float64(orientExact(a, b, c))
}

func orientExact(a, b, c Point) int {
	if a.X == b.X && b.X == c.X || a.Y == b.Y && b.Y == c.Y { // a line of a grid
		return 0
	}
	if sign, ok := orientFixed(a, b, c); ok {
		return sign
	}
	return orientBig(a, b, c)
}

// InCircle tells whether d is inside the circle through a, b and c, which must turn left.
// If d is on the circle and is none of the three, the answer depends on the coordinates alone,
// and all such answers agree with one triangulation.
func InCircle(a, b, c, d Point) bool {
	u, v, w := Lift(a, d), Lift(b, d), Lift(c, d)
	if depth := Depth(u, v, w); math.Abs(depth) > DepthError(u, v, w) {
		return depth > 0
	}
	return inCircleExact(a, b, c, d)
}

func inCircleExact(a, b, c, d Point) bool {
	if sign := circleSign(a, b, c, d); sign != 0 {
		return sign > 0
	}
	return breakTie(a, b, c, d)
}

// Cocircular tells whether four distinct points are on one circle. It has no floating-point tier.
func Cocircular(a, b, c, d Point) bool { return circleSign(a, b, c, d) == 0 }

func circleSign(a, b, c, d Point) int {
	if twoValued(a.X, b.X, c.X, d.X) && twoValued(a.Y, b.Y, c.Y, d.Y) { // a rectangle, as most ties of a grid are
		return 0
	}
	if sign, ok := inCircleFixed(a, b, c, d); ok {
		return sign
	}
	return inCircleBig(a, b, c, d)
}

func twoValued(a, b, c, d float64) bool {
	return a == b && c == d || a == c && b == d || a == d && b == c
}

// breakTie lifts the last of four cocircular points infinitesimally off the paraboloid, which
// puts it outside the circle of the other three. No three points of a circle are on a line, so
// that always decides. Only the lifts are perturbed, so this makes no triangle of zero area.
func breakTie(a, b, c, d Point) bool {
	if Before(a, b) && Before(c, b) {
		a, b, c = b, c, a
	} else if Before(a, c) {
		a, b, c = c, a, b
	}
	// Raising a raises the plane of the triangle on a's side of bc.
	return Before(d, a) && Orient(d, b, c) > 0
}

// A distance has one rounding from its differences, and at most 4 from Hypot.
const (
	distanceRelative = 0x1p-49
	distanceAbsolute = 0x1p-1000
)

// Closer tells whether p is strictly closer to a than to b.
func Closer(p, a, b Point) bool {
	// The difference of the squares is factored, so that its error shrinks with the distance from a to b.
	// Each of its terms has passed through 5 roundings.
	u, v, way := Offset(a, p), Offset(b, p), Offset(a, b)
	difference := way.x*(u.x+v.x) + way.y*(u.y+v.y)
	terms := math.Abs(way.x)*(math.Abs(u.x)+math.Abs(v.x)) + math.Abs(way.y)*(math.Abs(u.y)+math.Abs(v.y))
	if math.Abs(difference) > 0x1p-50*terms+0x1p-1000 {
		return difference < 0
	}
	// This test also serves where squares overflow or underflow.
	toA, toB := math.Hypot(a.X-p.X, a.Y-p.Y), math.Hypot(b.X-p.X, b.Y-p.Y)
	if math.Abs(toA-toB) > distanceRelative*(toA+toB)+distanceAbsolute {
		return toA < toB
	}
	if closer, ok := closerFixed(p, a, b); ok {
		return closer
	}
	return closerBig(p, a, b)
}
