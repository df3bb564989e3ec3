package sorter

import (
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/sorting/forecast"
	"selfimprove/core/internal/sorting/samplesort"
	"selfimprove/core/internal/sorting/window"
	"selfimprove/core/internal/sources"
	"selfimprove/core/lifecycle"
)

// auto sorts each instance by the first strategy that promises to pay: window, then buckets,
// then general.
type auto struct {
	sources sources.Table

	ranking forecast.Ranking
	upkeep  upkeep

	quantiles    samplesort.List
	bucketsRetry lifecycle.Backoff
}

// general is an auto that never learns.
type general struct{ auto }

func (g *general) Clone() lifecycle.Learner[job] { return g }

func (g *general) Solve(j job, run lifecycle.Run) lifecycle.Tally {
	run.Learn = false
	return g.auto.Solve(j, run)
}

func (a *auto) Clone() lifecycle.Learner[job] {
	c := *a
	c.sources, c.ranking = a.sources.Clone(), a.ranking.Clone()
	c.quantiles.Quantiles = mem.Copy(nil, a.quantiles.Quantiles)
	return &c
}

// Settle keeps one order, and drops what has lately failed.
func (a *auto) Settle() {
	a.ranking = forecast.Ranking{Last: a.ranking.Order()}
	if a.upkeep.Retry.Failing() {
		a.ranking.Last = nil
	}
	if a.upkeep.Usable = len(a.ranking.Last) > 0; a.bucketsRetry.Failing() {
		a.quantiles = samplesort.List{}
	}
}

func (a *auto) Describe(r *lifecycle.Report) {
	if a.upkeep.Usable || len(a.quantiles.Quantiles) > 0 {
		r.Phase = lifecycle.Limiting
	}
	r.Sources = a.sources.Len()
	r.ModelBytes = a.sources.Bytes() + a.ranking.Bytes() + mem.Size(a.quantiles.Quantiles)
}

func (a *auto) Solve(j job, run lifecycle.Run) lifecycle.Tally {
	return eachRound(&j, run, func(in *instance, round int) (lifecycle.Strategy, int) {
		if !j.Type.isNumber() {
			return lifecycle.GeneralStrategy, in.sortWide(&j)
		}
		return a.solve(in, &j, round, run.Learn)
	})
}

func (a *auto) solve(in *instance, j *job, round int, learn bool) (strategy lifecycle.Strategy, work int) {
	if learn && a.upkeep.outgrown(a.sources.Len(), j.Items) {
		*a = auto{}
	}
	p := plan{learn: learn}
	if learn || a.upkeep.Usable {
		p.slots = a.sources.Slots(j.layout.IDs(round), j.Items, learn, &in.slots)
		p.ranked = window.CanPay[int64](max(a.sources.Len(), j.Items), j.Items)
	}
	if p.tend = learn && p.ranked; p.tend {
		p.ranked = a.upkeep.begin(j)
	}
	in.load(j, j.training() || p.tend && a.upkeep.wanted(j) != keep)
	p.price = priceOfFollowing(j, in.present, a.sources.Len())

	network := kernel.NetworkSize[int64]()
	if origin, fits := in.packing.Narrow(); fits && j.Items > network {
		words := in.narrow(origin)
		strategy, work = sortWords(a, in, &words, p)
		in.widen(words)
		network = kernel.NetworkSize[int32]()
	} else {
		words := in.wide()
		strategy, work = sortWords(a, in, &words, p)
		in.words, in.spare = words.words, words.spare
	}
	if learn && strategy != lifecycle.Window && a.bucketsRetry.Left == 0 && in.present > fewestBuckets*network {
		a.quantiles.Learn(in.words, network, in.packing, in.format.IsDescending())
	}
	if j.ranks != nil && (j.Type.hasAbsent() || in.present == j.Items) { // the words are those of all that get a rank
		in.markTies(in.words[:in.present], in.packing.IndexMask())
	}
	work += in.answer()

	if p.tend && in.order != nil {
		a.updateRanking(in, a.upkeep.wanted(j), p.slots)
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
