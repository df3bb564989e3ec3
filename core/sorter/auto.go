package sorter

import (
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/model"
	"selfimprove/core/internal/sorting/forecast"
	"selfimprove/core/internal/sorting/samplesort"
	"selfimprove/core/internal/sources"
	"selfimprove/core/lifecycle"
)

// auto sorts each instance by the first strategy that promises to pay: splice, then window,
// then buckets, then general.
type auto struct {
	sources sources.Table

	sample  keySample // of the last round, if a decision waits for it
	splicer splicer
	dear    dear

	ranking forecast.Ranking
	upkeep  upkeep

	quantiles    samplesort.List
	bucketsRetry model.Backoff
}

// general is an auto that never learns.
type general struct{ auto }

func (g *general) Clone() model.Learner[job] { return g }

func (g *general) Solve(j job, run model.Run) model.Tally {
	if run.Learn = false; j.training() {
		return model.Tally{}
	}
	return g.auto.Solve(j, run)
}

func (a *auto) Clone() model.Learner[job] {
	c := *a
	c.sources, c.ranking = a.sources.Clone(), a.ranking.Clone()
	c.quantiles.Quantiles = mem.Copy(nil, a.quantiles.Quantiles)
	c.splicer.last, c.dear = a.splicer.last.Clone(), a.dear.clone()
	return &c
}

// Settle keeps one order, and drops what has lately failed.
func (a *auto) Settle() {
	if a.sample, a.dear.history = (keySample{}), nil; a.dear.entropy != nil {
		a.dear.entropy.Settle()
	}
	a.ranking = forecast.Ranking{Last: a.ranking.Order()}
	if a.upkeep.Retry.Failing() {
		a.ranking.Last = nil
	}
	if a.upkeep.Usable = len(a.ranking.Last) > 0; a.bucketsRetry.Failing() {
		a.quantiles = samplesort.List{}
	}
}

func (a *auto) Describe(r *lifecycle.Report) {
	if a.upkeep.Usable || len(a.quantiles.Quantiles) > 0 || a.splicer.holds() {
		r.Phase = lifecycle.Limiting
	}
	r.Sources = a.sources.Len()
	r.ModelBytes = a.sources.Bytes() + a.ranking.Bytes() + mem.Size(a.quantiles.Quantiles) +
		a.splicer.last.Bytes() + mem.Size(a.dear.history)
	if a.dear.entropy != nil {
		r.ModelBytes += a.dear.entropy.wide.Bytes()
	}
}

func (a *auto) Solve(j job, run model.Run) model.Tally {
	// Of a round that no strategy sorts, a model learns only how many sources there are.
	meet := func(in *instance, round int) {
		if n := j.layout.Start(round+1) - j.layout.Start(round); run.Learn && n > 0 {
			a.forgetIfOutgrown(n)
			a.sources.Slots(j.layout.IDs(round), n, true, &in.slots)
		}
	}
	if !j.Type.isNumber() {
		return eachRound(&j, run, nil, func(in *instance, round int) (lifecycle.Strategy, int) {
			if j.Type == Record {
				return a.solveRecords(in, &j, round, run.Learn)
			}
			return a.solveStrings(in, &j, round, run.Learn)
		})
	}
	return eachRound(&j, run, meet, func(in *instance, round int) (lifecycle.Strategy, int) {
		if work, done := in.shortcut(&j); done {
			meet(in, round)
			return lifecycle.GeneralStrategy, work
		}
		return a.solve(in, &j, round, run.Learn)
	})
}

func (a *auto) forgetIfOutgrown(items int) {
	if a.upkeep.outgrown(a.sources.Len(), items) {
		*a = auto{}
	}
}

func (a *auto) solve(in *instance, j *job, round int, learn bool) (strategy lifecycle.Strategy, work int) {
	p := plan{learn: learn}
	a.prepare(&p, in, j, round)
	if p.splice {
		in.reserve(j, j.training())
		done := true
		if a.splicer.holds() {
			strategy = lifecycle.Window // it too corrects a learned order
			work, done = a.splicer.sort(in, j, &p, a.sources.Len())
		} else {
			work = a.splicer.start(in, j, p.slots, a.sources.Len())
		}
		if done && j.training() {
			a.updateRanking(in, study, p.slots)
		}
		if done {
			return strategy, work
		}
	}
	if p.tend {
		p.ranked = a.upkeep.begin(j)
	}
	indexed := j.training() || p.tend && a.wanted(j, &p) != keep
	if j.Width() == 4 && in.order == nil && !indexed && in.threads == 1 {
		words := in.loadNarrow(j)
		strategy, more := sortWords(a, in, j, &words, &p)
		in.format.DecodeNarrow(in.sorted, words.words, in.values)
		return strategy, work + more
	}
	in.reserve(j, indexed)
	in.load(j)
	in.pack()

	var more int
	if origin, fits := in.packing.Narrow(); fits && j.Items > kernel.NetworkSize[int64]() {
		words := in.narrow(origin)
		strategy, more = sortWords(a, in, j, &words, &p)
		in.widen(words)
	} else {
		words := in.wide()
		strategy, more = sortWords(a, in, j, &words, &p)
		in.words, in.spare = words.words, words.spare
	}
	if j.wantsTies() && in.allRanked(j) {
		in.markTies(in.words[:in.present], in.packing.IndexMask())
	}
	work += more + in.answer()

	if p.tend && in.order != nil {
		a.updateRanking(in, a.wanted(j, &p), p.slots)
	}
	return strategy, work
}

func (a *auto) updateRanking(in *instance, update update, slots []int32) {
	outcome := forecast.Outcome{
		Items: in.order[:in.present], Descending: in.format.IsDescending(), Slots: slots, Total: a.sources.Len(),
	}
	switch update {
	case keep:
		return
	case follow:
		a.ranking.Follow(outcome, &in.ranking)
	case study:
		in.first, in.second = mem.Sized(in.first, outcome.Total), mem.Sized(in.second, outcome.Total)
		a.ranking.Study(outcome, &in.ranking, in.first, in.second)
	}
	a.upkeep.updated()
}
