package locator

import (
	"math/bits"
	"slices"
	"sort"

	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/mem"
)

// The chain method of Lee and Preparata. "Left" is lexicographic, so no edge is vertical.
//
// Triangles are ranked from 1 so that each comes after those below it. What is under the hull has
// rank 0, and what is over it the last rank. Chain s runs from left to right, between the ranks
// below s and the others. An edge belongs to a range of chains, and is stored only in the one that
// a binary search meets first.

// firstChain returns the number above low, and at most high, that has the most trailing zeros.
func firstChain(low, high int32) int32 { return high &^ (1<<(bits.Len32(uint32(low^high))-1) - 1) }

// sides returns the ranks below and above an edge, which its own triangle is above if it runs right.
func (x *Index) sides(edge int32, runsRight bool) (below, above int32) {
	own, other := x.ranks[edge/3], x.neighbors[edge/3][edge%3]
	switch {
	case other != None:
		return min(own, x.ranks[other]), max(own, x.ranks[other])
	case runsRight:
		return 0, own
	}
	return own, int32(len(x.ranks) + 1)
}

// rank sorts the triangles topologically. It returns for each a bit for each edge that runs right.
func (x *Index) rank() (floors []uint8) {
	floors = mem.Make[uint8](len(x.triangles))
	waiting, ready := mem.Make[uint8](len(floors)), mem.Make[int32](len(floors))[:0]
	for t := range int32(len(floors)) {
		a, b, c := x.corners(t)
		floors[t] = before(b, c) | before(c, a)<<1 | before(a, b)<<2
		for k, other := range &x.neighbors[t] {
			if other != None {
				waiting[t] += floors[t] >> k & 1
			}
		}
		if waiting[t] == 0 {
			ready = append(ready, t)
		}
	}
	for rank := int32(1); len(ready) > 0; rank++ {
		t := ready[len(ready)-1]
		ready, x.ranks[t] = ready[:len(ready)-1], rank
		for k, other := range &x.neighbors[t] {
			if other != None && floors[t]>>k&1 == 0 {
				waiting[other]--
				if waiting[other] == 0 {
					ready = append(ready, other)
				}
			}
		}
	}
	return floors
}

// before is predicate.Before as a bit, without a branch to mispredict.
func before(p, q Point) (bit uint8) {
	if p.X == q.X {
		p.X, q.X = p.Y, q.Y
	}
	if p.X < q.X {
		bit = 1
	}
	return bit
}

func (x *Index) buildChains() {
	type link struct{ edge, chain int32 }
	links := mem.Make[link](len(x.links))[:0]
	for t, floors := range x.rank() {
		for k, other := range &x.neighbors[t] {
			if int(other) < t {
				edge := int32(3*t + k)
				chain := firstChain(x.sides(edge, floors>>k&1 == 1))
				links = append(links, link{edge, chain})
				x.starts[chain]++
			}
		}
	}
	for s := 1; s < len(x.starts); s++ {
		x.starts[s] += x.starts[s-1]
	}
	for _, l := range links {
		x.starts[l.chain]--
		x.links[x.starts[l.chain]] = l.edge
	}
	type keyed struct {
		right Point
		edge  int32
	}
	var sorted []keyed
	for s := range int32(len(x.starts) - 1) {
		chain := x.chain(s)
		if len(chain) < 2 {
			continue
		}
		sorted = mem.Sized(sorted, len(chain))
		for i, edge := range chain {
			sorted[i] = keyed{x.rightEnd(edge), edge}
		}
		slices.SortFunc(sorted, func(a, b keyed) int { return 1 - 2*int(before(a.right, b.right)) })
		for i := range chain {
			chain[i] = sorted[i].edge
		}
	}
}

func (x *Index) chain(s int32) []int32 { return x.links[x.starts[s]:x.starts[s+1]] }

func (x *Index) rightEnd(edge int32) Point {
	from, to := x.ends(edge)
	if predicate.Before(from, to) {
		return to
	}
	return from
}

// searchChains returns a triangle that holds q. If there is none, it returns the last one that it
// met, which q is outside of.
func (c *Cursor) searchChains(q Point) (t int32) {
	// Ranks low and high both reach the vertical line through q, so the edge of the next chain on
	// that line is stored in it. Each round settles a bit of the rank.
	low, high := int32(0), int32(len(c.ranks)+1)
	for round := 0; low < high && round < 32; round++ {
		chain := c.chain(firstChain(low, high))
		edge := chain[sort.Search(len(chain)-1, func(i int) bool {
			c.Work++
			return !predicate.Before(c.rightEnd(chain[i]), q)
		})]
		c.Work++
		from, to := c.ends(edge)
		runsRight, turn := predicate.Before(from, to), predicate.Orient(from, to, q)
		if predicate.Before(q, from) && predicate.Before(q, to) || predicate.Before(from, q) && predicate.Before(to, q) || turn == 0 {
			return edge / 3 // q is left or right of the whole mesh, or on this edge
		}
		if below, above := c.sides(edge, runsRight); (turn > 0) == runsRight {
			low = above
		} else {
			high = below
		}
		t = edge / 3
		if other := c.neighbors[t][edge%3]; turn < 0 && other != None {
			t = other
		}
	}
	return t
}
