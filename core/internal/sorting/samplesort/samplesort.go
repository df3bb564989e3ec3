// Package samplesort sorts by the paper's V-list (section 3): quantiles learned from an earlier
// instance, which send each word to a bucket that one sorting network can finish.
//
// It serves sources that range widely, where only the distribution of all values repeats.
package samplesort

import (
	"slices"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/sorting/keys"
	"selfimprove/core/internal/sorting/vsort"
)

// lopsided is the factor by which a range may miss its expected size, before its quantiles are
// held to be wrong. So wrong ones cost a word two or three passes.
const lopsided = 4

// A Quantile is a key, and the index that splits the items that have that very key.
type Quantile struct{ Key, Index int64 }

// A List holds quantiles at even steps of rank. The zero value is empty.
type List struct {
	Quantiles  []Quantile
	Descending bool // the direction of the keys
}

// Learn takes the quantiles of sorted words, which count from an origin, for buckets that one
// network finishes.
func Learn[W kernel.Word](l *List, sorted []W, origin int64, packing keys.Packing, descending bool) {
	count := (len(sorted) - 1) / (kernel.NetworkSize[W]() * 13 / 16) // allows for buckets that are larger by chance
	l.Quantiles, l.Descending = mem.Sized(l.Quantiles, count), descending
	step := (len(sorted) << 24) / (count + 1) // in fixed point
	for i := range l.Quantiles {
		q := &l.Quantiles[i]
		q.Key, q.Index = packing.Split(int64(sorted[(i+1)*step>>24]) + origin)
	}
}

// Pivots returns the quantiles as words of another instance, in the space of buffer.
func (l *List) Pivots(buffer []int64, packing keys.Packing, descending bool) []int64 {
	pivots := mem.Sized(buffer, len(l.Quantiles))
	for i, q := range l.Quantiles {
		if descending != l.Descending {
			q.Key = ^q.Key
		}
		pivots[i] = packing.Word(q.Key, q.Index)
	}
	if descending != l.Descending {
		slices.Sort(pivots)
	}
	return pivots
}

// Sort is vsort.Sort, with pivots that should cut the words into even parts. Any pivots are safe.
func Sort[W kernel.Word](dst, src, spare, pivots []W) (work int) {
	return split(dst, src, spare, pivots, len(src)/(len(pivots)+1))
}

func split[W kernel.Word](dst, src, spare, pivots []W, bucket int) (work int) {
	for len(pivots) > 0 && len(src) > kernel.NetworkSize[W]() {
		if expected := bucket * (len(pivots) + 1); len(src) > lopsided*expected || lopsided*len(src) < expected {
			break
		}
		middle := len(pivots) / 2
		low := kernel.Partition(spare, src, pivots[middle])
		work += len(src) + split(dst[:low], spare[:low], src[:low], pivots[:middle], bucket)
		dst, src, spare, pivots = dst[low:], spare[low:], src[low:], pivots[middle+1:]
	}
	return work + vsort.Sort(dst, src, spare)
}
