package model

import (
	"cmp"
	"io"
	"math"

	"selfimprove/core/internal/file/container"
	"selfimprove/core/internal/file/schema"
	"selfimprove/core/internal/guard"
)

// Save writes a snapshot of the model, taken between two calls. store writes the kind of job and
// the learner, and must not change the learner. The lock is not held while writing to out, nor
// while storing a frozen learner, so other threads do not wait for either.
func (m *Model[J]) Save(out io.Writer, store func(*container.Writer, Learner[J])) (err error) {
	failure := guard.Run(func() {
		w := container.NewWriter()
		if frozen := m.saveIfLive(w, store); frozen != nil {
			store(w, frozen)
		}
		err = w.Finish(out)
	})
	return cmp.Or(failure, err)
}

// saveIfLive stores the options and the counters under the lock. If the model is live it stores the
// learner too, and returns nil. If it is frozen, it returns the learner for the caller to store.
func (m *Model[J]) saveIfLive(w *container.Writer, store func(*container.Writer, Learner[J])) Learner[J] {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	o := m.options
	w.Model = schema.ModelT{
		Options: &schema.OptionsT{
			Method: schema.Method(o.Method), Threads: int64(o.Threads), Seed: o.Seed,
			Epsilon: o.Epsilon, MemoryLimit: int64(o.MemoryLimit),
		},
		Frozen:   m.frozen.Load(),
		Rounds:   m.rounds,
		Strategy: schema.Strategy(m.last.commonest()),
	}
	if w.Model.Frozen {
		return m.learner
	}
	store(w, m.learner)
	return nil
}

// RestoreOptions returns the options of the model in a file.
func RestoreOptions(r *container.Reader) Options {
	s := container.Fields(r.Model.Options)
	r.Require(Method(s.Method) < methods, "its method is unknown")
	r.Require(s.Threads >= 0 && s.MemoryLimit >= 0 && s.Epsilon >= 0 && s.Epsilon <= 1, "an option is out of range")
	return Options{
		Method: Method(s.Method), Threads: int(min(s.Threads, math.MaxInt)), Seed: s.Seed,
		Epsilon: s.Epsilon, MemoryLimit: int(min(s.MemoryLimit, math.MaxInt)),
	}
}

// Restore sets the phase and the counters of a new model from a file. It returns the learner, which
// the caller must restore before anything uses the model.
func (m *Model[J]) Restore(r *container.Reader) Learner[J] {
	m.frozen.Store(r.Model.Frozen)
	m.rounds = container.Within(r.Model.Rounds, 0, container.Plenty)
	if strategy := Strategy(r.Model.Strategy); strategy < strategies {
		m.last.Solved[strategy] = 1
	}
	return m.learner
}

// Save returns the backoff in the form that a model file stores.
func (b Backoff) Save() *schema.BackoffT { return &schema.BackoffT{Wait: b.Wait, Left: b.Left} }

// RestoreBackoff returns the backoff that was saved.
func RestoreBackoff(saved *schema.BackoffT) Backoff {
	s := container.Fields(saved)
	return Backoff{Wait: container.Within(s.Wait, 0, longestWait), Left: container.Within(s.Left, 0, longestWait)}
}
