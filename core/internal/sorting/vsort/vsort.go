// Package vsort is the sort that needs no model: a quicksort of words on vector kernels.
//
// It partitions from one buffer into another and back, which needs no bookkeeping at the ends
// of a range, and finishes short ranges in registers.
//
// Work, here and in the strategies built on it, is counted in passes: one word through one
// partition.
package vsort

import (
	"math"
	"math/bits"
	"slices"

	"selfimprove/core/internal/kernel"
)

const (
	// NetworkPasses is the cost of a sorting network, for each word that it could hold.
	NetworkPasses = 4
	// From minSampled words on, a better pivot is worth the cost of sorting a sample.
	minSampled = 2048
	sampleSize = 31
)

// Passes returns the expected work of Sort on n words, divided by n.
func Passes[W kernel.Word](n int) float64 {
	if n <= kernel.NetworkSize[W]() {
		return NetworkPasses
	}
	const uneven = 2 // for pivots off the median, and networks partly filled
	return NetworkPasses + uneven + log2(float64(n)/float64(kernel.NetworkSize[W]()))
}

// log2 is accurate to within 0.01. math.Log2 would slow a short round by a few percent.
func log2(x float64) float64 {
	exponent, fraction := int(math.Float64bits(x)>>52)-1023, float64(int64(math.Float64bits(x)&(1<<52-1)))/(1<<52)
	return float64(exponent) + fraction + float64(0.345*fraction*(1-fraction))
}

// Sort leaves the words of src in dst, ascending. The three slices have one length; dst is the
// same as src or as spare, and the other is overwritten.
func Sort[W kernel.Word](dst, src, spare []W) (work int) {
	return quicksort(dst, src, spare, 2*bits.Len(uint(len(src))))
}

func quicksort[W kernel.Word](dst, src, spare []W, depth int) (work int) {
	for ; len(src) > kernel.NetworkSize[W](); depth-- {
		if depth == 0 {
			slices.Sort(src) // O(n log n) where an adversary has defeated the pivots
			copy(dst, src)
			return work + len(src)*bits.Len(uint(len(src)))
		}
		pivot := choosePivot(src, spare)
		low := kernel.Partition(spare, src, pivot)
		src, spare, work = spare, src, work+len(src)
		if low > 0 {
			work += quicksort(dst[:low], src[:low], spare[:low], depth-1)
		} else { // the pivot is the least word, so its copies need no sorting
			low = len(src)
			if pivot < kernel.Largest[W]() {
				low = kernel.Partition(spare, src, pivot+1)
				src, spare, work = spare, src, work+len(src)
			}
			copy(dst, src[:low])
		}
		dst, src, spare = dst[low:], src[low:], spare[low:]
	}
	kernel.SortSmall(dst, src)
	return work + NetworkPasses<<bits.Len(uint(max(len(src)-1, 0))) // the size of a network is a power of two
}

func choosePivot[W kernel.Word](words, spare []W) W {
	if len(words) < minSampled {
		step := len(words) / 9
		third := func(first int) W {
			return median(words[first], words[first+3*step], words[first+6*step])
		}
		return median(third(step/2), third(step/2+step), third(step/2+2*step))
	}
	sample, step := spare[:sampleSize], len(words)/sampleSize
	for i := range sample {
		sample[i] = words[step/2+i*step]
	}
	kernel.SortSmall(sample, sample)
	return sample[sampleSize/2]
}

func median[W kernel.Word](a, b, c W) W { return max(min(a, b), min(max(a, b), c)) }
