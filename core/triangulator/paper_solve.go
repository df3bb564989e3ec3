package triangulator

import (
	"math/bits"

	"selfimprove/core/internal/geometry/hilbert"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/paper/conflicts"
	"selfimprove/core/internal/paper/geode"
	"selfimprove/core/internal/paper/split"
	"selfimprove/core/internal/paper/trapezoids"
	"selfimprove/core/lifecycle"
)

// sparsestNet is how many times V may outnumber the points before going through it costs too much.
const sparsestNet = 16

// paperBudget is the work that the steps after location may take on that many sites.
func paperBudget(sites int) int64 { return int64(sites) * int64(64+4*bits.Len(uint(sites))) }

// A bench is the scratch space that the method Entropy needs beside a workspace.
type bench struct {
	finder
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
	newcomers  int // points from sources that training never saw
	located    bool
	steps      int64 // of location
	overBudget bool
}

// solve does no more than it must: a round that wants no answer is at most located.
func (r *paperRound) solve(learn bool) (strategy lifecycle.Strategy) {
	p, w := r.paper, r.workspace
	for _, point := range r.points {
		r.present += predicate.Presence(point)
	}
	learn = learn && r.present > 0
	r.slots = p.Sources.Slots(r.ids, len(r.points), learn, &w.slots)
	if p.net != nil && len(p.net.Mesh.Points) <= sparsestNet*r.present && len(r.points) <= mostSources {
		r.locate()
		if r.overBudget = r.count != nil && !r.triangulate(); !r.overBudget {
			strategy = lifecycle.EntropyStrategy
		}
	}
	if strategy == lifecycle.GeneralStrategy && r.count != nil {
		w.solveAfresh(r.points, p.seed)
	}
	if r.answer(&w.mesh); learn {
		w.mesh.Work += p.learn(r)
	}
	return strategy
}

func (r *paperRound) locate() {
	r.located, r.steps = true, r.find(r.paper, r.points, r.slots)
	r.workspace.mesh.Work += r.steps
	seen := r.paper.Habits.Seen
	for _, item := range r.misses {
		if slot := slotOf(r.slots, item); uint(slot) >= uint(len(seen)) || !seen[slot] {
			r.newcomers++
		}
	}
}

// triangulate leaves T(I) in the workspace, or returns false if that would take more than the budget.
func (r *paperRound) triangulate() bool {
	m, net, seed := &r.workspace.mesh, r.paper.net.Mesh, r.paper.seed
	m.Limit = m.Work + paperBudget(r.present+len(net.Points))
	return r.sets.Find(m, net, r.points, r.homes) && r.merger.Merge(m, net, &r.sets, seed) && r.splitter.Split(m, seed)
}

// A finder locates the points of an instance in T(V).
type finder struct {
	homes  []int32 // the triangle of each point; None if it is absent
	misses []int32 // the points that the maps of their sources did not find
	curve  hilbert.Sorter
}

// find returns the predicates that it took. The misses go to the general map along a curve, so that
// each finds most of its path in cache. Until there is a forest all points miss, and follow each
// other so closely that a walk from one to the next is quicker still.
func (f *finder) find(p *paper, points []Point, slots []int32) (work int64) {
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
	}
	return work
}
