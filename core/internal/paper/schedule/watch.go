package schedule

import (
	"math/bits"

	"selfimprove/core/internal/mem"
)

const (
	// patience is how many bad rounds, net of good ones, show a change and not a glitch.
	patience = 4
	// evidence is how many items it takes to tell a change from chance. Small instances are allowed
	// extra bad rounds, as many as hold that many items.
	evidence = 256
	// A model that learned little waits rest times the length of its training, and then trains
	// again.
	rest = 8
	// cheap is about what an item of a predictable source costs. Below it there is no more to learn.
	cheap = 4
	// A model may be sparsest times as large as an instance, before a pass over it costs too much.
	sparsest = 16
)

// Fits tells whether a pass over a model of that size takes O(n) steps. If not, the instance is
// solved without the model, and the model does not learn from it.
func Fits(size, n int) bool { return size <= sparsest*n }

// Regular tells whether a source was present in most rounds. Training sees too little of the other
// sources to call them unpredictable, and training again would not help.
func Regular(present, rounds int) bool { return 2*present > rounds }

// A Watch monitors a trained model for drift, and tells when training again would help.
type Watch struct {
	Expected float64 // the cost per item that the trial rounds showed
	Idle     bool    // most items came from regular sources that proved unpredictable
	Age      int64   // rounds since the training ended
	Strikes  int32   // bad rounds, net of good ones

	// credits tracks the sources that training did not get to know. In each round that one is
	// present, its credit rises by 2, starting from at least Age. Age rises by 1 in every round, so
	// the credit gets ahead only if the source is present in most rounds.
	credits []int64
}

// watchBytes is the most that a watch takes for each source, including spare capacity.
const watchBytes = 10

// Clone returns an independent copy.
func (w Watch) Clone() Watch {
	w.credits = mem.Copy(nil, w.credits)
	return w
}

// Bytes returns the memory that the watch takes.
func (w *Watch) Bytes() int { return mem.Size(w.credits) }

// Newcomers records that a source is present. It returns 1 if the source is new: unknown to the
// trained model, but present in most rounds since. A rare source gives 0, since training again
// would not get to know it either.
func (w *Watch) Newcomers(p Plan, known []bool, slot int32) int {
	if int(slot) < len(known) && known[slot] {
		return 0
	}
	w.credits = mem.Grow(w.credits, max(len(w.credits), int(slot)+1))
	credit := &w.credits[slot]
	*credit = max(*credit, w.Age) + 2
	if *credit-w.Age > int64(p.Rounds()/2) {
		return 1
	}
	return 0
}

// Stale records a round of a trained model, and tells whether to train again. The n items had that
// cost in total, and newcomers of them came from new sources. Section 1.1 allows n/log n of those.
func (w *Watch) Stale(p Plan, n, cost, newcomers int) bool {
	w.Age++
	bad := float64(cost) > (1.25*w.Expected+0.5)*float64(n) || newcomers*bits.Len(uint(n)) > n
	return w.Strike(n, bad) || w.Idle && w.Expected > cheap && w.Age > rest*int64(p.Rounds())
}

// Strike counts a round of n items as bad or good, and tells whether too many have been bad.
func (w *Watch) Strike(n int, bad bool) bool {
	if !bad {
		w.Strikes = max(w.Strikes-1, 0)
		return false
	}
	w.Strikes++
	return int(w.Strikes) >= patience+evidence/n
}
