package lifecycle

import (
	"errors"
	"sync/atomic"
)

// ErrStopped is the error of a call that was asked to stop. The model keeps what it learned
// from the rounds that were done.
var ErrStopped = errors.New("the call was stopped")

// A Progress lets another thread follow a call, and stop it. It is laid out as in the C interface.
type Progress struct {
	Rounds atomic.Int64 // the call adds those that it has done
	Stop   atomic.Int64 // unless it is zero, the call ends early
}

func (p *Progress) stopped() bool { return p != nil && p.Stop.Load() != 0 }

// An outcome is what came of some rounds.
type outcome struct {
	Tally
	rounds int
}

func (o *outcome) add(other outcome) {
	o.Tally.add(other.Tally)
	o.rounds += other.rounds
}

// work does a run. If the call is followed, it does so in short steps, between which it may stop.
func (m *Model[J]) work(learner Learner[J], job J, l *Layout, run Run) (done outcome) {
	if l.Progress == nil {
		return outcome{learner.Solve(job, run), run.To - run.From}
	}
	for run.From < run.To && !l.Progress.stopped() {
		step := run
		step.To = max(l.within(run, m.grain), run.From+1)
		done.add(outcome{learner.Solve(job, step), step.To - step.From})
		l.Progress.Rounds.Add(int64(step.To - step.From))
		run.From = step.To
	}
	return done
}
