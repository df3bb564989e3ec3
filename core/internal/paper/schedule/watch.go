package schedule

import (
	"math/bits"

	"selfimprove/core/internal/mem"
)

const (
	// patience is how many bad rounds, net of good ones, show a change and not a glitch.
	patience = 4
	// evidence is how many items it takes to tell a change from chance. Rounds that are smaller get
	// as many more strikes as hold that many.
	evidence = 256
	// rest is how many times the length of its training a model that learned little waits,
	// before it looks whether there is more to learn.
	rest = 8
	// cheap is about what an item of a predictable source costs. Below it there is no more to learn.
	cheap = 4
	// sparsest is how many times a model may outnumber the items, before going through it costs too much.
	sparsest = 16
)

// Fits tells whether a model of that size takes O(n) steps to go through. An instance that it does
// not fit is solved without it, and teaches it nothing.
func Fits(size, n int) bool { return size <= sparsest*n }

// Regular tells whether a source was present in most of some rounds. Of the others, training sees too
// little to call them unpredictable, and would see no more if it started again.
func Regular(present, rounds int) bool { return 2*present > rounds }

// A Watch follows a model, and tells when to train again. It does so only where that can help.
type Watch struct {
	Expected float64 // cost of an item, as the trial rounds had it
	Idle     bool    // most items came from regular sources that proved unpredictable
	Age      int64
	Strikes  int32

	// Each round in which a stranger is present puts its credit two ahead, from no less than Age. So
	// only that of a regular one pulls away.
	credits []int64
}

// watchBytes is the most that a watch takes for each source, with the room that a list grows by.
const watchBytes = 10

// Clone returns an independent copy.
func (w Watch) Clone() Watch {
	w.credits = mem.Copy(nil, w.credits)
	return w
}

// Bytes returns the memory that the watch takes.
func (w *Watch) Bytes() int { return mem.Size(w.credits) }

// Newcomers counts 1 for a source that is present, if training did not get to know it and it has since
// become regular. A rare source is a stranger to any training, and so is no reason for another.
func (w *Watch) Newcomers(p Plan, known []bool, slot int32) int {
	if int(slot) < len(known) && known[slot] {
		return 0
	}
	w.credits = mem.Grow(w.credits, max(len(w.credits), int(slot)+1))
	credit := &w.credits[slot]
	if *credit = max(*credit, w.Age) + 2; *credit-w.Age > int64(p.Rounds()/2) {
		return 1
	}
	return 0
}

// Stale counts a round of a trained model, in which n items had that cost, and some of them were
// newcomers. Section 1.1 allows n/log n of those.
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
