// Package splice sorts an instance in which few sources have changed. It keeps the last round in
// order, takes out the old keys of the changed sources, and puts in their new ones.
package splice

import (
	"math/bits"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
)

// Costs are in the passes of package vsort.
const (
	// BasePasses is for each source: to compare its key, and to move it along.
	BasePasses = 2
	// ChangePasses is for each change: to sort its two keys, search for both, and cut the list there.
	ChangePasses = 140
)

// A Snapshot is an instance, by slot and in order. The zero value is one in which all are absent.
type Snapshot struct {
	BySlot []int64 // the key of each slot, or kernel.Absent
	Sorted List
}

// Set makes the round that of some keys by slot. It overwrites spare, which is as long as those present.
func (r *Snapshot) Set(bySlot, spare []int64) (work int) {
	r.BySlot = mem.Copy(r.BySlot, bySlot)
	return r.Sorted.sort(bySlot, nil, spare)
}

// Clone returns an independent copy.
func (r *Snapshot) Clone() Snapshot {
	c := Snapshot{BySlot: mem.Copy(nil, r.BySlot)}
	c.Sorted.Copy(r.Sorted)
	return c
}

// Bytes returns the memory that the round takes.
func (r *Snapshot) Bytes() int {
	return mem.Size(r.BySlot) + mem.Size(r.Sorted.Keys) + mem.Size(r.Sorted.Slots)
}

// Changes are how an instance differs from a round. The zero value is ready.
type Changes struct {
	limit, compared int

	slots         []int32 // that changed, ascending
	before, after []int64 // their keys
	gone, come    search  // the entries that the list loses and gains
	spare         []int64
	stretches     []stretch
}

// Reset forgets the changes, and sets how many are too many.
func (c *Changes) Reset(limit int) {
	room := limit + kernel.TiedSpan
	c.slots, c.before, c.after = mem.Sized(c.slots, room)[:0], mem.Sized(c.before, room)[:0], mem.Sized(c.after, room)[:0]
	c.limit, c.compared = limit, 0
}

// Compare takes the keys of the next slots, and tells whether the changes are still few.
func (c *Changes) Compare(r *Snapshot, keys []int64) (few bool) {
	first, old := c.compared, r.BySlot[min(c.compared, len(r.BySlot)):]
	common := min(len(old), len(keys))
	for from := 0; from < common && c.few(); from += kernel.TiedSpan {
		differ := ^kernel.Equal(old[from:common], keys[from:])
		if left := common - from; left < kernel.TiedSpan {
			differ &= 1<<left - 1
		}
		for ; differ != 0; differ &= differ - 1 {
			i := from + bits.TrailingZeros64(differ)
			c.add(first+i, old[i], keys[i])
		}
	}
	for i := common; i < len(keys) && c.few(); i++ {
		if keys[i] != kernel.Absent {
			c.add(first+i, kernel.Absent, keys[i])
		}
	}
	c.compared += len(keys)
	return c.few()
}

// End is Compare for the rest of the round's slots, which are absent.
func (c *Changes) End(r *Snapshot) (few bool) {
	for slot := c.compared; slot < len(r.BySlot) && c.few(); slot++ {
		if key := r.BySlot[slot]; key != kernel.Absent {
			c.add(slot, key, kernel.Absent)
		}
	}
	return c.few()
}

func (c *Changes) few() bool { return len(c.slots) <= c.limit }

func (c *Changes) add(slot int, before, after int64) {
	c.slots, c.before, c.after = append(c.slots, int32(slot)), append(c.before, before), append(c.after, after)
}

// Record writes the changes to the keys by slot of the round that they were found in.
func (c *Changes) Record(r *Snapshot) {
	if known := len(r.BySlot); c.compared > known {
		r.BySlot = mem.Grow(r.BySlot, c.compared)
		for slot := known; slot < c.compared; slot++ {
			r.BySlot[slot] = kernel.Absent
		}
	}
	for i, slot := range c.slots {
		r.BySlot[slot] = c.after[i]
	}
}

// A stretch of a list lies between two edits, and moves as a whole.
type stretch struct{ from, to, length int32 }

// Apply edits the sorted list of the round that the changes were found in, or a copy of it.
func (c *Changes) Apply(l *List) (work int) {
	c.spare = mem.Sized(c.spare, len(c.slots))
	c.gone.others.sort(c.before, c.slots, c.spare)
	c.come.others.sort(c.after, c.slots, c.spare)
	l.searchBoth(&c.gone, &c.come)

	before := len(l.Keys)
	after := before - len(c.gone.places) + len(c.come.places)
	if after > before {
		l.Keys, l.Slots = mem.Grow(l.Keys, after), mem.Grow(l.Slots, after)
	}
	// Those that move down go from the first on, and the others from the last, so none is overwritten.
	stretches := c.plan(int32(before))
	for _, s := range stretches {
		if s.to < s.from {
			l.move(s)
		}
	}
	for i := len(stretches) - 1; i >= 0; i-- {
		if s := stretches[i]; s.to > s.from {
			l.move(s)
		}
	}
	for i, place := range c.come.places {
		l.Keys[place], l.Slots[place] = c.come.others.Keys[i], c.come.others.Slots[i]
	}
	l.Keys, l.Slots = l.Keys[:after], l.Slots[:after]
	return BasePasses*after + ChangePasses*len(c.slots)
}

// plan cuts a list of that length at the edits, and turns the places of those that come into their new ones.
func (c *Changes) plan(length int32) []stretch {
	c.stretches = mem.Sized(c.stretches, len(c.gone.places)+len(c.come.places)+1)
	from, to := c.gone.places, c.come.places
	var read, written int32
	for i := range c.stretches {
		gone, come := length, length
		if len(from) > 0 {
			gone = from[0]
		}
		if len(to) > 0 {
			come = to[0]
		}
		end := min(gone, come)
		c.stretches[i] = stretch{read, written, end - read}
		if read, written = end, written+end-read; len(to) > 0 && come <= gone {
			to[0], to, written = written, to[1:], written+1
		} else if len(from) > 0 {
			from, read = from[1:], read+1
		}
	}
	return c.stretches
}
