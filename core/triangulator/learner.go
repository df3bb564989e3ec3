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
	// trialMargin is how much dearer than a fresh order a learned one may start out.
	trialMargin = 3
	// curveCost is the time that sorting along the curve takes, and so all that an order can save.
	curveCost = 1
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
	retries   retries
	freshCost float64 // the work for each point when the numbering was new
	breadth   float64 // of the margin of a tiling, over the usual one

	typical    bool  // the anchors are means, and a solve leaves the mesh as it is
	anchorIn   int   // rounds until the anchors catch up with the means
	repairCost int64 // the work of the last repair beyond its scan
	stale      bool  // the numbering is due for renewal
	numbered   int   // the vertices that it had when new
	wear       int64 // the work of the repairs that have changed the mesh since
}

// retries space out the attempts at each learned strategy.
type retries struct{ repair, ordered model.Backoff }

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
	retries := l.retries
	return j.each(run, func(w *workspace, in instance) lifecycle.Strategy {
		strategy := l.tryFrozen(w, in, &retries)
		if strategy != lifecycle.GeneralStrategy && !w.closes(in) {
			strategy = lifecycle.GeneralStrategy
			retries.ordered = model.Backoff{Wait: closingWait, Left: closingWait}
		}
		if strategy == lifecycle.GeneralStrategy {
			w.solveAfresh(in, l.seed)
		}
		w.answer(in)
		return strategy
	})
}

// tryFrozen returns the strategy that solved an instance, or the general one if none did.
func (l *learner) tryFrozen(w *workspace, in instance, retries *retries) lifecycle.Strategy {
	if l.numbered > 1 && l.fits(in) && l.suits(w, in) && retries.ordered.Due() {
		plane, slots := l.inPlane(w, in, false)
		present := l.gather(w, plane.points, slots)
		if retries.repair.Due() {
			w.mesh.Load(&l.topology)
			if l.tryRepair(w, present, retries) {
				return lifecycle.Repair
			}
		}
		w.dropAbsent()
		if done, _ := l.tryOrdered(w, present, retries); done {
			return lifecycle.Ordered
		}
	}
	return lifecycle.GeneralStrategy
}

func (l *learner) fits(in instance) bool { return l.vertices() <= sparsest*len(in.points)+slack }

// tryRepair needs a gathered instance, and the learned topology, in the workspace.
func (l *learner) tryRepair(w *workspace, present int, retries *retries) bool {
	done := w.repairer.Repair(&w.mesh, l.anchors, repairBudget*int64(present)+slack)
	if retries.repair.Record(done); done {
		retries.ordered.Record(true)
	}
	return done
}

// tryOrdered needs a gathered instance in the workspace. The learned order paid if it gave the
// answer sooner than a fresh one would have.
func (l *learner) tryOrdered(w *workspace, present int, retries *retries) (done, paid bool) {
	before := w.mesh.Work
	done = w.builder.AlongCurve(&w.mesh, l.seed, l.freshCost+trialMargin)
	paid = done && float64(w.mesh.Work-before) <= (l.freshCost+curveCost)*float64(present)+slack
	retries.ordered.Record(paid)
	return done, paid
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
	if l.history.lead > 0 && !l.retries.ordered.Failing() {
		loan := workspaces.Borrow()
		l.anchorAtMeans(&loan.Scratch)
		workspaces.Return(loan)
	}
	l.history = history{}
	l.retries.repair.Left, l.retries.ordered.Left = l.retries.repair.Wait/2, l.retries.ordered.Wait/2
}

func (l *learner) Describe(report *lifecycle.Report) {
	if l.numbered > 1 && !l.retries.ordered.Failing() {
		report.Phase = lifecycle.Limiting
	}
	report.Sources = l.table.Len()
	report.ModelBytes = l.numbering.bytes() + l.history.bytes() + mem.Size(l.anchors) + l.topology.Bytes()
}
