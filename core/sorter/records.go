package sorter

import (
	"math"
	"slices"
	"sort"

	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/model"
	"selfimprove/core/internal/paper/schedule"
	"selfimprove/core/internal/paper/vlist"
	"selfimprove/core/internal/sorting/forecast"
	"selfimprove/core/internal/sorting/widesort"
	"selfimprove/core/internal/sources"
	"selfimprove/core/lifecycle"
)

// dear is what auto knows of records, whose comparisons are dear. It starts from the last order, and
// hands over to the method Entropy while that makes fewer. Costs are in comparisons for each item.
type dear struct {
	cost float64 // of the last round without Entropy

	history []byte // the records of a few sources, round after round
	retry   model.Backoff

	entropy *paper  // nil unless it is in training, or pays
	excess  float64 // what it has lately cost above cost
}

const (
	// fewestDear is the size below which all ways make about as many comparisons.
	fewestDear = 32
	// The history has that many sources and rounds.
	watched, remembered = 8, 16
	// entropyOverhead is what Entropy takes beyond the entropy, and a margin that repays its training.
	entropyOverhead = 3
	// mostExcess is the loss that chance explains.
	mostExcess = 4
)

func (d dear) clone() dear {
	if d.history = mem.Copy(nil, d.history); d.entropy != nil {
		d.entropy = d.entropy.Clone().(*paper)
	}
	return d
}

func newEntropy(records Records) *paper {
	return &paper{budget: schedule.BudgetOf(lifecycle.Options{}), records: records, wideType: Record}
}

func (a *auto) solveRecords(in *instance, j *job, round int, learn bool) (strategy lifecycle.Strategy, comparisons int) {
	if learn {
		a.forgetIfOutgrown(j.Items)
	}
	d, slots := &a.dear, a.slotsOf(in, j.layout.IDs(round), j.Items, learn)
	switch {
	case j.Items < fewestDear:
		return lifecycle.GeneralStrategy, in.mergeRecords(j)
	case d.entropy != nil && !learn:
		return d.entropy.solveWide(in, j, round, false)
	case d.entropy != nil && (d.entropy.wide.Stage != vlist.Trained || !d.retry.Due()):
		stage := d.entropy.wide.Stage
		strategy, comparisons = d.entropy.solveWide(in, j, round, true)
		d.judge(stage, float64(comparisons)/float64(j.Items))
	default:
		if predicted := a.ranking.Order(); len(predicted) == 0 {
			comparisons = in.mergeRecords(j)
		} else {
			strategy, comparisons = lifecycle.Window, in.sortFrom(j, in.guess(j, predicted, slots, a.sources.Len()))
		}
		if learn {
			comparisons += d.note(in, j, slots, a.sources.Len(), float64(comparisons)/float64(j.Items))
		}
	}
	if learn {
		a.ranking.Follow(forecast.Outcome{Items: in.roomForOrder(j), Descending: j.Descending, Slots: slots, Total: a.sources.Len()}, &in.ranking)
		a.upkeep.updated()
		a.upkeep.Retry.Record(true)
	}
	return strategy, comparisons
}

// mergeRecords answers without a model.
func (in *instance) mergeRecords(j *job) (comparisons int) {
	order := in.indices(j)
	in.first = mem.Sized(in.first, j.Items)
	comparisons = widesort.Merge(order, in.first, in.view(j), j.directed())
	in.answerWide(j, order)
	return comparisons
}

func (in *instance) sortFrom(j *job, guess []int32) (comparisons int) {
	order := in.roomForOrder(j)
	comparisons = in.adaptive.Sort(order, guess, in.values, j.Size, j.directed())
	in.answerWide(j, order)
	return comparisons
}

// guess returns the items in a predicted order of their slots, and then those that it does not have.
func (in *instance) guess(j *job, predicted, slots []int32, total int) []int32 {
	in.first = mem.Sized(in.first, j.Items)
	guess := mem.View[int32](in.first)[:0]
	if slots == nil && len(predicted) == j.Items {
		guess = append(guess, predicted...)
	} else {
		in.counts = mem.Zeroed(in.counts, total) // for each slot, 1 + its item
		for item := range int32(j.Items) {
			slot := item
			if slots != nil {
				slot = slots[item]
			}
			if slot == sources.Unknown || int(slot) >= len(predicted) {
				guess = append(guess, item)
			} else {
				in.counts[slot] = item + 1
			}
		}
		for _, slot := range predicted {
			if item := in.counts[slot]; item > 0 {
				guess = append(guess, item-1)
			}
		}
	}
	if j.Descending {
		slices.Reverse(guess)
	}
	return guess
}

// note takes a round that was sorted without Entropy.
func (d *dear) note(in *instance, j *job, slots []int32, total int, cost float64) (comparisons int) {
	if d.cost = cost; d.entropy != nil {
		d.retry.Record(false) // the last order is tried ever more seldom, to keep its cost known
	} else if cost > entropyOverhead && d.retry.Due() {
		return d.watch(in, j, slots, total)
	}
	return 0
}

// watch adds a sorted round to the history. Once that is full, it starts to train Entropy if the
// history promises fewer comparisons than a round now takes.
func (d *dear) watch(in *instance, j *job, slots []int32, total int) (comparisons int) {
	var items [watched]int64
	sampledItems(items[:], slots, j.Items, total)
	for _, item := range items {
		d.history = mem.Grow(d.history, len(d.history)+j.Size)
		copy(d.history[len(d.history)-j.Size:], in.value(j, int(max(item, 0))))
	}
	if len(d.history) < watched*remembered*j.Size {
		return 0
	}
	values := slices.Collect(slices.Chunk(d.history, j.Size))
	own(values)
	order, compare, bits := in.roomForOrder(j), j.directed(), 0.0
	for source := range watched {
		var places [remembered]int
		for round := range places {
			places[round] = sort.Search(len(order), func(place int) bool {
				comparisons++
				return compare(in.value(j, int(order[place])), values[round*watched+source]) >= 0
			})
		}
		bits += entropyOf(places[:]) / watched
	}
	if bits+entropyOverhead < d.cost {
		d.entropy, d.excess = newEntropy(Records{j.Size, j.compare}), 0
	} else {
		d.retry.Record(false)
	}
	d.history = d.history[:0]
	return comparisons
}

// entropyOf estimates the bits of a source's place from some of its places, which it sorts. Where they
// lie a gap apart, each has a chance of about one in the gap times their number.
func entropyOf(places []int) (bits float64) {
	slices.Sort(places)
	for i := 1; i < len(places); i++ {
		bits += math.Log2(1 + float64(len(places)*(places[i]-places[i-1])))
	}
	return bits / float64(len(places)-1)
}

// judge drops Entropy if it has gone back from the stage that it had, or costs more than the last order.
func (d *dear) judge(stage vlist.Stage, cost float64) {
	if stage == vlist.Trained {
		d.excess = max(d.excess+cost-d.cost, 0)
	}
	if d.entropy.wide.Stage < stage || d.excess > mostExcess {
		d.entropy = nil
		d.retry.Record(false)
	}
}
