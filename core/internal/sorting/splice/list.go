package splice

import (
	"math/bits"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/sorting/keys"
	"selfimprove/core/internal/sorting/vsort"
)

// A List holds the present sources, sorted by key and then by slot.
type List struct {
	Keys  []int64
	Slots []int32
}

// Copy makes the list the same as another.
func (l *List) Copy(other List) {
	l.Keys, l.Slots = mem.Copy(l.Keys, other.Keys), mem.Copy(l.Slots, other.Slots)
}

// sort fills the list from unsorted keys and their slots, which must ascend. If slots is nil, they are 0, 1, 2, …
func (l *List) sort(unsorted []int64, slots []int32, spare []int64) (work int) {
	format, values := keys.Signed(kernel.Int64), mem.Bytes(unsorted)
	words := mem.Sized(l.Keys, len(unsorted))
	packing := keys.NewPacking(format.Encode(words, values), len(words))
	packing.Pack(words, 0)
	words = words[:kernel.Compact(words)]
	work = vsort.Sort(words, words, spare[:len(words)]) + packing.Unpack(words, words, spare, format, values)
	l.Keys, l.Slots = words, mem.Sized(l.Slots, len(words))
	for i, position := range words {
		l.Keys[i], l.Slots[i] = unsorted[position], int32(position)
		if slots != nil {
			l.Slots[i] = slots[position]
		}
	}
	return work
}

// before returns 1 if the entry at a position sorts before the given key and slot, and otherwise 0. It does not branch.
func (l *List) before(position int32, key int64, slot int32) int32 {
	const sign = 1 << 63
	_, borrow := bits.Sub64(uint64(l.Keys[position])^sign, uint64(key)^sign, uint64(uint32(l.Slots[position]-slot)>>31))
	return int32(borrow)
}

// batchSize is how many binary searches run in lockstep, so that their waits for memory overlap.
const batchSize = 16

// A search finds the position in one list of each entry of another.
type search struct {
	others    List
	positions []int32 // those found so far
	low       int32   // the last of them
	tied      bool    // equal keys were met, so slots must be compared too
}

func (s *search) reset() {
	s.positions, s.low, s.tied = mem.Sized(s.positions, len(s.others.Keys))[:0], 0, false
}

func (s *search) left() int { return len(s.others.Keys) - len(s.positions) }

// searchBoth interleaves two searches, so that each part of the list is fetched from memory only once.
func (l *List) searchBoth(a, b *search) {
	a.reset()
	b.reset()
	for fetched := 0; a.left()+b.left() > 0; {
		if a.left() == 0 || b.left() > 0 && b.low < a.low {
			a, b = b, a
		}
		span := int(int64(len(l.Keys)-int(a.low))*batchSize/int64(a.left())) + 1 // the entries that the next batch should cover
		if end := min(int(a.low)+span, len(l.Keys)); span < denseSpan && end > fetched {
			kernel.Prefetch(mem.Bytes(l.Keys[max(fetched, int(a.low)):end]))
			fetched = end
		}
		l.advance(a, span)
	}
}

// If a batch covers fewer than denseSpan entries, it reads so many of them that it pays to prefetch them all.
const denseSpan = 200 * batchSize

// advance finds the positions of the next batch, which are expected within span entries of the last.
func (l *List) advance(s *search, span int) {
	first, count := len(s.positions), min(batchSize, s.left())
	s.positions = s.positions[:first+count]
	found, keys, slots := s.positions[first:], s.others.Keys[first:], s.others.Slots[first:]
	rest := len(l.Keys) - int(s.low)
	for span < rest && l.before(s.low+int32(span), keys[count-1], slots[count-1]) != 0 {
		span *= 2
	}
	n := int32(min(span, rest))
	s.tied = s.tied || !l.searchKeys(found, s.low, n, keys, slots)
	if s.tied {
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
		for i, position := range found {
			found[i] = position + step&-l.before(position+probe, keys[i], slots[i])
		}
	}
}

// searchKeys is searchEntries at half the cost, as it reads only the keys. It reports whether those were enough.
func (l *List) searchKeys(found []int32, low, n int32, keys []int64, slots []int32) (right bool) {
	for i := range found {
		found[i] = low
	}
	for ; n > 0; n /= 2 {
		halve(found, keys, l.Keys[(n-1)/2:], n-n/2)
	}
	var short int32
	for i, position := range found {
		if int(position) < len(l.Keys) {
			short |= l.before(position, keys[i], slots[i])
		}
	}
	return short == 0
}

// halve does one step of each binary search. It is not inlined, so that its variables stay in registers.
//
//go:noinline
func halve(found []int32, keys, probed []int64, step int32) {
	keys = keys[:len(found)]
	for i, position := range found {
		var below int32
		if probed[position] < keys[i] {
			below = 1
		}
		found[i] = position + step&-below
	}
}

func (l *List) move(s segment) {
	copy(l.Keys[s.to:], l.Keys[s.from:s.from+s.length])
	copy(l.Slots[s.to:], l.Slots[s.from:s.from+s.length])
}
