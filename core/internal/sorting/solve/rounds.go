package solve

import (
	"selfimprove/core/internal/batch"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/model"
)

var instances mem.Pool[Instance]

// A SortFunc sorts the instance of one round, and returns the strategy that it used and its work.
type SortFunc func(in *Instance, round int) (strategy model.Strategy, work int)

// EachRound calls sort on each round of a run that is not empty, and adds up what it did.
func EachRound(j *Job, run model.Run, sort SortFunc) model.Tally { return eachRound(j, run, nil, sort) }

// EachRoundOfNumbers is EachRound, except that it sorts by itself the rounds for which no model helps: short
// rounds, and those that have a shortcut. It calls skipped for those instead, so that a model can still count
// its sources. Of a block of short rounds it reports only the last, unless that block ends the run.
func EachRoundOfNumbers(j *Job, run model.Run, skipped func(in *Instance, round int), sort SortFunc) model.Tally {
	return eachRound(j, run, skipped, sort)
}

// eachRound sorts no round by itself if skipped is nil.
func eachRound(j *Job, run model.Run, skipped func(in *Instance, round int), sort SortFunc) (tally model.Tally) {
	l := &j.Layout
	if l.Start(run.From) == l.Start(run.To) {
		return tally
	}
	loan := instances.Borrow()
	in := &loan.Scratch
	for round := run.From; round < run.To; round++ {
		if skipped != nil && round+1 < run.To {
			if end := endOfShortBlock(l, round, run.To); end > round+1 && l.Start(end) > l.Start(round) {
				tally.Work += int64(in.sortShortBlock(j, round, end))
				tally.Solved[model.GeneralStrategy] += end - round
				for ; end == run.To && round < end-1; round++ {
					skipped(in, round)
				}
				round = end - 1
				skipped(in, round)
				continue
			}
		}
		from, to := l.Start(round), l.Start(round+1)
		if from == to {
			continue
		}
		in.open(j, from, to)
		in.threads = min(run.Threads, max(in.Items/MinItemsPerThread, 1))
		strategy, work, done := model.GeneralStrategy, 0, false
		if skipped != nil {
			work, done = in.tryShortcut(j)
		}
		if done {
			skipped(in, round)
		} else {
			strategy, work = sort(in, round)
		}
		tally.Solved[strategy]++
		tally.Work += int64(work + in.close(j, from, to))
	}
	in.Values, in.order, in.sorted, in.words, in.spare = nil, nil, nil, nil, nil // these may point to the caller's memory
	instances.Return(loan)
	return tally
}

// open points the instance at the input and the output of the positions from up to to.
func (in *Instance) open(j *Job, from, to int) {
	rows := subslice(j.Layout.Rows, from, to)
	in.Items, in.Values, in.format, in.hasKeys = to-from, j.Data[from*j.Width:to*j.Width], j.directedFormat(), false
	in.order, in.sorted = subslice(j.Order, from, to), subslice(j.Sorted, from*j.Width, to*j.Width)
	// The values must be contiguous, and must survive until the answer is complete.
	if rows != nil || mem.Overlap(in.Values, in.sorted) {
		in.valuesCopy = mem.Sized(in.valuesCopy, (len(in.Values)+7)/8)
		values := mem.Bytes(in.valuesCopy)[:len(in.Values)]
		if rows == nil {
			copy(values, in.Values)
		} else {
			j.Gather(values, rows)
		}
		in.Values = values
	}
	if j.Ranks != nil || in.order != nil && rows != nil {
		in.localOrder = mem.Sized(in.localOrder, in.Items)
		in.order, in.ranked = in.localOrder, tiesUnknown
	}
}

// close turns the order into ranks if the job wants those. For a table, it converts from the items of the
// group to the rows of the table.
func (in *Instance) close(j *Job, from, to int) (work int) {
	switch rows := subslice(j.Layout.Rows, from, to); {
	case j.Ranks != nil && rows == nil:
		work = in.rank(j, j.Ranks[from:to])
	case j.Ranks != nil:
		in.localRanks = mem.Sized(in.localRanks, len(rows))
		work = in.rank(j, in.localRanks)
		batch.Scatter(j.Ranks, in.localRanks, rows)
	case j.Order != nil && rows != nil:
		// This takes two steps because package group passes the same buffer as Order and as Rows.
		batch.Gather(in.order, rows, in.order)
		copy(j.Order[from:], in.order)
	case j.Order != nil && j.Layout.Offsets != nil && from > 0:
		for i := range in.order {
			in.order[i] += int64(from)
		}
	}
	return work
}

// subslice returns all[from:to], or nil if all is nil.
func subslice[T any](all []T, from, to int) []T {
	if all == nil {
		return nil
	}
	return all[from:to]
}
