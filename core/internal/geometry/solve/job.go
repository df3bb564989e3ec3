// Package solve takes the instances of a call through a workspace, one by one, in the plane or in a
// periodic box. It is the part that all three methods of the triangulator share, and it has the
// method general, which learns nothing.
//
// An instance is one set of points, and a round is its index in the call.
package solve

import (
	"selfimprove/core/internal/batch"
	"selfimprove/core/internal/model"
)

// A Job is the checked input of one call, and the writer of its results. Threads share it.
type Job interface {
	// Layout says how many instances there are, and which sources their points come from.
	Layout() *batch.Layout
	// Points returns the points of a round, as the caller gave them.
	Points(round int) []Point
	// Begin gives the workspace the instance of its Round, by calling InPlane or InPeriodicBox.
	Begin(w *Workspace)
	// WantsResults is false for a call that only trains.
	WantsResults() bool
	// WriteResults writes what is wanted of the mesh in the workspace, while that is in the cache.
	WriteResults(w *Workspace)
}

// PointsPerThread is the least share of one instance that repays waking a thread for each pass over it.
const PointsPerThread = 1 << 15

// Each puts each instance of a run into a workspace, and calls a function that solves it and
// returns the strategy that it used.
func Each(job Job, run model.Run, solve func(*Workspace) model.Strategy) (tally model.Tally) {
	loan := Workspaces.Borrow()
	w := &loan.Scratch
	w.Mesh.Work, w.Job = 0, job
	for w.Round = run.From; w.Round < run.To; w.Round++ {
		job.Begin(w)
		w.Mesh.Threads = min(run.Threads, len(w.Points)/PointsPerThread)
		tally.Solved[solve(w)]++
	}
	w.Job, w.Points, w.periodic.tiling.Wrapped = nil, nil, nil // These point into the caller's memory.
	tally.Work = w.Mesh.Work
	Workspaces.Return(loan)
	return tally
}

// SourceIDs returns the ids of the sources of the instance, or nil if they are the indices of its points.
func (w *Workspace) SourceIDs() []int64 { return w.Job.Layout().IDs(w.Round) }

// WriteResults hands the finished mesh to the job.
func (w *Workspace) WriteResults() { w.Job.WriteResults(w) }
