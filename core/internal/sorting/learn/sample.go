package learn

import (
	"math/bits"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/sorting/solve"
)

// sampleSize is how many sources a live model samples, to decide what is worth learning about all of them.
const sampleSize = 32

// A keySample holds the keys that some evenly spaced slots had in one round.
type keySample struct {
	keys  [sampleSize]int64
	taken bool
}

// sampleItems fills items with the item of each sampled slot, or -1 if the instance of n items lacks that slot.
// If there are slots to look up, their spacing is a power of two, which saves a division for each item.
func sampleItems(items []int64, slots []int32, n, slotCount int) {
	if slots == nil {
		step := n / len(items)
		for i := range items {
			items[i] = int64(i * step)
		}
		return
	}
	for i := range items {
		items[i] = -1
	}
	shift := max(bits.Len(uint(slotCount/len(items)))-1, 0) & 31
	for item, slot := range slots {
		if slot&(1<<shift-1) == 0 && int(slot>>shift) < len(items) {
			items[slot>>shift] = int64(item)
		}
	}
}

// take samples the values of a round that has the sources of the instance. The keys ascend, whatever the
// direction of the job.
func (s *keySample) take(in *solve.Instance, j *solve.Job, values []byte, slots []int32, slotCount int) {
	block := in.Block(3 * sampleSize)
	items, keys, sampled := block[:sampleSize], block[sampleSize:2*sampleSize], mem.Bytes(block[2*sampleSize:])
	sampleItems(items, slots, in.Items, slotCount)
	indices := keys // they are needed only until the keys are made
	for i, item := range items {
		indices[i] = max(item, 0)
	}
	j.Format.Take(sampled, values, indices)
	j.Format.Encode(keys, sampled)
	for i, item := range items {
		s.keys[i] = keys[i]
		if item < 0 {
			s.keys[i] = kernel.Absent
		}
	}
	s.taken = true
}

// fewChanged reports whether at most the given share of the sources has a different key in the other sample.
func (s *keySample) fewChanged(other *keySample, share float64) bool {
	present, changed := 0, 0
	for i, key := range s.keys {
		if min(key, other.keys[i]) != kernel.Absent {
			present++
		}
		if key != other.keys[i] {
			changed++
		}
	}
	return present > 0 && float64(changed) <= share*float64(present)
}

// keptOrder reports whether the sources are in about the same order in both samples: of the pairs that are
// neighbours in the other sample, at most the given share is swapped in this one.
func (s *keySample) keptOrder(other *keySample, share float64) bool {
	order := make([]int64, 0, sampleSize) // of the other sample, by insertion sort
	for i, key := range other.keys {
		if max(key, s.keys[i]) != kernel.Absent {
			order = append(order, int64(i))
			for at := len(order) - 1; at > 0 && other.keys[order[at-1]] > key; at-- {
				order[at], order[at-1] = order[at-1], order[at]
			}
		}
	}
	swaps := 0
	for i := 1; i < len(order); i++ {
		if s.keys[order[i-1]] > s.keys[order[i]] {
			swaps++
		}
	}
	return float64(swaps) <= share*float64(len(order))
}
