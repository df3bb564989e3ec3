// Package rank turns the sorted order of an instance into ranks or quantile bins. It needs to know which
// neighbours in that order are equal, and never reads the values.
package rank

import (
	"math"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
)

// Ties is a rule for the ranks of equal values. Package sorter describes each rule.
type Ties int

const (
	Average Ties = iota
	Min
	Max
	Dense
	Ordinal
)

// Missing is a rule for the ranks of NaN and NaT. Package sorter describes each rule.
type Missing int

const (
	Keep Missing = iota
	First
	Last
)

// Rules say how sorted positions become ranks.
type Rules struct {
	Ties    Ties
	Missing Missing
	Percent bool // divide by the number of values that get a rank, or for Dense by the highest rank
}

// A Ranker holds scratch space. The zero value is ready to use.
type Ranker struct {
	runRanks []float64
	runEnds  []int32
}

// If fewer than one value in fewTies is tied, it is quickest to rank all as distinct and then correct the ties.
const fewTies = 16

// Rank writes the rank of each item to ranks[item]. An item is the index of a value in the input. present has the
// items that have a value, in sorted order, and tied has their ties. missing has those that are NaN or NaT, in input order.
func (r *Ranker) Rank(ranks []float64, present, missing []int64, tied TieSet, rules Rules) {
	repeats := tied.Count()
	// These count the ranks that the present and the missing items use up.
	presentRanks, missingRanks := len(present), len(missing)
	if rules.Ties == Dense {
		presentRanks, missingRanks = presentRanks-repeats, min(missingRanks, 1)
	}
	w, missingOffset := writer{ranks: ranks, rule: rules.Ties}, presentRanks
	switch rules.Missing {
	case Keep:
		missingRanks = 0
	case First:
		w.offset, missingOffset = missingRanks, 0
	}
	if rules.Percent {
		w.divisor = float64(presentRanks + missingRanks)
	}

	switch {
	case rules.Ties == Ordinal || repeats == 0:
		w.rankAsDistinct(present)
	case rules.Ties != Dense && repeats < len(present)/fewTies:
		w.rankAsDistinct(present)
		w.correctTies(present, tied)
	default:
		r.runRanks, r.runEnds = mem.Sized(r.runRanks, len(present)-repeats), mem.Sized(r.runEnds, 1+64*len(tied))
		w.rankRuns(r.runRanks, tied, r.runEnds)
		assignByRun(ranks, present, tied, r.runRanks)
	}

	w.offset = missingOffset
	switch {
	case rules.Missing == Keep:
		assign(ranks, missing, math.NaN())
	case rules.Ties == Ordinal:
		w.rankAsDistinct(missing)
	default:
		assign(ranks, missing, w.rankOfRun(0, missingRanks))
	}
}

// A writer ranks items that are consecutive in the sorted order.
type writer struct {
	ranks   []float64
	rule    Ties
	offset  int     // the number of ranks before those of these items
	divisor float64 // of every rank, or 0 for none
}

func divide(rank, divisor float64) float64 {
	if divisor == 0 {
		return rank
	}
	return rank / divisor
}

// halves says where the rank of a run of ties lies: 0 at its first position, 1 halfway and 2 at its last.
var halves = [Ordinal + 1]int{Average: 1, Max: 2}

// rankOfRun returns the rank of the equal values at the positions from start up to end.
func (w *writer) rankOfRun(start, end int) float64 {
	return divide(0.5*float64(2*(w.offset+start+1)+halves[w.rule]*(end-start-1)), w.divisor)
}

// rankAsDistinct gives each item a rank of its own.
func (w *writer) rankAsDistinct(order []int64) {
	ranks, rank, divisor := w.ranks, float64(w.offset), w.divisor
	if divisor == 0 { // the common case gets a loop without a branch
		for _, item := range order {
			rank++
			ranks[item] = rank
		}
		return
	}
	for _, item := range order {
		rank++
		ranks[item] = rank / divisor
	}
}

// correctTies overwrites the ranks that rankAsDistinct gave to equal values.
func (w *writer) correctTies(order []int64, tied TieSet) {
	for start, end := range tied.Runs {
		assign(w.ranks, order[start:end], w.rankOfRun(start, end))
	}
}

// rankRuns writes one rank for each distinct value. ends is scratch space, with one entry more than tied has bits.
func (w *writer) rankRuns(ranks []float64, tied TieSet, ends []int32) {
	offset, divisor := w.offset, w.divisor
	if w.rule == Dense {
		for run := range ranks {
			ranks[run] = divide(float64(offset+run+1), divisor)
		}
		return
	}
	// Run i spans the ranks from ends[i]+1 to ends[i+1], and its rank is a weighted mean of those two.
	ends[0] = 0
	kernel.Zeros(ends[1:], tied, 1)
	weightOfLast := 0.5 * float64(halves[w.rule])
	kernel.Blend(ranks, ends, 1-weightOfLast, weightOfLast, float64(offset)+1-weightOfLast, max(divisor, 1))
}

// assignByRun gives each item the rank of its run. Ties are unpredictable, so the loop does not branch on them.
//
//go:noinline
func assignByRun(ranks []float64, order []int64, tied TieSet, runRanks []float64) {
	run := uint64(0)
	for word, ties := range tied {
		ends := ^ties
		for _, item := range order[64*word : min(64*word+64, len(order))] {
			ranks[item] = runRanks[run]
			run, ends = run+ends&1, ends>>1
		}
	}
}

func assign(ranks []float64, items []int64, rank float64) {
	for _, item := range items {
		ranks[item] = rank
	}
}
