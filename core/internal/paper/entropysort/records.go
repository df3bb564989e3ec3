package entropysort

import (
	"selfimprove/core/internal/model"
	"selfimprove/core/internal/paper/vlist"
	"selfimprove/core/internal/sorting/solve"
)

// The method auto hands records to a Learner while that saves comparisons. The methods in this file serve that
// use, through the interface learn.Entropy, and apply only to a learner of strings or records.

// SortRound sorts one instance, and learns from it if learn is set.
func (l *Learner) SortRound(in *solve.Instance, j solve.Job, round int, learn bool) (strategy model.Strategy, comparisons int) {
	loan := scratches.Borrow()
	strategy, comparisons = l.sortOthers(in, &j, round, learn, &loan.Scratch)
	scratches.Return(loan)
	return strategy, comparisons
}

// Stage rises as the training goes on, and falls if the training starts again.
func (l *Learner) Stage() int { return int(l.others.Stage) }

// IsTrained reports whether the training has ended.
func (l *Learner) IsTrained() bool { return l.others.Stage == vlist.Trained }

// Bytes returns the memory that the learned state takes.
func (l *Learner) Bytes() int { return l.others.Bytes() }
