package sorter

import (
	"io"
	"slices"

	"selfimprove/core"
	"selfimprove/core/internal/file/container"
	"selfimprove/core/internal/file/schema"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/model"
	"selfimprove/core/internal/paper/vlist"
	"selfimprove/core/internal/sorting/forecast"
	"selfimprove/core/internal/sorting/samplesort"
	"selfimprove/core/internal/sources"
)

// Save writes a model file, which package modelfile loads. Other threads may be using the model.
func (s *Sorter) Save(out io.Writer) error {
	return s.model.Save(out, func(w *container.Writer, learner model.Learner[job]) {
		w.Model.Job, w.Model.RecordSize = schema.JobSort, int64(s.records.Size)
		switch l := learner.(type) {
		case *auto:
			if w.Model.AutoSorter = l.save(w); l.dear.entropy != nil {
				w.Model.EntropySorter = l.dear.entropy.save(w)
			}
		case *paper:
			w.Model.EntropySorter = l.save(w)
		}
	})
}

// Restore serves package modelfile. The records are ignored unless the sorter was made for some.
func Restore(r *container.Reader, records Records) (*Sorter, error) {
	size := r.Model.RecordSize
	r.Require(size >= 0, "its records have a negative size")
	switch {
	case size == 0:
		records = Records{}
	case records.Compare == nil:
		return nil, core.Errorf(core.ErrInvalid, "the model sorts records of %d bytes, so loading it takes their comparison function", size)
	case int64(records.Size) != size:
		return nil, core.Errorf(core.ErrInvalid, "the model sorts records of %d bytes, not %d", size, records.Size)
	}
	s, err := newSorter(model.RestoreOptions(r), records)
	if err != nil {
		return nil, err
	}
	switch l := s.model.Restore(r).(type) {
	case *auto:
		if l.restore(r, container.Fields(r.Model.AutoSorter), records.Size); r.Model.EntropySorter != nil {
			l.dear.entropy = newEntropy(records)
			r.Require(size > 0 && r.Model.EntropySorter.Kind == schema.ValueKindRecords, "it has the method entropy for other than records")
			l.dear.entropy.restore(r, *r.Model.EntropySorter)
		}
	case *paper:
		l.restore(r, container.Fields(r.Model.EntropySorter))
	}
	return s, nil
}

// Records returns what the sorter was told of records, or nothing.
func (s *Sorter) Records() Records { return s.records }

func (a *auto) save(w *container.Writer) *schema.AutoSorterT {
	quantiles := a.quantiles.Quantiles
	var sampled []int64
	if a.sample.Taken {
		sampled = a.sample.Keys[:]
	}
	return &schema.AutoSorterT{
		Sources:      a.sources.Save(w),
		LastOrder:    container.Put(w, a.ranking.Last, container.Packed),
		TypicalOrder: container.Put(w, a.ranking.Typical, container.Packed),
		TypicalLead:  a.ranking.Lead,
		OrderUsable:  a.upkeep.Usable,
		OrderRetry:   a.upkeep.Retry.Save(),
		Streak:       a.upkeep.Streak,
		FirstCost:    a.upkeep.FirstCost,
		Rent:         a.upkeep.Rent,
		Saved:        a.upkeep.Saved,
		SparseRounds: a.upkeep.Sparse,

		QuantileKeys:        container.PutEach(w, len(quantiles), container.Steps, func(i int) int64 { return quantiles[i].Key }),
		QuantileIndices:     container.PutEach(w, len(quantiles), container.Packed, func(i int) int64 { return quantiles[i].Index }),
		QuantilesDescending: a.quantiles.Descending,
		QuantilesRetry:      a.bucketsRetry.Save(),

		LastKeys:           container.Put(w, a.splicer.last.BySlot, container.Bytewise),
		LastKeysDescending: a.splicer.descending,
		SpliceRetry:        a.splicer.retry.Save(),
		SampleKeys:         container.Put(w, sampled, container.Bytewise),

		Comparisons:   a.dear.cost,
		History:       container.Put(w, mem.View[int8](a.dear.history), container.Bytewise),
		EntropyRetry:  a.dear.retry.Save(),
		EntropyExcess: a.dear.excess,
	}
}

