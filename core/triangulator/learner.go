package triangulator

import (
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/model"
	"selfimprove/core/lifecycle"
)

// Work is in predicates for each point. Building along a fresh curve takes about 18, nearly all in vectors.
const (
	// repairBudget is where building would have been as fast, as most of a repair is scalar.
	repairBudget = 9
	// slack is work that an instance of any size may take beyond these.
	slack = 64
	// sparsest is how many vertices there may be to an item, for a pass over them to be cheap.
	sparsest = 8
)

// A learner is the auto method. It knows an order of the sources along a curve, and the Delaunay
// mesh of either their last points or their typical ones.
type learner struct {
	seed uint64
	numbering
	history   history
	anchors   []Point // by vertex
	topology  mesh.Topology
	retry     model.Backoff
	freshCost float64 // the work for each point when the numbering was new
	breadth   float64 // of the margin of a tiling, over the usual one

	typical    bool  // the anchors are means, and a solve leaves the mesh as it is
	anchorIn   int   // rounds until the anchors catch up with the means
	repairCost int64 // the work of the last repair beyond its scan
	stale      bool  // the numbering is due for renewal
	numbered   int   // the vertices that it had when new
	wear       int64 // the work of the repairs that have changed the mesh since
}

func newLearner(seed uint64, periodic bool) *learner {
	return &learner{seed: seed, numbering: numbering{periodic: periodic, slotOf: []int32{noItem}}, breadth: 1, stale: true}
}

func (l *learner) Solve(j job, run model.Run) model.Tally {
	if run.Learn {
		if periodic := j.Periods != nil; periodic != l.periodic {
			*l = *newLearner(l.seed, periodic)
		}
		return j.each(run, l.solveAndLearn)
	}
	retry := l.retry
	return j.each(run, func(w *workspace, in instance) lifecycle.Strategy {
		if l.numbered > 1 && l.fits(in) && l.suits(w, in) && retry.Due() {
			plane, slots := l.inPlane(w, in, false)
			present := l.gather(w, plane.points, slots)
			w.mesh.Load(&l.topology)
			repaired := l.tryRepair(w, present)
			retry.Record(repaired)
			if repaired && w.conclude(in) {
				return lifecycle.Repair
			} else if repaired {
				retry = model.Backoff{Wait: closingWait, Left: closingWait}
			}
		}
		w.solveAfresh(in, l.seed)
		w.answer(in)
		return lifecycle.GeneralStrategy
	})
}

func (l *learner) fits(in instance) bool { return l.vertices() <= sparsest*len(in.points)+slack }

// tryRepair needs a gathered instance, and the learned topology, in the workspace.
func (l *learner) tryRepair(w *workspace, present int) bool {
	return w.repairer.Repair(&w.mesh, l.anchors, repairBudget*int64(present)+slack)
}

func (l *learner) Clone() model.Learner[job] {
	c := *l
	c.numbering, c.history = l.numbering.clone(), l.history.clone()
	c.anchors, c.topology = mem.Copy(nil, l.anchors), mesh.Topology{}
	c.topology.Set(&l.topology)
	return &c
}

// Settle anchors the mesh at the means if they predict better and predictions help, and drops the history.
// Each later call starts from the same retries, and so skips a strategy that kept failing.
func (l *learner) Settle() {
	if l.history.lead > 0 && l.meansMayServe() {
		loan := workspaces.Borrow()
		l.anchorAtMeans(&loan.Scratch)
		workspaces.Return(loan)
	}
	l.history = history{}
	l.retry.Left = l.retry.Wait / 2
}

func (l *learner) Describe(report *lifecycle.Report) {
	if l.numbered > 1 && !l.retry.Failing() {
		report.Phase = lifecycle.Limiting
	}
	report.Sources = l.table.Len()
	report.ModelBytes = l.numbering.bytes() + l.history.bytes() + mem.Size(l.anchors) + l.topology.Bytes()
}
