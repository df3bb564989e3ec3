package sorter

import (
	"math"

	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/model"
	"selfimprove/core/lifecycle"
)

var instances mem.Pool[instance]

// eachRound calls solve on the rounds of a run, and adds up what it did. Meanwhile j.Items is the
// length of the round at hand. If there is a function short, it sorts blocks of short rounds itself,
// and then calls that on the last round of each block, and on each round of the last block.
func eachRound(j *job, run model.Run, short func(in *instance, round int),
	solve func(in *instance, round int) (lifecycle.Strategy, int),
) (tally model.Tally) {
	if j.layout.Start(run.From) == j.layout.Start(run.To) {
		return tally
	}
	loan := instances.Borrow()
	in := &loan.Scratch
	for round := run.From; round < run.To; round++ {
		if short != nil && round+1 < run.To {
			if end := shortRounds(j, round, run.To); end > round+1 && j.layout.Start(end) > j.layout.Start(round) {
				tally.Work += int64(in.sortShort(j, round, end))
				tally.Solved[lifecycle.GeneralStrategy] += end - round
				for ; round < end; round++ {
					if round == end-1 || end == run.To {
						short(in, round)
					}
				}
				round--
				continue
			}
		}
		from, to := j.layout.Start(round), j.layout.Start(round+1)
		if j.Items = to - from; j.Items == 0 {
			continue
		}
		in.threads = min(run.Threads, max(j.Items/partSize, 1))
		in.open(j, from, to)
		strategy, work := solve(in, round)
		tally.Solved[strategy]++
		tally.Work += int64(work + in.close(j, from, to))
	}
	in.values, in.order, in.sorted, in.words, in.spare = nil, nil, nil, nil, nil // the caller's
	instances.Return(loan)
	return tally
}

// open points the instance at the values of some places, and at the room for their answer.
func (in *instance) open(j *job, from, to int) {
	width, rows := j.Width(), part(j.layout.Rows, from, to)
	in.format, in.values, in.loaded = j.format, j.Data[from*width:to*width], false
	in.order, in.sorted = part(j.order, from, to), part(j.sorted, from*width, to*width)
	if rows != nil || mem.Overlap(in.values, in.sorted) { // the answer is made from the values, so keep them
		in.kept = mem.Sized(in.kept, (len(in.values)+7)/8)
		kept := mem.Bytes(in.kept)[:len(in.values)]
		if rows == nil {
			copy(kept, in.values)
		} else {
			j.take(kept, rows)
		}
		in.values = kept
	}
	if j.ranks != nil || in.order != nil && rows != nil {
		in.positions = mem.Sized(in.positions, j.Items)
		in.order, in.ranked = in.positions, unranked
	}
}

// close makes ranks of the order, and in a table takes the answer from the group to the rows.
func (in *instance) close(j *job, from, to int) (work int) {
	switch rows := part(j.layout.Rows, from, to); {
	case j.ranks != nil && rows == nil:
		work = in.rank(j, j.ranks[from:to])
	case j.ranks != nil:
		in.ranks = mem.Sized(in.ranks, len(rows))
		work = in.rank(j, in.ranks)
		for i, row := range rows {
			j.ranks[row] = in.ranks[i]
		}
	case j.order != nil && rows != nil: // Group has the output take the place of the rows
		for i, position := range in.order {
			in.order[i] = rows[position]
		}
		copy(j.order[from:], in.order)
	case j.order != nil && j.layout.Offsets != nil && from > 0:
		for i := range in.order {
			in.order[i] += int64(from)
		}
	}
	return work
}

// answerUngrouped answers for the rows that are in no group, of which there is nothing to learn.
func (j job) answerUngrouped(from, to, threads int) {
	if j.ranks != nil {
		for place := from; place < to; place++ {
			j.ranks[j.layout.Row(place)] = math.NaN()
		}
		return
	}
	j.layout.Offsets = []int64{int64(from), int64(to)}
	new(general).Solve(j, model.Run{To: 1, Threads: threads})
}

// part returns some of a buffer, or nil of nil.
func part[T any](all []T, from, to int) []T {
	if all == nil {
		return nil
	}
	return all[from:to]
}
