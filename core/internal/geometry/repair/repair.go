// Package repair turns the Delaunay mesh of one instance into that of a similar one. It is the
// paper's idea, to solve a typical instance once and correct it locally, in a form that suits
// vector units: a scan proves most of the mesh right, and the rest is corrected.
//
// The anchors are the old positions, at which the mesh is Delaunay. A vertex whose move would make
// triangles overlap is held at its anchor, and is later removed and inserted at its new position.
package repair

import (
	"slices"

	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/mem"
)

// These are the costs of the corrections, in predicates, as counted on jittered points. They serve only
// to give up early on a repair that the budget will not cover.
const (
	removalCost   = 24
	insertionCost = 12
	inversionCost = 36 // most inverted triangles need a vertex removed and inserted
	doubtCost     = 3  // a flip takes five, but the doubtful edges of a grid need no flips
)

// A Repairer holds scratch space. The zero value is ready.
type Repairer struct {
	mesh *mesh.Mesh
	flow
	centre mesh.Point // the hull is kept star-shaped about it

	scanners  []scanner
	unchecked []int32 // corners of triangles that may be inverted
	held      []hold
	isHeld    []bool  // by vertex
	arrivals  []int32 // vertices to insert
}

// Repair is given a mesh whose topology is Delaunay at the anchors, and makes it so at its points.
// Vertices may have moved anywhere, come or gone. It returns false if that would take more than
// the budget of work beyond the scan. The topology is then fit only for Clear.
func (r *Repairer) Repair(m *mesh.Mesh, anchors []mesh.Point, budget int64) bool {
	if m.Empty() {
		return false
	}
	m.Extend()
	m.Limit = m.Work + ScanWork(m) + budget
	r.mesh, r.arrivals, r.isHeld = m, r.arrivals[:0], mem.Grow(r.isHeld, len(m.Points))
	r.start(anchors, m.Points)
	for v := range m.OutOfDate() {
		if m.Has(v) {
			r.hold(v, r.at(v))
		} else {
			r.arrivals = mem.Append(r.arrivals, v)
		}
	}
	budget -= removalCost*int64(len(r.held)) + insertionCost*int64(len(r.arrivals))
	ok := budget >= 0 && r.scan(budget) && r.untangle() && r.flip() && r.removeHeld()
	r.release()
	ok = ok && r.insertArrivals()
	r.mesh, r.anchors, r.points = nil, nil, nil
	return ok
}

// flip makes the suspect edges Delaunay and the hull convex. The hull is star-shaped by now, so filling a
// dent overlaps nothing.
func (r *Repairer) flip() bool {
	for c := range r.mesh.Star(mesh.Ghost) {
		r.mesh.Suspect(mesh.Next(c))
	}
	return r.mesh.Legalize()
}

// removeHeld leaves the Delaunay mesh of the vertices that are at their new points.
func (r *Repairer) removeHeld() bool {
	m := r.mesh
	for part := range slices.Chunk(r.held, mesh.Lanes) {
		for _, h := range part {
			if !m.Remove(h.vertex) {
				return false
			}
		}
		if !m.Legalize() {
			return false
		}
	}
	return true
}

func (r *Repairer) insertArrivals() bool {
	m := r.mesh
	var from [mesh.Lanes]int32
	last := m.Vertex(mesh.Next(m.CornerOf(mesh.Ghost)))
	for part := range slices.Chunk(r.arrivals, mesh.Lanes) {
		for i, v := range part {
			last = m.Near(v, last)
			from[i] = last
		}
		if !m.InsertAll(part, from[:len(part)]) {
			return false
		}
		last = from[len(part)-1]
	}
	return true
}
