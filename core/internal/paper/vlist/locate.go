package vlist

import (
	"slices"

	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/paper/dtree"
	"selfimprove/core/internal/sorting/widesort"
)

// locate finds the bucket of each item.
func (s *Sorter[T]) locate(in Instance[T], slots []int32, order Order[T], w *Scratch) (comparisons int) {
	w.buckets = mem.Sized(w.buckets, len(in.Items))
	batch := &w.batch
	var entries, pivots [dtree.BatchSize]Entry[T]
	for from := 0; from < len(in.Items); from += dtree.BatchSize {
		part := w.buckets[from:min(from+dtree.BatchSize, len(in.Items))]
		for i, item := range in.Items[from:][:len(part)] {
			part[i], entries[i] = slotOf(slots, item), Entry[T]{in.Values[item], int32(item)}
		}
		batch.Begin(&s.Trees, part, int32(len(s.V)))
		for ; len(batch.Open) > 0; batch.Step() {
			comparisons += len(batch.Open)
			// This loop is separate, as the processor overlaps the loads only of a loop without
			// calls.
			for k, question := range batch.Questions[:len(batch.Open)] {
				pivots[k] = s.V[question.Pivot]
			}
			for k := 0; order.Warm != nil && k < len(batch.Open); k++ {
				order.Warm(pivots[k].Value)
			}
			for k, i := range batch.Open {
				batch.Answers[k] = precedes(order.Compare(entries[i].Value, pivots[k].Value), entries[i].Index, pivots[k].Index)
			}
		}
		batch.End(part)
	}
	return comparisons
}

// warmBuckets is how many buckets have their first two items prefetched together.
const warmBuckets = 32

// sortBuckets groups the located items by bucket, in input order, and sorts each bucket. Buckets
// are tiny if the model fits the data, and merge sort keeps an overfull one from taking quadratic
// time.
func (s *Sorter[T]) sortBuckets(in Instance[T], order Order[T], w *Scratch) (comparisons int) {
	w.ends = mem.Zeroed(w.ends, len(s.V)+2)
	starts, ends := w.ends, w.ends[1:]
	for _, bucket := range w.buckets {
		ends[bucket]++
	}
	total := int32(0)
	for bucket, size := range ends {
		ends[bucket], total = total, total+size
	}
	copy(w.spare, in.Items)
	for i, bucket := range w.buckets {
		in.Items[ends[bucket]] = w.spare[i]
		ends[bucket]++
	}

	unsorted := 0 // buckets with several items: one in four, so a branch would mispredict
	for bucket, end := range ends {
		w.buckets[unsorted] = int32(bucket)
		unsorted -= int(starts[bucket]+1-end) >> 31
	}
	for part := range slices.Chunk(w.buckets[:unsorted], warmBuckets) {
		for k := 0; order.Warm != nil && k < len(part); k++ {
			pair := in.Items[starts[part[k]]:]
			order.Warm(in.Values[pair[0]])
			order.Warm(in.Values[pair[1]])
		}
		for _, bucket := range part {
			comparisons += widesort.Merge(in.Items[starts[bucket]:ends[bucket]], w.spare, in.Values, order.Compare)
		}
	}
	return comparisons
}
