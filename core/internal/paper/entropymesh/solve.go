package entropymesh

import (
	"math/bits"

	"selfimprove/core/internal/geometry/hilbert"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/geometry/solve"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/model"
	"selfimprove/core/internal/paper/conflicts"
	"selfimprove/core/internal/paper/geode"
	"selfimprove/core/internal/paper/schedule"
	"selfimprove/core/internal/paper/split"
	"selfimprove/core/internal/paper/trapezoids"
)

// WorkBudget is the work that all steps together may take on that many sites.
func WorkBudget(sites int) int64 { return int64(sites) * int64(64+4*bits.Len(uint(sites))) }

// scratch is the space that this method needs beside a workspace.
type scratch struct {
	finder
	crowding crowding
	sets     conflicts.Sets
	merger   geode.Merger
	splitter split.Splitter
}

var scratchPool mem.Pool[scratch]

// A round is one instance on its way through the steps.
type round struct {
	learner   *Learner
	workspace *solve.Workspace
	*scratch

	slots      []int32
	present    int
	fits       bool // the model is not too large for it
	located    bool
	steps      int64 // the predicates that location took
	overBudget bool
}

// solve does only what is needed: the points of a round that wants no results are located at most.
func (r *round) solve(learn bool) (strategy model.Strategy) {
	l, w := r.learner, r.workspace
	r.present = countPresent(w.Points)
	learn = learn && r.present > 0
	r.slots = l.Sources.Slots(w.SourceIDs(), len(w.Points), learn, &w.Slots)
	r.fits = schedule.Fits(l.size(), r.present)
	if r.fits && l.net != nil && len(w.Points) <= maxSources {
		w.Mesh.Limit = w.Mesh.Work + WorkBudget(r.present+l.size())
		r.overBudget = !r.locate() || w.Job.WantsResults() && !r.triangulate()
		if !r.overBudget {
			strategy = model.EntropyStrategy
		}
	}
	if strategy == model.GeneralStrategy && w.Job.WantsResults() {
		w.Surface.Build(l.seed)
	}
	w.Present = r.present
	w.WriteResults()
	if learn {
		w.Mesh.Work += l.learn(r)
	}
	return strategy
}

func countPresent(points []Point) (present int) {
	for _, point := range points {
		present += predicate.Presence(point)
	}
	return present
}

// locate finds the triangle of T(V) that holds each point, or returns false if it ran out of budget.
func (r *round) locate() bool {
	m := &r.workspace.Mesh
	r.steps, r.located = r.find(r.learner, r.workspace.Points, r.slots, m.Limit-m.Work)
	m.Work += r.steps
	return r.located
}

// triangulate leaves T(I) in the workspace, or returns false if it ran out of budget.
func (r *round) triangulate() bool {
	m, net, seed := &r.workspace.Mesh, r.learner.net.Mesh, r.learner.seed
	return r.sets.Find(m, net, r.workspace.Points, r.triangles) && r.merger.Merge(m, net, &r.sets, seed) && r.splitter.Split(m, seed)
}

// A finder locates the points of an instance in T(V).
type finder struct {
	triangles []int32 // the triangle of each point; None if it is absent
	misses    []int32 // the points that the maps of their sources did not find
	curve     hilbert.Sorter
}

// find returns the predicates that it took. It gives up beyond the limit, because the shared map is shallow
// only in expectation. The points that the maps of their own sources miss go to the shared map in the order
// of a curve, so that each finds most of its path in the cache. Until the sources have maps, all points miss.
// They then follow each other so closely that a walk from one to the next is quicker still.
func (f *finder) find(l *Learner, points []Point, slots []int32, limit int64) (work int64, done bool) {
	f.triangles, f.misses = mem.Zeroed(f.triangles, len(points)), mem.Sized(f.misses, len(points))[:0]
	for item, point := range points {
		if predicate.Absent(point) {
			continue
		}
		triangle, steps := l.forest.Locate(l.net.Mesh, int(solve.SlotOf(slots, int32(item))), point)
		f.triangles[item], work = triangle, work+steps
		if triangle == trapezoids.None {
			f.misses = append(f.misses, int32(item))
		}
	}
	f.curve.Sort(f.misses, points)
	from := int32(trapezoids.None)
	for _, item := range f.misses {
		triangle, steps := l.net.Walk(from, points[item])
		f.triangles[item], work = triangle, work+steps
		if l.Stage != limiting {
			from = triangle
		}
		if work > limit {
			return work, false
		}
	}
	return work, true
}
