package net

import (
	"slices"

	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/mem"
)

// A borderEdge is an edge of a cavity: the corner that faces it from outside, and the disc inside.
type borderEdge struct {
	outside int32
	inside  span
}

// refine inserts samples until no disc holds more than fullest, or V has the most points it may.
func (r *refiner) refine(fullest, most int) {
	for again := true; again; {
		again = false
		r.mesh.Limit -= int64(r.mesh.TriangleSlots()) // charge for the pass, which evaluates no predicate
		for triangle := int32(0); triangle < r.mesh.TriangleSlots(); triangle++ {
			if disc := r.discs[triangle]; disc.to-disc.from > fullest {
				if len(r.mesh.Points) > most || r.mesh.Work > r.mesh.Limit {
					return
				}
				r.insert(r.samples[r.held[disc.from+r.random.IntN(disc.to-disc.from)]], mesh.FirstCorner(triangle))
				again = true
			}
		}
	}
}

// insert adds a point that is in the disc of c's triangle. The disc of a new triangle lies within
// the two that met at its old edge, so it takes its samples from those.
func (r *refiner) insert(p mesh.Point, c int32) {
	m := &r.mesh
	cavity, tests := m.AppendConflicts(r.cavity[:0], p, c)
	m.Work += tests
	for i, c := range cavity {
		cavity[i] = mesh.TriangleSlot(c)
	}
	slices.Sort(cavity)
	r.cavity, r.border = cavity, r.border[:0]
	for _, triangle := range cavity {
		for k := range int32(3) {
			outside := m.Opposite(mesh.FirstCorner(triangle) + k)
			if _, inner := slices.BinarySearch(cavity, mesh.TriangleSlot(outside)); !inner {
				r.border = mem.Append(r.border, borderEdge{outside, r.discs[triangle]})
			}
		}
	}
	near, _, _ := mesh.Finite(m.Triangle(c))
	v := r.addVertex(p)
	m.Extend()
	m.Insert(v, near)
	r.discs = mem.Grow(r.discs, int(m.TriangleSlots()))
	for _, edge := range r.border {
		c := m.Opposite(edge.outside)
		r.discs[mesh.TriangleSlot(c)] = r.gather(c, edge.inside, r.discs[mesh.TriangleSlot(edge.outside)])
	}
}

// gather lists the samples of two discs that are in the disc of c's triangle. The vertex at c is new,
// and the samples equal to it are in no disc any more.
func (r *refiner) gather(c int32, one, other span) span {
	m, from := &r.mesh, len(r.held)
	v, a, b := m.Triangle(c)
	for x, y := r.held[one.from:one.to], r.held[other.from:other.to]; len(x)+len(y) > 0; x = x[1:] {
		if len(x) == 0 || len(y) > 0 && y[0] < x[0] {
			x, y = y, x
		}
		if len(y) > 0 && y[0] == x[0] {
			y = y[1:]
		}
		m.Work++
		if p := r.samples[x[0]]; p != m.Points[v] && m.Encircles(v, a, b, p) {
			r.held = mem.Append(r.held, x[0])
		}
	}
	return span{from, len(r.held)}
}
