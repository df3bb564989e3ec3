package triangulator

import (
	"selfimprove/core/internal/geometry/construct"
	"selfimprove/core/internal/geometry/hilbert"
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/geometry/repair"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/lifecycle"
)

// A workspace is where one thread solves an instance. Every strategy leaves its answer in mesh,
// labelled with the indices of the instance.
type workspace struct {
	mesh     mesh.Mesh
	curve    hilbert.Sorter
	builder  construct.Builder
	repairer repair.Repairer
	indices  []int32
	slots    []int32
}

// partSize is the least part of an instance that repays waking a thread for each pass over it.
const partSize = 1 << 15

var workspaces mem.Pool[workspace]

// appendAlongCurve sorts the indices of some points, and makes those the next vertices.
func (w *workspace) appendAlongCurve(indices []int32, points []Point) {
	w.curve.Sort(indices, points)
	m, first := &w.mesh, len(w.mesh.Points)
	m.Resize(first + len(indices))
	copy(m.Labels[first:], indices)
	kernel.Fetch(m.Points[first:], points, indices)
}

// dropAbsent renumbers the vertices without the gaps, which would spread a new mesh over more memory.
func (w *workspace) dropAbsent() {
	points, labels, count := w.mesh.Points, w.mesh.Labels, mesh.Ghost+1
	for v := count; v < len(points); v++ {
		p := points[v]
		points[count], labels[count] = p, labels[v]
		count += predicate.Presence(p)
	}
	w.mesh.Resize(count)
}

// An instance is one round of a job.
type instance struct {
	points    []Point
	ids       []int64
	triangles [][3]int32
	count     *int64 // nil in training
}

func (in instance) answer(m *mesh.Mesh) {
	if in.count != nil {
		*in.count = int64(m.Emit(in.triangles))
	}
}

// each solves the rounds of a run one by one.
func (j job) each(run lifecycle.Run, solve func(*workspace, instance) lifecycle.Strategy) (tally lifecycle.Tally) {
	loan := workspaces.Borrow()
	w := &loan.Scratch
	w.mesh.Work, w.mesh.Threads = 0, min(run.Threads, j.Items/partSize)
	for round, room := run.From, MaxTriangles(j.Items); round < run.To; round++ {
		in := instance{points: j.Points[round*j.Items:][:j.Items], ids: j.IDs(round)}
		if j.counts != nil {
			in.triangles, in.count = j.triangles[round*room:][:room], &j.counts[round]
		}
		tally.Solved[solve(w, in)]++
	}
	tally.Work = w.mesh.Work
	workspaces.Return(loan)
	return tally
}
