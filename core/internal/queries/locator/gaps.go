package locator

import "math"

// inGap reports whether q, whose weights are those of triangle t, is in a gap between the points.
// It is unless t is short enough, or q is within the tolerance of an edge or a vertex that t shares
// with a short triangle. The tolerance counts in units of the longest edge allowed.
func (l *Linear) inGap(t int32, q Point, weights *[3]float64) bool {
	if !l.isLong(t) {
		return false
	}
	reach := l.tolerance * l.limit
	for k, other := range &l.neighbors[t] {
		v := l.triangles[t][k]
		if length(l.offset(l.points[v], q)) < reach && l.isShortAndWhole(l.bestAtVertex(t, v)) {
			return false
		}
		if other != None && (weights[k] == 0 || l.distance(3*t+int32(k), q) < reach) && l.isShortAndWhole(other) {
			return false
		}
	}
	return true
}

func (l *Linear) isLong(t int32) bool {
	a, b, c := l.corners(t)
	ab, bc, ca := l.offset(a, b), l.offset(b, c), l.offset(c, a)
	return math.Sqrt(max(dot(ab, ab), dot(bc, bc), dot(ca, ca))) > l.limit
}

// isShortAndWhole reports whether a triangle is neither too long nor a sliver.
func (l *Linear) isShortAndWhole(t int32) bool { return !l.isLong(t) && !l.gauge.Skips(l.corners(t)) }

// distance returns how far q is from an edge, in the units of the limit. It is infinite beyond the ends.
func (l *Linear) distance(edge int32, q Point) float64 {
	from, to := l.ends(edge)
	way, p := l.offset(from, to), l.offset(from, q)
	if along := dot(way, p); along < 0 || along > dot(way, way) {
		return math.Inf(1)
	}
	return math.Abs(dot(Point{X: -way.Y, Y: way.X}, p)) / length(way)
}

// offset returns the vector from p to q in the units of the limit, in which a length near it can be squared.
func (l *Linear) offset(p, q Point) Point {
	return Point{X: (q.X - p.X) * l.unit, Y: (q.Y - p.Y) * l.unit}
}

// dot rounds each product, so that all processors agree.
func dot(u, v Point) float64 { return float64(u.X*v.X) + float64(u.Y*v.Y) }

func length(u Point) float64 { return math.Sqrt(dot(u, u)) }
