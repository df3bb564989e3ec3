package model

import (
	"cmp"

	"selfimprove/core/internal/batch"
	"selfimprove/core/internal/guard"
	"selfimprove/core/internal/parallel"
)

// spread cuts a stack into one contiguous run for each thread, since neighbouring rounds predict
// each other best. With learn, each run has its own clone of the learner. The last clone has seen
// the latest rounds, so it is returned to carry on. After an error, latest is the model's learner
// if that is still intact, and otherwise nil.
func (m *Model[J]) spread(job J, l *batch.Layout, learn bool) (done outcome, latest Learner[J], err error) {
	items := l.Start(l.Rounds)
	if err := guard.Call(func() error { return l.CheckIDs(m.threads(items, checkGrain)) }); err != nil {
		return done, m.learner, err
	}
	if batch.Stopped(l.Progress) { // some ids may not have been checked
		return done, m.learner, batch.ErrStopped
	}
	run := Run{To: l.Rounds, Learn: learn, Threads: m.threads(items, m.grain)}
	if run.Threads > 1 && l.Rounds > 1 {
		run.To = 0
		if learn {
			run.To = m.remaining(job, l.Rounds)
		}
	}
	latest = m.learner
	if run.To > 0 {
		if err := guard.Run(func() { done = m.work(latest, job, l, run) }); err != nil {
			return done, nil, err
		}
	}
	for err == nil && done.rounds == run.To && run.To < l.Rounds {
		var more outcome
		run.From, run.To = run.To, m.stretch(l, run.To, run.Threads)
		more, latest, err = m.inParallel(latest, job, *l, run)
		done.add(more)
	}
	return done, latest, err
}

// giantGrains is the size, in grains, from which several threads can usefully share one instance.
const giantGrains = 8

// stretch returns the end of the next rounds to divide between the threads. A group so large that
// it would keep the other threads waiting is taken alone, and all threads work on it together.
func (m *Model[J]) stretch(l *batch.Layout, from, threads int) (to int) {
	if l.Offsets == nil {
		return l.Rounds
	}
	giant := max(l.Start(l.Rounds)/threads, giantGrains*m.grain)
	for to = from; to < l.Rounds && l.Start(to+1)-l.Start(to) <= giant; {
		to++
	}
	return max(to, from+1)
}

// checkGrain is the number of items that take about as long to check as a few threads take to wake.
const checkGrain = 1 << 17

// Checkers returns how many threads should share a check of every item of a stack.
func (m *Model[J]) Checkers(shape batch.Shape) int {
	return m.threads(shape.Rounds*shape.Items, checkGrain)
}

// Threads returns the most threads that a call may use.
func (m *Model[J]) Threads() int { return m.options.threads() }

// threads returns how many threads are worth using for that many items.
func (m *Model[J]) threads(items, grain int) int {
	if worth := items / grain; worth > 1 {
		return min(worth, m.Threads())
	}
	return 1
}

// remaining returns how many of the first rounds the learner must see on a single thread.
func (m *Model[J]) remaining(job J, rounds int) int {
	if student, is := m.learner.(Student[J]); is {
		return min(max(student.Remaining(job), 0), rounds)
	}
	return 0
}

// inParallel splits a run between threads, and returns the learner of the last part.
func (m *Model[J]) inParallel(first Learner[J], job J, l batch.Layout, whole Run) (done outcome, latest Learner[J], err error) {
	var runs []Run
	parts := min(whole.Threads, whole.To-whole.From)
	for i := range parts {
		if part := l.Part(whole.span(), i, parts); part.From < part.To {
			runs = append(runs, Run{From: part.From, To: part.To, Learn: whole.Learn, Threads: whole.Threads})
		}
	}
	learners, outcomes, errs := make([]Learner[J], len(runs)), make([]outcome, len(runs)), make([]error, len(runs))
	for i := range learners {
		runs[i].Threads /= len(runs)
		learners[i] = first
		if whole.Learn && i > 0 {
			if err := guard.Run(func() { learners[i] = first.Clone() }); err != nil {
				return done, first, err
			}
		}
	}
	parallel.Each(len(runs), func(i int) {
		errs[i] = guard.Run(func() { outcomes[i] = m.work(learners[i], job, &l, runs[i]) })
	})
	if err := cmp.Or(errs...); err != nil {
		return done, nil, err
	}
	for _, o := range outcomes {
		done.add(o)
	}
	return done, learners[len(runs)-1], nil
}

// An outcome is the tally of some rounds, and how many of them were finished.
type outcome struct {
	Tally
	rounds int
}

func (o *outcome) add(other outcome) {
	o.Tally.add(other.Tally)
	o.rounds += other.rounds
}

// work solves a run. If the call has a Progress, it solves in short steps and may stop between
// them.
func (m *Model[J]) work(learner Learner[J], job J, l *batch.Layout, run Run) (done outcome) {
	if l.Progress == nil {
		return outcome{learner.Solve(job, run), run.To - run.From}
	}
	for run.From < run.To && !batch.Stopped(l.Progress) {
		step := run
		step.To = max(l.Within(run.span(), m.grain), run.From+1)
		done.add(outcome{learner.Solve(job, step), step.To - step.From})
		l.Progress.Rounds.Add(int64(step.To - step.From))
		run.From = step.To
	}
	return done
}