func (a *auto) restore(r *container.Reader, s schema.AutoSorterT, recordSize int) {
	a.sources = sources.Restore(r, s.Sources)
	a.ranking = forecast.Ranking{
		Last:    container.GetPermutation(r, s.LastOrder, a.sources.Len(), "the last order"),
		Typical: container.GetPermutation(r, s.TypicalOrder, a.sources.Len(), "the typical order"),
		Lead:    container.Within(s.TypicalLead, -container.Plenty, container.Plenty),
	}
	a.upkeep = upkeep{
		Usable:    s.OrderUsable,
		Retry:     model.RestoreBackoff(s.OrderRetry),
		Streak:    container.Within(s.Streak, 0, container.Plenty),
		FirstCost: container.Within(s.FirstCost, 0, container.Plenty),
		Rent:      container.Within(s.Rent, 0, container.Plenty),
		Saved:     container.Within(s.Saved, 0, container.Plenty),
		Sparse:    container.Within(s.SparseRounds, 0, patience),
	}

	keys, indices := container.Get[int64](r, s.QuantileKeys), container.Get[int64](r, s.QuantileIndices)
	r.Require(len(keys) == len(indices) && slices.IsSorted(keys), "the quantiles are incomplete, or not in order")
	a.quantiles = samplesort.List{Quantiles: mem.Make[samplesort.Quantile](len(keys)), Descending: s.QuantilesDescending}
	for i, key := range keys {
		a.quantiles.Quantiles[i] = samplesort.Quantile{Key: key, Index: indices[i]}
	}
	a.bucketsRetry = model.RestoreBackoff(s.QuantilesRetry)

	// Any keys are those of some round, and their order is found again, so no file can hold a wrong one.
	last := container.Get[int64](r, s.LastKeys)
	r.Require(len(last) <= a.sources.Len(), "the last round has more keys than there are sources")
	a.splicer = splicer{descending: s.LastKeysDescending, retry: model.RestoreBackoff(s.SpliceRetry)}
	a.splicer.last.Set(last, mem.Make[int64](len(last)))
	a.sample.Taken = copy(a.sample.Keys[:], container.Get[int64](r, s.SampleKeys)) == sampleSize

	a.dear = dear{
		cost:    container.Within(s.Comparisons, 0, container.Plenty),
		history: mem.Bytes(container.Get[int8](r, s.History)),
		retry:   model.RestoreBackoff(s.EntropyRetry),
		excess:  container.Within(s.EntropyExcess, 0, mostExcess),
	}
	r.Require(len(a.dear.history)%max(recordSize, 1) == 0, "the history ends within a record")
}

// wideTypes gives paper.wideType for each kind of value in a file.
var wideTypes = []Type{
	schema.ValueKindNumbers: Bool, schema.ValueKindBytes: Bytes, schema.ValueKindUnicode: Unicode, schema.ValueKindRecords: Record,
}

func (p *paper) save(w *container.Writer) *schema.EntropySorterT {
	if p.wideType.isNumber() {
		s, keys := p.numbers.Save(w)
		s.Values = container.Put(w, keys, container.Steps)
		return s
	}
	s, values := p.wide.Save(w)
	s.Kind = schema.ValueKind(slices.Index(wideTypes, p.wideType))
	s.Lengths = container.PutEach(w, len(values), container.Packed, func(i int) int64 { return int64(len(values[i]) / p.wideType.alignment()) })
	var joined []byte
	for _, value := range values {
		joined = append(mem.Grow(joined, len(joined)+len(value))[:len(joined)], value...)
	}
	if p.wideType == Unicode { // as integers, which have no byte order
		s.Values = container.Put(w, mem.View[int32](joined), container.Bytewise)
	} else {
		s.Values = container.Put(w, mem.View[int8](joined), container.Bytewise)
	}
	return s
}

func (p *paper) restore(r *container.Reader, s schema.EntropySorterT) {
	r.Require(int(s.Kind) < len(wideTypes), "its kind of value is unknown")
	var joined []byte
	switch p.wideType = wideTypes[s.Kind]; p.wideType {
	case Bool:
		p.numbers = vlist.Restore(r, &s, container.Get[int64](r, s.Values), keyOrder)
		return
	case Unicode:
		joined = mem.Bytes(container.Get[int32](r, s.Values))
	default:
		joined = mem.Bytes(container.Get[int8](r, s.Values))
	}
	lengths, unit := container.Get[int64](r, s.Lengths), int64(p.wideType.alignment())
	values := mem.Make[[]byte](len(lengths))
	for i, length := range lengths {
		r.Require(length > 0 && length <= int64(len(joined))/unit, "a value has an impossible length")
		r.Require(p.wideType != Record || length == int64(p.records.Size), "a record has the wrong size")
		values[i], joined = joined[:length*unit], joined[length*unit:]
	}
	r.Require(len(joined) == 0, "the values are longer than they declare")
	p.wide = vlist.Restore(r, &s, values, p.wideOrder(p.wideType))
}
