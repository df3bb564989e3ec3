package keys

import (
	"math"
	"math/bits"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/sorting/vsort"
)

// A Packing puts an item's key and index in one word, so that a plain sort of words is a stable
// argsort. It leaves out the leading and trailing bits that all keys of the instance share. If
// the rest is still too long, it is truncated, and Unpack orders the items that then tie.
//
// A packing without indices leaves keys as they are.
type Packing struct {
	origin, last int64 // the extremes of the keys
	dropped      uint  // low bits left out
	truncated    uint  // how many of the dropped bits differ between keys, and so were truncated
	indexBits    uint
}

// NewPacking returns the packing of n keys, where n is below 2³¹.
func NewPacking(keys kernel.Summary, n int) Packing {
	// No index is all ones, so no word is kernel.Absent.
	p := Packing{origin: keys.Min, last: keys.End - 1, indexBits: uint(bits.Len(uint(n)))}
	shared := uint(bits.TrailingZeros64(uint64(keys.Bits))) % 64
	p.truncated = uint(max(bits.Len64(uint64(p.last-p.origin)>>shared)+int(p.indexBits)-63, 0))
	p.dropped = shared + p.truncated
	return p
}

// WithoutIndices returns the packing without indices.
func WithoutIndices(keys kernel.Summary) Packing {
	return Packing{origin: keys.Min, last: keys.End - 1}
}

// Narrow reports whether the words fit in 32 bits, as distances from some origin.
func (p Packing) Narrow() (origin int64, fits bool) {
	span := uint64(p.last - p.origin)
	if p.indexBits == 0 {
		return p.origin - math.MinInt32, span < math.MaxUint32
	}
	return -math.MinInt32, bits.Len64(span>>p.dropped)+int(p.indexBits) <= 32
}

// IsExact reports whether no key was truncated, so that words that tie have equal keys.
func (p Packing) IsExact() bool { return p.truncated == 0 }

// IndexMask returns the bits of a word that hold its index.
func (p Packing) IndexMask() int64 { return 1<<p.indexBits - 1 }

// Pack turns keys into words, in place. The first key has the index first. Absent keys stay as they are.
func (p Packing) Pack(keys []int64, first int) {
	kernel.Pack(keys, first, p.origin, p.dropped, p.indexBits)
}

// chunkSize is how many words Unpack takes at a time, so that they stay in the L1 cache.
const chunkSize = 2048

// Unpack writes the indices of sorted words to dst, which may be words or spare. It first orders
// the runs that tie only because their keys were truncated. That can happen only to values of 64 bits.
func (p Packing) Unpack(dst, words, spare []int64, f Format, values []byte) (work int) {
	for from, to := 0, 0; from < len(words); from = to {
		to = p.NextBoundary(words, from+chunkSize)
		if p.truncated > 0 {
			work += p.resolveTies(words[from:to], spare[from:to], f, mem.View[int64](values))
		}
		kernel.Unpack(dst[from:to], words[from:to], p.IndexMask())
	}
	return work
}

// RemoveFalseTies takes a bit for each sorted word that tied with the next, and the order that Unpack made of
// them. It clears the bits of those that tied only because their keys were truncated.
func (p Packing) RemoveFalseTies(tied []uint64, order []int64, f Format, values []byte) {
	if p.truncated == 0 {
		return
	}
	raw := mem.View[int64](values)
	for word, ties := range tied {
		for ; ties != 0; ties &= ties - 1 {
			at := bits.TrailingZeros64(ties)
			if a, b := raw[order[64*word+at]], raw[order[64*word+at+1]]; a != b && (a|b)&f.codec.Mask != 0 { // −0 ties with 0
				tied[word] &^= 1 << at
			}
		}
	}
}

// NextBoundary returns the first position from i on that does not split a run of tied, truncated keys.
// Unpack may be called separately on the words before it and after it.
func (p Packing) NextBoundary(words []int64, i int) int {
	for i = min(i, len(words)); p.truncated > 0 && 0 < i && i < len(words) && p.tie(words[i-1], words[i]); {
		i++
	}
	return i
}

func (p Packing) tie(a, b int64) bool { return (a^b)>>(p.indexBits&63) == 0 }

// resolveTies sorts each run of tied words whose values differ. Afterwards only the indices in the words are
// meaningful. Runs of equal values are common, and need no work.
func (p Packing) resolveTies(words, spare []int64, f Format, raw []int64) (work int) {
	mask, resolved := p.IndexMask(), 0
	for from := 0; from < len(words); from = max(from+kernel.TiedSpan, resolved) {
		for ties := kernel.Tied(words[from:], mask); ties != 0; ties &= ties - 1 {
			start := from + bits.TrailingZeros64(ties)
			if start < resolved || raw[words[start]&mask] == raw[words[start+1]&mask] {
				continue
			}
			end := p.NextBoundary(words, start+1)
			for start > resolved && p.tie(words[start-1], words[start]) {
				start--
			}
			work += p.sortByTruncatedBits(words[start:end], spare[start:end], f, raw)
			resolved = end
		}
	}
	return work
}

// sortByTruncatedBits sorts a run by the bits that were truncated. There are at most indexBits + 1 of those, so they
// fit in a word beside the index.
func (p Packing) sortByTruncatedBits(run, spare []int64, f Format, raw []int64) (work int) {
	kernel.Unpack(run, run, p.IndexMask())
	take(spare, raw, run)
	f.Encode(spare, mem.Bytes(spare))
	for i, key := range spare {
		run[i] |= (key - p.origin) >> (p.dropped - p.truncated) & (1<<p.truncated - 1) << p.indexBits
	}
	return vsort.Sort(run, run, spare)
}
