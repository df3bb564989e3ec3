// Package schedule says how long the paper's algorithms train, and when they train again.
//
// They sample for λ = ⌈log n⌉ rounds, then count for M = c·n^ε rounds (section 3.2).
package schedule

import (
	"cmp"
	"math"
	"math/bits"

	"selfimprove/core/internal/model"
)

// A Budget is the user's trade between memory and time.
type Budget struct {
	Epsilon     float64
	MemoryLimit int // bytes; 0 for none
}

// BudgetOf returns the options that bound the training.
func BudgetOf(o model.Options) Budget {
	return Budget{Epsilon: cmp.Or(o.Epsilon, model.DefaultEpsilon), MemoryLimit: o.MemoryLimit}
}

// Needs are an algorithm's constant c, and the most bytes that it takes for each source.
type Needs struct {
	C        float64
	Sampling int // for each round of sampling; freed when the sampling ends
	Fixed    int // for the structure built from the samples
	Counting int // for each round of counts, including the structure built from them
}

// A Plan gives the number of rounds of each phase. If Sampling is 0, nothing can be learned.
type Plan struct {
	Sampling int
	Counting int     // M, and the trial rounds that follow those
	Epsilon  float64 // the ε that corresponds to M
	Limited  bool    // the memory limit has shortened a phase
}

// trialShare is the number of rounds of counts to each trial round.
const trialShare = 4

// Trial returns the number of trial rounds: the last rounds of counts, which are held out to judge
// what is built from the others.
func Trial(rounds int) int { return min((rounds+trialShare)/(trialShare+1), max(rounds-1, 0)) }

// Plan returns the plan for n sources. The rounds of sampling are taken to yield counts too.
func (b Budget) Plan(n int, needs Needs) Plan {
	n = max(n, 2)
	const withTrial = 1 + 1.0/trialShare
	p := Plan{
		Sampling: bits.Len(uint(n - 1)),
		Counting: int(min(math.Ceil(withTrial*needs.C*math.Pow(float64(n), b.Epsilon)), math.MaxInt32)),
		Epsilon:  b.Epsilon,
	}
	if b.MemoryLimit == 0 {
		return p
	}
	available := max(b.MemoryLimit/n-needs.Fixed-watchBytes, 0)
	sampling := min(p.Sampling, available/max(needs.Sampling, needs.Counting))
	counting := min(p.Counting, available/needs.Counting-sampling) * min(sampling, 1)
	if counting < p.Counting {
		p.Epsilon = max(math.Log(float64(counting)/withTrial/needs.C)/math.Log(float64(n)), 0)
	}
	return Plan{sampling, counting, p.Epsilon, sampling < p.Sampling || counting < p.Counting}
}

// Rounds returns the length of the training.
func (p Plan) Rounds() int { return p.Sampling + p.Counting }
