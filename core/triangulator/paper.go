package triangulator

import (
	"slices"

	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/model"
	"selfimprove/core/internal/paper/schedule"
	"selfimprove/core/internal/paper/trapezoids"
	"selfimprove/core/internal/sources"
	"selfimprove/core/lifecycle"
)

// A stage is how far the training of the method Entropy has come.
type stage int32

const (
	sampling stage = iota
	counting
	limiting
)

// paper is the method Entropy: the algorithm of the paper's section 4.
type paper struct {
	seed   uint64
	budget schedule.Budget
	lessons

	// These two follow from V and from the habits, and never change once made.
	net    *trapezoids.Map // T(V), from the stage of counting on
	forest trapezoids.Forest
}

// lessons are what training has taught.
type lessons struct {
	Sources sources.Table
	Plan    schedule.Plan
	Stage   stage
	Rounds  int // in this stage

	Samples [][]Point // for each round, the point of each source
	Sampled int       // points present in those
	Counts  [][]int32 // for each round, the triangle of each source
	Habits  trapezoids.Habits
	Bits    float64 // estimated entropy of a point's triangle
	Watch   schedule.Watch
}

func (p *paper) Solve(j job, run model.Run) model.Tally {
	loan := benches.Borrow()
	var present, overBudget int64
	tally := j.each(run, func(w *workspace, in instance) lifecycle.Strategy {
		r := paperRound{paper: p, instance: in, workspace: w, bench: &loan.Scratch}
		strategy := r.solve(run.Learn)
		if present += int64(r.present); r.overBudget {
			overBudget++
		}
		return strategy
	})
	benches.Return(loan)
	tally.Present, tally.OverBudget = present, overBudget
	return tally
}

// size returns the number of points in V, or about what the samples so far would make it.
func (p *paper) size() int {
	if p.net != nil {
		return len(p.net.Mesh.Points)
	}
	return p.Sampled / max(len(p.Samples), 1)
}

// learn takes in a round that has been solved, and returns the predicates that this took.
func (p *paper) learn(r *paperRound) (work int64) {
	switch {
	case p.stale(r):
		*p = paper{seed: p.seed, budget: p.budget, lessons: lessons{Plan: p.Plan}}
	case r.fits && p.Stage != limiting:
		return p.train(r)
	}
	return 0
}

// stale shows the watch a round that has been solved.
func (p *paper) stale(r *paperRound) bool {
	if p.Stage != limiting {
		return p.Watch.Strike(r.present, !r.fits)
	}
	if !r.located || r.overBudget {
		return p.Watch.Strike(r.present, true)
	}
	newcomers := 0
	for _, item := range r.misses {
		newcomers += p.Watch.Newcomers(p.Plan, p.Habits.Known, slotOf(r.slots, item))
	}
	crowding, _ := r.crowds.cost(p.net.Mesh, r.homes)
	return p.Watch.Stale(p.Plan, r.present, int(r.steps)+crowding, newcomers)
}

// Settle ends the training with what it has.
func (p *paper) Settle() {
	if p.Stage == sampling {
		p.endSampling()
	}
	if p.Stage == counting {
		p.endCounting()
	}
}

func (p *paper) Remaining(j job) int {
	switch plan := p.plan(j.layout.Items); p.Stage {
	case sampling:
		return plan.Rounds() - p.Rounds
	case counting:
		return plan.Counting - p.Rounds
	}
	return 0
}

// Clone shares the rounds, the habits and the maps, none of which change.
func (p *paper) Clone() model.Learner[job] {
	c := *p
	c.Sources, c.Samples, c.Counts = p.Sources.Clone(), slices.Clone(p.Samples), slices.Clone(p.Counts)
	c.Watch = p.Watch.Clone()
	return &c
}

func (p *paper) Describe(r *lifecycle.Report) {
	if p.Stage == limiting {
		r.Phase = lifecycle.Limiting
	}
	r.Sources, r.EntropyBits = p.Sources.Len(), p.Bits
	if r.Epsilon, r.MemoryLimited = p.budget.Epsilon, p.Plan.Limited; p.Plan.Limited {
		r.Epsilon = p.Plan.Epsilon
	}
	r.ModelBytes = p.Sources.Bytes() + sizeOfAll(p.Samples) + sizeOfAll(p.Counts) + p.Habits.Bytes() + p.forest.Bytes() + p.Watch.Bytes()
	if p.net != nil {
		r.ModelBytes += p.net.Bytes()
	}
}

func sizeOfAll[T any](rounds [][]T) (bytes int) {
	for _, round := range rounds {
		bytes += mem.Size(round)
	}
	return bytes
}
