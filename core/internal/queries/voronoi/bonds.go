package voronoi

import (
	"math"

	"selfimprove/core/internal/geometry/torus"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/queries/topology"
)

// BondOrder writes ψₖ of each point, as x + iy: the mean of exp(ikθ) over its ridges, where θ is the
// angle of the bond from the point to its neighbour. With lengths, they weight the mean. It is NaN
// for a point without ridges, unless that is a duplicate of one with some. The pairs must be in range.
// The period is used only with images.
func BondOrder(points []Point, period torus.Period, ridges Ridges, k int, order []Point) {
	clear(order)
	weights := mem.Make[float64](len(points))
	mirror := float64(1 - 2*(k&1)) // the bond the other way is turned by π
	for i, pair := range ridges.Pairs {
		to := points[pair[1]]
		if ridges.Images != nil {
			shift := period.Shift(ridges.Images[i])
			to.X, to.Y = to.X+shift.X, to.Y+shift.Y
		}
		term, weight := power(direction(points[pair[0]], to), k), 1.0
		if ridges.Lengths != nil {
			weight = ridges.Lengths[i]
		}
		x, y := float64(weight*term.X), float64(weight*term.Y)
		a, b := &order[pair[0]], &order[pair[1]]
		a.X, a.Y = a.X+x, a.Y+y
		b.X, b.Y = b.X+mirror*x, b.Y+mirror*y
		weights[pair[0]] += weight
		weights[pair[1]] += weight
	}
	alone := false
	for i, weight := range weights {
		order[i] = Point{X: order[i].X / weight, Y: order[i].Y / weight}
		alone = alone || weight == 0 && points[i] == points[i]
	}
	if alone {
		repeat(order, topology.AllDuplicates(nil, points))
	}
}

func direction(from, to Point) Point {
	x, y := to.X-from.X, to.Y-from.Y
	if norm(x, y) > math.MaxFloat64 {
		x, y = to.X/4-from.X/4, to.Y/4-from.Y/4
	}
	scale := norm(x, y)
	x, y = x/scale, y/scale
	length := math.Sqrt(kernel.Dot(x, x, y, y))
	return Point{X: x / length, Y: y / length}
}

// power raises a complex number by squaring.
func power(z Point, k int) Point {
	times := func(a, b Point) Point {
		return Point{X: kernel.Det(a.X, b.X, a.Y, b.Y), Y: kernel.Dot(a.X, b.Y, a.Y, b.X)}
	}
	result := Point{X: 1}
	for ; k > 0; k, z = k/2, times(z, z) {
		if k&1 != 0 {
			result = times(result, z)
		}
	}
	return result
}
