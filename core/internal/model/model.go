// Package model is what a sorter and a triangulator have in common: a model trains, follows
// drift, freezes and reports, and spreads a stack of instances over threads.
//
// In the paper these are the training phase and the limiting phase of section 1.
package model

import (
	"sync"
	"sync/atomic"

	"selfimprove/core"
	"selfimprove/core/internal/batch"
	"selfimprove/core/internal/guard"
)

// A Learner is the learned state of one method, for jobs of type J.
type Learner[J any] interface {
	// Solve does some rounds of a job whose input has been checked.
	// Unless run.Learn is set it must leave the learner untouched, as other threads share it.
	Solve(job J, run Run) Tally
	// Clone returns a copy that shares nothing that either will change.
	Clone() Learner[J]
	// Settle finalizes the learned state, just before the model is frozen.
	Settle()
	// Describe fills in the fields of a report that describe the learned state.
	Describe(*Report)
}

// A Student is a learner with a long training phase. Its training rounds must not be split between
// clones, since all clones but one are discarded.
type Student[J any] interface {
	// Remaining returns how many rounds at the start of the job it must see on a single thread.
	Remaining(job J) int
}

// A Run is a contiguous part of a stack.
type Run struct {
	From, To int  // rounds
	Learn    bool // whether the learner is live
	Threads  int  // the threads that the run may use within one instance
}

func (r Run) span() batch.Span { return batch.Span{From: r.From, To: r.To} }

// A Model is safe for use by many threads. Calls on a live model run one at a time, and calls on a
// frozen one run in parallel.
type Model[J any] struct {
	options Options
	fresh   func() Learner[J]
	grain   int

	mutex   sync.Mutex // guards all below, except a learner that is frozen
	frozen  atomic.Bool
	learner Learner[J]
	rounds  int64
	last    Tally
}

// New returns a live model. grain is the number of items that makes another thread worth starting,
// and fresh returns an untrained learner.
func New[J any](options Options, grain int, fresh func() Learner[J]) (*Model[J], error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	return &Model[J]{options: options, fresh: fresh, grain: grain, learner: fresh()}, nil
}

// Solve does a job, and learns from it unless the model is frozen.
func (m *Model[J]) Solve(job J, shape batch.Shape) error {
	return m.SolveIn(job, batch.Layout{Shape: shape})
}

// SolveIn is like Solve, but also takes a long table with groups.
func (m *Model[J]) SolveIn(job J, l batch.Layout) error {
	if live, err := m.solveLive(job, &l); live {
		return err
	}
	done, _, err := m.spread(job, &l, false)
	if err != nil {
		return err
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	return m.conclude(done, l.Rounds)
}

// conclude records a call's tally for Report, and returns ErrStopped if the call was cut short.
func (m *Model[J]) conclude(done outcome, rounds int) error {
	m.last = done.Tally
	if done.rounds < rounds {
		return batch.ErrStopped
	}
	return nil
}

// Train learns from a job, without computing an answer.
func (m *Model[J]) Train(job J, shape batch.Shape) error {
	return m.TrainIn(job, batch.Layout{Shape: shape})
}

// TrainIn is like Train, but also takes a long table with groups.
func (m *Model[J]) TrainIn(job J, l batch.Layout) error {
	if live, err := m.solveLive(job, &l); live {
		return err
	}
	return core.ErrFrozen
}

// solveLive does the job and learns from it, unless the model is frozen.
func (m *Model[J]) solveLive(job J, l *batch.Layout) (live bool, err error) {
	if m.frozen.Load() {
		return false, nil
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.frozen.Load() {
		return false, nil
	}
	done, learner, err := m.spread(job, l, true)
	switch {
	case err == nil:
		m.learner, m.rounds = learner, m.rounds+int64(done.rounds)
		err = m.conclude(done, l.Rounds)
	case learner == nil:
		m.forget()
	}
	return true, err
}

// forget drops a learner that a panic may have left half updated.
func (m *Model[J]) forget() { m.learner, m.rounds = m.fresh(), 0 }

// Freeze makes the model read-only.
func (m *Model[J]) Freeze() error {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.frozen.Load() {
		return nil
	}
	if err := guard.Run(m.learner.Settle); err != nil {
		m.forget()
		return err
	}
	m.frozen.Store(true)
	return nil
}

// Report describes the model and its last call.
func (m *Model[J]) Report() Report {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	report := Report{Method: m.options.Method, Strategy: m.last.commonest(), Rounds: m.rounds, Work: m.last.Work, OverBudget: m.last.OverBudget}
	m.learner.Describe(&report)
	if m.options.Method == Entropy {
		report.Comparisons = float64(m.last.Work) / float64(max(m.last.Present, 1))
	}
	if m.frozen.Load() {
		report.Phase = Frozen
	}
	return report
}
