package solve

import "selfimprove/core/internal/model"

// General is the method that learns nothing, and builds each mesh from nothing.
type General struct{ Seed uint64 }

func (g General) Solve(job Job, run model.Run) model.Tally {
	if !job.WantsResults() {
		return model.Tally{}
	}
	return Each(job, run, func(w *Workspace) model.Strategy { return w.SolveGenerally(g.Seed) })
}

func (g General) Clone() model.Learner[Job] { return g }
func (General) Settle()                     {}
func (General) Describe(*model.Report)      {}

// SolveGenerally solves the instance by the strategy general, writes its results, and returns that strategy.
func (w *Workspace) SolveGenerally(seed uint64) model.Strategy {
	w.Surface.Build(seed)
	w.WriteResults()
	return model.GeneralStrategy
}
