package sorter

import (
	"math/bits"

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

// count returns how many places tie with the next.
func (t tieSet) count() (ties int) {
	for _, word := range t {
		ties += bits.OnesCount64(word)
	}
	return ties
}

// runs gives where each run of ties starts and ends.
func (t tieSet) runs(yield func(start, end int) bool) {
	end := 0
	for word, ties := range t {
		for ; ties != 0; ties &= ties - 1 {
			if start := 64*word + bits.TrailingZeros64(ties); start >= end {
				if end = t.end(start); !yield(start, end) {
					return
				}
			}
		}
	}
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
		in.second = mem.Sized(in.second, len(in.order))
		in.format.Take(mem.Bytes(in.second), in.values, in.order)
		if absent := in.format.Encode(keys, mem.Bytes(in.second)).Absent; j.Type.hasAbsent() {
			keys = keys[:len(keys)-absent]
		}
		in.markTies(keys, 0)
	default:
		in.ranked, in.tied = len(in.order), mem.Zeroed(in.tied, (len(in.order)+63)/64)
		if j.Ties == Ordinal {
			return 0
		}
		value := func(place int) []byte { return in.value(j, int(in.order[place])) }
		for i := range in.ranked - 1 {
			if j.compare(value(i), value(i+1)) == 0 {
				in.tied[i/64] |= 1 << (i % 64)
			}
		}
		return in.ranked - 1
	}
	return 0
}
