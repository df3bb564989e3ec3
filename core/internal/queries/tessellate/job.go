// Package tessellate carries out the calls of a triangulator. It checks their arguments, has the model
// solve each instance, and writes the triangles or the Voronoi cells of each mesh to the caller's buffers.
//
// An instance is one set of points: a frame of a stack, or a group of a long table. A round is its index.
package tessellate

import (
	"cmp"

	"selfimprove/core/internal/batch"
	"selfimprove/core/internal/geometry/solve"
	"selfimprove/core/internal/guard"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/model"
)

// A Point is a position in the plane.
type Point = solve.Point

// A Model solves instances by any method.
type Model = model.Model[solve.Job]

// A job is the checked input of one call, and the buffers for its results. It is a solve.Job.
type job struct {
	in     Input // with its points in the order of their groups
	layout batch.Layout
	domain Domain

	write   func(*job, *solve.Workspace) // writes the results of one round; nil in training
	wrapped Wrapped
	meshes  Meshes
	cells   Cells // the caller's
	grouped Cells // the same, unless the rows of a table must be put in the order of their groups
	lists   Lists
}

// jobs are pooled because the model reaches them through an interface, which would cost an allocation.
var jobs mem.Pool[job]

func release(loan *mem.Loan[job]) {
	loan.Scratch = job{} // It points into the caller's memory.
	jobs.Return(loan)
}

// Train has the model learn from each instance.
func Train(m *Model, in Input) error {
	loan := jobs.Borrow()
	defer release(loan)
	j := &loan.Scratch
	if err := j.accept(in, m.Checkers(in.Shape)); err != nil {
		return err
	}
	return m.TrainIn(j, j.layout)
}

// accept checks the input, on that many threads, and makes it the input of the job.
func (j *job) accept(in Input, threads int) (err error) {
	if err := in.Check(MaxPoints, len(in.Points)); err != nil {
		return err
	}
	j.layout, err = batch.Arrange(in.Shape, in.Groups)
	if err != nil {
		return err
	}
	j.domain, err = NewDomain(in.Periods, in.Instances(), largestInstance(&j.layout))
	if err := cmp.Or(err, in.CheckPoints(threads)); err != nil {
		return err
	}
	j.in = in
	return guard.Run(func() { j.in.Points = batch.InGroupOrder(in.Groups, in.Points) })
}

func largestInstance(l *batch.Layout) int {
	largest := l.Items
	for group := 1; group < len(l.Offsets); group++ {
		largest = max(largest, l.Start(group)-l.Start(group-1))
	}
	return largest
}

func (j *job) Layout() *batch.Layout    { return &j.layout }
func (j *job) Points(round int) []Point { return partOf(j.in.Points, j, round) }
func (j *job) WantsResults() bool       { return j.write != nil }

func (j *job) Begin(w *solve.Workspace) {
	wrapped := Wrapped{partOf(j.wrapped.Points, j, w.Round), j.wrapped.Periods}
	j.domain.begin(w, j.Points(w.Round), wrapped)
}

func (j *job) WriteResults(w *solve.Workspace) {
	if j.write != nil {
		j.write(j, w)
	}
}

// partOf returns one round's part of a buffer that has an entry for each point, or nil if that is nil.
func partOf[T any](buffer []T, j *job, round int) []T {
	if buffer == nil {
		return nil
	}
	return buffer[j.layout.Start(round):j.layout.Start(round+1)]
}

// checkOptional checks the capacity of a buffer, unless it is nil.
func checkOptional[T any](name string, buffer []T, need int) error {
	if buffer == nil {
		return nil
	}
	return guard.Capacity(name, len(buffer), need)
}
