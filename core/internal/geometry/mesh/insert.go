package mesh

import (
	"math"

	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
)

// A cavity is the triangles whose circles hold a new point. They form a tree, with all their
// vertices on its border, and so the border has two edges more than there are triangles.
type cavity struct {
	border []int32 // corners that face it from outside
	holes  []int32 // a corner of each of its triangles
}

// reserve makes each list that many entries long.
func (c *cavity) reserve(entries int) {
	c.border, c.holes = mem.Grow(c.border, entries), mem.Grow(c.holes, entries)
}

// Start gives an empty mesh its first triangle, which must turn left.
func (m *Mesh) Start(a, b, c int32) {
	first, second := slotsOf(a)
	third, fourth := slotsOf(b)
	for k, v := range [...]int32{a, b, c} {
		m.Corners[first+int32(k)].Vertex = v
	}
	m.fan(Ghost, []int32{first, first + 1, first + 2}, []int32{second, third, fourth})
	m.slotless = c
}

// Insert adds v to a Delaunay mesh, searching from another vertex, and returns the vertex that
// is now at v's point. If one was there already, v stays out, and that one takes the lower
// of their labels.
//
//	a ――― b            a ――― b
//	| \ v |     →      |\   /|      The triangles whose circles hold v
//	|   \ |            |  v  |      give way to a fan about it.
//	d ――― c            |/   \|
//	                   d ――― c
func (m *Mesh) Insert(v, from int32) int32 {
	p := m.Points[v]
	c, taken := m.Locate(p, from)
	if taken {
		existing := m.Vertex(c)
		m.Labels[existing] = min(m.Labels[existing], m.Labels[v])
		return existing
	}
	edges := m.findCavity(p, c&^3)
	holes := m.cavity.holes[:edges]
	holes[edges-2], holes[edges-1] = slotsOf(v)
	m.fan(v, m.cavity.border[:edges], holes)
	return v
}

// findCavity finds the cavity of p, from the first corner of one of its triangles, and returns the
// number of edges on its border.
//
// No processor could predict the outcomes of the tests. So each is used as a number and not as a
// branch: a corner is written to both lists, and the outcome only says which of them grows.
// The tests of a triangle's neighbours come before any such write, so that they overlap.
func (m *Mesh) findCavity(p Point, first int32) (edges int) {
	if len(m.cavity.border) == 0 {
		m.cavity.reserve(64)
	}
	border, holes, found := m.cavity.border, m.cavity.holes, 1
	record := func(c int32, conflict int) {
		border[edges], holes[found] = c, c
		edges, found = edges+1-conflict, found+conflict
	}
	holes[0] = first
	behind := m.Opposite(first)
	record(behind, m.conflict(behind, p))
	for i := 0; i < found; i++ {
		if found+4 > len(holes) {
			m.cavity.reserve(2 * len(holes))
			border, holes = m.cavity.border, m.cavity.holes
		}
		left, right := m.Opposite(Next(holes[i])), m.Opposite(Prev(holes[i]))
		inLeft, inRight := m.conflict(left, p), m.conflict(right, p)
		record(left, inLeft)
		record(right, inRight)
	}
	m.Work += int64(2*found + 1)
	return edges
}

// conflict is 1 if the circle of c's triangle holds p, and otherwise 0.
func (m *Mesh) conflict(c int32, p Point) int {
	t, points := m.Corners[c&^3:][:3], m.Points
	u, v, w := predicate.Lift(points[t[0].Vertex], p), predicate.Lift(points[t[1].Vertex], p), predicate.Lift(points[t[2].Vertex], p)
	if depth := predicate.Depth(u, v, w); math.Abs(depth) > predicate.DepthError(u, v, w) {
		return int(^math.Float64bits(depth) >> 63)
	}
	if m.conflictExact(c, p) {
		return 1
	}
	return 0
}

// conflictExact decides what the filter cannot. The circle of a triangle with the ghost
// is the open half-plane beyond its edge of the hull, and the inside of that edge.
func (m *Mesh) conflictExact(c int32, p Point) bool {
	u, v, w := m.Triangle(c)
	switch int32(Ghost) {
	case u:
		u, v = v, w
	case v:
		u, v = w, u
	case w:
	default:
		return predicate.InCircle(m.Points[u], m.Points[v], m.Points[w], p)
	}
	a, b := m.Points[u], m.Points[v]
	side := predicate.Orient(a, b, p)
	return side > 0 || side == 0 && predicate.Before(a, p) == predicate.Before(p, b)
}

// fan joins v to the edges that the corners of a closed border face, in any order, with triangles
// in the slots of the holes.
func (t *Topology) fan(v int32, border, holes []int32) {
	corners, cornerOf := t.Corners, t.cornerOf
	for i, outside := range border {
		c, a, b := holes[i]&^3, corners[Prev(outside)].Vertex, corners[Next(outside)].Vertex
		triangle := (*[3]kernel.Corner)(corners[c : c+3])
		triangle[0].Vertex, triangle[1].Vertex, triangle[2].Vertex = v, a, b
		triangle[0].Opposite, corners[outside].Opposite = outside, c
		holes[i], cornerOf[a] = c, c+1
	}
	// Triangle v a b is followed by the one that has b in a's position.
	for _, c := range holes {
		following := cornerOf[corners[c+2].Vertex] + 1
		corners[c+1].Opposite, corners[following].Opposite = following, c+1
	}
	cornerOf[v] = holes[0]
}
