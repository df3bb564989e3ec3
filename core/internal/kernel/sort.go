package kernel

import (
	"math"
	"math/bits"
	"unsafe"
)

// A Word is an integer to be sorted. Narrow (32-bit) words sort twice as fast as wide (64-bit)
// ones.
type Word interface{ int32 | int64 }

// Absent is the largest wide word. It stands for an item without a value.
const Absent = math.MaxInt64

// IsNarrow tells whether words have 32 bits.
func IsNarrow[W Word]() bool { return unsafe.Sizeof(W(0)) == 4 }

// Largest returns Absent, or the narrow word that stands for it.
func Largest[W Word]() W { return W(uint64(1)<<(8*unsafe.Sizeof(W(0))-1) - 1) }

// sorting are the kernels of one level, for one width of word.
type sorting[W Word] struct {
	lanes     int
	networks  []func(dst, src []W) // each for twice the words of the one before
	smallest  int                  // the words of the first network
	full      func(dst, src []W)   // the last network, for words that fill it
	partition func(dst, src []W, pivot W) int
	compact   func(dst, src []W) int
	merge     func(dst, a, b []W) int
	gather    func(dst, words []W, order, ahead []int32)
	between   func(floats []W, low, high int64) uint64
}

func portableSorting[W Word]() sorting[W] {
	return sorting[W]{1, []func(dst, src []W){sortPortable[W]}, portableNetwork,
		sortPortable[W], partitionPortable[W], compactPortable[W], mergePortable[W], gatherPortable[W], betweenPortable[W]}
}

// kernels returns the active kernels for W. It uses unsafe, as a type switch would add 5% to each
// call of the smallest networks.
func kernels[W Word]() *sorting[W] {
	if unsafe.Sizeof(W(0)) == 4 {
		return (*sorting[W])(unsafe.Pointer(&active.narrow))
	}
	return (*sorting[W])(unsafe.Pointer(&active.wide))
}

// NetworkSize returns the most words that SortSmall takes.
func NetworkSize[W Word]() int {
	k := kernels[W]()
	return k.smallest << (len(k.networks) - 1)
}

// SortSmall writes the words of src to dst in ascending order. They may be the same slice.
func SortSmall[W Word](dst, src []W) {
	if k := kernels[W](); len(src) > 0 {
		k.networks[bits.Len(uint(len(src)-1)>>(bits.TrailingZeros(uint(k.smallest))&63))](dst[:len(src):len(dst)], src)
	}
}

// SortFull sorts the first NetworkSize words in place.
func SortFull[W Word](words []W) {
	words = words[:NetworkSize[W]():len(words)]
	kernels[W]().full(words, words)
}

const portableNetwork = 32

// comparators[n] is Batcher's odd-even merge network for n words.
var comparators = func() (networks [portableNetwork + 1][][2]uint8) {
	for n := range networks {
		for run := 1; run < n; run *= 2 {
			for gap := run; gap > 0; gap /= 2 {
				for i := gap % run; i+gap < n; i++ {
					if (i-gap%run)&gap == 0 && i/(2*run) == (i+gap)/(2*run) {
						networks[n] = append(networks[n], [2]uint8{uint8(i), uint8(i + gap)})
					}
				}
			}
		}
	}
	return networks
}()

func sortPortable[W Word](dst, src []W) {
	var words [portableNetwork]W
	copy(words[:], src)
	for _, pair := range comparators[len(src)] {
		p, q := &words[pair[0]%portableNetwork], &words[pair[1]%portableNetwork]
		*p, *q = min(*p, *q), max(*p, *q)
	}
	copy(dst, words[:])
}

// Partition writes the words of src to dst, those below the pivot first, and counts those.
// The slices must not overlap.
func Partition[W Word](dst, src []W, pivot W) (low int) {
	k := kernels[W]()
	dst = dst[:len(src):len(dst)]
	if len(src) < 2*k.lanes {
		return partitionPortable(dst, src, pivot)
	}
	for len(src) > 2*chunk {
		below := k.partition(dst, src[:chunk], pivot)
		dst, src, low = dst[below:len(dst)-chunk+below], src[chunk:], low+below
	}
	return low + k.partition(dst, src, pivot)
}

// partitionPortable fills dst from both ends, and may overwrite what lies between them.
func partitionPortable[W Word](dst, src []W, pivot W) (low int) {
	last := len(dst) - 1
	for i, word := range src {
		dst[low], dst[last-i+low] = word, word
		if word < pivot {
			low++
		}
	}
	return low
}

// Compact moves the words that are not the largest to the front, in order, and counts them.
func Compact[W Word](words []W) (kept int) {
	src := words
	for n := whole(len(src)); n > 0; n = whole(len(src)) {
		kept += kernels[W]().compact(words[kept:], src[:n])
		src = src[n:]
	}
	return kept + compactPortable(words[kept:], src)
}

func compactPortable[W Word](dst, src []W) (kept int) {
	for _, word := range src {
		dst[kept] = word
		if word != Largest[W]() {
			kept++
		}
	}
	return kept
}

// Merge merges the sorted a and b into dst. dst must not overlap a, but b may be the tail of dst.
func Merge[W Word](dst, a, b []W) {
	merge := kernels[W]().merge
	dst = dst[: len(a)+len(b) : len(dst)]
	for len(dst) > chunk {
		// Beyond its end, a vector form pads a with words that tie with the largest ones of b.
		fromA := min(merge(dst[:chunk], a, b), len(a))
		dst, a, b = dst[chunk:], a[fromA:], b[chunk-fromA:]
	}
	merge(dst, a, b)
}

// mergePortable fills dst with the smallest words, and counts those that came from a.
func mergePortable[W Word](dst, a, b []W) (fromA int) {
	i := 0
	for ; i < len(dst) && fromA < len(a) && i-fromA < len(b); i++ {
		p, q := a[fromA], b[i-fromA]
		dst[i] = min(p, q)
		if p <= q {
			fromA++
		}
	}
	copy(dst[i:], b[i-fromA:])
	return fromA + copy(dst[i:], a[fromA:])
}

// Gather sets dst[i] to words[order[i]], and prefetches the words at the positions in ahead. It
// suits short lists. The vector levels do not check that a position is in range.
func Gather[W Word](dst, words []W, order, ahead []int32) {
	n := len(order) &^ (group - 1)
	if len(ahead) < n {
		ahead = order
	}
	kernels[W]().gather(dst[:n:len(dst)], words, order[:n], ahead)
	for i := n; i < len(order); i++ {
		dst[i] = words[order[i]]
	}
}

func gatherPortable[W Word](dst, words []W, order, _ []int32) {
	for i, position := range order {
		dst[i] = words[position]
	}
}
