package sorter

import (
	"math/bits"
	"slices"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/sorting/counting"
)

// shortcut answers for the numbers that no strategy sorts as quickly: those that are in order
// already, or in the reverse of it, and those of a type that has few values.
func (in *instance) shortcut(j *job) (work int, done bool) {
	if j.Items < fewestShortcut || j.training() {
		return 0, false
	}
	switch flip, small := in.format.Digits(); {
	case in.answerMonotone(j):
		return j.Items, true
	case small && j.Width() == 1:
		return sortByCounting(in, in.values, uint8(flip)), true
	case small && j.Width() == 2 && j.Items >= counting.Values[uint16]():
		return sortByCounting(in, mem.View[uint16](in.values), uint16(flip)), true
	}
	return 0, false
}

// fewestShortcut is the size from which a look at the first values costs next to nothing.
const fewestShortcut = 4096

func sortByCounting[D counting.Digit](in *instance, values []D, flip D) (work int) {
	in.counts = mem.Sized(in.counts, counting.Values[D]())
	if in.order != nil {
		counting.Argsort(in.order, values, flip, in.counts)
	} else {
		counting.Sort(mem.View[D](in.sorted), values, flip, in.counts)
	}
	return counting.Passes * len(values)
}

// The first look is short, as it is most often the last. The keys of the others stay in the first cache.
const firstLook, look = 16, 1024

// answerMonotone gives up as soon as it has seen the keys both rise and fall.
func (in *instance) answerMonotone(j *job) (done bool) {
	in.block = mem.Sized(in.block, look+1)
	var rises, falls int
	for from, pairs := 0, firstLook; from < j.Items-1; from, pairs = from+pairs, look {
		up, down := kernel.Slopes(in.keysOf(from, min(from+pairs+1, j.Items)))
		if rises, falls = rises+up, falls+down; rises > 0 && falls > 0 {
			return false
		}
	}
	switch {
	case falls > 0:
		order := in.roomForOrder(j)
		if kernel.Series(order, int64(j.Items-1), -1); falls < j.Items-1 {
			in.reverseTies(j, order)
		}
		if in.sorted != nil {
			in.format.Take(in.sorted, in.values, order)
		}
	case in.order == nil:
		copy(in.sorted, in.values)
	default:
		in.indices(j)
	}
	return true
}

func (in *instance) keysOf(from, to int) []int64 {
	in.format.Encode(in.block[:to-from], in.values[from*in.format.Width():])
	return in.block[:to-from]
}

// reverseTies turns each run of ties round, in the reverse of the order of the items.
func (in *instance) reverseTies(j *job, order []int64) {
	start, end := 0, 0 // the first and the last item of the latest run
	for from := 0; from < j.Items-1; from += look {
		keys := in.keysOf(from, min(from+look+1, j.Items))
		for first := 0; first < len(keys); first += kernel.TiedSpan {
			for ties := kernel.Tied(keys[first:], 0); ties != 0; ties &= ties - 1 {
				item := from + first + bits.TrailingZeros64(ties)
				if item > end {
					slices.Reverse(order[j.Items-1-end : j.Items-start])
					start = item
				}
				end = item + 1
			}
		}
	}
	slices.Reverse(order[j.Items-1-end : j.Items-start])
}
