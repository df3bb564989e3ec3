package solve

import (
	"slices"

	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/sorting/widesort"
	"selfimprove/core/internal/sources"
)

// MergeRecords sorts an instance of records without a model.
func (in *Instance) MergeRecords(j *Job) (comparisons int) {
	order := in.IdentityOrder()
	in.first = mem.Sized(in.first, in.Items)
	comparisons = widesort.Merge(order, in.first, in.Views(j), j.DirectedCompare())
	in.WriteValues(j, order)
	return comparisons
}

// SortRecordsFrom sorts an instance of records, starting from a predicted ascending order of the slots.
// slots has the slot of each item, or is nil if that is its index.
func (in *Instance) SortRecordsFrom(j *Job, predicted, slots []int32, slotCount int) (comparisons int) {
	guess := in.predictedItems(predicted, slots, slotCount)
	if j.Descending {
		slices.Reverse(guess)
	}
	order := in.OrderBuffer()
	comparisons = in.adaptive.Sort(order, guess, in.Values, j.Width, j.DirectedCompare())
	in.WriteValues(j, order)
	return comparisons
}

// predictedItems returns the items that the prediction does not know, followed by the others in its order.
func (in *Instance) predictedItems(predicted, slots []int32, slotCount int) []int32 {
	in.first = mem.Sized(in.first, in.Items)
	items := mem.View[int32](in.first)[:0]
	if slots == nil && len(predicted) == in.Items {
		return append(items, predicted...)
	}
	in.counts = mem.Zeroed(in.counts, slotCount)
	itemOfSlot := in.counts // plus one, so that 0 means none
	for item := range int32(in.Items) {
		slot := item
		if slots != nil {
			slot = slots[item]
		}
		if slot == sources.Unknown || int(slot) >= len(predicted) {
			items = append(items, item)
		} else {
			itemOfSlot[slot] = item + 1
		}
	}
	for _, slot := range predicted {
		if item := itemOfSlot[slot]; item > 0 {
			items = append(items, item-1)
		}
	}
	return items
}
