// Package widesort sorts items that are too wide for a word. With nothing learned, it sorts strings
// on vector code, and anything else by merging, which makes few comparisons. From a good guess at
// the order it makes fewer still.
//
// Strings have a fixed length and are padded with zeros, as NumPy's are. Their characters are bytes,
// or 32-bit code points in the machine's byte order.
package widesort

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"math/bits"

	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/sorting/vsort"
)

// A Char is one character.
type Char interface{ byte | uint32 }

// CompareBytes orders two byte strings, of any lengths.
func CompareBytes(a, b []byte) int {
	n := min(len(a), len(b))
	if order := bytes.Compare(a[:n], b[:n]); order != 0 {
		return order
	}
	return compareTails(a[n:], b[n:])
}

// stride is a length that bytes.Equal does in one step of vector code.
const stride = 64

// CompareCodePoints orders two strings of code points, of any lengths.
func CompareCodePoints(a, b []byte) int {
	for len(a) >= stride && len(b) >= stride && bytes.Equal(a[:stride], b[:stride]) {
		a, b = a[stride:], b[stride:]
	}
	for ; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		if p, q := binary.NativeEndian.Uint32(a), binary.NativeEndian.Uint32(b); p != q {
			return int(p) - int(q)
		}
	}
	return compareTails(a, b)
}

// compareTails orders two strings of which one is empty.
func compareTails(a, b []byte) int {
	return cmp.Compare(len(bytes.TrimRight(a, "\x00")), len(bytes.TrimRight(b, "\x00")))
}

// Shared returns the longest part of prefix that all the values start with.
func Shared(prefix []byte, values ...[]byte) []byte {
	for _, value := range values {
		if !bytes.HasPrefix(value, prefix) {
			same := 0
			for same < len(value) && value[same] == prefix[same] {
				same++
			}
			prefix = prefix[:same]
		}
	}
	return prefix
}

// Strings sorts the strings in chars on vector code, a few characters at a time. The caller sorts their
// prefixes, which are numbers, and has Refine sort each run that ties.
type Strings[C Char] struct {
	chars             []C
	length, indexBits int
	flip              int64
	depth             int // where the prefixes end
}

// Prefixes fills prefixes with an ascending key for each string, which fits in a word beside an index. The key is made
// of the characters that follow those that all strings share. items must be 0, 1, 2, …
func Prefixes[C Char](prefixes, items []int64, chars []C, descending bool) Strings[C] {
	s := Strings[C]{chars: chars, length: len(chars) / len(items), indexBits: bits.Len(uint(len(items)))}
	if descending {
		s.flip = -1
	}
	s.depth = s.pack(prefixes, items, s.skipShared(items, 0))
	return s
}

// Refine sorts ascending indices whose prefixes tie, and returns the work in the passes of package vsort.
func (s *Strings[C]) Refine(items, spare []int64) (work int) { return s.refine(items, spare, s.depth) }

func (s *Strings[C]) part(item int64, from, n int) []C {
	return s.chars[int(item)*s.length+from:][:min(n, s.length-from)]
}

// pack makes a key of the characters of each item from a depth on, and returns where those end.
func (s *Strings[C]) pack(keys, items []int64, depth int) (end int) {
	const maxChars = 8 // with any real alphabet, no more fit in a word
	var union C
	for _, item := range items {
		for _, char := range s.part(item, depth, maxChars) {
			union |= char
		}
	}
	charBits := max(bits.Len32(uint32(union)), 1) & 63
	count := min((63-s.indexBits)/charBits, maxChars, s.length-depth)
	for i, item := range items {
		var key int64
		for _, char := range s.part(item, depth, count) {
			key = key<<charBits | int64(char)
		}
		keys[i] = key
	}
	return depth + count
}

// refine sorts ascending indices whose strings agree before the given depth.
func (s *Strings[C]) refine(items, spare []int64, depth int) (work int) {
	if len(items) < 2 {
		return 0
	}
	depth = s.skipShared(items, depth)
	if depth == s.length {
		return 0
	}
	depth = s.pack(spare, items, depth)
	for i, key := range spare {
		items[i] |= (key ^ s.flip) << s.indexBits
	}
	work = vsort.Sort(items, items, spare)

	for from, to := 0, 0; from < len(items); from = to {
		for key := items[from] >> s.indexBits; to < len(items) && items[to]>>s.indexBits == key; to++ {
			items[to] &= 1<<s.indexBits - 1
		}
		work += s.refine(items[from:to], spare[from:to], depth)
	}
	return work
}

// skipShared returns the first depth at which two of the strings differ, or their length. It
// looks twice as far each time, so it reads little beyond that depth.
func (s *Strings[C]) skipShared(items []int64, depth int) int {
	for reach := stride; depth < s.length; reach *= 2 {
		shared := s.part(items[0], depth, reach)
		whole := len(shared)
		for _, item := range items[1:] {
			if other := s.part(item, depth, len(shared)); !bytes.Equal(mem.Bytes(shared), mem.Bytes(other)) {
				same := 0
				for shared[same] == other[same] {
					same++
				}
				shared = shared[:same]
				if same == 0 {
					return depth
				}
			}
		}
		depth += len(shared)
		if len(shared) < whole {
			break
		}
	}
	return depth
}
