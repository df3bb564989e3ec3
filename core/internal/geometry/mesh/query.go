package mesh

import (
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/mem"
)

// Nothing here writes to the mesh, not even to count work. So threads may share one.

// TriangleSlot returns the number of the slot that holds c's triangle.
func TriangleSlot(c int32) int32 { return c >> 2 }

// FirstCorner returns a corner of the triangle in a slot.
func FirstCorner(slot int32) int32 { return slot << 2 }

// TriangleSlots returns the number of slots, vacant ones included.
func (m *Mesh) TriangleSlots() int32 { return int32(2 * len(m.Points)) }

// Vacant tells whether c is the corner of no triangle.
func (t *Topology) Vacant(c int32) bool { return t.Vertex(c) == t.Vertex(Next(c)) }

// Finite turns a triangle so that the ghost, if it has it, comes last.
func Finite(a, b, c int32) (int32, int32, int32) {
	switch int32(Ghost) {
	case a:
		return b, c, a
	case b:
		return c, a, b
	}
	return a, b, c
}

// Encircles tells whether the circle of the anticlockwise triangle a b c holds p, which must be at
// none of the three. With the ghost, that is the open half-plane beyond the edge, and the inside
// of the edge.
func (m *Mesh) Encircles(a, b, c int32, p Point) bool {
	a, b, c = Finite(a, b, c)
	from, to := m.Points[a], m.Points[b]
	if c != Ghost {
		return predicate.InCircle(from, to, m.Points[c], p)
	}
	side := predicate.Orient(from, to, p)
	return side > 0 || side == 0 && predicate.Before(from, p) == predicate.Before(p, to)
}

// AppendConflicts appends a corner of each triangle whose circle holds p, by breadth-first search
// from one that does. They form a tree, so the search needs no marks. It also counts its tests.
func (m *Mesh) AppendConflicts(found []int32, p Point, start int32) (_ []int32, tests int64) {
	first := len(found)
	found = mem.Append(found, start)
	try := func(c int32) {
		beyond := m.Opposite(c)
		if a, b, c := m.Triangle(beyond); m.Encircles(a, b, c, p) {
			found = mem.Append(found, beyond)
		}
	}
	try(start)
	for i := first; i < len(found); i++ {
		try(Next(found[i]))
		try(Prev(found[i]))
	}
	return found, int64(2*(len(found)-first) + 1)
}
