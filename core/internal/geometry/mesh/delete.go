package mesh

import (
	"math/rand/v2"

	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/mem"
)

// A Deleter takes vertices out of a Delaunay mesh, each in expected time linear in its degree,
// where Remove may take quadratic time. The zero value is ready.
//
// It follows Chew's algorithm for convex polygons: drop the neighbours from their ring in random
// order, and put them back in reverse. On the paraboloid the ring is convex as seen from the
// vertex, whatever its shape in the plane. So a triangle on the way may be flat or turn right.
type Deleter struct {
	Random rand.PCG

	ring     []neighbour
	order    []int32
	holes    []int32
	suspects []int32
}

// A neighbour is a vertex of the ring. The edge from it to the next one faces the corner outside.
type neighbour struct{ vertex, outside, prev, next int32 }

// anyOrder is the degree up to which every order is fast, so that none is drawn.
const anyOrder = 8

// Delete takes v out. The other vertices must not all be on one line.
func (d *Deleter) Delete(m *Mesh, v int32) {
	d.open(m, v)
	ring, order := d.ring, d.order
	for _, i := range order[:len(order)-3] {
		n := ring[i]
		ring[n.prev].next, ring[n.next].prev = n.next, n.prev
	}
	for k, hole := range d.holes[2:] {
		tip := ring[order[len(order)-3-k]]
		before, after := ring[tip.prev], ring[tip.next]
		base := after.outside
		if k > 0 {
			base = m.Opposite(before.outside)
		}
		for i, u := range [...]int32{tip.vertex, after.vertex, before.vertex} {
			m.Corners[hole+int32(i)].Vertex, m.cornerOf[u] = u, hole+int32(i)
		}
		m.join(hole, base)
		m.join(hole+1, before.outside)
		m.join(hole+2, tip.outside)
		d.settle(m, hole)
	}
	for _, n := range ring {
		m.Corners[n.outside].Vertex ^= -1
	}
	m.cornerOf[v] = 0
	if v == m.slotless {
		v = max(ring[0].vertex, ring[1].vertex) // not the ghost
		m.slotless = v
	}
	m.vacate(v, [2]int32(d.holes))
	m.suspects = m.suspects[:0]
}

// open lists the ring of v in random order, and the slots of its triangles, with those that v owns first.
// It marks each corner that faces the ring from outside, by the complement of its vertex.
func (d *Deleter) open(m *Mesh, v int32) {
	ring, order, holes := d.ring[:0], d.order[:0], d.holes[:0]
	first, second := slotsOf(v)
	own := 0
	for c := range m.Star(v) {
		i, hole := int32(len(ring)), c&^3
		ring = mem.Append(ring, neighbour{m.Vertex(Next(c)), m.Opposite(c), i - 1, i + 1})
		order, holes = mem.Append(order, i), mem.Append(holes, hole)
		if hole == first || hole == second {
			holes[i], holes[own] = holes[own], hole
			own++
		}
		m.Corners[m.Opposite(c)].Vertex ^= -1
	}
	ring[0].prev, ring[len(ring)-1].next = int32(len(ring)-1), 0
	if len(order) > anyOrder {
		for i := range order {
			other := d.Random.Uint64() % uint64(i+1)
			order[i], order[other] = order[other], order[i]
		}
	}
	d.ring, d.order, d.holes = ring, order, holes
}

// settle flips the edges that the vertex at c faces, as far as the ring, until all are Delaunay.
func (d *Deleter) settle(m *Mesh, c int32) {
	for suspects := d.suspects[:0]; ; {
		p, a, b := m.Triangle(c)
		if q := m.Vertex(m.Opposite(c)); q >= 0 && m.prefers(p, a, q, b) {
			suspects = mem.Append(suspects, Prev(m.flip(c)))
		} else if last := len(suspects) - 1; last >= 0 {
			c, suspects = suspects[last], suspects[:last]
		} else {
			d.suspects = suspects
			return
		}
	}
}

// prefers tells whether four vertices in the order of a ring take the diagonal p q, and not a b.
// If the four are in one plane, the diagonal goes to the ghost, or else avoids the last point.
// Those are the ties of Encircles, in a form that needs no triangle to turn left.
func (m *Mesh) prefers(p, a, q, b int32) bool {
	m.Work++
	atP, atA, atQ, atB := m.Points[p], m.Points[a], m.Points[q], m.Points[b]
	switch int32(Ghost) {
	case p:
		return predicate.Orient(atA, atB, atQ) >= 0
	case q:
		return predicate.Orient(atB, atA, atP) >= 0
	case a:
		return predicate.Orient(atB, atP, atQ) > 0
	case b:
		return predicate.Orient(atP, atA, atQ) > 0
	}
	if sign := predicate.LiftedSign(atP, atA, atB, atQ); sign != 0 {
		return sign > 0
	}
	return predicate.Before(later(atP, atQ), later(atA, atB))
}

func later(p, q Point) Point {
	if predicate.Before(p, q) {
		return q
	}
	return p
}
