package locator

import (
	"math"

	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/queries/barycentric"
)

// longestWalk is about as expensive as a search of the chains, and rarely reached among even points.
const longestWalk = 24

// A Cursor answers the queries of one thread. What it remembers changes its work, never an answer.
type Cursor struct {
	Index
	Work     int // triangles and edges looked at
	Followed int // queries that follow answered
	Searches int // walks that gave way to the chains

	tolerance float64
	from, to  Point // no point outside this box is within the tolerance
	overrun   int   // steps of long walks, taken for want of chains
	last      int32
	asked     Point // the last query
	batch
}

// Cursor returns a cursor that takes a point outside the hull to be in a triangle nearby, if none
// of its weights there is below −tolerance.
func (x *Index) Cursor(tolerance float64) *Cursor {
	c := &Cursor{Index: *x, tolerance: tolerance, from: x.low, to: x.high, asked: Point{X: math.NaN()}}
	if len(x.triangles) == 0 {
		c.from.X = math.Inf(1)
	} else if tolerance > 0 {
		const most = math.MaxFloat64
		dx, dy := c.reach()
		c.from = Point{X: max(x.low.X-dx, -most), Y: max(x.low.Y-dy, -most)}
		c.to = Point{X: min(x.high.X+dx, most), Y: min(x.high.Y+dy, most)}
	}
	return c
}

// Find returns the lowest triangle that holds q, or one that is within the tolerance of it, or None.
func (c *Cursor) Find(q Point) int32 {
	t, mayBeNear := c.walk(q)
	if mayBeNear {
		return c.findNear(q)
	}
	return t
}

// walk returns the lowest triangle that holds q. If that is None, it reports whether q may be within
// the tolerance of the hull.
func (c *Cursor) walk(q Point) (_ int32, mayBeNear bool) {
	if !(q.X >= c.from.X && q.X <= c.to.X && q.Y >= c.from.Y && q.Y <= c.to.Y) {
		return None, false
	}
	t := c.last
	if !c.Near(c.asked, q) {
		t = c.Hint(q)
	}
	c.asked = q
	for step := 0; step <= longestWalk; step++ {
		if step == longestWalk && c.walksOn() {
			step = 0
		} else if step == longestWalk {
			c.Searches++
			t = c.searchChains(q)
		}
		c.Work++
		c.last = t
		u, v, w := c.corners(t)
		_, _, _, verdict := kernel.Barycentric(u, v, w, q, 0)
		lowest := t
		if verdict == kernel.Unsure {
			lowest, verdict = c.settle(t, q)
		}
		if verdict == kernel.Inside {
			return lowest, false
		}
		next := c.neighbors[t][verdict]
		if next == None {
			return None, c.tolerance > 0 && !c.farBeyond(3*t+int32(verdict), q)
		}
		t = next
	}
	return None, c.tolerance > 0
}

// walksOn reports whether a long walk should go on. It should until such walks have cost about as
// much as building the chains would. Once it says no, the chains are there.
func (c *Cursor) walksOn() bool {
	if c.finish == nil {
		return false
	}
	c.overrun += longestWalk
	if c.overrun < len(c.triangles) {
		return true
	}
	c.finish()
	return false
}

// settle gives the exact verdict on q and triangle t, and if that is Inside, the lowest triangle
// that holds q.
func (x *Index) settle(t int32, q Point) (lowest int32, verdict int) {
	for _, v := range x.triangles[t] {
		if x.points[v] == q {
			return x.first[v], kernel.Inside
		}
	}
	lowest = t
	for k, other := range x.neighbors[t] {
		from, to := x.ends(3*t + int32(k))
		if turn := predicate.Orient(from, to, q); turn < 0 {
			return None, k
		} else if turn == 0 && other != None {
			lowest = min(t, other)
		}
	}
	return lowest, kernel.Inside
}

func (x *Index) weights(t int32, q Point) [3]float64 {
	a, b, c := x.corners(t)
	return barycentric.Weights(a, b, c, q)
}
