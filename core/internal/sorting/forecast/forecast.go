// Package forecast predicts the order of the sources: as it last was, or as it typically is.
//
// A source is known by its slot, a number that counts from 0. An order of length n lists the slots below n,
// from the source with the least value to that with the greatest.
package forecast

import (
	"math"
	"slices"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
)

// Orders holds the two predictions. The zero value is empty.
type Orders struct {
	Last, Typical []int32
	// Lead is positive while Typical predicts better than Last. It is a decaying sum of the bits that Typical saves.
	Lead int64
}

// Scratch is the working space of an update.
type Scratch struct {
	next    []int32
	present []bool
}

// Best returns the better prediction.
func (r *Orders) Best() []int32 {
	if r.Lead > 0 {
		return r.Typical
	}
	return r.Last
}

// Clone returns an independent copy.
func (r *Orders) Clone() Orders {
	return Orders{mem.Copy(nil, r.Last), mem.Copy(nil, r.Typical), r.Lead}
}

// Bytes returns the memory that the orders take.
func (r *Orders) Bytes() int { return mem.Size(r.Last) + mem.Size(r.Typical) }

// An Outcome is how one instance sorted.
type Outcome struct {
	Items      []int64 // the indices of the present values, in sorted order
	Descending bool
	Slots      []int32 // of each item; nil if they are the items' indices
	SlotCount  int     // including the slots that are absent
}

// UpdateLast makes the outcome the last order.
func (r *Orders) UpdateLast(o Outcome, s *Scratch) {
	if len(o.Items) == o.SlotCount { // the last order is not needed, so skip the copy
		r.Last = mem.Sized(r.Last, o.SlotCount)
		o.list(r.Last)
	} else {
		r.Last = mem.Copy(r.Last, s.complete(o, r.Last))
	}
	r.Lead = min(r.Lead, 0)
}

// UpdateBoth is UpdateLast, and also scores both predictions and refines the typical order. A source's
// typical rank becomes the median of that, its last rank and its current one; a mean would be
// ruined by one far jump. It overwrites the two buffers, which may hold the outcome's items.
func (r *Orders) UpdateBoth(o Outcome, s *Scratch, words, spare []int64) {
	next := s.complete(o, r.Last)
	ranks := mem.View[struct{ last, typical int32 }](spare[:o.SlotCount])
	if len(r.Last) < o.SlotCount {
		for rank, slot := range next {
			ranks[slot].last, ranks[slot].typical = int32(rank), int32(rank)
		}
	}
	for rank, slot := range r.Last {
		ranks[slot].last, ranks[slot].typical = int32(rank), int32(rank)
	}
	for rank, slot := range r.Typical {
		ranks[slot].typical = int32(rank)
	}

	both := mem.View[int32](words[:o.SlotCount])
	medians, counts := both[:len(next)], both[len(next):]
	lead := r.Lead / 2
	for rank, slot := range next {
		last, typical := int(ranks[slot].last), int(ranks[slot].typical)
		lead += errorBits(last, rank) - errorBits(typical, rank)
		medians[rank] = int32(max(min(last, typical), min(max(last, typical), rank)))
	}
	r.Lead, r.Typical = lead, mem.Sized(r.Typical, o.SlotCount)
	sortByCounting(r.Typical, next, medians, counts)
	r.Last = mem.Copy(r.Last, next)
}

// sortByCounting writes the slots in the stable order of their ranks. counts has an entry for each possible rank.
func sortByCounting(dst, slots, ranks, counts []int32) {
	clear(counts)
	for _, rank := range ranks {
		counts[rank]++
	}
	var start int32
	for rank, count := range counts {
		counts[rank], start = start, start+count
	}
	for i, rank := range ranks {
		dst[counts[rank]] = slots[i]
		counts[rank]++
	}
}

// errorBits is the number of bits that it takes to correct a predicted rank.
func errorBits(predicted, rank int) int64 {
	// On AMD processors, reading the exponent of a float is far quicker than the bit-scan instruction.
	return int64(max(math.Float32bits(float32(predicted-rank))>>23&0xff, 126)) - 126
}

// list writes the slots of the present items, in ascending order of their values.
func (o Outcome) list(dst []int32) {
	dst = dst[:len(o.Items)]
	if o.Slots == nil {
		kernel.Narrow(dst, o.Items, 0)
	} else {
		for i, item := range o.Items {
			dst[i] = o.Slots[item]
		}
	}
	if o.Descending {
		slices.Reverse(dst)
	}
}

// complete returns the outcome as an order of all slots. An absent source keeps its position among
// those that the earlier order knew, so that it is well predicted when it returns.
func (s *Scratch) complete(o Outcome, earlier []int32) []int32 {
	s.next = mem.Sized(s.next, o.SlotCount)
	pending := s.next[o.SlotCount-len(o.Items):] // the writing below never overtakes the reading
	o.list(pending)
	if len(pending) == o.SlotCount {
		return s.next
	}
	s.present = mem.Zeroed(s.present, o.SlotCount)
	for _, slot := range pending {
		s.present[slot] = true
	}
	order := s.next[:0]
	for _, slot := range earlier {
		if !s.present[slot] {
			order = append(order, slot)
			continue
		}
		for known := false; !known; pending = pending[1:] {
			known = int(pending[0]) < len(earlier)
			order = append(order, pending[0])
		}
	}
	order = append(order, pending...)
	for slot := len(earlier); slot < o.SlotCount; slot++ {
		if !s.present[slot] {
			order = append(order, int32(slot))
		}
	}
	return order
}
