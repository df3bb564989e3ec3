package sorter

import (
	"math/bits"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
)

// sampleSize is how many sources a live model watches, to tell what is worth learning of them all.
const sampleSize = 32

// A keySample holds the keys that some slots, at even steps, had in one round.
type keySample struct {
	Keys  [sampleSize]int64
	Taken bool
}

// sampledItems fills items with those of the slots at even steps below total, or -1 if one is absent.
// The steps are a power of two where that spares a division for each item.
func sampledItems(items []int64, slots []int32, n, total int) {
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
	shift := max(bits.Len(uint(total/len(items)))-1, 0) & 31
	for item, slot := range slots {
		if slot&(1<<shift-1) == 0 && int(slot>>shift) < len(items) {
			items[slot>>shift] = int64(item)
		}
	}
}

// take samples the values of a round. Its keys ascend, whatever the direction of the job.
func (s *keySample) take(in *instance, j *job, round []byte, slots []int32, total int) {
	in.block = mem.Sized(in.block, 3*sampleSize)
	items, rows, values := in.block[:sampleSize], in.block[sampleSize:2*sampleSize], mem.Bytes(in.block[2*sampleSize:])
	sampledItems(items, slots, j.Items, total)
	for i, item := range items {
		rows[i] = max(item, 0)
	}
	in.format.Take(values, round, rows)
	formats[j.Type].Encode(rows, values)
	for i, item := range items {
		if s.Keys[i] = rows[i]; item < 0 {
			s.Keys[i] = kernel.Absent
		}
	}
	s.Taken = true
}

// fewChanged tells whether at most that share of the sources has another key than before.
func (s *keySample) fewChanged(before *keySample, share float64) bool {
	present, changed := 0, 0
	for i, key := range s.Keys {
		if min(key, before.Keys[i]) != kernel.Absent {
			present++
		}
		if key != before.Keys[i] {
			changed++
		}
	}
	return present > 0 && float64(changed) <= share*float64(present)
}

// keptOrder tells whether the sources are in about the same order as before: of
// those that were next to each other, at most that share have changed places.
func (s *keySample) keptOrder(before *keySample, share float64, scratch []int64) bool {
	words := scratch[:0]
	for i, key := range before.Keys {
		if max(key, s.Keys[i]) != kernel.Absent {
			words = append(words, int64(i))
			for at := len(words) - 1; at > 0 && before.Keys[words[at-1]] > key; at-- {
				words[at], words[at-1] = words[at-1], words[at]
			}
		}
	}
	swaps := 0
	for i := 1; i < len(words); i++ {
		if s.Keys[words[i-1]] > s.Keys[words[i]] {
			swaps++
		}
	}
	return float64(swaps) <= share*float64(len(words))
}
