package learn

import (
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/geometry/repair"
	"selfimprove/core/internal/geometry/solve"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/model"
)

const (
	// The sources are renumbered once repairs have cost as much as this many builds. Repairs measure how
	// far the points have drifted from their order, and renumbering that seldom adds 3% to their cost.
	buildsPerNumbering = 32
	// They are also renumbered once one vertex in this many is new, or has long been absent.
	turnoverShare = 4
	// A periodic padding that was too narrow grows by the first factor, and shrinks by the second in each round.
	widening, narrowing = 1.5, 0.998
	// firstPause is how many rounds a new model waits if it foresees that a repair would fail.
	firstPause = 3
)

// solveLive solves one instance, and learns from it unless the learner is pausing.
func (l *Learner) solveLive(w *solve.Workspace) model.Strategy {
	if copies := w.Surface.Copies(); copies != l.copies { // Nothing that was learned on another surface is of use.
		*l = *newLearner(l.seed, copies)
	}
	l.padding = max(narrowing*l.padding, 1)
	switch {
	case !l.suits(w.Surface):
		l.stale = true
		return w.SolveGenerally(l.seed)
	case !l.retry.Due():
		return l.solvePaused(w)
	}
	if strategy, written := l.solveAndLearn(w); written {
		return strategy
	}
	l.padding *= widening
	return w.SolveGenerally(l.seed)
}

// solvePaused learns nothing. In the last round of a pause, it starts a longer one if repairs would still fail.
func (l *Learner) solvePaused(w *solve.Workspace) model.Strategy {
	l.stale = true
	strategy := w.SolveGenerally(l.seed)
	if l.retry.Left == 0 && nextIsUnrepairable(w) {
		l.retry.Record(false)
	}
	return strategy
}

// solveAndLearn repairs the learned mesh, or else builds a new one and keeps that. It writes the
// results, unless the periodic padding was too narrow.
func (l *Learner) solveAndLearn(w *solve.Workspace) (_ model.Strategy, written bool) {
	if !l.stale {
		l.chooseAnchors(w)
	}
	points, slots := l.layOut(w, true)
	l.gather(w, points, slots)
	isNew := l.vertices() == 1 // If so, all the points were just sorted along the curve.
	if isNew && w.Job.WantsResults() && nextIsUnrepairable(w) {
		l.retry.Left = firstPause
		w.Builder.Build(&w.Mesh, l.seed)
		return model.GeneralStrategy, writeIfClosed(w)
	}
	l.addNewSources(&w.Mesh, slots)
	l.history.observe(w.Mesh.Points, !l.stale && !l.typical && !l.repairsAreExpensive())

	if l.typical && !l.stale {
		w.Mesh.Load(&l.topology)
	} else {
		l.swapTopology(w)
	}
	strategy := model.Repair
	if l.stale || !l.tryRepair(w, points) {
		strategy = model.GeneralStrategy
		if !isNew {
			l.renumber(w, points, slots)
		}
		l.build(w)
	}
	written = writeIfClosed(w)
	if !l.typical {
		l.keep(w)
	}
	return strategy, written
}

// swapTopology lends the learned topology to the workspace, to be changed in place, or takes it back.
func (l *Learner) swapTopology(w *solve.Workspace) {
	l.topology, w.Mesh.Topology = w.Mesh.Topology, l.topology
}

// keep takes the mesh of the workspace for the learned one.
func (l *Learner) keep(w *solve.Workspace) {
	l.swapTopology(w)
	l.anchors = mem.Copy(l.anchors, w.Mesh.Points)
}

// tryRepair repairs the mesh unless the sources have changed too much, and records the outcome.
func (l *Learner) tryRepair(w *solve.Workspace, points []Point) bool {
	before := w.Mesh.Work
	repaired := !l.isTooLargeFor(points) && !l.hasHighTurnover() && l.repair(w)
	l.retry.Record(repaired)
	if !repaired {
		// The next attempt tries the other mesh, as chooseAnchors picks the typical one only after an expensive repair.
		l.repairCost = repairBudget * int64(w.Present)
		if l.typical {
			l.repairCost = 0
		}
		return false
	}
	l.repairCost = w.Mesh.Work - before - repair.ScanWork(&w.Mesh)
	if !l.typical {
		l.wear += l.repairCost
		l.stale = float64(l.wear) > buildsPerNumbering*l.buildCost*float64(l.numbered)
	}
	return true
}

func (l *Learner) hasHighTurnover() bool {
	gone := l.history.gone - 1 // The ghost vertex is always absent.
	return l.vertices() > l.numbered+l.numbered/turnoverShare || turnoverShare*gone > l.vertices()
}

// renumber numbers the sources along a fresh curve, and gathers the points again in that order.
// Sources that went absent recently keep a vertex at their mean, unless there are too many of them.
func (l *Learner) renumber(w *solve.Workspace, points []Point, slots []int32) {
	m := &w.Mesh
	spare := min(maxVerticesPerPoint/2*len(points), solve.MaxPoints) - len(points)
	order := mem.Sized(w.Indices, l.vertices())[:0]
	for v := int32(mesh.Ghost + 1); int(v) < l.vertices(); v++ {
		if predicate.Absent(m.Points[v]) {
			if spare == 0 || l.history.records[v].missed == Memory {
				continue
			}
			m.Points[v] = l.history.means[v]
			spare--
		}
		order = append(order, v)
	}
	w.Indices = order
	w.Curve.Sort(order, m.Points)
	l.numbering.reorder(order, m.Labels)
	l.history.reorder(order, m)

	l.gather(w, points, slots)
	l.history.sample(m.Points)
}

// build triangulates a gathered instance whose numbering is fresh.
func (l *Learner) build(w *solve.Workspace) {
	before := w.Mesh.Work
	w.Builder.Build(&w.Mesh, l.seed)
	l.buildCost = float64(w.Mesh.Work-before) / float64(max(w.Present, 1))
	l.typical, l.stale, l.numbered, l.wear = false, false, l.vertices(), 0
}
