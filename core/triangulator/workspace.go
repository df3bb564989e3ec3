package triangulator

import (
	"selfimprove/core/internal/geometry/construct"
	"selfimprove/core/internal/geometry/hilbert"
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/repair"
	"selfimprove/core/internal/geometry/torus"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/model"
	"selfimprove/core/internal/queries/topology"
	"selfimprove/core/internal/queries/voronoi"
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
	present  int // points of the instance

	tiling  torus.Tiling
	wrapped []Point
	keys    []int32 // the slots of the tiling
	inBox   int     // points present; present then counts their images too

	matcher    topology.Matcher
	duplicates [][2]int32
	measurer   voronoi.Measurer
	job        job // a copy, to point to without an allocation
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

// An instance is one round of a job.
type instance struct {
	job    *job
	round  int
	points []Point
	ids    []int64
}

func (in instance) periodic() bool { return in.job.Periods != nil }

// each solves the rounds of a run one by one.
func (j job) each(run model.Run, solve func(*workspace, instance) lifecycle.Strategy) (tally model.Tally) {
	loan := workspaces.Borrow()
	w := &loan.Scratch
	w.mesh.Work, w.job = 0, j
	for round := run.From; round < run.To; round++ {
		in := instance{&w.job, round, placesOf(j.Points, &j, round), j.layout.IDs(round)}
		w.mesh.Threads = min(run.Threads, len(in.points)/partSize)
		if in.periodic() {
			in.points = w.wrap(in)
		}
		tally.Solved[solve(w, in)]++
	}
	w.job, w.tiling.Wrapped = job{}, nil // the caller's memory
	tally.Work = w.mesh.Work
	workspaces.Return(loan)
	return tally
}
