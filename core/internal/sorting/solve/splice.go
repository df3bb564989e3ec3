package solve

import (
	"slices"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/sorting/keys"
	"selfimprove/core/internal/sorting/splice"
	"selfimprove/core/internal/sorting/vsort"
	"selfimprove/core/internal/sources"
)

// A Splicer keeps the last instance in sorted order, and sorts the next by moving only the sources that changed.
// In its methods, slots has the slot of each item, or is nil if that is its index.
type Splicer struct {
	Last       splice.Snapshot
	Descending bool // the direction of the keys in Last
}

// IsActive reports whether the splicer has an instance to compare with.
func (s *Splicer) IsActive() bool { return len(s.Last.BySlot) > 0 }

// Start sorts the instance from scratch, and keeps it.
func (s *Splicer) Start(in *Instance, j *Job, slots []int32, slotCount int) (work int) {
	in.chooseBuffers(j.IsTraining())
	s.Descending = in.format.IsDescending()
	work = s.Last.Set(in.keysBySlot(slots, slotCount), in.spare)
	return work + in.writeFromList(j, &s.Last.Sorted, slots, slotCount, false)
}

// Sort sorts the instance, unless too many sources have changed. If learn is set, the splicer keeps the
// instance when it succeeds, and becomes inactive when it fails. Otherwise it is left untouched.
func (s *Splicer) Sort(in *Instance, j *Job, slots []int32, slotCount int, learn bool) (work int, done bool) {
	in.chooseBuffers(j.IsTraining())
	reversed, list := s.Descending != in.format.IsDescending(), &s.Last.Sorted
	in.changes.Reset(s.maxChanges(in))
	if !s.findChanges(in, j, slots, slotCount, reversed) || !in.changes.End(&s.Last) {
		if learn {
			s.Last = splice.Snapshot{}
		}
		return in.Items, false
	}
	if learn {
		in.changes.Record(&s.Last)
	} else {
		list = &in.spliced
		list.Copy(s.Last.Sorted)
	}
	return in.changes.Apply(list) + in.writeFromList(j, list, slots, slotCount, reversed), true
}

// maxChanges returns how many sources may change before a sort from scratch costs less.
func (s *Splicer) maxChanges(in *Instance) int {
	sorted := s.Last.Sorted.Keys
	if len(sorted) == 0 {
		return 0
	}
	extremes := kernel.Summary{Min: sorted[0], End: sorted[len(sorted)-1] + 1}
	packing, n := keys.WithoutIndices(extremes), min(len(sorted), in.Items)
	if in.order != nil {
		packing = keys.NewPacking(extremes, in.Items)
	}
	passes := vsort.Passes[int64](n)
	if _, narrow := packing.Narrow(); narrow {
		passes = vsort.Passes[int32](n) / 2
	}
	return int((passes - splice.BasePasses) * float64(n) / splice.ChangePasses)
}

// findChanges compares the instance with the last, lists its absent items, and reports whether the changes are
// few. If each item's slot is its index, it works a block at a time, so that the keys stay in the L1 cache.
func (s *Splicer) findChanges(in *Instance, j *Job, slots []int32, slotCount int, reversed bool) (few bool) {
	if slots != nil {
		bySlot := in.keysBySlot(slots, slotCount)
		return (!reversed || j.Format.Reverse(bySlot)) && in.changes.Compare(&s.Last, bySlot)
	}
	in.absent, in.block = in.absent[:0], mem.Sized(in.block, blockSize)
	for from := 0; from < in.Items; from += blockSize {
		block := in.block[:min(blockSize, in.Items-from)]
		absent := in.format.Encode(block, in.Values[from*j.Width:]).Absent
		if absent > 0 && in.order != nil {
			in.absent = mem.Grow(in.absent, len(in.absent)+absent)
			keys.ListAbsent(in.absent[len(in.absent)-absent:], block, from)
		}
		if reversed && !j.Format.Reverse(block) || !in.changes.Compare(&s.Last, block) {
			return false
		}
	}
	return true
}

// keysBySlot lists the absent items, and returns the keys in the order of their slots.
func (in *Instance) keysBySlot(slots []int32, slotCount int) []int64 {
	in.loadKeys()
	in.listAbsent()
	words := in.wide()
	return words.bySlot(in, slots, slotCount)
}

// writeFromList writes the output from a sorted list of slots, which is reversed if it has the other direction.
func (in *Instance) writeFromList(j *Job, list *splice.List, slots []int32, slotCount int, reversed bool) (work int) {
	sorted := list.Keys
	in.present = len(sorted)
	if reversed {
		sorted = append(in.words[:0], sorted...)
		j.Format.Reverse(sorted)
		slices.Reverse(sorted)
	}
	if in.order == nil {
		in.format.Decode(in.sorted, sorted, in.Values)
		return 0
	}
	// The list breaks ties by slot, and a stable sort breaks them by index.
	order, stable := in.order[:len(sorted)], true
	if slots == nil {
		kernel.Widen(order, list.Slots, 0)
	} else {
		var items []int32
		items, stable = in.itemsBySlot(slots, slotCount)
		for i, slot := range list.Slots {
			order[i] = int64(items[slot])
		}
	}
	if reversed {
		slices.Reverse(order)
		stable = false
	}
	if j.needsTies() || !stable {
		in.markTies(sorted, 0)
	}
	if !stable {
		for start, end := range in.tied.Runs {
			work += vsort.Sort(order[start:end], order[start:end], in.words[:end-start])
		}
	}
	in.packing = keys.Packing{} // no key was truncated
	if !in.onlyNaNIsAbsent(j) {
		in.ranked = tiesUnknown
	}
	in.completeAnswer()
	return work
}

// itemsBySlot returns the item of each slot that has one, and whether the slots ascend with the items.
// Sources without a slot are numbered from slotCount on, as in keysBySlot.
func (in *Instance) itemsBySlot(slots []int32, slotCount int) (items []int32, ascending bool) {
	in.bySlot = mem.Sized(in.bySlot, slotCount+len(slots))
	items, ascending = mem.View[int32](in.bySlot), true
	last := int32(-1)
	for item, slot := range slots {
		if slot == sources.Unknown {
			slot, slotCount = int32(slotCount), slotCount+1
		}
		items[slot], ascending, last = int32(item), ascending && slot > last, slot
	}
	return items, ascending
}
