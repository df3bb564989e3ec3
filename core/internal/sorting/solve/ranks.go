package solve

import (
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/sorting/rank"
)

// tiesUnknown is the value of Instance.ranked until the ties have been marked.
const tiesUnknown = -1

// markTies notes the ties between the sorted words of all items that are not NaN or NaT.
func (in *Instance) markTies(words []int64, indexMask int64) {
	in.ranked = len(words)
	in.tied.Mark(words, indexMask)
}

// rank turns the order of the instance into ranks or quantile bins.
func (in *Instance) rank(j *Job, ranks []float64) (comparisons int) {
	comparisons = in.findTies(j, ranks)
	clear(ranks) // this brings them into the cache faster than the scattered writes would
	present, missing := in.order[:in.ranked], in.order[in.ranked:]
	if j.Bins == 0 {
		in.ranker.Rank(ranks, present, missing, in.tied, j.Rules)
		return comparisons
	}
	endsInInfinity := len(present) > 0 && j.Kind == Numbers && in.format.IsInfinity(in.Value(j, int(present[len(present)-1])))
	rank.Bins(ranks, present, missing, in.tied, j.Bins, endsInInfinity)
	return comparisons
}

// findTies marks the ties of the finished order. If the sort has marked them from its words, it only removes
// the false ties between truncated keys.
func (in *Instance) findTies(j *Job, scratch []float64) (comparisons int) {
	switch {
	case in.ranked != tiesUnknown:
		in.packing.RemoveFalseTies(in.tied, in.order, in.format, in.Values)
	case j.Kind == Numbers:
		keys := mem.View[int64](scratch)
		in.second = mem.Sized(in.second, len(in.order))
		in.format.Take(mem.Bytes(in.second), in.Values, in.order)
		summary := in.format.Encode(keys, mem.Bytes(in.second))
		if j.Format.HasNaN() {
			keys = keys[:len(keys)-summary.Absent]
		}
		in.markTies(keys, 0)
	default:
		in.ranked, in.tied = len(in.order), mem.Zeroed(in.tied, (len(in.order)+63)/64)
		if j.Rules.Ties == rank.Ordinal {
			return 0
		}
		value := func(position int) []byte { return in.Value(j, int(in.order[position])) }
		for i := range in.ranked - 1 {
			if j.Compare(value(i), value(i+1)) == 0 {
				in.tied[i/64] |= 1 << (i % 64)
			}
		}
		return in.ranked - 1
	}
	return 0
}
