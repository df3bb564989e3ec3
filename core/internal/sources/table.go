// Package sources gives each source id a small number, its slot, by which a model keeps what it
// knows of that source. It serves the sources that come and go of the paper's section 1.1.
package sources

import (
	"bytes"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"selfimprove/core/internal/mem"
)

// Unknown is the slot of an id that the table has not met.
const Unknown = -1

// headroom is how many slots there may be for each item of the largest instance. Beyond that
// the ids not seen for longest give up theirs, so a feed of ever new ids takes bounded memory.
// To a model, a slot that changes hands is a source that jumped.
const headroom = 4

// A Table maps ids to slots. The zero value is empty.
type Table struct {
	dense   int     // the ids below this are their own slots
	ids     []int64 // of the slots from dense on
	seen    []int64 // the round in which each of those was last assigned
	index   []int32 // open addressing: 1 + a position in ids, or 0
	spare   []int32 // positions in ids that were given up
	largest int
	round   int64
}

// Len returns the number of slots. It never shrinks.
func (t *Table) Len() int { return t.dense + len(t.ids) }

// Bytes returns the memory that the table takes.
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

// Slots returns the slot of each of the n items of an instance, in the space of *buffer. The ids
// must be distinct; nil stands for the positions. A nil result means that each item's slot is
// its position. With learn, new ids get slots. Without, the table is only read: new ids are
// Unknown, and a nil result may stand for positions from Len on, which are unknown too.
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
	// Ids often come in the order in which they were first met, which spares the hashing.
	unknown, next := 0, 0
	for item := range slots {
		slot := int32(t.dense + next)
		if id := id(item); next >= len(t.ids) || t.ids[next] != id || t.seen[next] == released {
			slot = t.find(id)
		}
		if slots[item] = slot; slot == Unknown {
			unknown++
		} else if position := int(slot) - t.dense; position >= 0 {
			if next = position + 1; learn {
				t.seen[position] = t.round
			}
		}
	}
	if learn && unknown > 0 {
		t.makeRoom(unknown)
		for item, slot := range slots {
			if slot == Unknown {
				slots[item] = t.add(id(item))
			}
		}
	}
	return slots
}

// InPlace is Slots for large ids that are those of the first slots in turn, as they often are. It
// tells whether they are, and otherwise does nothing.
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

// secret keeps anyone from choosing ids that collide. It shows in no slot and no file.
var secret = rand.Uint64()

// cell returns where in index the id is, or belongs.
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

// released marks a position that is spare, in seen.
const released = -1

// makeRoom prepares for that many more ids.
func (t *Table) makeRoom(more int) {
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

// releaseStale gives up the older half of the ids. The table is full, so that is more than an
// instance holds, and spares those of this round.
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
