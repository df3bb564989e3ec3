// Package entropysort is the sorter's method entropy. It connects the algorithm of section 3 of the paper, which
// is in package vlist, to the jobs of package solve: numbers, strings and records, in both directions.
package entropysort

import (
	"slices"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/model"
	"selfimprove/core/internal/paper/schedule"
	"selfimprove/core/internal/paper/vlist"
	"selfimprove/core/internal/sorting/keys"
	"selfimprove/core/internal/sorting/solve"
	"selfimprove/core/internal/sorting/widesort"
)

// A Learner knows one kind of value at a time, because values of different kinds cannot be compared.
type Learner struct {
	budget         schedule.Budget
	recordSize     int
	compareRecords func(a, b []byte) int

	kind    solve.Kind
	numbers vlist.Sorter[int64]  // in use if the kind is Numbers; it holds their keys
	others  vlist.Sorter[[]byte] // in use for strings and records
}

// New returns an untrained learner for values of the given kind. It changes kind if it is given other values.
// The last two arguments describe the records, if it is to sort any.
func New(options model.Options, kind solve.Kind, recordSize int, compareRecords func(a, b []byte) int) *Learner {
	return &Learner{budget: schedule.BudgetOf(options), recordSize: recordSize, compareRecords: compareRecords, kind: kind}
}

var scratches mem.Pool[vlist.Scratch]

var keyOrder = vlist.Order[int64]{Compare: keys.Compare}

func (l *Learner) orderOf(kind solve.Kind) vlist.Order[[]byte] {
	return vlist.Order[[]byte]{Compare: kind.Comparison(l.compareRecords), Own: widesort.CopyAligned, Warm: prefetch}
}

// Clone returns an independent copy.
func (l *Learner) Clone() model.Learner[solve.Job] {
	c := *l
	c.numbers, c.others = l.numbers.Clone(), l.others.Clone()
	return &c
}

// Settle ends the training, with the rounds seen so far.
func (l *Learner) Settle() {
	l.numbers.Settle(keyOrder)
	l.others.Settle(l.orderOf(l.kind))
}

// Describe fills in the phase, the size and the figures of the method entropy.
func (l *Learner) Describe(r *model.Report) {
	if l.kind == solve.Numbers {
		describe(r, &l.numbers, l.budget)
	} else {
		describe(r, &l.others, l.budget)
	}
}

func describe[T any](r *model.Report, s *vlist.Sorter[T], budget schedule.Budget) {
	if s.Stage == vlist.Trained {
		r.Phase = model.Limiting
	}
	r.Sources, r.ModelBytes, r.EntropyBits = s.Sources.Len(), s.Bytes(), s.Bits
	r.Epsilon, r.MemoryLimited = budget.Epsilon, s.Plan.Limited
	if s.Plan.Limited {
		r.Epsilon = s.Plan.Epsilon
	}
}

// Remaining returns how many more rounds of the job the training needs.
func (l *Learner) Remaining(j solve.Job) int {
	l.switchTo(j.Kind)
	if j.Kind == solve.Numbers {
		return l.numbers.Remaining(l.budget, j.Layout.Items, 0)
	}
	return l.others.Remaining(l.budget, j.Layout.Items, j.Width)
}

// switchTo forgets what was learned, unless it is about values of the given kind.
func (l *Learner) switchTo(kind solve.Kind) {
	if kind != l.kind {
		*l = Learner{budget: l.budget, recordSize: l.recordSize, compareRecords: l.compareRecords, kind: kind}
	}
}

