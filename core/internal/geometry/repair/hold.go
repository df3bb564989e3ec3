package repair

import (
	"math"

	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/mem"
)

// A hold keeps a vertex at its anchor, or where the flow takes its anchor, until it can be removed.
type hold struct {
	vertex int32
	target mesh.Point
}

func (r *Repairer) hold(v int32, by *motion) {
	if !r.isHeld[v] {
		r.held, r.isHeld[v] = mem.Append(r.held, hold{v, r.mesh.Points[v]}), true
	}
	r.mesh.Points[v] = by.apply(r.anchors[v])
}

// release gives the held vertices their new points back. Those that are present will be inserted again.
func (r *Repairer) release() {
	for _, h := range r.held {
		r.mesh.Points[h.vertex], r.isHeld[h.vertex] = h.target, false
		if !predicate.Absent(h.target) {
			r.arrivals = mem.Append(r.arrivals, h.vertex)
		}
	}
	r.held = r.held[:0]
}

// untangle holds vertices back until no triangles overlap. This ends, because the mesh is valid once
// all are held. That in turn needs all the holds that follow from one triangle to use the same motion.
//
// Triangles that all turn left cover each position as often as their boundary winds around it. So
// it is enough that the hull is a simple polygon too, and it is if each of its edges turns left
// about one centre, and they go round once.
func (r *Repairer) untangle() bool {
	m := r.mesh
	r.placeCentre()
	for c := range m.Star(mesh.Ghost) {
		r.unchecked = mem.Append(r.unchecked, c)
	}
	var by *motion
	for followers := len(r.unchecked); len(r.unchecked) > 0; {
		last := len(r.unchecked) - 1
		suspect := r.unchecked[last]
		r.unchecked = r.unchecked[:last]
		a, b, c := m.Triangle(suspect)
		if r.upright(a, b, c) || min(a, b, c) != mesh.Ghost && r.flipAway(suspect) {
			continue
		}
		if last < followers {
			followers, by = last, r.at(max(a, b, c))
		}
		v := r.movedMost(by, a, b, c)
		if v == mesh.Ghost || m.Work+removalCost*int64(len(r.held)) > m.Limit {
			return false
		}
		r.hold(v, by)
		for corner := range m.Star(v) {
			r.unchecked = mem.Append(r.unchecked, corner)
		}
	}
	return r.windings() == 1
}

// flipAway corrects an inverted triangle if one vertex has just crossed its longest edge, which is
// far cheaper than holding that vertex. The new triangles must turn left at the anchors too, so that
// holding vertices still leads to a valid mesh.
//
//	   q                  q
//	 / p \       →      / | \
//	a ――― b            a― p ―b
func (r *Repairer) flipAway(c int32) bool {
	m, at := r.mesh, r.mesh.Points
	p, a, b := m.Triangle(c)
	switch ab, bp, pa := distance(at[a], at[b]), distance(at[b], at[p]), distance(at[p], at[a]); {
	case bp > ab && bp > pa:
		c, p, a, b = mesh.Next(c), a, b, p
	case pa > ab:
		c, p, a, b = mesh.Prev(c), b, p, a
	}
	q := m.Vertex(m.Opposite(c))
	convex := func(at []mesh.Point) bool {
		return m.Orient(at[p], at[a], at[q]) > 0 && m.Orient(at[q], at[b], at[p]) > 0
	}
	if q == mesh.Ghost || !convex(at) || !convex(r.anchors) {
		return false
	}
	m.Flip(c)
	m.Suspect(mesh.Next(c))
	return true
}

// distance is rough, and zero only between equal points.
func distance(p, q mesh.Point) float64 { return math.Abs(p.X-q.X) + math.Abs(p.Y-q.Y) }

// placeCentre picks a point that is inside the hull, unless rounding or the flow has it otherwise.
// The repair then fails, as a triangle stays inverted with nothing left to hold.
func (r *Repairer) placeCentre() {
	r.centre = mesh.Point{}
	count, at := 0.0, r.anchors
	if r.moves() {
		at = r.points
	}
	for c := range r.mesh.Star(mesh.Ghost) {
		p := at[r.mesh.Vertex(mesh.Next(c))]
		count++
		r.centre.X += p.X/count - r.centre.X/count
		r.centre.Y += p.Y/count - r.centre.Y/count
	}
}

// upright tells whether a triangle turns left. For one with the ghost, its edge of the hull must
// have the centre on the other side.
func (r *Repairer) upright(a, b, c int32) bool {
	m, at := r.mesh, r.mesh.Points
	switch int32(mesh.Ghost) {
	case a:
		return m.Orient(r.centre, at[b], at[c]) < 0
	case b:
		return m.Orient(at[a], r.centre, at[c]) < 0
	case c:
		return m.Orient(at[a], at[b], r.centre) < 0
	}
	return m.Orient(at[a], at[b], at[c]) > 0
}

// movedMost returns the vertex that is furthest from where it would be held, or the ghost if all are there.
func (r *Repairer) movedMost(by *motion, vertices ...int32) int32 {
	most, furthest := int32(mesh.Ghost), 0.0
	for _, v := range vertices {
		if moved := distance(r.mesh.Points[v], by.apply(r.anchors[v])); moved > furthest {
			most, furthest = v, moved
		}
	}
	return most
}

// windings counts the edges of the hull that rise past the centre.
func (r *Repairer) windings() (count int) {
	for c := range r.mesh.Star(mesh.Ghost) {
		_, to, from := r.mesh.Triangle(c)
		if r.mesh.Points[from].Y <= r.centre.Y && r.centre.Y < r.mesh.Points[to].Y {
			count++
		}
	}
	return count
}
