// Package vlist is the self-improving sorter of the paper's section 3, for any type that has
// a comparison function. Once trained on independent sources it makes O((n + H)/ε) comparisons on
// average, where H is the entropy of the answer. It never makes more than O(n log n).
//
// It samples a V-list (a sorted list of typical values, which cuts the range into buckets), counts
// the buckets that each source falls in, and builds a search tree for each source. To sort, it
// locates each item in V and then sorts each bucket.
package vlist

import (
	"math"
	"slices"

	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/paper/dtree"
	"selfimprove/core/internal/paper/schedule"
	"selfimprove/core/internal/sorting/widesort"
	"selfimprove/core/internal/sources"
)

// An Order tells how to handle values of type T.
type Order[T any] struct {
	// Compare is negative, zero or positive as a goes before, ties with or goes after b. If it is
	// inconsistent, the result is some permutation.
	Compare func(a, b T) int
	// Own replaces values that refer to the caller's memory by copies, and returns the bytes of
	// those. It is nil if values refer to nothing.
	Own func(values []T) (bytes int)
	// Warm prefetches the memory that a value refers to. It too may be nil.
	Warm func(value T)
}

// A Stage is how far the training has come.
type Stage int32

const (
	Sampling Stage = iota
	Counting
	Trained
)

// A Sorter is what has been learned. The zero value has learned nothing.
type Sorter[T any] struct {
	Sources sources.Table
	Plan    schedule.Plan
	Stage   Stage
	Rounds  int // in this stage

	Samples []Sample[T] // ascending
	V       []Entry[T]  // ascending; bucket k lies from V[k-1] up to V[k]
	Owned   int         // bytes that Samples or V refer to
	Counts  [][]int32   // for each round, the bucket of each source

	Trees dtree.Forest
	Bits  float64 // estimated entropy of an item's bucket
	Watch schedule.Watch
}

// An Instance is one round's input.
type Instance[T any] struct {
	Values []T
	IDs    []int64 // of the source of each value; nil for the positions
	// Items lists the indices of the values that are present, ascending. Sort reorders it.
	Items []int64
	Width int // the most bytes that a value refers to
}

// Scratch is the working space of a call.
type Scratch struct {
	slots, buckets, ends []int32
	spare                []int64
	batch                dtree.Batch
}

// c is the paper's constant in M = c·n^ε. With a smaller one, misses are noticeable at a thousand
// sources.
const c = 10

// Schedule returns the plan of training for n sources whose values refer to width bytes each.
func Schedule[T any](budget schedule.Budget, n, width int) schedule.Plan {
	const sourceBytes = 9 // in a forest, beside its tree
	return budget.Plan(n, schedule.Needs{
		C:        c,
		Sampling: mem.Size(make([]Sample[T], 1)) + width,
		Fixed:    mem.Size(make([]Entry[T], 1)) + width + sourceBytes,
		Counting: dtree.BytesPerCount,
	})
}

// Sort puts in.Items in the stable order of their values, and learns from them if there is a
// budget. It returns the comparisons made, and whether the V-list was used.
func (s *Sorter[T]) Sort(in Instance[T], order Order[T], budget *schedule.Budget, w *Scratch) (comparisons int, served bool) {
	learn := budget != nil && len(in.Items) > 0
	slots := s.Sources.Slots(in.IDs, len(in.Values), learn, &w.slots)
	w.spare = mem.Sized(w.spare, len(in.Items))
	fits := schedule.Fits(s.size(), len(in.Items))
	served = fits && s.Stage > Sampling
	if served {
		comparisons = s.locate(in, slots, order, w)
		if learn && s.Stage == Counting {
			s.count(in.Items, slots, w.buckets)
		}
		comparisons += s.sortBuckets(in, order, w)
	} else {
		comparisons = widesort.Merge(in.Items, w.spare, in.Values, order.Compare)
	}
	switch {
	case !learn:
	case s.stale(in.Items, slots, fits, comparisons):
		*s = Sorter[T]{Plan: s.Plan}
	case fits && s.Stage != Trained:
		comparisons += s.train(in, slots, order, *budget)
	}
	return comparisons, served
}

