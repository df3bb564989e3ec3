package triangulator

import (
	"math/bits"

	"selfimprove/core/internal/geometry/hilbert"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/paper/conflicts"
	"selfimprove/core/internal/paper/geode"
	"selfimprove/core/internal/paper/schedule"
	"selfimprove/core/internal/paper/split"
	"selfimprove/core/internal/paper/trapezoids"
	"selfimprove/core/lifecycle"
)

// paperBudget is the work that all steps together may take on that many sites.
func paperBudget(sites int) int64 { return int64(sites) * int64(64+4*bits.Len(uint(sites))) }

// A bench is the scratch space that the method Entropy needs beside a workspace.
type bench struct {
	finder
	crowds   crowds
	sets     conflicts.Sets
	merger   geode.Merger
	splitter split.Splitter
}

var benches mem.Pool[bench]

// A paperRound is one instance on its way through the steps.
type paperRound struct {
	paper *paper
	instance
	workspace *workspace
	*bench

	slots      []int32
	present    int
	fits       bool // the model is not too large for it
	located    bool
	steps      int64 // of location
	overBudget bool
}

// solve does no more than it must: a round that wants no answer is at most located.
func (r *paperRound) solve(learn bool) (strategy lifecycle.Strategy) {
	p, w := r.paper, r.workspace
	r.present = countPresent(r.points)
	learn = learn && r.present > 0
	r.slots = p.Sources.Slots(r.ids, len(r.points), learn, &w.slots)
	if r.fits = schedule.Fits(p.size(), r.present); r.fits && p.net != nil && len(r.points) <= mostSources {
		w.mesh.Limit = w.mesh.Work + paperBudget(r.present+p.size())
		if r.overBudget = !r.locate() || r.job.answers && !r.triangulate(); !r.overBudget {
			strategy = lifecycle.EntropyStrategy
		}
	}
	if strategy == lifecycle.GeneralStrategy && r.job.answers {
		w.solveAfresh(r.instance, p.seed)
	}
	w.present = r.present
	if w.answer(r.instance); learn {
		w.mesh.Work += p.learn(r)
	}
	return strategy
}

func countPresent(points []Point) (present int) {
	for _, point := range points {
		present += predicate.Presence(point)
	}
	return present
}

// locate finds the homes, or returns false if it reached the limit of the workspace.
func (r *paperRound) locate() bool {
	m := &r.workspace.mesh
	r.steps, r.located = r.find(r.paper, r.points, r.slots, m.Limit-m.Work)
	m.Work += r.steps
	return r.located
}

// triangulate leaves T(I) in the workspace, or returns false if it reached the limit of that.
func (r *paperRound) triangulate() bool {
	m, net, seed := &r.workspace.mesh, r.paper.net.Mesh, r.paper.seed
	return r.sets.Find(m, net, r.points, r.homes) && r.merger.Merge(m, net, &r.sets, seed) && r.splitter.Split(m, seed)
}

// A finder locates the points of an instance in T(V).
type finder struct {
	homes  []int32 // the triangle of each point; None if it is absent
	misses []int32 // the points that the maps of their sources did not find
	curve  hilbert.Sorter
}

// find returns the predicates that it took, and gives up beyond the limit: the general map is shallow
// only in expectation. The misses go to it along a curve, so that each finds most of its path in
// cache. Until there is a forest all points miss, and follow each other so closely that a walk from
// one to the next is quicker still.
func (f *finder) find(p *paper, points []Point, slots []int32, limit int64) (work int64, done bool) {
	f.homes, f.misses = mem.Zeroed(f.homes, len(points)), mem.Sized(f.misses, len(points))[:0]
	for item, point := range points {
		if predicate.Absent(point) {
			continue
		}
		home, steps := p.forest.Locate(p.net.Mesh, int(slotOf(slots, int32(item))), point)
		if f.homes[item], work = home, work+steps; home == trapezoids.None {
			f.misses = append(f.misses, int32(item))
		}
	}
	f.curve.Sort(f.misses, points)
	from := int32(trapezoids.None)
	for _, item := range f.misses {
		home, steps := p.net.Walk(from, points[item])
		if f.homes[item], work = home, work+steps; p.Stage != limiting {
			from = home
		}
		if work > limit {
			return work, false
		}
	}
	return work, true
}
