package triangulator

import (
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/geometry/repair"
	"selfimprove/core/internal/mem"
	"selfimprove/core/lifecycle"
)

const (
	// lifetime is how many builds' worth of repairs a numbering serves. Repairs are a measure of
	// how far points have drifted from their order, and renewing it then adds 3% to them.
	lifetime = 32
	// A numbering is also renewed when strangers have added one part in this many to it, or as many are gone.
	strangerShare = 4
	// copyCost is the work for each vertex below which a repair of the last mesh stays, as the
	// typical one would save less than copying it costs.
	copyCost = 2
)

// solveAndLearn solves one instance for a live model.
func (l *learner) solveAndLearn(w *workspace, in instance) lifecycle.Strategy {
	l.breadth = max(narrowing*l.breadth, 1)
	pausing := l.retry.Left > 0
	// If nothing learned has helped of late, not even learning is worth its time.
	if !l.suits(w, in) || !l.retry.Due() {
		l.stale = true
	} else if strategy, answered := l.learn(w, in); answered {
		return strategy
	} else {
		l.breadth *= widening
	}
	w.solveAfresh(in, l.seed)
	if pausing && l.retry.Left == 0 && nextIsUnrepairable(w, in) {
		l.retry.Record(false)
	}
	w.answer(in)
	return lifecycle.GeneralStrategy
}

// learn answers too, unless the instance is periodic and the margin was too narrow.
func (l *learner) learn(w *workspace, given instance) (_ lifecycle.Strategy, answered bool) {
	if !l.stale {
		l.chooseAnchors(w)
	}
	in, slots := l.inPlane(w, given, true)
	present := l.gather(w, in.points, slots)
	isNew := l.vertices() == 1
	if isNew && in.job.answers && nextIsUnrepairable(w, given) {
		l.retry.Left = 3
		w.builder.Build(&w.mesh, l.seed)
		return lifecycle.GeneralStrategy, w.conclude(given)
	}
	l.adopt(&w.mesh, slots)
	l.history.observe(w.mesh.Points, !l.stale && !l.typical && !l.repairsAreDear())

	if l.typical && !l.stale {
		w.mesh.Load(&l.topology)
	} else {
		l.swapTopology(w)
	}
	if !l.stale {
		repaired := l.fits(in) && !l.hasManyChanges() && l.repairAndCount(w, present)
		l.retry.Record(repaired)
		if repaired {
			answered = w.conclude(given)
			if !l.typical {
				l.keep(w)
			}
			return lifecycle.Repair, answered
		}
	}
	if !isNew {
		present = l.renew(w, in, slots)
	}
	l.buildAnew(w, present)
	answered = w.conclude(given)
	l.keep(w)
	return lifecycle.GeneralStrategy, answered
}

// swapTopology lends the learned topology to the workspace, to change in place, or takes it back.
func (l *learner) swapTopology(w *workspace) {
	l.topology, w.mesh.Topology = w.mesh.Topology, l.topology
}

// keep takes back the topology that was lent, with the points at which it is now Delaunay.
func (l *learner) keep(w *workspace) {
	l.swapTopology(w)
	l.anchors = mem.Copy(l.anchors, w.mesh.Points)
}

func (l *learner) repairAndCount(w *workspace, present int) bool {
	before := w.mesh.Work
	if !l.tryRepair(w, present) {
		l.repairCost = repairBudget * int64(present)
		return false
	}
	l.repairCost = w.mesh.Work - before - repair.ScanWork(&w.mesh)
	if !l.typical {
		l.addWear(l.repairCost)
	}
	return true
}

func (l *learner) hasManyChanges() bool {
	return l.vertices() > l.numbered+l.numbered/strangerShare || strangerShare*(l.history.gone-1) > l.vertices()
}

func (l *learner) addWear(work int64) {
	l.wear += work
	l.stale = float64(l.wear) > lifetime*l.freshCost*float64(l.numbered)
}

// chooseAnchors decides between the last mesh and the typical one. The latter follows the means
// each time that the rounds in them have doubled, and then every so often.
func (l *learner) chooseAnchors(w *workspace) {
	switch {
	case l.typical && l.history.lead <= 0:
		l.typical = false
	case l.typical:
		if l.anchorIn--; l.anchorIn == 0 {
			l.anchorAtMeans(w)
		}
	case l.history.lead > clearLead && l.repairsAreDear() && l.meansMayServe():
		l.anchorAtMeans(w)
	}
}

func (l *learner) meansMayServe() bool { return l.retry.Wait == 0 || l.history.staysNearMeans() }

func (l *learner) repairsAreDear() bool { return l.repairCost > copyCost*int64(l.vertices()) }

func (l *learner) anchorAtMeans(w *workspace) {
	m := &w.mesh
	m.Resize(l.vertices())
	l.history.typical(m.Points)
	l.swapTopology(w)
	before := m.Work
	if !w.repairer.Repair(m, l.anchors, repairBudget*int64(l.vertices())) {
		w.builder.Build(m, l.seed)
	}
	l.keep(w)
	l.wear += m.Work - before
	l.typical, l.anchorIn = true, l.history.age
}

// renew numbers the sources along a fresh curve, and gathers the instance again in that order.
// Sources that went missing of late keep a place on it, as far as there is room.
func (l *learner) renew(w *workspace, in instance, slots []int32) (present int) {
	m := &w.mesh
	room := min(sparsest/2*len(in.points), MaxPoints) - len(in.points)
	order := mem.Sized(w.indices, l.vertices())[:0]
	for v := int32(mesh.Ghost + 1); int(v) < l.vertices(); v++ {
		if predicate.Absent(m.Points[v]) {
			if room == 0 || l.history.records[v].missed == memory {
				continue
			}
			m.Points[v] = l.history.means[v]
			room--
		}
		order = append(order, v)
	}
	w.indices = order
	w.curve.Sort(order, m.Points)
	l.numbering.reorder(order, m.Labels)
	l.history.reorder(order, m)

	present = l.gather(w, in.points, slots)
	l.history.sample(m.Points)
	return present
}

// buildAnew solves a gathered instance whose numbering is fresh.
func (l *learner) buildAnew(w *workspace, present int) {
	m := &w.mesh
	before := m.Work
	w.builder.Build(m, l.seed)
	l.freshCost = float64(m.Work-before) / float64(max(present, 1))
	l.typical, l.stale, l.numbered, l.wear = false, false, l.vertices(), 0
}
