package learn

import (
	"cmp"

	"selfimprove/core/internal/model"
	"selfimprove/core/internal/sorting/solve"
)

// An update is what a round does to the learned orders.
type update int

const (
	noUpdate   update = iota
	updateLast        // cheap: predict the order just seen
	updateBoth        // costs about two sorts: also refine the typical order
)

// These are the parts of the price of updateLast, in passes for each value.
const (
	basePrice    = 1
	indexPrice   = 7 // a sort of values must carry indices, and gather by them
	absencePrice = 3 // absent sources must be given positions in the order
)

const (
	// costNoise is the rise in the passes of a round that chance explains.
	costNoise = 0.125
	// A streak of firstTypicalStreak good rounds has saved enough to pay for updateBoth, as has each doubling of it.
	firstTypicalStreak = 32
	// A round is sparse if it has at most one in sparseFactor of the known sources. A model forgets its sources
	// after more than maxSparseRounds of those in a row.
	sparseFactor, maxSparseRounds = 16, 4
)

// upkeep decides when a live model tries its order, and when it updates it.
//
// As the sources drift, each round costs more than the first one after the update did. This is the ski rental
// problem: the extra cost is the rent, and the order is updated once the total rent reaches the price of an
// update. That is within a factor of two of the best schedule. An order that has not saved its price by then has failed.
type upkeep struct {
	usable bool // the order is new, or it paid when it was last tried
	retry  model.Backoff

	streak       int64   // the rounds in a row in which the order paid
	firstCost    float64 // the passes of the first round since the update, or 0 before that round
	rent, saved  float64 // totals since the update, as multiples of its price
	sparseRounds int32   // in a row
}

// beginRound counts a round, and reports whether the order may be tried in it.
func (u *upkeep) beginRound() bool {
	u.streak++
	if !u.usable {
		u.streak = 0
	}
	return u.retry.Due()
}

// updatePrice returns the cost of updateLast, in passes of 64-bit words for each value.
func updatePrice(j *solve.Job, present, sources int) float64 {
	price := float64(basePrice)
	if j.Sorted != nil {
		price += indexPrice
	}
	if present < sources {
		price += absencePrice
	}
	return price
}

// record notes the cost of a round that tried the order, and what it saved compared with a sort from scratch.
func (u *upkeep) record(cost, saved, price float64) {
	u.firstCost = cmp.Or(u.firstCost, cost)
	u.rent = max(u.rent+(cost-u.firstCost-costNoise)/price, 0)
	u.saved += max(saved, 0) / price
	u.usable = saved > 0
	if u.saved >= 1 {
		u.retry.Record(true)
	} else if !u.usable || u.rent > 1 {
		u.retry.Record(false)
		u.usable = false
	}
	if !u.usable {
		u.streak = 0
	}
}

func (u *upkeep) dueUpdate() update {
	switch {
	case u.streak >= firstTypicalStreak && u.streak&(u.streak-1) == 0:
		return updateBoth
	case u.retry.Left == 0 && (!u.usable || u.rent > 1):
		return updateLast
	}
	return noUpdate
}

func (u *upkeep) noteUpdate() { u.usable, u.firstCost, u.rent, u.saved = true, 0, 0, 0 }

// isOversized counts a round, and reports whether too many in a row have been sparse.
func (u *upkeep) isOversized(sources, items int) bool {
	u.sparseRounds++
	if sources < sparseFactor*items {
		u.sparseRounds = 0
	}
	return u.sparseRounds > maxSparseRounds
}
