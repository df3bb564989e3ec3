package splice

import (
	"math/bits"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/sorting/keys"
	"selfimprove/core/internal/sorting/vsort"
)

// A List holds the present sources, in the order of their keys, and of their slots where those tie.
type List struct {
	Keys  []int64
	Slots []int32
}

// Copy makes the list the same as another.
func (l *List) Copy(other List) {
	l.Keys, l.Slots = mem.Copy(l.Keys, other.Keys), mem.Copy(l.Slots, other.Slots)
}

// sort makes the list that of some keys, whose slots ascend. Nil stands for the positions.
func (l *List) sort(unsorted []int64, slots []int32, spare []int64) (work int) {
	format, values := keys.Signed(kernel.Int64), mem.Bytes(unsorted)
	words := mem.Sized(l.Keys, len(unsorted))
	packing := keys.NewPacking(format.Encode(words, values), len(words))
	packing.Pack(words, 0)
	words = words[:kernel.Compact(words)]
	work = vsort.Sort(words, words, spare[:len(words)]) + packing.Unpack(words, words, spare, format, values)
	l.Keys, l.Slots = words, mem.Sized(l.Slots, len(words))
	for i, position := range words {
		if l.Keys[i], l.Slots[i] = unsorted[position], int32(position); slots != nil {
			l.Slots[i] = slots[position]
		}
	}
	return work
}

// before is 1 if the entry at a place goes before a key and slot, and else 0. It does not branch.
func (l *List) before(place int32, key int64, slot int32) int32 {
	const sign = 1 << 63
	_, borrow := bits.Sub64(uint64(l.Keys[place])^sign, uint64(key)^sign, uint64(uint32(l.Slots[place]-slot)>>31))
	return int32(borrow)
}

// batch is how many searches go in step, so that each waits for memory while the others do.
const batch = 16

// A search finds how many entries of a list go before each of some others.
type search struct {
	others List
	places []int32 // those found so far
	low    int32   // the last of them
	tied   bool    // keys alone have not sufficed
}

func (s *search) reset() {
	s.places, s.low, s.tied = mem.Sized(s.places, len(s.others.Keys))[:0], 0, false
}

func (s *search) left() int { return len(s.others.Keys) - len(s.places) }

// searchBoth has two searches keep abreast, so that the list comes from memory once.
func (l *List) searchBoth(a, b *search) {
	a.reset()
	b.reset()
	for fetched := 0; a.left()+b.left() > 0; {
		if a.left() == 0 || b.left() > 0 && b.low < a.low {
			a, b = b, a
		}
		span := int(int64(len(l.Keys)-int(a.low))*batch/int64(a.left())) + 1 // that the next batch is likely to cover
		if end := min(int(a.low)+span, len(l.Keys)); span < dense && end > fetched {
			kernel.Prefetch(mem.Bytes(l.Keys[max(fetched, int(a.low)):end]))
			fetched = end
		}
		l.advance(a, span)
	}
}

// dense is the span below which a batch reads so much of it, that all is best fetched in order.
const dense = 200 * batch

func (l *List) advance(s *search, span int) {
	first, count := len(s.places), min(batch, s.left())
	s.places = s.places[:first+count]
	found, keys, slots := s.places[first:], s.others.Keys[first:], s.others.Slots[first:]
	rest := len(l.Keys) - int(s.low)
	for span < rest && l.before(s.low+int32(span), keys[count-1], slots[count-1]) != 0 {
		span *= 2
	}
	n := int32(min(span, rest))
	if s.tied = s.tied || !l.searchKeys(found, s.low, n, keys, slots); s.tied {
		l.searchEntries(found, s.low, n, keys, slots)
	}
	s.low = found[count-1]
}

// searchEntries searches n entries from low on.
func (l *List) searchEntries(found []int32, low, n int32, keys []int64, slots []int32) {
	for i := range found {
		found[i] = low
	}
	for ; n > 0; n /= 2 {
		probe, step := (n-1)/2, n-n/2
		for i, place := range found {
			found[i] = place + step&-l.before(place+probe, keys[i], slots[i])
		}
	}
}

// searchKeys is searchEntries at half the cost, as it reads only the keys. It tells whether those sufficed.
func (l *List) searchKeys(found []int32, low, n int32, keys []int64, slots []int32) (right bool) {
	for i := range found {
		found[i] = low
	}
	for ; n > 0; n /= 2 {
		halve(found, keys, l.Keys[(n-1)/2:], n-n/2)
	}
	var short int32
	for i, place := range found {
		if int(place) < len(l.Keys) {
			short |= l.before(place, keys[i], slots[i])
		}
	}
	return short == 0
}

// halve is a function of its own so that its loop keeps to the registers.
//
//go:noinline
func halve(found []int32, keys, probed []int64, step int32) {
	keys = keys[:len(found)]
	for i, place := range found {
		var below int32
		if probed[place] < keys[i] {
			below = 1
		}
		found[i] = place + step&-below
	}
}

func (l *List) move(s stretch) {
	copy(l.Keys[s.to:], l.Keys[s.from:s.from+s.length])
	copy(l.Slots[s.to:], l.Slots[s.from:s.from+s.length])
}
