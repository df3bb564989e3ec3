package vlist

import "selfimprove/core/internal/mem"

// An Entry is a value with the index that it had in its instance. The index breaks ties, as it
// does in the answer. Without that, tied values would all fall in one bucket.
type Entry[T any] struct {
	Value T
	Index int32
}

// A Sample is an entry, with where it came from.
type Sample[T any] struct {
	Entry[T]
	Slot, Round int32
}

// precedes returns all ones if an item goes before an entry, and else zero. comparison is the
// result of Compare on their values.
func precedes(comparison int, index, entryIndex int32) int64 {
	tieBreak := int64(index-entryIndex) >> 31
	return (int64(comparison) | (int64(comparison) + tieBreak)) >> 63
}

// sample merges a sorted instance into the samples. Merging round by round keeps each of the
// log n rounds to O(n log n) comparisons.
func (s *Sorter[T]) sample(in Instance[T], slots []int32, order Order[T]) (comparisons int) {
	values := mem.Make[T](len(in.Items))
	for i, item := range in.Items {
		values[i] = in.Values[item]
	}
	if order.Own != nil {
		s.Owned += order.Own(values)
	}
	earlier := s.Samples
	s.Samples = mem.Make[Sample[T]](len(earlier) + len(values))[:0]
	for i, item := range in.Items {
		for ; len(earlier) > 0; earlier = earlier[1:] {
			comparisons++
			if precedes(order.Compare(values[i], earlier[0].Value), int32(item), earlier[0].Index) != 0 {
				break
			}
			s.Samples = append(s.Samples, earlier[0])
		}
		s.Samples = append(s.Samples, Sample[T]{Entry[T]{values[i], int32(item)}, slotOf(slots, item), int32(s.Rounds - 1)})
	}
	s.Samples = append(s.Samples, earlier...)
	return comparisons
}

// endSampling takes every λ-th sample for V, where λ is the number of sampled rounds, and skips
// repeats. That gives the buckets of the samples for free, and they become the first rounds of
// counts.
func (s *Sorter[T]) endSampling(order Order[T]) (comparisons int) {
	samples, rounds := s.Samples, 0
	s.Samples, s.Rounds = nil, 0
	if len(samples) == 0 {
		return 0
	}
	for _, sample := range samples {
		rounds = max(rounds, int(sample.Round)+1)
	}
	for range rounds {
		s.newRound()
	}
	s.V = mem.Make[Entry[T]](len(samples) / rounds)[:0]
	for from, to := 0, 0; from < len(samples); from = to {
		first := samples[from].Entry
		for to = from + 1; to < len(samples) && samples[to].Index == first.Index; to++ {
			comparisons++
			if order.Compare(samples[to].Value, first.Value) != 0 {
				break
			}
		}
		if to/rounds > from/rounds {
			s.V = append(s.V, first)
		}
		for _, sample := range samples[from:to] {
			s.Counts[sample.Round][sample.Slot] = int32(len(s.V))
		}
	}

	s.Stage = Counting
	if order.Own != nil { // let go of the samples that V does not need
		values := mem.Make[T](len(s.V))
		for k, entry := range s.V {
			values[k] = entry.Value
		}
		s.Owned = order.Own(values)
		for k, value := range values {
			s.V[k].Value = value
		}
	}
	return comparisons
}