// Solve sorts the rounds of a run, and learns from them if run.Learn is set. Its work is in comparisons.
func (l *Learner) Solve(j solve.Job, run model.Run) model.Tally {
	if run.Learn {
		l.switchTo(j.Kind)
	}
	loan, items := scratches.Borrow(), 0
	tally := solve.EachRound(&j, run, func(in *solve.Instance, round int) (strategy model.Strategy, comparisons int) {
		items += in.Items
		if j.Kind != solve.Numbers {
			return l.sortOthers(in, &j, round, run.Learn, &loan.Scratch)
		}
		order := in.IdentityOrder()
		itemKeys, present := in.AscendingKeys(order)
		if j.Format.HasNaN() { // otherwise the items that were set aside are integers with the largest key
			items -= len(order) - len(present)
		}
		input := vlist.Instance[int64]{Values: itemKeys, IDs: j.Layout.IDs(round), Items: present}
		strategy, comparisons = sortBy(&l.numbers, input, keyOrder, l.budgetIf(run.Learn), j.Descending, &loan.Scratch)
		in.WriteValues(&j, order)
		return strategy, comparisons
	})
	scratches.Return(loan)
	tally.Present = int64(items)
	return tally
}

// budgetIf returns nil for a frozen model, so that package vlist does not learn.
func (l *Learner) budgetIf(learn bool) *schedule.Budget {
	if learn {
		return &l.budget
	}
	return nil
}

// sortOthers sorts an instance of strings or records.
func (l *Learner) sortOthers(in *solve.Instance, j *solve.Job, round int, learn bool, scratch *vlist.Scratch,
) (strategy model.Strategy, comparisons int) {
	sorter, order := &l.others, in.IdentityOrder()
	if j.Kind != l.kind { // the model was frozen on another kind of value
		sorter = new(vlist.Sorter[[]byte])
	}
	input := vlist.Instance[[]byte]{Values: in.Views(j), IDs: j.Layout.IDs(round), Items: order, Width: j.Width}
	by := skipCommonPrefix(l.orderOf(j.Kind), j.Kind, input.Values, sorter.V)
	strategy, comparisons = sortBy(sorter, input, by, l.budgetIf(learn), j.Descending, scratch)
	in.WriteValues(j, order)
	return strategy, comparisons
}

// sortBy always sorts in ascending order, so that one model serves both directions. Reversing the result takes
// one more comparison for each item, to keep ties in input order.
func sortBy[T any](s *vlist.Sorter[T], in vlist.Instance[T], order vlist.Order[T], budget *schedule.Budget,
	descending bool, scratch *vlist.Scratch,
) (strategy model.Strategy, comparisons int) {
	comparisons, usedModel := s.Sort(in, order, budget, scratch)
	if usedModel {
		strategy = model.EntropyStrategy
	}
	if items := in.Items; descending && len(items) > 0 {
		slices.Reverse(items)
		for from, to := 0, 1; from < len(items); to++ {
			if to == len(items) || order.Compare(in.Values[items[to-1]], in.Values[items[to]]) != 0 {
				slices.Reverse(items[from:to])
				from = to
			}
		}
		comparisons += len(items) - 1
	}
	return strategy, comparisons
}

// minSkip is the size of a cache line. Skipping less than that saves no fetch from memory.
const minSkip = 64

// skipCommonPrefix returns an order that skips the prefix that the strings share with all of the paper's list V.
// One pass over the strings then saves every comparison from fetching that prefix from memory.
func skipCommonPrefix(order vlist.Order[[]byte], kind solve.Kind, values [][]byte, v []vlist.Entry[[]byte]) vlist.Order[[]byte] {
	if kind == solve.Records || len(v) == 0 {
		return order
	}
	// V is sorted, so every entry starts with the prefix that its two ends share, counting zeros of padding.
	shared := widesort.Shared(widesort.Shared(v[0].Value, v[len(v)-1].Value), values...)
	if skip := len(shared) & -kind.CharSize(); skip >= minSkip {
		compare := order.Compare
		order.Compare = func(a, b []byte) int { return compare(a[min(skip, len(a)):], b[min(skip, len(b)):]) }
		order.Warm = func(value []byte) { prefetch(value[min(skip, len(value)):]) }
	}
	return order
}

// prefetch starts to load the first four cache lines of a string or a record.
func prefetch(value []byte) { kernel.Prefetch(value[:min(len(value), 256)]) }
