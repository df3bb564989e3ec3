// Package nearest finds the point that is nearest to a query point, exactly. Ties go to the lowest index.
//
// In a Delaunay mesh each vertex but the nearest has a neighbour that is nearer, so a walk finds it,
// from outside the hull too. Walks are short among even points. Where they are not, as on a circle or
// round a hub, or where there are no triangles, a tree of boxes takes over.
package nearest

import (
	"math"
	"slices"
	"sync"

	"selfimprove/core/internal/queries/locator"
)

// A Point is a point of the plane.
type Point = locator.Point

// None is the answer for a query that is not finite, or if there is no point.
const None = locator.None

const (
	// longestWalk counts edges. It is about as expensive as a search of the tree.
	longestWalk = 96
	// treeCost is what the tree costs to build, in edges walked for each triangle.
	treeCost = 16
	// patience is how many edges the walks may take for each step of a slow search of the tree. The tree
	// can rule out no point at the centre of a circle, where even a long walk is much quicker.
	patience = 8
	// mostTies is the most vertices on one circle round a query that a walk compares.
	mostTies = 12
)

// A Finder is what the threads of one call share.
type Finder struct {
	index          *locator.Index
	points         []Point
	triangles      [][3]int32
	starts, joined []int32
	tree           func() tree
}

// New takes the index of a Delaunay mesh, and the mesh in the numbers that answers should have.
func New(index *locator.Index, points []Point, triangles [][3]int32) *Finder {
	f := &Finder{index: index, tree: sync.OnceValue(func() tree { return buildTree(points, triangles) })}
	f.points, f.triangles, _ = index.Tables()
	f.starts, f.joined = index.Stars()
	return f
}

// A Walker answers the queries of one thread. What it remembers changes its work, never an answer.
type Walker struct {
	Finder
	Work     int // edges and boxes looked at
	Searches int // queries that went to the tree

	credit int   // edges that long walks may still take, before the tree is the better choice
	asked  Point // the last query that a walk answered
	last   int32 // and where it ended
}

// Walker returns a walker that has been nowhere.
func (f *Finder) Walker() *Walker {
	return &Walker{Finder: *f, credit: treeCost * len(f.triangles), asked: Point{X: math.NaN()}}
}

// FindAll writes the nearest point to each query.
func (w *Walker) FindAll(queries []Point, found []int32) {
	for i := 0; i < len(queries); i++ {
		i = w.follow(queries, i, found)
		if i < len(queries) {
			found[i] = w.Find(queries[i])
		}
	}
}

// follow answers queries from the i-th on, for as long as each is near the one before and plainly in
// the same cell or one close by, as along the rows of a raster. It returns the first that is not.
func (w *Walker) follow(queries []Point, i int, found []int32) int {
	for ; i < len(queries) && w.index.Near(w.asked, queries[i]); i++ {
		q := queries[i]
		v, sure := w.descend(w.last, q, w.Work+longestWalk)
		if !sure {
			break
		}
		found[i], w.asked, w.last = w.index.Label(v), q, v
	}
	return i
}

// Find returns the point that is nearest to q.
func (w *Walker) Find(q Point) int32 {
	if q.X-q.X != q.Y-q.Y {
		return None
	}
	if len(w.triangles) > 0 {
		start := w.Work
		v := w.walk(q, start+longestWalk+w.credit)
		w.credit = max(w.credit-max(w.Work-start-longestWalk, 0), 0)
		if v != None {
			w.asked, w.last = q, v
			return w.index.Label(v)
		}
	}
	w.Searches++
	start := w.Work
	found := w.tree().search(q, &w.Work)
	w.credit += patience * max(w.Work-start-longestWalk, 0)
	return found
}

// star returns the neighbours of a vertex, or nil if they would take the work past a limit.
func (w *Walker) star(v int32, limit int) []int32 {
	star := w.joined[w.starts[v]:w.starts[v+1]]
	if w.Work+len(star) > limit {
		w.Work = limit
		return nil
	}
	w.Work += len(star)
	return star
}

// walk returns the nearest vertex, or None if the work reaches a limit.
func (w *Walker) walk(q Point, limit int) int32 {
	v, sure := w.last, false
	if !w.index.Near(w.asked, q) {
		v = w.triangles[w.index.Hint(q)][0]
	}
	for {
		v, sure = w.descend(v, q, limit)
		if sure {
			return v
		}
		star := w.star(v, limit)
		if len(star) == 0 {
			return None
		}
		h := contest{q: q}
		h.take(site{w.points[v], v})
		for _, u := range star {
			if h.isBeatenBy(w.points[u]) {
				h.take(site{w.points[u], u})
			}
		}
		if h.best.label == v {
			return w.lowestTie(&h, limit)
		}
		v = h.best.label
	}
}

// descend goes to the nearest neighbour of v, and so on, for as long as doubles tell that it is nearer.
// It is sure of where it stops if they tell that all neighbours are farther.
func (w *Walker) descend(v int32, q Point, limit int) (_ int32, sure bool) {
	points := w.points
	for own := square(points[v], q); ; {
		star := w.star(v, limit)
		if len(star) == 0 {
			return v, false
		}
		u, least := nearestOf(star, points, q)
		if least > above(own) {
			return v, true
		}
		next := square(points[u], q)
		if !(next < below(own)) {
			return v, false
		}
		v, own = u, next
	}
}

// nearestOf returns the point of a star that is about nearest to q, and a little less than its square.
// The bits of squares are ordered as they are, so with the point in their low half, this has no branch to
// mispredict. Inlined, it would: the compiler makes no conditional move of what goes into an address.
//
//go:noinline
func nearestOf(star []int32, points []Point, q Point) (int32, float64) {
	const low = 1<<32 - 1
	least := uint64(math.MaxUint64)
	for _, u := range star {
		least = min(least, math.Float64bits(square(points[u], q))&^low|uint64(u))
	}
	return int32(least), math.Float64frombits(least &^ low)
}

// lowestTie returns the first of the vertices that are as near as the nearest, or None if it gives up.
// They are on an empty circle, so edges join them.
func (w *Walker) lowestTie(h *contest, limit int) int32 {
	lowest := h.best.label
	ties := append(make([]int32, 0, mostTies), lowest)
	for i := 0; i < len(ties); i++ {
		star := w.star(ties[i], limit)
		if len(star) == 0 {
			return None
		}
		for _, u := range star {
			if slices.Contains(ties, u) || h.beats(w.points[u]) {
				continue
			}
			if len(ties) == mostTies {
				return None
			}
			ties = append(ties, u)
			if w.index.Label(u) < w.index.Label(lowest) {
				lowest = u
			}
		}
	}
	return lowest
}
