package locator

import (
	"selfimprove/core/internal/queries/sliver"
	"selfimprove/core/internal/queries/topology"
)

// layers is how many slivers a query passes through before it jumps over the rest. Most sides of a
// hull have a few, but a fan can have as many as the side has points.
const layers = 32

// behindSlivers follows a ray from q in a flat triangle, across its long edge and inwards, for as long
// as the triangles are flat. It returns the last edge that the ray crosses, and the axis along which
// the ends of that edge differ and have q between them. It reports whether any of the triangles
// skips a point. If none does, the first is as good to interpolate in as any other.
func (l *Linear) behindSlivers(t int32, q Point) (edge int32, axis sliver.Axis, skips bool) {
	first, isFlat := l.flat(t)
	if !isFlat {
		return None, axis, false
	}
	edge, axis = 3*t+int32(first.Apex), first.Axis
	for layer := range len(l.triangles) {
		l.Work++
		if layer == layers {
			edge = l.jump(edge, axis, q)
		}
		t, k := edge/3, edge%3
		from, to := l.ends(edge)
		apex := l.points[l.triangles[t][k]]
		flat, isFlat := l.flat(t)
		if !isFlat || int32(flat.Apex) != k || !axis.Separates(from, apex, to) {
			break
		}
		skips = skips || flat.Skips
		edge = l.exit(edge, axis, q)
		next := l.neighbors[t][edge%3]
		if next == None {
			break
		}
		edge = 3*next + topology.Corner(&l.neighbors[next], t)
	}
	return edge, axis, skips
}

// exit takes the edge by which a ray through q, across an axis, enters a triangle. It returns the edge
// by which the ray leaves.
func (x *Index) exit(entry int32, axis sliver.Axis, q Point) int32 {
	t, k := entry/3, entry%3
	from, to := x.ends(entry)
	apex := x.points[x.triangles[t][k]]
	if axis.SameWay(from, to, apex, q) {
		return 3*t + (k+1)%3 // between the apex and to
	}
	return 3*t + (k+2)%3
}

func (l *Linear) flat(t int32) (_ sliver.Flat, isFlat bool) {
	a, b, c := l.corners(t)
	if l.gauge.Solid(&a, &b, &c) {
		return sliver.Flat{}, false
	}
	return l.gauge.Flat(a, b, c)
}

// jump finds the triangle that the ray is in once it has passed all that rounding can explain. It
// returns the edge by which the ray enters that triangle, or the given edge if there is none.
func (l *Linear) jump(given int32, axis sliver.Axis, q Point) int32 {
	from, to := l.ends(given)
	beyond := l.gauge.Beside(axis, from, to, q)
	t, _ := l.walk(beyond)
	if t == None {
		return given
	}
	t, _, _ = l.breakTie(t, beyond)
	for edge := 3 * t; edge < 3*t+3; edge++ {
		if a, b := l.ends(edge); axis.SameWay(from, to, a, b) && axis.Between(a, q, b) {
			return edge
		}
	}
	return given
}

// OnBoundary reports whether query i of the last batch is at a vertex, or on the hull but for rounding.
// It takes what Weigh wrote for it. Any other query is in its triangle and strictly inside the hull.
func (l *Linear) OnBoundary(i int, q Point, t int32, weights *[3]float64) bool {
	const slight = 0x1p-6 // the most weight that rounding gives, if points are clear of each other
	if l.reduced[i] {
		return true
	}
	_, inFlat := l.flat(t)
	for k, other := range &l.neighbors[t] {
		if weights[k] > slight && !inFlat {
			continue
		}
		if other == None && weights[k] == 0 || l.alongHull(3*t+int32(k), q) {
			return true
		}
	}
	return false
}

// alongHull reports whether q is on an edge but for rounding, and clear of its ends, and whether the
// hull or a sliver is on the other side. Flat triangles between near-duplicates may come before the sliver.
func (l *Linear) alongHull(edge int32, q Point) bool {
	for layer := range layers {
		t := edge / 3
		next := l.neighbors[t][edge%3]
		beyond := sliver.Flat{Skips: layer == 0}
		if next != None {
			var isFlat bool
			beyond, isFlat = l.flat(next)
			if !isFlat {
				return false
			}
		}
		from, to := l.ends(edge)
		line, isFlat := l.gauge.Flat(q, from, to)
		if !isFlat || line.Apex != 0 || !line.Skips {
			return false
		}
		if beyond.Skips || next == None {
			return beyond.Skips
		}
		edge = l.exit(3*next+topology.Corner(&l.neighbors[next], t), line.Axis, q)
	}
	return false
}
