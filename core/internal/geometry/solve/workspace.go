package solve

import (
	"selfimprove/core/internal/geometry/construct"
	"selfimprove/core/internal/geometry/hilbert"
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/geometry/repair"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
)

// A Point is a position in the plane.
type Point = kernel.Point

// A Workspace is where one thread solves one instance at a time. Every strategy leaves its answer
// in Mesh, whose vertices are labelled with the indices of their points.
type Workspace struct {
	// The instance that is being solved.
	Job     Job
	Round   int
	Points  []Point // in a periodic box, these are wrapped into it
	Surface Surface

	Mesh    mesh.Mesh
	Present int // how many of the points given to the mesh are present, periodic images included

	// Scratch space for the strategies.
	Curve    hilbert.Sorter
	Builder  construct.Builder
	Repairer repair.Repairer
	Indices  []int32
	Slots    []int32

	// JobScratch is where a job keeps the scratch space of WriteResults, so that it is pooled too.
	JobScratch any

	plane    plane
	periodic periodic
}

// Workspaces lends the workspaces of all models.
var Workspaces mem.Pool[Workspace]

// AppendAlongCurve sorts the indices of some points along the Hilbert curve, and makes those points
// the next vertices of the mesh.
func (w *Workspace) AppendAlongCurve(indices []int32, points []Point) {
	w.Curve.Sort(indices, points)
	m, first := &w.Mesh, len(w.Mesh.Points)
	m.Resize(first + len(indices))
	copy(m.Labels[first:], indices)
	kernel.Fetch(m.Points[first:], points, indices)
}

// build triangulates points in the plane from nothing.
func (w *Workspace) build(points []Point, seed uint64) {
	indices, present := mem.Sized(w.Indices, len(points)), 0
	for i, p := range points {
		indices[present] = int32(i)
		present += predicate.Presence(p)
	}
	w.Indices, w.Present = indices[:present], present
	w.Mesh.Resize(1)
	w.AppendAlongCurve(w.Indices, points)
	w.Builder.Build(&w.Mesh, seed)
}

// SlotOf returns the slot of an item: the number by which a model knows its source. If the slots
// are nil, each item is its own slot.
func SlotOf(slots []int32, item int32) int32 {
	if slots == nil {
		return item
	}
	return slots[item]
}
