package solve

import (
	"math"

	"selfimprove/core/internal/batch"
	"selfimprove/core/internal/model"
)

// Grain is the number of values that take about as long to sort as ten threads take to wake.
const Grain = 1 << 15

// General is the learner of the method general, which learns nothing.
type General struct{}

func (g General) Clone() model.Learner[Job] { return g }
func (General) Settle()                     {}
func (General) Describe(*model.Report)      {}

// Solve sorts the rounds of a run from scratch.
func (General) Solve(j Job, run model.Run) model.Tally {
	if j.IsTraining() {
		return model.Tally{}
	}
	switch j.Kind {
	case Records:
		return EachRound(&j, run, func(in *Instance, _ int) (model.Strategy, int) {
			return model.GeneralStrategy, in.MergeRecords(&j)
		})
	case Bytes, Unicode:
		return EachRound(&j, run, func(in *Instance, _ int) (model.Strategy, int) {
			return in.SortStrings(&j, func(prefixes Job) (model.Strategy, int) { return in.sortWithoutHint(&prefixes) })
		})
	}
	return EachRoundOfNumbers(&j, run, func(*Instance, int) {}, func(in *Instance, _ int) (model.Strategy, int) {
		return in.sortWithoutHint(&j)
	})
}

func (in *Instance) sortWithoutHint(j *Job) (model.Strategy, int) {
	result := in.SortNumbers(j, &Hint{})
	return result.Strategy, result.Work
}

// Ungrouped answers for the rows of a table that are in no group, given how many rows the table has.
// Their ranks are NaN, and a sort puts them in order after all groups.
func Ungrouped(j Job, rows, threads int) {
	if j.Ranks != nil {
		batch.FillUngrouped(&j.Layout, j.Ranks, math.NaN())
		return
	}
	j.Layout.Offsets = []int64{int64(j.Layout.Start(j.Layout.Rounds)), int64(rows)}
	General{}.Solve(j, model.Run{To: 1, Threads: threads})
}
