package model

import "slices"

// A Phase is how far a model has come. The values are those of the C interface.
type Phase int

const (
	Training Phase = iota // it has learned nothing that it uses yet
	Limiting              // it uses what it learned, and keeps learning
	Frozen                // it is read-only
)

func (p Phase) String() string { return [...]string{"training", "limiting", "frozen"}[p] }

// A Strategy is the way that an instance was solved. The values are those of the C interface.
type Strategy int

const (
	GeneralStrategy Strategy = iota // uses nothing learned
	Window                          // corrects a learned order
	Buckets                         // no model chooses this, but an older file may name it
	Ordered                         // no model chooses this, but an older file may name it
	Repair                          // corrects a learned mesh
	EntropyStrategy                 // the paper's algorithm, on a learned typical instance V
	strategies
)

func (s Strategy) String() string {
	return [strategies]string{"general", "window", "buckets", "ordered", "repair", "entropy"}[s]
}

// A Report describes a model.
type Report struct {
	Method     Method
	Phase      Phase
	Strategy   Strategy // the one that solved most instances of the last call
	Rounds     int64    // instances learned from
	Sources    int      // sources known
	ModelBytes int      // memory that the learned state takes
	Work       int64    // steps counted in the last call, in the unit of the solver

	// The rest is set only for the method Entropy, which counts its work in comparisons.
	Comparisons   float64 // in the last call, per item that was present
	EntropyBits   float64 // of an item's location in V, on rounds not trained on; 0 until known
	Epsilon       float64 // the one in effect
	MemoryLimited bool    // the memory limit has shortened the training
	OverBudget    int64   // instances of the last call that hit the work budget, and were solved afresh
}

// A Tally counts what a call did.
type Tally struct {
	Solved     [strategies]int // instances, by the strategy that gave the answer
	Work       int64
	Present    int64 // items that were present; only the method Entropy counts them
	OverBudget int64 // instances on which the method Entropy hit its work budget
}

func (t *Tally) add(other Tally) {
	for s, n := range other.Solved {
		t.Solved[s] += n
	}
	t.Work += other.Work
	t.Present += other.Present
	t.OverBudget += other.OverBudget
}

func (t *Tally) commonest() Strategy {
	return Strategy(slices.Index(t.Solved[:], slices.Max(t.Solved[:])))
}
