package learn

import (
	"slices"

	"selfimprove/core/internal/file/container"
	"selfimprove/core/internal/file/schema"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/model"
	"selfimprove/core/internal/sorting/forecast"
	"selfimprove/core/internal/sources"
)

// retiredQuantiles is what releases up to 0.2.0 learned for the strategy buckets, which is no longer chosen. A model
// keeps it unchanged, so that a file loses nothing by being loaded and saved again.
type retiredQuantiles struct {
	keys, indices []int64
	descending    bool
	retry         model.Backoff
}

func (q *retiredQuantiles) bytes() int { return mem.Size(q.keys) + mem.Size(q.indices) }

// Save stores the learner in a model file.
func (a *Auto) Save(w *container.Writer) {
	w.Model.AutoSorter = a.save(w)
	if a.records.entropy != nil {
		w.Model.EntropySorter = a.records.entropy.Save(w)
	}
}

// Restore loads a new learner from a model file. recordSize is 0 unless the model sorts records.
func (a *Auto) Restore(r *container.Reader, recordSize int) {
	a.restore(r, container.Fields(r.Model.AutoSorter), recordSize)
	if saved := r.Model.EntropySorter; saved != nil {
		r.Require(recordSize > 0 && saved.Kind == schema.ValueKindRecords, "it has the method entropy for other than records")
		a.records.entropy = a.newEntropy()
		a.records.entropy.Restore(r, *saved)
	}
}

func (a *Auto) save(w *container.Writer) *schema.AutoSorterT {
	var sampled []int64
	if a.sample.taken {
		sampled = a.sample.keys[:]
	}
	return &schema.AutoSorterT{
		Sources:      a.sources.Save(w),
		LastOrder:    container.Put(w, a.orders.Last, container.Packed),
		TypicalOrder: container.Put(w, a.orders.Typical, container.Packed),
		TypicalLead:  a.orders.Lead,
		OrderUsable:  a.upkeep.usable,
		OrderRetry:   a.upkeep.retry.Save(),
		Streak:       a.upkeep.streak,
		FirstCost:    a.upkeep.firstCost,
		Rent:         a.upkeep.rent,
		Saved:        a.upkeep.saved,
		SparseRounds: a.upkeep.sparseRounds,

		QuantileKeys:        container.Put(w, a.quantiles.keys, container.Steps),
		QuantileIndices:     container.Put(w, a.quantiles.indices, container.Packed),
		QuantilesDescending: a.quantiles.descending,
		QuantilesRetry:      a.quantiles.retry.Save(),

		LastKeys:           container.Put(w, a.splicer.Last.BySlot, container.Bytewise),
		LastKeysDescending: a.splicer.Descending,
		SpliceRetry:        a.spliceRetry.Save(),
		SampleKeys:         container.Put(w, sampled, container.Bytewise),

		Comparisons:   a.records.cost,
		History:       container.Put(w, mem.View[int8](a.records.history), container.Bytewise),
		EntropyRetry:  a.records.retry.Save(),
		EntropyExcess: a.records.excess,
	}
}

func (a *Auto) restore(r *container.Reader, s schema.AutoSorterT, recordSize int) {
	a.sources = sources.Restore(r, s.Sources)
	a.orders = forecast.Orders{
		Last:    container.GetPermutation(r, s.LastOrder, a.sources.Len(), "the last order"),
		Typical: container.GetPermutation(r, s.TypicalOrder, a.sources.Len(), "the typical order"),
		Lead:    container.Within(s.TypicalLead, -container.Plenty, container.Plenty),
	}
	a.upkeep = upkeep{
		usable:       s.OrderUsable,
		retry:        model.RestoreBackoff(s.OrderRetry),
		streak:       container.Within(s.Streak, 0, container.Plenty),
		firstCost:    container.Within(s.FirstCost, 0, container.Plenty),
		rent:         container.Within(s.Rent, 0, container.Plenty),
		saved:        container.Within(s.Saved, 0, container.Plenty),
		sparseRounds: container.Within(s.SparseRounds, 0, maxSparseRounds),
	}

	keys, indices := container.Get[int64](r, s.QuantileKeys), container.Get[int64](r, s.QuantileIndices)
	r.Require(len(keys) == len(indices) && slices.IsSorted(keys), "the quantiles are incomplete, or not in order")
	a.quantiles = retiredQuantiles{keys, indices, s.QuantilesDescending, model.RestoreBackoff(s.QuantilesRetry)}

	// The file has only the keys of the last instance. They are sorted again here, so their order cannot be wrong.
	last := container.Get[int64](r, s.LastKeys)
	r.Require(len(last) <= a.sources.Len(), "the last round has more keys than there are sources")
	a.splicer.Descending, a.spliceRetry = s.LastKeysDescending, model.RestoreBackoff(s.SpliceRetry)
	a.splicer.Last.Set(last, mem.Make[int64](len(last)))
	a.sample.taken = copy(a.sample.keys[:], container.Get[int64](r, s.SampleKeys)) == sampleSize

	a.records = recordState{
		cost:    container.Within(s.Comparisons, 0, container.Plenty),
		history: mem.Bytes(container.Get[int8](r, s.History)),
		retry:   model.RestoreBackoff(s.EntropyRetry),
		excess:  container.Within(s.EntropyExcess, 0, maxExcess),
	}
	r.Require(len(a.records.history)%max(recordSize, 1) == 0, "the history ends within a record")
}
