package window

import (
	"slices"

	"selfimprove/core/internal/kernel"
)

// A Prediction is some words, and the order that they are expected to have.
type Prediction[W kernel.Word] struct {
	Words      []W     // an absent item has the largest word
	Present    int     // the number of words that are not absent
	Order      []int32 // a permutation of the first positions in Words; any others are outliers
	Descending bool    // the order is from the largest word to the least
}

// at returns the word of a predicted rank.
func (p *Prediction[W]) at(rank int) W {
	if p.Descending {
		rank = len(p.Order) - 1 - rank
	}
	return p.Words[p.Order[rank]]
}

// lookAhead is how many ranks ahead words are fetched, so that they load while a block is sorted.
const lookAhead = 64

// A feed hands out the present words of a range of ranks, a block at a time.
type feed[W kernel.Word] struct {
	*Prediction[W]
	from, to       int
	pending, stage []W // present words that are gathered but not yet handed out, and their buffer
}

// next fills as much of the block as it can, in any order, and returns that part.
func (f *feed[W]) next(block []W) []W {
	if f.Present == len(f.Words) {
		return f.gather(block)
	}
	filled := 0
	for filled < len(block) && (len(f.pending) > 0 || f.from < f.to) {
		if len(f.pending) == 0 {
			gathered := f.gather(f.stage)
			f.pending = gathered[:kernel.Compact(gathered)]
			if f.Descending {
				slices.Reverse(f.pending)
			}
		}
		n := copy(block[filled:], f.pending)
		filled, f.pending = filled+n, f.pending[n:]
	}
	return block[:filled]
}

func (f *feed[W]) gather(dst []W) []W {
	n := min(len(dst), f.to-f.from)
	first, ahead := f.from, min(f.from+lookAhead, len(f.Order))
	f.from += n
	if f.Descending {
		first = len(f.Order) - f.from
		ahead = max(first-lookAhead, 0)
	}
	kernel.Gather(dst, f.Words, f.Order[first:first+n], f.Order[ahead:])
	return dst[:n]
}
