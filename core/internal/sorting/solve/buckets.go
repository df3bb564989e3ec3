package solve

import (
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/model"
	"selfimprove/core/internal/sorting/samplesort"
	"selfimprove/core/internal/sorting/vsort"
)

// Buckets is what a model keeps for the strategy buckets.
type Buckets struct {
	samplesort.List
	Retry model.Backoff
}

// With at most minBuckets buckets, the partitions that quantiles save do not repay learning them.
const minBuckets = 7

// sortByBuckets partitions at the learned quantiles if those may pay, and otherwise sorts from scratch.
func (b *wordBuffer[W]) sortByBuckets(in *Instance, j *Job, hint *Hint) (strategy model.Strategy, work int) {
	learned, network := hint.Buckets, kernel.NetworkSize[W]()
	isSmall := in.present <= minBuckets*network || j.IsNarrowSort() && in.present <= minNarrowNetworks*network
	// For strings, the saving is negligible beside the cost of making their prefixes.
	if learned == nil || isSmall || j.isPrefixes {
		return model.GeneralStrategy, b.sortAround(nil, in.threads)
	}
	var pivots []W
	if n := len(learned.Quantiles); n > 0 && n < in.present && (!hint.LearnBuckets || learned.Retry.Due()) {
		strategy, pivots = model.Buckets, b.pivots(in, &learned.List)
	}
	work = b.sortAround(pivots, in.threads)
	if hint.LearnBuckets && pivots != nil {
		learned.Retry.Record(float64(work) <= vsort.Passes[W](in.present)*float64(in.present))
	}
	if hint.LearnBuckets && learned.Retry.Left == 0 {
		samplesort.Learn(&learned.List, b.words, b.origin, in.packing, in.format.IsDescending())
	}
	return strategy, work
}

func (b *wordBuffer[W]) pivots(in *Instance, quantiles *samplesort.List) []W {
	in.pivots = quantiles.Pivots(in.pivots, in.packing, in.format.IsDescending())
	pivots := mem.View[W](in.pivots)[:len(in.pivots)]
	if kernel.IsNarrow[W]() {
		kernel.Narrow(mem.View[int32](pivots), in.pivots, b.origin)
	}
	return pivots
}

func (b *wordBuffer[W]) sortAround(pivots []W, threads int) (work int) {
	if threads == 1 {
		return samplesort.Sort(b.words, b.words, b.spare, pivots)
	}
	return vsort.SortInParallel(threads, b.words, b.words, b.spare, func(dst, src, spare []W) int {
		return samplesort.Sort(dst, src, spare, pivots)
	})
}
