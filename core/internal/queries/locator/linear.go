package locator

import (
	"math"

	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/queries/sliver"
)

// A Linear gives the weights of linear interpolation to one thread. They are never negative, and they
// follow from the coordinates and the caller's indices of the points, whatever the order of the triangles.
type Linear struct {
	*Cursor
	gauge sliver.Gauge
	// The longest edge allowed is limit/unit, where unit is a power of two. The limit is 0 if there is none.
	limit, unit float64
	hubs        map[int32]int32 // the answers of bestAtVertex for vertices that have many triangles
	// reduced marks the queries of the last batch that are at a vertex, or were moved onto the boundary.
	reduced [Batch]bool
}

// Linear takes the longest edge allowed, or 0, and the error of the points beyond their last bits.
func (c *Cursor) Linear(maxEdge float64, pointError Point) *Linear {
	l := &Linear{Cursor: c, gauge: sliver.NewGauge(c.low, c.high, pointError), hubs: map[int32]int32{}}
	c.least = 2 * l.gauge.SolidArea()
	if maxEdge > 0 && maxEdge <= math.MaxFloat64 {
		_, exponent := math.Frexp(maxEdge)
		l.unit = math.Ldexp(1, -max(exponent, -1000))
		l.limit = maxEdge * l.unit
	}
	return l
}

// Weigh writes a triangle and the weights of its corners for each query of a batch. The triangle is
// None for a query that is outside the mesh, or in a gap.
func (l *Linear) Weigh(queries []Point, found []int32, weights [][3]float64) {
	l.FindAll(queries, found, weights)
	clear(l.reduced[:])
	for i, t := range found[:len(queries)] {
		if !l.proved[i] && t != None {
			found[i], l.reduced[i] = l.weigh(t, queries[i], &weights[i])
		}
	}
	if l.limit == 0 {
		return
	}
	for i, t := range found[:len(queries)] {
		if t != None && l.inGap(t, queries[i], &weights[i]) {
			found[i] = None
		}
	}
}

// weigh takes the triangle that Find gave for q. It returns the one that the weights belong to, and
// reports whether q is at a vertex or was moved onto the boundary.
func (l *Linear) weigh(t int32, q Point, weights *[3]float64) (_ int32, reduced bool) {
	a, b, c := l.corners(t)
	if wa, wb, wc, verdict := kernel.Barycentric(a, b, c, q, l.least); verdict == kernel.Inside {
		*weights = [3]float64{wa, wb, wc}
		return t, false
	}
	t, position, k := l.breakTie(t, q)
	switch position {
	case atVertex:
		*weights = [3]float64{}
		weights[k] = 1
		return t, true
	case onEdge:
		*weights = l.edgeWeights(sliver.Through(l.ends(3*t+k)), 3*t+k, q)
	case inTriangle:
		*weights = l.weights(t, q)
	case outside:
		*weights = clamp(l.weights(t, q))
	}
	if edge, axis, skips := l.behindSlivers(t, q); skips {
		*weights = l.edgeWeights(axis, edge, q)
		return edge / 3, true
	}
	return t, position == outside
}

// A position is where a query is, exactly, in relation to a triangle.
type position int

const (
	inTriangle position = iota
	onEdge
	atVertex
	outside // of the hull, but within the tolerance
)

// position also returns the corner that q is at, or that is opposite the edge that q is on.
func (x *Index) position(t int32, q Point) (_ position, corner int32) {
	for k, v := range &x.triangles[t] {
		if x.points[v] == q {
			return atVertex, int32(k)
		}
	}
	found := inTriangle
	for k := range int32(3) {
		from, to := x.ends(3*t + k)
		if turn := predicate.Orient(from, to, q); turn < 0 {
			return outside, 0
		} else if turn == 0 {
			found, corner = onEdge, k
		}
	}
	return found, corner
}

// edgeWeights gives all the weight to the ends of an edge, by the coordinate of q along an axis.
func (x *Index) edgeWeights(axis sliver.Axis, edge int32, q Point) (weights [3]float64) {
	from, to := x.ends(edge)
	weights[(edge+1)%3], weights[(edge+2)%3] = axis.Share(to, from, q), axis.Share(from, to, q)
	return weights
}

// clamp drops the negative weights of a query outside its triangle, and scales the rest to a sum of 1.
func clamp(w [3]float64) [3]float64 {
	const most = math.MaxFloat64 / 4 // only a vast tolerance admits such a weight
	a, b, c := min(max(w[0], 0), most), min(max(w[1], 0), most), min(max(w[2], 0), most)
	return [3]float64{a / (a + b + c), b / (a + b + c), c / (a + b + c)}
}
