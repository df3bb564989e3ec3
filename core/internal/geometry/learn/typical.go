package learn

import "selfimprove/core/internal/geometry/solve"

// copyCost is the work for each vertex that a copy of the typical mesh costs. If repairs of the last mesh
// are cheaper than that, the typical mesh cannot pay.
const copyCost = 2

// chooseAnchors decides between the last mesh and the typical one. It brings the typical one up to date
// each time that the number of rounds in the means has doubled, and later once in every Memory rounds.
func (l *Learner) chooseAnchors(w *solve.Workspace) {
	switch {
	case l.typical && l.history.lead <= 0:
		l.typical = false
	case l.typical:
		l.anchorIn--
		if l.anchorIn == 0 {
			l.anchorAtMeans(w)
		}
	case l.history.lead > clearLead && l.repairsAreExpensive() && l.meansMayServe():
		l.anchorAtMeans(w)
	}
}

func (l *Learner) repairsAreExpensive() bool { return l.repairCost > copyCost*int64(l.vertices()) }

// meansMayServe tells whether a repair of the typical mesh has a chance. Even for random points the means
// predict better than the last positions do, so after a failed repair they must also predict well.
func (l *Learner) meansMayServe() bool { return l.retry.Wait == 0 || l.history.staysNearMeans() }

// anchorAtMeans makes the learned mesh the Delaunay mesh of the means.
func (l *Learner) anchorAtMeans(w *solve.Workspace) {
	m := &w.Mesh
	m.Resize(l.vertices())
	l.history.writeMeans(m.Points)
	l.swapTopology(w)
	before := m.Work
	if !w.Repairer.Repair(m, l.anchors, repairBudget*int64(l.vertices())) {
		w.Builder.Build(m, l.seed)
	}
	l.keep(w)
	l.wear += m.Work - before
	l.typical, l.anchorIn = true, l.history.age
}
