package learn

import "selfimprove/core/internal/sorting/solve"

// A plan is what a model does with one instance of numbers. The zero value sorts it without a learned order.
type plan struct {
	slots          []int32 // of each item; nil if that is its index, or if the plan does not need them
	splice         bool    // try to splice, or start to keep instances for that
	tryOrder       bool    // a learned order could save work on an instance of this size
	maintainOrder  bool    // keep account of how well the order pays
	mayUpdateOrder bool    // a new order may pay, as far as the sample shows
}

// Below minSpliceItems, the fixed costs of splicing exceed those of a sort.
const minSpliceItems = 256

// plan decides what to try on an instance.
func (a *Auto) plan(in *solve.Instance, j *solve.Job, round int, learn bool) plan {
	switch {
	case a.skipIdleRound(in, j, learn):
		return plan{}
	case learn:
		return a.planLive(in, j, round)
	}
	known := max(a.sources.Len(), in.Items)
	p := plan{splice: a.splicer.IsActive() && canSplice(in.Items, known), tryOrder: a.upkeep.usable && in.WindowCanPay(j, known)}
	if p.splice || p.tryOrder {
		p.slots = a.slotsOf(in, j.Layout.IDs(round), false)
	}
	return p
}

// canSplice reports whether an instance is large enough to splice. Splicing reads a key for every known source.
func canSplice(items, known int) bool { return items >= minSpliceItems && known < sparseFactor*items }

// planLive also decides what to learn. A failed attempt to learn is expensive, so the model first compares a
// small sample of the sources in two consecutive rounds, to see whether the attempt could succeed.
func (a *Auto) planLive(in *solve.Instance, j *solve.Job, round int) plan {
	a.forgetIfOversized(in.Items)
	known := max(a.sources.Len(), in.Items)
	isLarge, canPay := canSplice(in.Items, known), in.WindowCanPay(j, known)
	p := plan{splice: isLarge && a.splicer.IsActive(), tryOrder: canPay, maintainOrder: canPay, mayUpdateOrder: canPay}

	// Sampling starts one round before an attempt is due.
	spliceSoon, orderSoon := a.spliceRetry.Left <= 1, canPay && a.upkeep.retry.Left <= 1
	sampling := isLarge && (spliceSoon || orderSoon)
	// Looking up ids is expensive, so a model skips that while it only waits for its next attempt.
	ids := j.Layout.IDs(round)
	if ids == nil || sampling || spliceSoon || p.splice || canPay && a.upkeep.usable || j.IsTraining() {
		p.slots = a.slotsOf(in, ids, true)
	}
	var other keySample // of an adjacent round
	if sampling {
		other = a.sample
		a.sample.take(in, j, in.Values, p.slots, a.sources.Len())
		// If the last round was not sampled, the next round of a stack serves as well.
		if next := j.NextValues(round); !other.taken && next != nil && a.spliceRetry.Left == 0 {
			other.take(in, j, next, p.slots, a.sources.Len())
		}
	}
	a.sample.taken = sampling

	if !p.splice && a.spliceRetry.Due() && (other.taken || !isLarge) {
		p.splice = isLarge && a.sample.fewChanged(&other, maxChangedShare(j))
		if !p.splice {
			a.spliceRetry.Record(false)
		}
	}
	if canPay && !p.splice && !j.IsTraining() && !a.upkeep.usable {
		p.mayUpdateOrder = a.shouldLearnOrder(in, j, &other, isLarge)
	}
	return p
}

// shouldLearnOrder decides whether a model that has no usable order should learn one from this instance.
func (a *Auto) shouldLearnOrder(in *solve.Instance, j *solve.Job, other *keySample, isLarge bool) bool {
	switch {
	case a.upkeep.retry.Left > 0:
		return false
	case !other.taken:
		// An argsort finds the order anyway. A large sort of values would pay extra for it, so it waits for a sample.
		return j.Sorted == nil || !isLarge
	case a.sample.keptOrder(other, maxSwappedShare(j, in.Items)):
		return true
	}
	a.upkeep.retry.Record(false)
	a.upkeep.retry.Left++ // because upkeep.beginRound has yet to count this round
	return false
}

// skipIdleRound is a fast path for rounds that have no new source, and in which nothing is in use or due to be
// tried. It counts such a round and returns true. That is all a model spends on most rounds of unpredictable data.
func (a *Auto) skipIdleRound(in *solve.Instance, j *solve.Job, learn bool) bool {
	switch {
	case j.Layout.Sources != nil || in.Items != a.sources.Len():
		return false
	case in.Items < minSpliceItems && !in.WindowCanPay(j, in.Items):
		return true
	case !learn || j.IsTraining() || a.spliceRetry.Left <= 1 || a.splicer.IsActive() || a.upkeep.usable:
		return false
	case a.upkeep.retry.Left > 1 || !in.WindowCanPay(j, in.Items):
		a.spliceRetry.Due()
		a.upkeep.retry.Due()
		a.sample.taken, a.upkeep.sparseRounds = false, 0
		return true
	}
	return false
}

// maxChangedShare returns the share of a sample that may change, if splicing is to be worth a try.
func maxChangedShare(j *solve.Job) float64 {
	if j.IsNarrowSort() {
		return 1.0 / 32
	}
	return 1.0 / 8
}

// maxSwappedShare returns the share of neighbours in a sample that may swap, if an order is to be worth learning.
// It allows for some sources that jump far, and for all to move as many ranks as a window can correct.
func maxSwappedShare(j *solve.Job, items int) float64 {
	jumps := 0.15
	if j.IsNarrowSort() { // here an order costs more to learn, and saves less
		jumps /= 2
	}
	return min(jumps+200/float64(items), 0.3)
}
