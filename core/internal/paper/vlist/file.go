package vlist

import (
	"math"

	"selfimprove/core/internal/file/container"
	"selfimprove/core/internal/file/schema"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/paper/dtree"
	"selfimprove/core/internal/paper/schedule"
	"selfimprove/core/internal/sources"
)

// Save stores all but the values of the samples or of V, which it returns for the caller to store.
func (s *Sorter[T]) Save(w *container.Writer) (saved *schema.EntropySorterT, values []T) {
	n, entry := len(s.V), func(i int) Entry[T] { return s.V[i] }
	if s.Stage == Sampling {
		n, entry = len(s.Samples), func(i int) Entry[T] { return s.Samples[i].Entry }
	}
	values = mem.Make[T](n)
	for i := range values {
		values[i] = entry(i).Value
	}
	counts, count := container.Padded(s.Counts, s.Sources.Len(), dtree.Absent)
	return &schema.EntropySorterT{
		Sources:      s.Sources.Save(w),
		Plan:         s.Plan.Save(),
		Stage:        schema.Stage(s.Stage),
		Rounds:       int64(s.Rounds),
		Indices:      container.PutEach(w, n, container.Packed, func(i int) int32 { return entry(i).Index }),
		SampleSlots:  container.PutEach(w, len(s.Samples), container.Packed, func(i int) int32 { return s.Samples[i].Slot }),
		SampleRounds: container.PutEach(w, len(s.Samples), container.Packed, func(i int) int32 { return s.Samples[i].Round }),
		Counts:       container.PutEach(w, counts, container.Packed, count),
		Trees:        s.Trees.Save(w),
		EntropyBits:  s.Bits,
		Watch:        s.Watch.Save(w),
	}, values
}

// Restore returns the sorter that was saved with those values.
func Restore[T any](r *container.Reader, saved *schema.EntropySorterT, values []T, order Order[T]) (s Sorter[T]) {
	r.Require(saved.Stage <= schema.StageTrained, "its stage of training is unknown")
	s.Sources, s.Plan, s.Stage = sources.Restore(r, saved.Sources), schedule.RestorePlan(saved.Plan), Stage(saved.Stage)
	s.Watch = schedule.RestoreWatch(r, saved.Watch)
	if order.Own != nil {
		s.Owned = order.Own(values)
	}
	entries := restoreEntries(r, saved.Indices, values, order)
	if s.Stage == Sampling {
		s.restoreSamples(r, saved, entries)
		return s
	}

	r.Require(len(entries) > 0 && len(entries) < math.MaxInt32, "the V-list has an impossible length")
	s.V, s.Rounds = entries, int(container.Within(saved.Rounds, 0, container.Plenty))
	if s.Stage == Counting {
		s.Counts = container.Rounds(r, container.GetWithin(r, saved.Counts, dtree.Absent, len(s.V), "the list of counts"), s.Sources.Len())
		return s
	}
	s.Trees = dtree.Restore(r, saved.Trees, int32(len(s.V)))
	s.Bits = container.Within(saved.EntropyBits, 0, 64)
	return s
}

func restoreEntries[T any](r *container.Reader, saved *schema.ArrayT, values []T, order Order[T]) []Entry[T] {
	indices := container.GetWithin(r, saved, 0, math.MaxInt32, "the list of indices")
	r.Require(len(indices) == len(values), "the values and their indices differ in number")
	entries := mem.Make[Entry[T]](len(values))
	for i, value := range values {
		entries[i] = Entry[T]{value, indices[i]}
		r.Require(i == 0 || precedes(order.Compare(value, values[i-1]), indices[i], indices[i-1]) == 0, "its values are not in order")
	}
	return entries
}

func (s *Sorter[T]) restoreSamples(r *container.Reader, saved *schema.EntropySorterT, entries []Entry[T]) {
	slots := container.GetWithin(r, saved.SampleSlots, 0, s.Sources.Len()-1, "the list of sampled slots")
	// Each round gave a sample, or V could come out empty.
	rounds := container.GetWithin(r, saved.SampleRounds, 0, min(len(entries), schedule.MostSampling)-1, "the list of sampled rounds")
	r.Require(len(slots) == len(entries) && len(rounds) == len(entries), "the samples and their origins differ in number")
	s.Samples = mem.Make[Sample[T]](len(entries))
	for i, entry := range entries {
		s.Samples[i], s.Rounds = Sample[T]{entry, slots[i], rounds[i]}, max(s.Rounds, int(rounds[i])+1)
	}
}
