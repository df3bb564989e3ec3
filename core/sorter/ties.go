package sorter

import (
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
)

// A tieSet has a bit for each place of an order, which is set if the next place has an equal value.
type tieSet []uint64

func (t tieSet) at(place int) int { return int(t[place>>6] >> (place & 63) & 1) }

// end returns where the run of ties that has a place ends.
func (t tieSet) end(place int) int {
	for t.at(place) != 0 {
		place++
	}
	return place + 1
}

// markTies takes sorted words, which may end in an index, of the items that get a rank.
func (in *instance) markTies(words []int64, indexMask int64) {
	in.ranked, in.tied = len(words), mem.Sized(in.tied, (len(words)+63)/64)
	for i := range in.tied {
		in.tied[i] = kernel.Tied(words[kernel.TiedSpan*i:], indexMask)
	}
}

// unranked is the count of the items that get a rank, until their ties are marked.
const unranked = -1

// findTies marks the ties of a finished order, unless the words of its strategy have told them.
func (in *instance) findTies(j *job, scratch []float64) (comparisons int) {
	switch {
	case in.ranked != unranked:
		in.packing.Confirm(in.tied, in.order, in.format, in.values)
	case j.Type.isNumber():
		keys := mem.View[int64](scratch)
		in.first = mem.Sized(in.first, len(in.order))
		in.format.Take(mem.Bytes(in.first), in.values, in.order)
		if absent := in.format.Encode(keys, mem.Bytes(in.first)).Absent; j.Type.hasAbsent() {
			keys = keys[:len(keys)-absent]
		}
		in.markTies(keys, 0)
	default:
		in.ranked, in.tied = len(in.order), mem.Zeroed(in.tied, (len(in.order)+63)/64)
		if j.Ties == Ordinal {
			return 0
		}
		value := func(place int) []byte { return in.values[int(in.order[place])*j.Size:][:j.Size] }
		for i := range in.ranked - 1 {
			if j.compare(value(i), value(i+1)) == 0 {
				in.tied[i/64] |= 1 << (i % 64)
			}
		}
		return in.ranked - 1
	}
	return 0
}
