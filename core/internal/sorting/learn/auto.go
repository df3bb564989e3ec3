// Package learn is the sorter's method auto. It keeps what a model has learned about its sources, chooses a
// strategy for each instance, and has package solve carry that out.
//
// An instance is one input, and a round is its index in a call. A slot is the number that a model has given to
// a source, counting from 0. Every choice rests on counted work and never on a clock, so that runs repeat.
package learn

import (
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/model"
	"selfimprove/core/internal/sorting/forecast"
	"selfimprove/core/internal/sorting/solve"
	"selfimprove/core/internal/sources"
)

// Auto is the learner of the method auto. It sorts numbers by the first strategy that promises to pay:
// splicing, then window, then general.
type Auto struct {
	sources sources.Table
	sample  keySample // of the last round, if a decision will need it

	splicer     solve.Splicer
	spliceRetry model.Backoff

	orders forecast.Orders
	upkeep upkeep // of the orders

	quantiles retiredQuantiles

	records    recordState
	newEntropy func() Entropy
}

// New returns a learner that knows nothing yet. It calls newEntropy only when it sorts records.
func New(newEntropy func() Entropy) *Auto { return &Auto{newEntropy: newEntropy} }

// Clone returns an independent copy.
func (a *Auto) Clone() model.Learner[solve.Job] {
	c := *a
	c.sources, c.orders = a.sources.Clone(), a.orders.Clone()
	c.splicer.Last, c.records = a.splicer.Last.Clone(), a.records.clone()
	return &c
}

// Settle prepares for freezing. It keeps only the better order, and drops what has failed lately.
func (a *Auto) Settle() {
	a.sample, a.records.history = keySample{}, nil
	if a.records.entropy != nil {
		a.records.entropy.Settle()
	}
	a.orders = forecast.Orders{Last: a.orders.Best()}
	if a.upkeep.retry.Failing() {
		a.orders.Last = nil
	}
	a.upkeep.usable = len(a.orders.Last) > 0
}

// Describe fills in the phase and the size of the model.
func (a *Auto) Describe(r *model.Report) {
	if a.upkeep.usable || len(a.quantiles.keys) > 0 || a.splicer.IsActive() {
		r.Phase = model.Limiting
	}
	r.Sources = a.sources.Len()
	r.ModelBytes = a.sources.Bytes() + a.orders.Bytes() + a.quantiles.bytes() +
		a.splicer.Last.Bytes() + mem.Size(a.records.history)
	if a.records.entropy != nil {
		r.ModelBytes += a.records.entropy.Bytes()
	}
}

// Solve sorts the rounds of a run, and learns from them if run.Learn is set.
func (a *Auto) Solve(j solve.Job, run model.Run) model.Tally {
	if run.Learn {
		a.quantiles = retiredQuantiles{} // They came from a file, and no strategy uses them.
	}
	switch j.Kind {
	case solve.Records:
		return solve.EachRound(&j, run, func(in *solve.Instance, round int) (model.Strategy, int) {
			return a.sortRecords(in, &j, round, run.Learn)
		})
	case solve.Bytes, solve.Unicode:
		return solve.EachRound(&j, run, func(in *solve.Instance, round int) (model.Strategy, int) {
			return in.SortStrings(&j, func(prefixes solve.Job) (model.Strategy, int) {
				return a.sortNumbers(in, &prefixes, round, run.Learn)
			})
		})
	}
	// From a round that needs no strategy, a model learns only which sources there are.
	addSources := func(in *solve.Instance, round int) {
		if n := j.Layout.Start(round+1) - j.Layout.Start(round); run.Learn && n > 0 {
			a.forgetIfOversized(n)
			a.sources.Slots(j.Layout.IDs(round), n, true, &in.SlotBuffer)
		}
	}
	return solve.EachRoundOfNumbers(&j, run, addSources, func(in *solve.Instance, round int) (model.Strategy, int) {
		return a.sortNumbers(in, &j, round, run.Learn)
	})
}

// forgetIfOversized starts again if the instances have become far smaller than the model, and stayed so.
func (a *Auto) forgetIfOversized(items int) {
	if a.upkeep.isOversized(a.sources.Len(), items) {
		*a = Auto{newEntropy: a.newEntropy}
	}
}

func (a *Auto) sortNumbers(in *solve.Instance, j *solve.Job, round int, learn bool) (strategy model.Strategy, work int) {
	p := a.plan(in, j, round, learn)
	if p.splice {
		var done bool
		strategy, work, done = a.splice(in, j, p.slots, learn)
		if done {
			return strategy, work
		}
	}
	if p.maintainOrder {
		p.tryOrder = a.upkeep.beginRound() || j.IsTraining()
	}
	hint := solve.Hint{
		TryWindow: p.tryOrder && a.upkeep.usable, Order: a.orders.Best(), Slots: p.slots, Sources: a.sources.Len(),
		KeepOrder: j.IsTraining() || a.dueUpdate(j, &p) != noUpdate,
	}
	result := in.SortNumbers(j, &hint)
	if p.maintainOrder && hint.TryWindow {
		a.upkeep.record(result.WindowCost, result.WindowSaved, result.ScalarCost*updatePrice(j, in.Present(), a.sources.Len()))
	}
	if in.PresentOrder() != nil {
		a.updateOrders(in, j, a.dueUpdate(j, &p), p.slots)
	}
	return result.Strategy, work + result.Work
}

// splice sorts the instance by splicing, or sorts it from scratch and keeps it to splice the next one into.
func (a *Auto) splice(in *solve.Instance, j *solve.Job, slots []int32, learn bool) (strategy model.Strategy, work int, done bool) {
	if a.splicer.IsActive() {
		strategy = model.Window // splicing has no name of its own in a report, as it too corrects a learned order
		work, done = a.splicer.Sort(in, j, slots, a.sources.Len(), learn)
		if learn {
			a.spliceRetry.Record(done)
		}
	} else {
		work, done = a.splicer.Start(in, j, slots, a.sources.Len()), true
	}
	if done && j.IsTraining() {
		a.updateOrders(in, j, updateBoth, slots)
	}
	return strategy, work, done
}

// dueUpdate returns the update of the orders that is due in this round, if the plan allows one.
func (a *Auto) dueUpdate(j *solve.Job, p *plan) update {
	switch {
	case !p.mayUpdateOrder:
		return noUpdate
	case j.IsTraining():
		return updateBoth
	}
	return a.upkeep.dueUpdate()
}

// updateOrders learns from an instance of numbers that has just been sorted.
func (a *Auto) updateOrders(in *solve.Instance, j *solve.Job, update update, slots []int32) {
	if update == noUpdate {
		return
	}
	outcome := forecast.Outcome{Items: in.PresentOrder(), Descending: j.Descending, Slots: slots, SlotCount: a.sources.Len()}
	if update == updateLast {
		a.orders.UpdateLast(outcome, &in.Forecast)
	} else {
		first, second := in.Buffers(outcome.SlotCount)
		a.orders.UpdateBoth(outcome, &in.Forecast, first, second)
	}
	a.upkeep.noteUpdate()
}

// slotsOf returns the slot of each item of the instance, or nil if that is its index.
func (a *Auto) slotsOf(in *solve.Instance, ids []int64, learn bool) []int32 {
	if a.sources.InPlace(ids, learn) {
		return nil
	}
	slots := a.sources.Slots(ids, in.Items, learn, &in.SlotBuffer)
	for item, slot := range slots {
		if int(slot) != item {
			return slots
		}
	}
	return nil
}
