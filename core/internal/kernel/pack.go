package kernel

import (
	"math"
	"math/bits"
)

// Pack replaces each key that is not Absent by ((key − origin) >> dropped) << indexBits | index, so
// that sorting the words also sorts the indices. Indices count from first.
func Pack(keys []int64, first int, origin int64, dropped, indexBits uint) {
	for n := whole(len(keys)); n > 0; n = whole(len(keys)) {
		active.pack(keys[:n], first, origin, dropped, indexBits)
		keys, first = keys[n:], first+n
	}
	packPortable(keys, first, origin, dropped, indexBits)
}

func packPortable(words []int64, first int, origin int64, dropped, indexBits uint) {
	for i, key := range words {
		if key != Absent {
			words[i] = int64(uint64(key-origin)>>(dropped%64))<<(indexBits%64) | int64(first+i)
		}
	}
}

// Unpack writes the indices of packed words to dst, which may be the same slice.
func Unpack(dst, words []int64, indexMask int64) {
	for n := whole(len(words)); n > 0; n = whole(len(words)) {
		active.unpack(dst[:n:len(dst)], words[:n], indexMask)
		dst, words = dst[n:], words[n:]
	}
	unpackPortable(dst, words, indexMask)
}

func unpackPortable(dst, words []int64, indexMask int64) {
	for i, word := range words {
		dst[i] = word & indexMask
	}
}

// TiedSpan is the most pairs that Tied compares.
const TiedSpan = 64

// Tied sets bit i if words i and i + 1 differ in their indices alone, for the first TiedSpan pairs.
func Tied(words []int64, indexMask int64) (ties uint64) {
	if len(words) > TiedSpan {
		return active.tied(words[:TiedSpan], words[1:], indexMask)
	}
	if len(words) < 2 {
		return 0
	}
	return tiedPortable(words[:len(words)-1], words[1:], indexMask)
}

// Equal sets bit i if a and b have the same word at i, for the first TiedSpan words of a.
func Equal(a, b []int64) uint64 {
	if len(a) >= TiedSpan {
		return active.tied(a[:TiedSpan], b[:TiedSpan], 0)
	}
	return tiedPortable(a, b, 0)
}

func tiedPortable(words, next []int64, indexMask int64) (ties uint64) {
	for i, word := range words {
		var tie uint64
		if word|indexMask == next[i]|indexMask {
			tie = 1
		}
		ties |= tie << (i & 63)
	}
	return ties
}

// Slopes counts the words that are below the next, and those that are above it.
func Slopes(words []int64) (rises, falls int) {
	for len(words) > 1 {
		form, n := active.slopes, whole(len(words)-1)
		if n == 0 {
			form, n = slopesPortable, len(words)-1
		}
		up, down := form(words[:n], words[1:])
		rises, falls, words = rises+up, falls+down, words[n:]
	}
	return rises, falls
}

func slopesPortable(words, next []int64) (rises, falls int) {
	for i, word := range words {
		if word < next[i] {
			rises++
		}
		if word > next[i] {
			falls++
		}
	}
	return rises, falls
}

// Series fills dst with first, first + step, and so on. The step fits in 32 bits.
func Series(dst []int64, first, step int64) {
	for n := whole(len(dst)); n > 0; n = whole(len(dst)) {
		active.series(dst[:n], first, step)
		dst, first = dst[n:], first+int64(n)*step
	}
	seriesPortable(dst, first, step)
}

func seriesPortable(dst []int64, first, step int64) {
	for i := range dst {
		dst[i] = first + int64(i)*step
	}
}

// Zeros lists the positions of the clear bits of a set, counting from first. It may overwrite all
// of dst, which needs an entry for every bit.
func Zeros(dst []int32, set []uint64, first int32) (count int) {
	for dst = dst[: 64*len(set) : len(dst)]; len(set) > 0; {
		n := min(len(set), chunk/64)
		count += active.zeros(dst[count:], set[:n], first)
		set, first = set[n:], first+int32(64*n)
	}
	return count
}

func zerosPortable(dst []int32, set []uint64, first int32) (count int) {
	for i, word := range set {
		for clear := ^word; clear != 0; clear &= clear - 1 {
			dst[count] = first + int32(64*i+bits.TrailingZeros64(clear))
			count++
		}
	}
	return count
}

// Blend sets dst[i] to (ends[i]·ofStart + ends[i+1]·ofEnd + offset) / divisor. Every step but the
// division must be exact.
func Blend(dst []float64, ends []int32, ofStart, ofEnd, offset, divisor float64) {
	for n := whole(len(dst)); n > 0; n = whole(len(dst)) {
		active.blend(dst[:n], ends[:n+1:len(ends)], ofStart, ofEnd, offset, divisor)
		dst, ends = dst[n:], ends[n:]
	}
	blendPortable(dst, ends, ofStart, ofEnd, offset, divisor)
}

func blendPortable(dst []float64, ends []int32, ofStart, ofEnd, offset, divisor float64) {
	for i := range dst {
		dst[i] = (float64(ends[i])*ofStart + float64(ends[i+1])*ofEnd + offset) / divisor
	}
}

// Narrow writes each word's distance from the origin, which must fit in 32 bits. Absent becomes
// MaxInt32. The two slices may start at the same address.
func Narrow(dst []int32, words []int64, origin int64) {
	for n := whole(len(words)); n > 0; n = whole(len(words)) {
		active.toNarrow(dst[:n:len(dst)], words[:n], origin)
		dst, words = dst[n:], words[n:]
	}
	narrowPortable(dst, words, origin)
}

func narrowPortable(dst []int32, words []int64, origin int64) {
	for i, word := range words {
		narrow := int32(word - origin)
		if word == Absent {
			narrow = math.MaxInt32
		}
		dst[i] = narrow
	}
}

// Widen undoes Narrow, for words that are not absent.
func Widen(dst []int64, words []int32, origin int64) {
	for n := whole(len(words)); n > 0; n = whole(len(words)) {
		active.toWide(dst[:n:len(dst)], words[:n], origin)
		dst, words = dst[n:], words[n:]
	}
	widenPortable(dst, words, origin)
}

func widenPortable(dst []int64, words []int32, origin int64) {
	for i, word := range words {
		dst[i] = int64(word) + origin
	}
}
