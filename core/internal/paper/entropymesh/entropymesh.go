// Package entropymesh is the triangulator's method entropy: the algorithm of the paper's section 4.
//
// Training first samples some instances, and chooses the typical points V from them. It then counts which
// triangles of their Delaunay mesh T(V) each source falls in, and builds a search structure for each source.
// To solve an instance I, it locates the points in T(V), builds T(V ∪ I), and takes V out again.
package entropymesh

import (
	"slices"

	"selfimprove/core/internal/geometry/solve"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/model"
	"selfimprove/core/internal/paper/schedule"
	"selfimprove/core/internal/paper/trapezoids"
	"selfimprove/core/internal/sources"
)

// A stage is how far the training has come.
type stage int32

const (
	sampling stage = iota
	counting
	limiting
)

// A Point is a position in the plane.
type Point = solve.Point

// A Learner is what the method entropy knows.
type Learner struct {
	seed   uint64
	budget schedule.Budget
	training

	// These two follow from V and from the visit counts, and never change once made.
	net    *trapezoids.Map // T(V), from the stage of counting on
	forest trapezoids.Forest
}

// training is what has been learned so far.
type training struct {
	Sources sources.Table
	Plan    schedule.Plan
	Stage   stage
	Rounds  int // in this stage

	Samples     [][]Point              // for each round, the point of each source
	Sampled     int                    // points present in those
	Counts      [][]int32              // for each round, the triangle of each source
	VisitCounts trapezoids.VisitCounts // how often each source visited its commonest triangles
	Bits        float64                // estimated entropy of a point's triangle
	Watch       schedule.Watch
}

// New returns a learner that knows nothing.
func New(options model.Options) *Learner {
	return &Learner{seed: options.Seed, budget: schedule.BudgetOf(options)}
}

func (l *Learner) Solve(job solve.Job, run model.Run) model.Tally {
	loan := scratchPool.Borrow()
	var present, overBudget int64
	tally := solve.Each(job, run, func(w *solve.Workspace) model.Strategy {
		r := round{learner: l, workspace: w, scratch: &loan.Scratch}
		strategy := r.solve(run.Learn)
		present += int64(r.present)
		if r.overBudget {
			overBudget++
		}
		return strategy
	})
	scratchPool.Return(loan)
	tally.Present, tally.OverBudget = present, overBudget
	return tally
}

// size returns the number of points in V, or about what the samples so far would make it.
func (l *Learner) size() int {
	if l.net != nil {
		return len(l.net.Mesh.Points)
	}
	return l.Sampled / max(len(l.Samples), 1)
}

// learn takes in a round that has been solved, and returns the predicates that this took.
func (l *Learner) learn(r *round) (work int64) {
	switch {
	case l.stale(r):
		*l = Learner{seed: l.seed, budget: l.budget, training: training{Plan: l.Plan}}
	case r.fits && l.Stage != limiting:
		return l.train(r)
	}
	return 0
}

// stale takes in a round that has been solved, and tells whether the training should start again.
func (l *Learner) stale(r *round) bool {
	if l.Stage != limiting {
		return l.Watch.Strike(r.present, !r.fits)
	}
	if !r.located || r.overBudget {
		return l.Watch.Strike(r.present, true)
	}
	newcomers := 0
	for _, item := range r.misses {
		newcomers += l.Watch.Newcomers(l.Plan, l.VisitCounts.Known, solve.SlotOf(r.slots, item))
	}
	crowdingCost, _ := r.crowding.cost(l.net.Mesh, r.triangles)
	return l.Watch.Stale(l.Plan, r.present, int(r.steps)+crowdingCost, newcomers)
}

// Settle ends the training with what it has.
func (l *Learner) Settle() {
	if l.Stage == sampling {
		l.endSampling()
	}
	if l.Stage == counting {
		l.endCounting()
	}
}

// Remaining returns how many more rounds the training needs.
func (l *Learner) Remaining(job solve.Job) int {
	switch plan := l.PlanFor(job.Layout().Items); l.Stage {
	case sampling:
		return plan.Rounds() - l.Rounds
	case counting:
		return plan.Counting - l.Rounds
	}
	return 0
}

// Clone shares the stored rounds, the visit counts and the maps, none of which change.
func (l *Learner) Clone() model.Learner[solve.Job] {
	c := *l
	c.Sources, c.Samples, c.Counts = l.Sources.Clone(), slices.Clone(l.Samples), slices.Clone(l.Counts)
	c.Watch = l.Watch.Clone()
	return &c
}

func (l *Learner) Describe(r *model.Report) {
	if l.Stage == limiting {
		r.Phase = model.Limiting
	}
	r.Sources, r.EntropyBits = l.Sources.Len(), l.Bits
	r.Epsilon, r.MemoryLimited = l.budget.Epsilon, l.Plan.Limited
	if l.Plan.Limited {
		r.Epsilon = l.Plan.Epsilon
	}
	r.ModelBytes = l.Sources.Bytes() + sizeOfAll(l.Samples) + sizeOfAll(l.Counts) + l.VisitCounts.Bytes() + l.forest.Bytes() + l.Watch.Bytes()
	if l.net != nil {
		r.ModelBytes += l.net.Bytes()
	}
}

func sizeOfAll[T any](rounds [][]T) (bytes int) {
	for _, round := range rounds {
		bytes += mem.Size(round)
	}
	return bytes
}
