// Package splice sorts an instance in which few sources have changed. It keeps the last instance in
// sorted order, removes the old keys of the changed sources, and inserts their new ones.
//
// A source is known by its slot, a number that counts from 0.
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

// A Snapshot holds the keys of an instance twice: by slot, and sorted. In the zero value, every source is absent.
type Snapshot struct {
	BySlot []int64 // the key of each slot, or kernel.Absent
	Sorted List
}

// Set replaces the snapshot, given the key of each slot. It overwrites spare, which needs an entry for each present key.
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

// Bytes returns the memory that the snapshot takes.
func (r *Snapshot) Bytes() int {
	return mem.Size(r.BySlot) + mem.Size(r.Sorted.Keys) + mem.Size(r.Sorted.Slots)
}

// Changes are how an instance differs from a snapshot. The zero value is ready to use.
type Changes struct {
	limit, compared int

	slots             []int32 // that changed, ascending
	before, after     []int64 // their keys
	removed, inserted search  // the entries that the list loses and gains
	spare             []int64
	segments          []segment
}

// Reset forgets the changes, and sets the most changes that still count as few.
func (c *Changes) Reset(limit int) {
	capacity := limit + kernel.TiedSpan
	c.slots, c.before, c.after = mem.Sized(c.slots, capacity)[:0], mem.Sized(c.before, capacity)[:0], mem.Sized(c.after, capacity)[:0]
	c.limit, c.compared = limit, 0
}

// Compare takes the keys of the next slots, and reports whether the changes are still few.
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

// End is Compare for the remaining slots of the snapshot, which are absent from the instance.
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

// Record applies the changes to BySlot of the snapshot that they were found in.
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

// A segment of a list lies between two edits, and moves as a whole.
type segment struct{ from, to, length int32 }

// Apply edits the sorted list of the snapshot that the changes were found in, or a copy of it.
func (c *Changes) Apply(l *List) (work int) {
	c.spare = mem.Sized(c.spare, len(c.slots))
	c.removed.others.sort(c.before, c.slots, c.spare)
	c.inserted.others.sort(c.after, c.slots, c.spare)
	l.searchBoth(&c.removed, &c.inserted)

	before := len(l.Keys)
	after := before - len(c.removed.positions) + len(c.inserted.positions)
	if after > before {
		l.Keys, l.Slots = mem.Grow(l.Keys, after), mem.Grow(l.Slots, after)
	}
	// Segments that move down are moved first to last, and those that move up last to first, so none is overwritten.
	segments := c.plan(int32(before))
	for _, s := range segments {
		if s.to < s.from {
			l.move(s)
		}
	}
	for i := len(segments) - 1; i >= 0; i-- {
		if s := segments[i]; s.to > s.from {
			l.move(s)
		}
	}
	for i, position := range c.inserted.positions {
		l.Keys[position], l.Slots[position] = c.inserted.others.Keys[i], c.inserted.others.Slots[i]
	}
	l.Keys, l.Slots = l.Keys[:after], l.Slots[:after]
	return BasePasses*after + ChangePasses*len(c.slots)
}

// plan cuts a list of the given length into segments at the edits. It also replaces the position of each inserted
// entry in the old list by its position in the new one.
func (c *Changes) plan(length int32) []segment {
	c.segments = mem.Sized(c.segments, len(c.removed.positions)+len(c.inserted.positions)+1)
	from, to := c.removed.positions, c.inserted.positions
	var read, written int32
	for i := range c.segments {
		removed, inserted := length, length
		if len(from) > 0 {
			removed = from[0]
		}
		if len(to) > 0 {
			inserted = to[0]
		}
		end := min(removed, inserted)
		c.segments[i] = segment{read, written, end - read}
		read, written = end, written+end-read
		if len(to) > 0 && inserted <= removed {
			to[0], to, written = written, to[1:], written+1
		} else if len(from) > 0 {
			from, read = from[1:], read+1
		}
	}
	return c.segments
}
