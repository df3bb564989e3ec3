package sorter

import (
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/sorting/window"
)

// A plan is what a model does in one round.
type plan struct {
	slots     []int32
	learn     bool
	splice    bool // it tries to splice, or starts to keep the rounds for that
	ranked    bool // it may try its ranking
	tend      bool // it looks after its ranking
	promising bool // a new ranking may pay, as far as the sample tells
}

// prepare makes the plan. Learning that fails is costly, so a live model first asks a sample of the
// sources whether it may succeed. While it waits to try again, it does not even look up their ids.
func (a *auto) prepare(p *plan, in *instance, j *job, round int) {
	if a.rests(in, j, p.learn) {
		return
	}
	if p.learn {
		a.forgetIfOutgrown(j.Items)
	}
	ids, retry := j.layout.IDs(round), &a.splicer.retry
	known := max(a.sources.Len(), j.Items)
	large := j.Items >= fewestSpliced && known < sparse*j.Items // A splice has a key for every source.
	p.splice = large && a.splicer.holds()
	p.ranked = (p.learn || a.upkeep.Usable) && in.canPay(j, known)
	p.tend, p.promising = p.learn && p.ranked, true
	// A verdict takes the samples of two rounds in a row. In a stack, the first can look at the second.
	sampled := p.learn && large && (retry.Left <= 1 || p.tend && a.upkeep.Retry.Left <= 1)
	if sampled || p.splice || p.ranked && a.upkeep.Usable || p.learn && (ids == nil || j.training() || retry.Left <= 1) {
		p.slots = a.slotsOf(in, ids, j.Items, p.learn)
	}
	if !p.learn {
		return
	}

	before := &in.earlier
	if a.sample.Taken && sampled {
		*before = a.sample
	} else {
		before.Taken = false
	}
	if a.sample.Taken = false; sampled {
		a.sample.take(in, j, in.values, p.slots, a.sources.Len())
		if next := j.following(round); !before.Taken && next != nil && retry.Left == 0 {
			before.take(in, j, next, p.slots, a.sources.Len())
		}
	}
	if !p.splice && retry.Due() && (before.Taken || !large) {
		if p.splice = large && a.sample.fewChanged(before, mostChanged(j)); !p.splice {
			retry.Record(false)
		}
	}
	if !p.tend || p.splice || j.training() || a.upkeep.Usable {
		return
	}
	if p.promising = a.upkeep.Retry.Left == 0 && (j.sorted == nil || !large); before.Taken && a.upkeep.Retry.Left == 0 {
		in.block = mem.Sized(in.block, sampleSize)
		if p.promising = a.sample.keptOrder(before, mostSwaps(j), in.block); !p.promising {
			a.upkeep.Retry.Record(false)
			a.upkeep.Retry.Left++ // this round is yet to be counted
		}
	}
}

// rests tells whether a round has no new source, and no order or last round is in use or due to be
// tried. It then counts the round, and that is all that a model spends on most of a hopeless stack.
func (a *auto) rests(in *instance, j *job, learn bool) bool {
	switch splice, order := &a.splicer.retry, &a.upkeep.Retry; {
	case j.Sources != nil || j.Items != a.sources.Len():
		return false
	case j.Items < fewestSpliced && !in.canPay(j, j.Items):
		return true
	case !learn || j.training() || splice.Left <= 1 || a.splicer.holds() || a.upkeep.Usable:
		return false
	case order.Left > 1 || !in.canPay(j, j.Items):
		splice.Due()
		order.Due()
		a.sample.Taken, a.upkeep.Sparse = false, 0
		return true
	}
	return false
}

// A question asks whether a perfect ranking of the sources would save anything.
type question struct {
	sources, items, network int
	narrow                  bool
}

// canPay remembers its last answer, as the reckoning would slow a short round by a few percent.
func (in *instance) canPay(j *job, sources int) bool {
	q := question{sources, j.Items, kernel.NetworkSize[int64](), sortsNarrow(j)}
	switch {
	case q == in.asked:
	case q.narrow:
		in.asked, in.pays = q, j.Items > fewestNarrow*kernel.NetworkSize[int32]() && window.CanPay[int32](sources, j.Items)
	default:
		in.asked, in.pays = q, window.CanPay[int64](sources, j.Items)
	}
	return in.pays
}

// sortsNarrow tells whether the job is a sort of values whose words always fit in 32 bits.
func sortsNarrow(j *job) bool { return j.sorted != nil && j.Width() <= 4 }

// fewestNarrow is the number of networks below which such a sort is too quick for an order or
// quantiles to repay learning them.
const fewestNarrow = 32

// mostChanged returns the share of a sample that may change, for splicing to be worth a try.
func mostChanged(j *job) float64 {
	if sortsNarrow(j) {
		return 1.0 / 32
	}
	return 1.0 / 8
}

// mostSwaps returns the share of neighbours in a sample that change places, if sources move as far as
// a ranking pays for, and some jump.
func mostSwaps(j *job) float64 {
	jumps := 0.15
	if sortsNarrow(j) { // a ranking costs it more, and saves it less
		jumps /= 2
	}
	return min(jumps+200/float64(j.Items), 0.3)
}

// wanted returns the update of the ranking that is due, and may pay.
func (a *auto) wanted(j *job, p *plan) update {
	if !p.promising {
		return keep
	}
	return a.upkeep.wanted(j)
}

// slotsOf returns the slots of the items of a round, or nil if those are their positions.
func (a *auto) slotsOf(in *instance, ids []int64, n int, learn bool) []int32 {
	if a.sources.InPlace(ids, learn) {
		return nil
	}
	slots := a.sources.Slots(ids, n, learn, &in.slots)
	for item, slot := range slots {
		if int(slot) != item {
			return slots
		}
	}
	return nil
}
