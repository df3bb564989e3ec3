package solve

import (
	"math/bits"
	"slices"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/sorting/counting"
)

// tryShortcut sorts the numbers that need no strategy: those that are already in order or in reverse
// order, and integers of a type that has few values.
func (in *Instance) tryShortcut(j *Job) (work int, done bool) {
	if in.Items < minShortcutItems || j.IsTraining() {
		return 0, false
	}
	switch flip, small := in.format.Digits(); {
	case in.sortMonotone():
		return in.Items, true
	case small && j.Width == 1:
		return sortByCounting(in, in.Values, uint8(flip)), true
	case small && j.Width == 2 && in.Items >= counting.Values[uint16]():
		return sortByCounting(in, mem.View[uint16](in.Values), uint16(flip)), true
	}
	return 0, false
}

// minShortcutItems is the size from which the cost of inspecting the first values is negligible.
const minShortcutItems = 4096

func sortByCounting[D counting.Digit](in *Instance, values []D, flip D) (work int) {
	in.counts = mem.Sized(in.counts, counting.Values[D]())
	if in.order != nil {
		counting.Argsort(in.order, values, flip, in.counts)
	} else {
		counting.Sort(mem.View[D](in.sorted), values, flip, in.counts)
	}
	return counting.Passes * len(values)
}

// firstBlockSize is the size of the first block that sortMonotone inspects. It is small because most inputs fail there.
const firstBlockSize = 16

// sortMonotone sorts keys that only rise or only fall. It gives up as soon as it has seen both.
func (in *Instance) sortMonotone() (done bool) {
	in.block = mem.Sized(in.block, blockSize+1)
	var rises, falls int
	for from, pairs := 0, firstBlockSize; from < in.Items-1; from, pairs = from+pairs, blockSize {
		up, down := kernel.Slopes(in.keysOf(from, min(from+pairs+1, in.Items)))
		rises, falls = rises+up, falls+down
		if rises > 0 && falls > 0 {
			return false
		}
	}
	switch {
	case falls > 0:
		order := in.OrderBuffer()
		kernel.Series(order, int64(in.Items-1), -1)
		if falls < in.Items-1 {
			in.reverseTies(order)
		}
		if in.sorted != nil {
			in.format.Take(in.sorted, in.Values, order)
		}
	case in.order == nil:
		copy(in.sorted, in.Values)
	default:
		in.IdentityOrder()
	}
	return true
}

func (in *Instance) keysOf(from, to int) []int64 {
	in.format.Encode(in.block[:to-from], in.Values[from*in.format.Width():])
	return in.block[:to-from]
}

// reverseTies takes the items from last to first, and puts each run of equal keys back in input order.
func (in *Instance) reverseTies(order []int64) {
	start, end := 0, 0 // the first and the last item of the latest run
	for from := 0; from < in.Items-1; from += blockSize {
		keys := in.keysOf(from, min(from+blockSize+1, in.Items))
		for first := 0; first < len(keys); first += kernel.TiedSpan {
			for ties := kernel.Tied(keys[first:], 0); ties != 0; ties &= ties - 1 {
				item := from + first + bits.TrailingZeros64(ties)
				if item > end {
					slices.Reverse(order[in.Items-1-end : in.Items-start])
					start = item
				}
				end = item + 1
			}
		}
	}
	slices.Reverse(order[in.Items-1-end : in.Items-start])
}
