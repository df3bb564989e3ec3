package rank

import (
	"math/bits"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
)

// A TieSet has a bit for each sorted position, which is set if the next position has an equal value.
type TieSet []uint64

// Mark replaces the set by the ties between sorted words. It ignores the bits of indexMask.
func (t *TieSet) Mark(words []int64, indexMask int64) {
	tied := mem.Sized(*t, (len(words)+63)/64)
	for i := range tied {
		tied[i] = kernel.Tied(words[kernel.TiedSpan*i:], indexMask)
	}
	*t = tied
}

// Count returns how many positions tie with the next.
func (t TieSet) Count() (ties int) {
	for _, word := range t {
		ties += bits.OnesCount64(word)
	}
	return ties
}

// Runs yields the start and the end of each run of two or more equal values.
func (t TieSet) Runs(yield func(start, end int) bool) {
	end := 0
	for word, ties := range t {
		for ; ties != 0; ties &= ties - 1 {
			if start := 64*word + bits.TrailingZeros64(ties); start >= end {
				end = t.endOfRun(start)
				if !yield(start, end) {
					return
				}
			}
		}
	}
}

func (t TieSet) tiesWithNext(position int) bool { return t[position>>6]>>(position&63)&1 != 0 }

func (t TieSet) endOfRun(position int) int {
	for t.tiesWithNext(position) {
		position++
	}
	return position + 1
}
