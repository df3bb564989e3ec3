// Package sources maps each source id to a small number, its slot, which indexes what a model knows
// about that source. This lets sources come and go, as in section 1.1 of the paper.
package sources

import (
	"bytes"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"selfimprove/core/internal/mem"
)

// Unknown is the slot of an id that has not been seen.
const Unknown = -1

// headroom is how many slots there may be for each item of the largest instance. Beyond that, the
// least recently seen ids lose their slots, so an endless feed of new ids takes bounded memory. To
// a model, a slot that is reused looks like a source whose value has jumped.
const headroom = 4

// A Table is the id map: it maps source ids to slots. The zero value is empty.
type Table struct {
	dense   int     // the ids below this are their own slots
	ids     []int64 // the id of each slot from dense on
	seen    []int64 // the round in which each of those ids was last seen
	index   []int32 // open addressing: 1 + a position in ids, or 0
	spare   []int32 // positions in ids that are free for reuse
	largest int     // the most items that an instance has had
	round   int64   // the number of instances learned from
}

// Len returns the number of slots. It never shrinks.
func (t *Table) Len() int { return t.dense + len(t.ids) }

// Bytes returns the memory that the id map takes.
func (t *Table) Bytes() int {
	return mem.Size(t.ids) + mem.Size(t.seen) + mem.Size(t.index) + mem.Size(t.spare)
}

// Clone returns an independent copy.
func (t *Table) Clone() Table {
	c := *t
	c.ids, c.seen = mem.Copy(nil, t.ids), mem.Copy(nil, t.seen)
	c.index, c.spare = mem.Copy(nil, t.index), mem.Copy(nil, t.spare)
	return c
}

// Slots returns the slot of each of the n items of an instance, reusing *buffer. The ids must be
// distinct; nil means that they are the positions. A nil result means that each item's slot is its
// position.
//
// With learn, new ids get slots. Without it, the map is only read and new ids are Unknown. A nil
// result may then include positions from Len on, which are unknown too.
func (t *Table) Slots(ids []int64, n int, learn bool, buffer *[]int32) []int32 {
	if learn {
		t.largest = max(t.largest, n)
		t.round++
		t.extendDense(ids, n)
	}
	if ids == nil && (n <= t.dense || len(t.ids) == 0) {
		return nil
	}
	slots := mem.Sized(*buffer, n)
	*buffer = slots
	id := func(item int) int64 {
		if ids == nil {
			return int64(item)
		}
		return ids[item]
	}
	// Ids often come in the order in which they were first seen, so try the next slot before
	// hashing.
	unknown, next := 0, 0
	for item := range slots {
		slot := int32(t.dense + next)
		if id := id(item); next >= len(t.ids) || t.ids[next] != id || t.seen[next] == released {
			slot = t.find(id)
		}
		slots[item] = slot
		if slot == Unknown {
			unknown++
		} else if position := int(slot) - t.dense; position >= 0 {
			next = position + 1
			if learn {
				t.seen[position] = t.round
			}
		}
	}
	if learn && unknown > 0 {
		t.reserve(unknown)
		for item, slot := range slots {
			if slot == Unknown {
				slots[item] = t.add(id(item))
			}
		}
	}
	return slots
}

// InPlace is a fast path of Slots for a common case: the ids are not dense, but item i has the id
// of slot i. It tells whether that is so, and does nothing if it is not.
func (t *Table) InPlace(ids []int64, learn bool) bool {
	n := len(ids)
	if n == 0 || n > len(t.ids) || t.dense > 0 || len(t.spare) > 0 || !bytes.Equal(mem.Bytes(ids), mem.Bytes(t.ids[:n])) {
		return false
	}
	if learn {
		t.largest, t.round = max(t.largest, n), t.round+1
		seen, round := t.seen[:n], t.round
		for position := range seen {
			seen[position] = round
		}
	}
	return true
}

func (t *Table) limit() int { return min(headroom*t.largest, math.MaxInt32) }

// extendDense lets small ids be their own slots, for as long as all ids have been small.
func (t *Table) extendDense(ids []int64, n int) {
	switch {
	case len(t.ids) > 0 || n == 0:
	case ids == nil:
		t.dense = max(t.dense, n)
	case slices.Min(ids) >= 0:
		if last := slices.Max(ids); last < int64(t.limit()) {
			t.dense = max(t.dense, int(last)+1)
		}
	}
}

// secret seeds the hash, so that nobody can choose ids that collide. It affects no slot and no
// file.
var secret = rand.Uint64()

// cell returns the entry of the hash index that holds the id, or the empty entry where it belongs.
func cell(index []int32, ids []int64, id int64) *int32 {
	const goldenRatio = 0x9e3779b97f4a7c15
	high, low := bits.Mul64(uint64(id)^secret, goldenRatio)
	mask := uint64(len(index) - 1)
	for at, step := high^low, uint64(1); ; at, step = at+step, step+1 {
		if c := &index[at&mask]; *c == 0 || ids[*c-1] == id {
			return c
		}
	}
}

// indexSize keeps an index of n ids at most half full.
func indexSize(n int) int { return 1 << bits.Len(uint(2*n)) }

func (t *Table) find(id int64) int32 {
	if uint64(id) < uint64(t.dense) {
		return int32(id)
	}
	if len(t.index) > 0 {
		if position := *cell(t.index, t.ids, id); position > 0 {
			return int32(t.dense) + position - 1
		}
	}
	return Unknown
}

// released is the value in seen of a position that is free for reuse.
const released = -1

// reserve prepares for that many more ids.
func (t *Table) reserve(more int) {
	wanted := len(t.ids) + max(more-len(t.spare), 0)
	if wanted > t.limit() {
		t.releaseStale()
		wanted = len(t.ids) + max(more-len(t.spare), 0)
	} else if indexSize(wanted) <= len(t.index) {
		return
	}
	t.index = mem.Zeroed(t.index, indexSize(wanted))
	for position, id := range t.ids {
		if t.seen[position] != released {
			*cell(t.index, t.ids, id) = int32(position + 1)
		}
	}
}

// releaseStale frees the slots of the older half of the ids, but never those seen in this round. It
// is called when the map is full, so it frees more slots than an instance needs.
func (t *Table) releaseStale() {
	rounds := mem.Copy(nil, t.seen)
	slices.Sort(rounds)
	median := min(rounds[len(rounds)/2], t.round-1)
	for position, round := range t.seen {
		if round <= median && round != released {
			t.seen[position] = released
			t.spare = mem.Append(t.spare, int32(position))
		}
	}
}

func (t *Table) add(id int64) int32 {
	position := len(t.ids)
	if last := len(t.spare) - 1; last >= 0 {
		position, t.spare = int(t.spare[last]), t.spare[:last]
	} else {
		t.ids, t.seen = mem.Append(t.ids, 0), mem.Append(t.seen, 0)
	}
	t.ids[position], t.seen[position] = id, t.round
	*cell(t.index, t.ids, id) = int32(position + 1)
	return int32(t.dense + position)
}
