package learn

import (
	"math"
	"slices"
	"sort"

	"selfimprove/core/internal/file/container"
	"selfimprove/core/internal/file/schema"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/model"
	"selfimprove/core/internal/sorting/forecast"
	"selfimprove/core/internal/sorting/solve"
	"selfimprove/core/internal/sorting/widesort"
)

// Entropy is the paper's sorter, which package entropysort implements. It is an interface here because that
// package builds on the sorting packages, and they may not import it.
type Entropy interface {
	model.Learner[solve.Job]
	// SortRound sorts one instance. It takes the job by value, as a pointer would move every job to the heap.
	SortRound(in *solve.Instance, j solve.Job, round int, learn bool) (strategy model.Strategy, comparisons int)
	// Stage rises as the training goes on, and falls if the training starts again.
	Stage() int
	IsTrained() bool
	Bytes() int
	Save(*container.Writer) *schema.EntropySorterT
	Restore(*container.Reader, schema.EntropySorterT)
}

// recordState is what Auto knows about records, whose comparisons are expensive. Auto sorts them starting from
// the last order, and switches to Entropy while that makes fewer comparisons. Costs are in comparisons for each item.
type recordState struct {
	cost    float64       // of the last round that did not use Entropy
	history []byte        // the records of a few sources, round after round
	retry   model.Backoff // of whichever way is not in use

	entropy Entropy // nil unless it is in training, or pays
	excess  float64 // what it has lately cost above cost, in total
}

const (
	// Below minRecords items, all ways make about as many comparisons.
	minRecords = 32
	// The history covers this many sources and rounds.
	historySources, historyRounds = 8, 16
	// entropyOverhead is what Entropy costs above the entropy, plus a margin that repays its training.
	entropyOverhead = 3
	// maxExcess is the excess that chance explains.
	maxExcess = 4
)

func (s recordState) clone() recordState {
	s.history = mem.Copy(nil, s.history)
	if s.entropy != nil {
		s.entropy = s.entropy.Clone().(Entropy)
	}
	return s
}

func (a *Auto) sortRecords(in *solve.Instance, j *solve.Job, round int, learn bool) (strategy model.Strategy, comparisons int) {
	if learn {
		a.forgetIfOversized(in.Items)
	}
	s, slots := &a.records, a.slotsOf(in, j.Layout.IDs(round), learn)
	switch {
	case in.Items < minRecords:
		return model.GeneralStrategy, in.MergeRecords(j)
	case s.entropy != nil && !learn:
		return s.entropy.SortRound(in, *j, round, false)
	case s.entropy != nil && (!s.entropy.IsTrained() || !s.retry.Due()):
		strategy, comparisons = s.sortByEntropy(in, j, round)
	default:
		if predicted := a.orders.Best(); len(predicted) == 0 {
			comparisons = in.MergeRecords(j)
		} else {
			strategy, comparisons = model.Window, in.SortRecordsFrom(j, predicted, slots, a.sources.Len())
		}
		if learn {
			comparisons += a.considerEntropy(in, j, slots, float64(comparisons)/float64(in.Items))
		}
	}
	if learn {
		outcome := forecast.Outcome{Items: in.OrderBuffer(), Descending: j.Descending, Slots: slots, SlotCount: a.sources.Len()}
		a.orders.UpdateLast(outcome, &in.Forecast)
		a.upkeep.noteUpdate()
		a.upkeep.retry.Record(true)
	}
	return strategy, comparisons
}

// sortByEntropy sorts and learns by Entropy. It drops Entropy if that restarts its training, or keeps costing
// more than the last order did.
func (s *recordState) sortByEntropy(in *solve.Instance, j *solve.Job, round int) (strategy model.Strategy, comparisons int) {
	stage, wasTrained := s.entropy.Stage(), s.entropy.IsTrained()
	strategy, comparisons = s.entropy.SortRound(in, *j, round, true)
	if wasTrained {
		s.excess = max(s.excess+float64(comparisons)/float64(in.Items)-s.cost, 0)
	}
	if s.entropy.Stage() < stage || s.excess > maxExcess {
		s.entropy = nil
		s.retry.Record(false)
	}
	return strategy, comparisons
}

// considerEntropy takes an instance that was sorted without Entropy, at the given cost, and may add it to the
// history. Once the history is full, it starts to train Entropy if that promises to cost less.
func (a *Auto) considerEntropy(in *solve.Instance, j *solve.Job, slots []int32, cost float64) (comparisons int) {
	s := &a.records
	s.cost = cost
	if s.entropy != nil {
		s.retry.Record(false) // the last order is tried ever more rarely, only to keep its cost up to date
		return 0
	}
	if cost <= entropyOverhead || !s.retry.Due() {
		return 0
	}
	var items [historySources]int64
	sampleItems(items[:], slots, in.Items, a.sources.Len())
	for _, item := range items {
		s.history = mem.Grow(s.history, len(s.history)+j.Width)
		copy(s.history[len(s.history)-j.Width:], in.Value(j, int(max(item, 0))))
	}
	if len(s.history) < historySources*historyRounds*j.Width {
		return 0
	}
	bits, comparisons := s.estimateEntropy(in, j)
	if bits+entropyOverhead < cost {
		s.entropy, s.excess = a.newEntropy(), 0
	} else {
		s.retry.Record(false)
	}
	s.history = s.history[:0]
	return comparisons
}

// estimateEntropy finds the position of each record of the history in the sorted instance, and returns the mean
// entropy of the position of a source.
func (s *recordState) estimateEntropy(in *solve.Instance, j *solve.Job) (bits float64, comparisons int) {
	values := slices.Collect(slices.Chunk(s.history, j.Width))
	widesort.CopyAligned(values)
	order, compare := in.OrderBuffer(), j.DirectedCompare()
	for source := range historySources {
		var positions [historyRounds]int
		for round := range positions {
			positions[round] = sort.Search(len(order), func(position int) bool {
				comparisons++
				return compare(in.Value(j, int(order[position])), values[round*historySources+source]) >= 0
			})
		}
		bits += entropyOf(positions[:]) / historySources
	}
	return bits, comparisons
}

// entropyOf estimates the entropy of a source's position from a sample of its positions, which it sorts. Where m
// samples lie g apart, each position has a probability of about 1/(m·g).
func entropyOf(positions []int) (bits float64) {
	slices.Sort(positions)
	for i := 1; i < len(positions); i++ {
		bits += math.Log2(1 + float64(len(positions)*(positions[i]-positions[i-1])))
	}
	return bits / float64(len(positions)-1)
}
