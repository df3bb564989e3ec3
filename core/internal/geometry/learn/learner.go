// Package learn is the triangulator's method auto. It numbers the sources along a curve, keeps the
// Delaunay mesh of their last or their mean positions, and repairs that into the mesh of each new
// instance. While repairs fail, it pauses and leaves the instances to the strategy general.
//
// A source is what gives one point to each instance, such as a particle or a station. The anchors
// are the positions at which the learned mesh is Delaunay. Work is counted in predicates.
package learn

import (
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/solve"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/model"
)

// A Point is a position in the plane.
type Point = solve.Point

const (
	// repairBudget is the work for each point at which building from nothing would have been as fast.
	// That takes about 18, but nearly all of it in vectors, while most of a repair is scalar.
	repairBudget = 9
	// slack is added to the limits on work and on vertices, so that they do not hinder tiny instances.
	slack = 64
	// maxVerticesPerPoint keeps a pass over the learned vertices cheap beside the instance.
	maxVerticesPerPoint = 8
	// narrowPaddingPause is how many rounds a frozen model pauses after its periodic padding proved too narrow.
	narrowPaddingPause = 7
)

// A Learner is what the method auto knows.
type Learner struct {
	seed uint64
	numbering
	history  history
	anchors  []Point // by vertex
	topology mesh.Topology
	retry    model.Backoff // the pause after failed repairs
	padding  float64       // the width of the periodic padding, as a multiple of the usual one

	// The typical mesh is the one whose anchors are the means. A repair works on a copy of it.
	// The last mesh, in contrast, is repaired in place.
	typical    bool
	anchorIn   int   // rounds until the typical mesh is brought up to date with the means
	repairCost int64 // the work of the last repair beyond its scan; 0 if it failed on the typical mesh

	stale     bool    // the next round must renumber the sources, and build the mesh from nothing
	numbered  int     // the number of vertices at the last renumbering
	buildCost float64 // the work for each point of the build that followed it
	wear      int64   // the work of the repairs that have changed the mesh since
}

// New returns a learner that knows nothing.
func New(seed uint64) *Learner { return newLearner(seed, 1) }

func newLearner(seed uint64, copies int) *Learner {
	return &Learner{seed: seed, numbering: numbering{copies: copies, slotOf: []int32{noItem}}, padding: 1, stale: true}
}

func (l *Learner) Solve(job solve.Job, run model.Run) model.Tally {
	if run.Learn {
		return solve.Each(job, run, l.solveLive)
	}
	retry := l.retry
	return solve.Each(job, run, func(w *solve.Workspace) model.Strategy { return l.solveFrozen(w, &retry) })
}

// solveFrozen solves one instance, and changes nothing of the learner.
func (l *Learner) solveFrozen(w *solve.Workspace, retry *model.Backoff) model.Strategy {
	if l.numbered <= 1 || l.isTooLargeFor(w.Points) || !l.suits(w.Surface) || !retry.Due() {
		return w.SolveGenerally(l.seed)
	}
	points, slots := l.layOut(w, false)
	l.gather(w, points, slots)
	w.Mesh.Load(&l.topology)
	repaired := l.repair(w)
	retry.Record(repaired)
	if repaired {
		if writeIfClosed(w) {
			return model.Repair
		}
		*retry = model.Backoff{Wait: narrowPaddingPause, Left: narrowPaddingPause}
	}
	return w.SolveGenerally(l.seed)
}

// suits tells whether the numbering has a slot for each copy of a point that the surface needs.
func (l *Learner) suits(surface solve.Surface) bool {
	return surface.Copies() == l.copies && surface.CanLayOut(l.padding)
}

func (l *Learner) isTooLargeFor(points []Point) bool {
	return l.vertices() > maxVerticesPerPoint*len(points)+slack
}

// layOut returns the points of the plane that stand for the instance, and their slots.
func (l *Learner) layOut(w *solve.Workspace, addSources bool) ([]Point, []int32) {
	slots := l.table.Slots(w.SourceIDs(), len(w.Points), addSources, &w.Slots)
	return w.Surface.LayOut(slots, l, l.padding)
}

// Anchor returns the anchor of a slot, or an absent point if it has none.
func (l *Learner) Anchor(slot int32) Point {
	if v := l.vertex(slot); v != mesh.Ghost && int(v) < len(l.anchors) {
		return l.anchors[v]
	}
	return mesh.Nowhere
}

// repair needs a gathered instance and the learned topology in the workspace. It tells whether it succeeded.
func (l *Learner) repair(w *solve.Workspace) bool {
	return w.Repairer.Repair(&w.Mesh, l.anchors, repairBudget*int64(w.Present)+slack)
}

// writeIfClosed writes the results of the mesh in the workspace, unless the periodic padding was too narrow.
func writeIfClosed(w *solve.Workspace) bool {
	closed := w.Surface.Close()
	if closed {
		w.WriteResults()
	}
	return closed
}

func (l *Learner) Clone() model.Learner[solve.Job] {
	c := *l
	c.numbering, c.history = l.numbering.clone(), l.history.clone()
	c.anchors, c.topology = mem.Copy(nil, l.anchors), mesh.Topology{}
	c.topology.Set(&l.topology)
	return &c
}

// Settle switches to the typical mesh if that predicts better, and drops the history. If repairs kept
// failing, each later call starts with a pause.
func (l *Learner) Settle() {
	if l.history.lead > 0 && l.meansMayServe() {
		loan := solve.Workspaces.Borrow()
		l.anchorAtMeans(&loan.Scratch)
		solve.Workspaces.Return(loan)
	}
	l.history = history{}
	l.retry.Left = l.retry.Wait / 2
}

func (l *Learner) Describe(report *model.Report) {
	if l.numbered > 1 && !l.retry.Failing() {
		report.Phase = model.Limiting
	}
	report.Sources = l.table.Len()
	report.ModelBytes = l.numbering.bytes() + l.history.bytes() + mem.Size(l.anchors) + l.topology.Bytes()
}
