package sliver

import "math"

// An Axis is the coordinate that tells points along a line apart.
type Axis int

const (
	xAxis Axis = iota
	yAxis
)

// Through returns the axis along which two points differ most.
func Through(a, b Point) Axis {
	if math.Abs(b.Y-a.Y) > math.Abs(b.X-a.X) {
		return yAxis
	}
	return xAxis
}

func (axis Axis) of(p Point) float64 {
	if axis == yAxis {
		return p.Y
	}
	return p.X
}

// Between reports whether q is between a and b, or level with one of them.
func (axis Axis) Between(a, q, b Point) bool {
	return min(axis.of(a), axis.of(b)) <= axis.of(q) && axis.of(q) <= max(axis.of(a), axis.of(b))
}

// Separates reports whether q is strictly between a and b.
func (axis Axis) Separates(a, q, b Point) bool { return axis.SameWay(a, q, q, b) }

// SameWay reports whether the coordinate rises both from a to b and from c to d, or falls on both ways.
func (axis Axis) SameWay(a, b, c, d Point) bool {
	return axis.of(a) < axis.of(b) && axis.of(c) < axis.of(d) || axis.of(a) > axis.of(b) && axis.of(c) > axis.of(d)
}

// Share returns how far q is on the way from a to b, from 0 to 1. The two must differ along the axis.
func (axis Axis) Share(a, b, q Point) float64 {
	from, to, at := axis.of(a), axis.of(b), axis.of(q)
	if math.IsInf(to-from, 0) {
		from, to, at = float64(from/2), float64(to/2), float64(at/2)
	}
	return max(0, min((at-from)/(to-from), 1))
}