// size returns the length of V, or about what the samples so far would make it.
func (s *Sorter[T]) size() int { return len(s.V) + len(s.Samples)/max(s.Rounds, 1) }

// stale reports a sorted round to the watch, and tells whether to train again.
func (s *Sorter[T]) stale(items []int64, slots []int32, fits bool, comparisons int) bool {
	if !fits || s.Stage != Trained {
		return s.Watch.Strike(len(items), !fits)
	}
	newcomers := 0
	for _, item := range items {
		newcomers += s.Watch.Newcomers(s.Plan, s.Trees.Known, slotOf(slots, item))
	}
	return s.Watch.Stale(s.Plan, len(items), comparisons, newcomers)
}

// train advances the training by one round that has been sorted.
func (s *Sorter[T]) train(in Instance[T], slots []int32, order Order[T], budget schedule.Budget) (comparisons int) {
	s.Rounds, s.Plan = s.Rounds+1, Schedule[T](budget, s.Sources.Len(), in.Width)
	if s.Stage == Counting {
		if s.Rounds >= s.Plan.Counting {
			s.endCounting()
		}
		return 0
	}
	if s.Rounds <= s.Plan.Sampling {
		comparisons = s.sample(in, slots, order)
	}
	if s.Rounds >= s.Plan.Sampling {
		comparisons += s.endSampling(order)
	}
	return comparisons
}

// Settle ends the training with what it has.
func (s *Sorter[T]) Settle(order Order[T]) {
	if s.Stage == Sampling {
		s.endSampling(order)
	}
	if s.Stage == Counting {
		s.endCounting()
	}
}

// count notes the bucket of each item.
func (s *Sorter[T]) count(items []int64, slots, buckets []int32) {
	if s.Rounds >= s.Plan.Counting {
		return // the memory limit allows no more counts
	}
	round := s.newRound()
	for i, item := range items {
		round[slotOf(slots, item)] = buckets[i]
	}
}

func (s *Sorter[T]) newRound() []int32 {
	round := mem.Make[int32](s.Sources.Len())
	for slot := range round {
		round[slot] = dtree.Absent
	}
	s.Counts = append(s.Counts, round)
	return round
}

// bucketComparisons is about what sorting the buckets costs an item, when they are as expected.
const bucketComparisons = 0.5

func (s *Sorter[T]) endCounting() {
	trees, verdict := dtree.Build(s.Counts, s.Sources.Len(), int32(len(s.V)))
	s.Trees, s.Bits, s.Counts, s.Stage, s.Rounds = trees, verdict.Bits, nil, Trained, 0
	s.Watch = schedule.Watch{Expected: verdict.Comparisons + bucketComparisons, Idle: verdict.Dropped > 0.5}
	if verdict.Bits == 0 { // there was no trial
		s.Watch.Expected += math.Log2(float64(len(s.V) + 1))
	}
}

// Remaining returns the rounds of training still to come, on instances like the one described.
func (s *Sorter[T]) Remaining(budget schedule.Budget, n, width int) int {
	switch plan := Schedule[T](budget, max(n, s.Sources.Len()), width); s.Stage {
	case Sampling:
		return plan.Rounds() - s.Rounds
	case Counting:
		return plan.Counting - s.Rounds
	}
	return 0
}

// Clone returns an independent copy. The two share V, the counts and the trees, which never change.
func (s *Sorter[T]) Clone() Sorter[T] {
	c := *s
	c.Sources, c.Samples, c.Counts = s.Sources.Clone(), mem.Copy(nil, s.Samples), slices.Clone(s.Counts)
	c.Watch = s.Watch.Clone()
	return c
}

// Bytes returns the memory that the sorter takes.
func (s *Sorter[T]) Bytes() int {
	bytes := s.Sources.Bytes() + mem.Size(s.Samples) + mem.Size(s.V) + s.Owned + s.Trees.Bytes() + s.Watch.Bytes()
	for _, round := range s.Counts {
		bytes += mem.Size(round)
	}
	return bytes
}

func slotOf(slots []int32, item int64) int32 {
	if slots == nil {
		return int32(item)
	}
	return slots[item]
}
