package sorter

import (
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/sorting/samplesort"
	"selfimprove/core/internal/sorting/vsort"
	"selfimprove/core/internal/sorting/window"
	"selfimprove/core/internal/sources"
	"selfimprove/core/lifecycle"
)

// A wordBatch is the words of an instance, at the width in which the strategies sort them.
type wordBatch[W kernel.Word] struct {
	words, spare []W // one for each item, and once sorted, for each that is present
	origin       int64
	window       *window.Sorter[W]
}

func (in *instance) wide() wordBatch[int64] {
	return wordBatch[int64]{in.words, in.spare, 0, &in.wideWindow}
}

// narrow makes two buffers of the one that the words have.
func (in *instance) narrow(origin int64) wordBatch[int32] {
	both, n := mem.View[int32](in.words), len(in.words)
	kernel.Narrow(both, in.words, origin)
	return wordBatch[int32]{both[:n:n], both[n:], origin, &in.narrowWindow}
}

func (in *instance) widen(sorted wordBatch[int32]) {
	in.words, in.spare = in.spare[:in.present], in.words[:in.present]
	kernel.Widen(in.words, sorted.words, sorted.origin)
}

// sortWords sorts by the first strategy that promises to pay: window, then buckets, then general.
func sortWords[W kernel.Word](a *auto, in *instance, j *job, b *wordBatch[W], p *plan) (strategy lifecycle.Strategy, work int) {
	if p.ranked && a.upkeep.Usable {
		passes, done := b.sortByWindow(in, window.Prediction[W]{
			Words: b.bySlot(in, p.slots, a.sources.Len()), Present: in.present,
			Order: a.ranking.Order(), Descending: in.format.IsDescending(),
		})
		if p.tend {
			saved := vsort.Passes[W](in.present) - passes
			if !done {
				saved = 0
			}
			a.upkeep.record(passes, saved, window.Scalar[W](priceOfFollowing(j, in.present, a.sources.Len())))
		}
		if work = int(passes * float64(in.present)); done {
			return lifecycle.Window, work
		}
	}
	if in.present < len(b.words) {
		kernel.Compact(b.words)
	}
	b.words, b.spare = b.words[:in.present], b.spare[:in.present]
	// Beside making the heads of strings, what buckets save is nothing.
	if network := kernel.NetworkSize[W](); j.heads || in.present <= fewestBuckets*network || sortsNarrow(j) && in.present <= fewestNarrow*network {
		return lifecycle.GeneralStrategy, work + b.sortAround(nil, in.threads)
	}
	var pivots []W
	if n := len(a.quantiles.Quantiles); n > 0 && n < in.present && (!p.learn || a.bucketsRetry.Due()) {
		strategy, pivots = lifecycle.Buckets, b.pivots(in, &a.quantiles)
	}
	more := b.sortAround(pivots, in.threads)
	if p.learn && pivots != nil {
		a.bucketsRetry.Record(float64(more) <= vsort.Passes[W](in.present)*float64(in.present))
	}
	if p.learn && a.bucketsRetry.Left == 0 {
		samplesort.Learn(&a.quantiles, b.words, b.origin, in.packing, in.format.IsDescending())
	}
	return strategy, work + more
}

// fewestBuckets is the number below which the partitions that they save do not repay learning them.
const fewestBuckets = 7

// bySlot returns a word for each slot, and after those the words of unknown sources.
func (b *wordBatch[W]) bySlot(in *instance, slots []int32, total int) []W {
	if slots == nil && len(b.words) >= total {
		return b.words
	}
	in.bySlot = mem.Sized(in.bySlot, total+len(b.words))
	bySlot := mem.View[W](in.bySlot)[:total]
	for slot := range bySlot {
		bySlot[slot] = kernel.Largest[W]()
	}
	if slots == nil {
		copy(bySlot, b.words)
	}
	for item, slot := range slots {
		if slot == sources.Unknown {
			bySlot = append(bySlot, b.words[item])
		} else {
			bySlot[slot] = b.words[item]
		}
	}
	return bySlot
}

// sortByWindow sorts along a prediction, if that looks cheaper than starting afresh. It returns
// the passes that it took, in either case.
func (b *wordBatch[W]) sortByWindow(in *instance, p window.Prediction[W]) (passes float64, done bool) {
	width := window.Choose(&p)
	if width == 0 {
		return 0, false
	}
	strays, done := b.window.Sort(b.spare, b.words, p, width, in.threads)
	if done {
		b.words, b.spare = b.spare[:in.present], b.words[:in.present]
	}
	return window.Passes[W](len(p.Words), in.present, width, strays), done
}

func (b *wordBatch[W]) pivots(in *instance, quantiles *samplesort.List) []W {
	in.pivots = quantiles.Pivots(in.pivots, in.packing, in.format.IsDescending())
	pivots := mem.View[W](in.pivots)[:len(in.pivots)]
	if kernel.IsNarrow[W]() {
		kernel.Narrow(mem.View[int32](pivots), in.pivots, b.origin)
	}
	return pivots
}

func (b *wordBatch[W]) sortAround(pivots []W, threads int) (work int) {
	if threads == 1 {
		return samplesort.Sort(b.words, b.words, b.spare, pivots)
	}
	return vsort.Share(threads, b.words, b.words, b.spare, func(dst, src, spare []W) int {
		return samplesort.Sort(dst, src, spare, pivots)
	})
}
