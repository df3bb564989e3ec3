package sorter

import (
	"slices"

	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/model"
	"selfimprove/core/internal/paper/schedule"
	"selfimprove/core/internal/paper/vlist"
	"selfimprove/core/internal/sorting/keys"
	"selfimprove/core/lifecycle"
)

// paper is the method Entropy. It knows numbers by their keys, or else one type of wide value.
type paper struct {
	budget  schedule.Budget
	records Records

	numbers  vlist.Sorter[int64]
	wide     vlist.Sorter[[]byte]
	wideType Type // Bool while it learns numbers
}

var keyOrder = vlist.Order[int64]{Compare: keys.Compare}

func (p *paper) wideOrder(t Type) vlist.Order[[]byte] {
	return vlist.Order[[]byte]{Compare: p.records.comparison(t), Own: own, Warm: warm}
}

func (p *paper) Clone() model.Learner[job] {
	c := *p
	c.numbers, c.wide = p.numbers.Clone(), p.wide.Clone()
	return &c
}

func (p *paper) Settle() {
	p.numbers.Settle(keyOrder)
	p.wide.Settle(p.wideOrder(p.wideType))
}

func (p *paper) Describe(r *lifecycle.Report) {
	if p.wideType.isNumber() {
		describe(r, &p.numbers, p.budget)
	} else {
		describe(r, &p.wide, p.budget)
	}
}

func describe[T any](r *lifecycle.Report, s *vlist.Sorter[T], budget schedule.Budget) {
	if s.Stage == vlist.Trained {
		r.Phase = lifecycle.Limiting
	}
	r.Sources, r.ModelBytes, r.EntropyBits = s.Sources.Len(), s.Bytes(), s.Bits
	if r.Epsilon, r.MemoryLimited = budget.Epsilon, s.Plan.Limited; s.Plan.Limited {
		r.Epsilon = s.Plan.Epsilon
	}
}

func (p *paper) Remaining(j job) int {
	if p.turnTo(j.Type); j.Type.isNumber() {
		return p.numbers.Remaining(p.budget, j.layout.Items, 0)
	}
	return p.wide.Remaining(p.budget, j.layout.Items, j.Size)
}

// turnTo forgets values that cannot be compared with those of the given type.
func (p *paper) turnTo(t Type) {
	if t.isNumber() {
		t = Bool
	}
	if t != p.wideType {
		*p = paper{budget: p.budget, records: p.records, wideType: t}
	}
}

func (p *paper) Solve(j job, run model.Run) model.Tally {
	if run.Learn {
		p.turnTo(j.Type)
	}
	items := 0
	tally := eachRound(&j, run, nil, func(in *instance, round int) (strategy lifecycle.Strategy, comparisons int) {
		if items += j.Items; !j.Type.isNumber() {
			return p.solveWide(in, &j, round, run.Learn)
		}
		order := in.indices(&j)
		present := in.loadKeys(order)
		if j.Type.hasAbsent() { // otherwise those set aside are values that have the last key
			items -= len(order) - len(present)
		}
		input := vlist.Instance[int64]{Values: in.first, IDs: j.layout.IDs(round), Items: present}
		strategy, comparisons = sortBy(&p.numbers, input, keyOrder, p.budgetIf(run.Learn), j.Descending, &in.entropy)
		if in.sorted != nil {
			in.format.Take(in.sorted, in.values, order)
		}
		return strategy, comparisons
	})
	tally.Present = int64(items)
	return tally
}

func (p *paper) budgetIf(learn bool) *schedule.Budget {
	if learn {
		return &p.budget
	}
	return nil
}

func (p *paper) solveWide(in *instance, j *job, round int, learn bool) (strategy lifecycle.Strategy, comparisons int) {
	wide, order := &p.wide, in.indices(j)
	if j.Type != p.wideType {
		wide = new(vlist.Sorter[[]byte])
	}
	input := vlist.Instance[[]byte]{Values: in.view(j), IDs: j.layout.IDs(round), Items: order, Width: j.Size}
	by := pastPrefix(p.wideOrder(j.Type), j.Type, input.Values, wide.V)
	strategy, comparisons = sortBy(wide, input, by, p.budgetIf(learn), j.Descending, &in.entropy)
	in.answerWide(j, order)
	return strategy, comparisons
}

// loadKeys puts ascending keys in first. It moves the absent items to the end of order, which
// lists all, and returns the part before them.
func (in *instance) loadKeys(order []int64) (present []int64) {
	in.first = mem.Sized(in.first, len(order))
	present = order[:len(order)-in.format.Encode(in.first, in.values).Absent]
	if len(present) < len(order) {
		keys.ListAbsent(order[len(present):], in.first, 0)
		keys.ListPresent(present, in.first)
	}
	in.format.Undirect(in.first)
	return present
}

// sortBy always sorts upward, so that one model serves both directions. Turning the result round
// takes one more comparison an item, to keep ties in input order.
func sortBy[T any](s *vlist.Sorter[T], in vlist.Instance[T], order vlist.Order[T], budget *schedule.Budget,
	descending bool, scratch *vlist.Scratch,
) (strategy lifecycle.Strategy, comparisons int) {
	comparisons, served := s.Sort(in, order, budget, scratch)
	if served {
		strategy = lifecycle.EntropyStrategy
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
