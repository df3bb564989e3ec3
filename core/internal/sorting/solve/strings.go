package solve

import (
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/model"
	"selfimprove/core/internal/sorting/keys"
	"selfimprove/core/internal/sorting/widesort"
)

// SortStrings sorts an instance of strings. It packs their first distinguishing characters into numbers, and
// has sortPrefixes sort the instance as a job of those, so that a model learns from strings as from any
// numbers. It then sorts each run of equal prefixes by the characters that follow.
func (in *Instance) SortStrings(j *Job, sortPrefixes func(Job) (model.Strategy, int)) (model.Strategy, int) {
	if j.Kind == Bytes {
		return sortStrings(in, j, in.Values, sortPrefixes)
	}
	return sortStrings(in, j, mem.View[uint32](in.Values), sortPrefixes)
}

func sortStrings[C widesort.Char](in *Instance, j *Job, chars []C, sortPrefixes func(Job) (model.Strategy, int),
) (strategy model.Strategy, work int) {
	if in.order == nil { // The learner may overwrite the general buffers before the order is complete.
		in.localOrder = mem.Sized(in.localOrder, in.Items)
		in.order = in.localOrder
	}
	order := in.IdentityOrder()
	in.first = mem.Sized(in.first, in.Items)
	strings := widesort.Prefixes(in.first, order, chars, j.Descending)

	prefixes := Job{Layout: j.Layout, Width: 8, Format: keys.Signed(kernel.Int64), Descending: j.Descending, isPrefixes: true}
	if !j.IsTraining() {
		prefixes.Order = order
	}
	values, sorted := in.Values, in.sorted
	// A prefix is never truncated, so the sort does not read it twice and its word may overwrite it.
	in.Values, in.format, in.order, in.sorted = mem.Bytes(in.first), prefixes.directedFormat(), order, nil
	strategy, work = sortPrefixes(prefixes)
	in.Values, in.sorted, in.ranked = values, sorted, tiesUnknown
	if j.IsTraining() {
		return strategy, work
	}
	for start, end := range in.tied.Runs {
		work += strings.Refine(order[start:end], in.first[start:end])
	}
	in.WriteValues(j, order)
	return strategy, work
}
