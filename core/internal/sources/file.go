package sources

import (
	"bytes"
	"math"

	"selfimprove/core/internal/file/container"
	"selfimprove/core/internal/file/schema"
	"selfimprove/core/internal/mem"
)

// Save stores the id map. Even a dense slot gets an entry: models allocate memory for each slot, so
// a small file must not be able to claim many slots.
func (t *Table) Save(w *container.Writer) *schema.SourcesT {
	named := func(slot int) int8 {
		if slot < t.dense {
			return 0
		}
		return 1
	}
	return &schema.SourcesT{
		Named:    container.PutEach(w, t.Len(), container.Packed, named),
		Ids:      container.Put(w, t.ids, container.Steps),
		LastSeen: container.Put(w, t.seen, container.Steps),
		Spare:    container.Put(w, t.spare, container.Steps),
		Largest:  int64(t.largest),
		Round:    t.round,
	}
}

// Restore returns the id map that was saved.
func Restore(r *container.Reader, saved *schema.SourcesT) (t Table) {
	s := container.Fields(saved)
	named := mem.Bytes(container.Get[int8](r, s.Named))
	t.ids, t.seen = container.Get[int64](r, s.Ids), container.Get[int64](r, s.LastSeen)
	t.dense = len(named) - len(t.ids)
	r.Require(t.dense >= 0 && len(named) <= math.MaxInt32 && len(t.seen) == len(t.ids) &&
		bytes.Count(named[:t.dense], []byte{0}) == t.dense && bytes.Count(named[t.dense:], []byte{1}) == len(t.ids),
		"the source ids do not match their slots")
	// A smaller value would put the map over its limit, and it would be sorted again for each new
	// id.
	t.largest = int(container.Within(s.Largest, int64(len(t.ids)+headroom-1)/headroom, int64(t.Len())))
	t.round = container.Within(s.Round, 0, container.Plenty)
	for position, round := range t.seen {
		t.seen[position] = container.Within(round, 0, t.round)
	}
	t.spare = container.GetDistinct(r, s.Spare, len(t.ids), "the list of spare slots")
	for _, position := range t.spare {
		t.seen[position] = released
	}

	if len(t.ids) > 0 {
		t.index = mem.Make[int32](indexSize(len(t.ids)))
	}
	for position, id := range t.ids {
		if t.seen[position] != released {
			c := cell(t.index, t.ids, id)
			r.Require(*c == 0 && uint64(id) >= uint64(t.dense), "a source id has two slots")
			*c = int32(position + 1)
		}
	}
	return t
}
