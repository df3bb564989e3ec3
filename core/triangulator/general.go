package triangulator

import (
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/model"
	"selfimprove/core/lifecycle"
)

// solveAfresh is the general strategy.
func (w *workspace) solveAfresh(in instance, seed uint64) {
	if in.periodic() {
		w.tileAfresh(seed)
	} else {
		w.build(in.points, seed)
	}
}

func (w *workspace) build(points []Point, seed uint64) {
	indices, present := mem.Sized(w.indices, len(points)), 0
	for i, p := range points {
		indices[present] = int32(i)
		present += predicate.Presence(p)
	}
	w.indices, w.present = indices[:present], present
	w.mesh.Resize(1)
	w.appendAlongCurve(w.indices, points)
	w.builder.Build(&w.mesh, seed)
}

// general is the method that learns nothing.
type general struct{ seed uint64 }

func (g general) Solve(j job, run model.Run) model.Tally {
	if !j.answers {
		return model.Tally{}
	}
	return j.each(run, func(w *workspace, in instance) lifecycle.Strategy {
		w.solveAfresh(in, g.seed)
		w.answer(in)
		return lifecycle.GeneralStrategy
	})
}

func (g general) Clone() model.Learner[job] { return g }
func (general) Settle()                     {}
func (general) Describe(*lifecycle.Report)  {}
