package locator

import (
	"math"
	"slices"

	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/queries/barycentric"
)

// Batch is the most queries that FindAll takes: what they read stays in the nearest caches.
const Batch = 128

// Batches returns how many that many queries make.
func Batches(queries int) int { return (queries + Batch - 1) / Batch }

// Tour returns the first query of each batch, tile by tile. A whole row of a raster reads more of a
// large mesh than the caches hold, but the parts of successive rows in a tile read much the same.
func (x *Index) Tour(queries []Point) []int {
	const tile = 64 // cells
	tour := mem.Make[int](Batches(len(queries)))
	for i := range tour {
		column, row := x.cell(queries[i*Batch])
		tour[i] = (row/tile*(x.columns/tile+1)+column/tile)*len(tour) + i
	}
	slices.Sort(tour)
	for i := range tour {
		tour[i] = tour[i] % len(tour) * Batch
	}
	return tour
}

// FindAll is Find for each query of a batch. The weights are nil if they are not wanted.
func (c *Cursor) FindAll(queries []Point, found []int32, weights [][3]float64) {
	found = found[:len(queries)]
	if len(c.triangles) == 0 {
		for i := range found {
			found[i] = None
		}
		return
	}
	c.guess(queries, found)
	points, triangles, proved := c.points, c.triangles, len(queries)
	for i, q := range queries {
		v := &triangles[found[i]]
		wu, wv, ww, verdict := barycentric.Quick(points[v[0]], points[v[1]], points[v[2]], q)
		var wanted *[3]float64
		if weights != nil {
			wanted = &weights[i]
			wanted[0], wanted[1], wanted[2] = wu, wv, ww
		}
		if verdict != barycentric.Inside {
			found[i] = c.Find(q, wanted)
			proved--
		}
	}
	c.Followed += proved
}

const (
	// lane is the most queries that follow one another in guess. A raster then has a few lanes under way.
	lane = 32
	// guessSteps is what guess may spend on a query, on average. Among even points it needs two or three.
	guessSteps = 6
)

// guess writes a triangle for each query, which as a rule holds it. It need not be exact.
//
// A query that is near the one before walks on from where that ended, and any other from a hint.
// The walks take turns, a step at a time. So a step has no branch to mispredict, and its reads
// overlap with those of the other walks.
func (c *Cursor) guess(queries []Point, found []int32) {
	type walk struct{ query, end, triangle int32 }
	var room [Batch]walk
	walks := room[:0]
	for i, q := range queries {
		if found[i] = c.last; i%lane == 0 || !c.Near(queries[i-1], q) {
			walks = append(walks, walk{int32(i), int32(i), c.Hint(q)})
		}
		walks[len(walks)-1].end++
	}
	points, triangles, neighbors := c.points, c.triangles, c.neighbors
	for limit := c.Work + guessSteps*len(queries); len(walks) > 0 && c.Work < limit; {
		c.Work += len(walks)
		for k := len(walks) - 1; k >= 0; k-- {
			at := &walks[k]
			t := at.triangle
			q, corners, across := &queries[at.query], &triangles[t], &neighbors[t]
			found[at.query] = t
			u, v, w := &points[corners[0]], &points[corners[1]], &points[corners[2]]
			ux, uy, vx, vy, wx, wy := u.X-q.X, u.Y-q.Y, v.X-q.X, v.Y-q.Y, w.X-q.X, w.Y-q.Y
			// Each is −1 if q is beyond that edge, and otherwise 0.
			first, second, third := sign(vx*wy-vy*wx), sign(wx*uy-wy*ux), sign(ux*vy-uy*vx)
			next := across[0]&first | ^first&(across[1]&second|^second&(across[2]|^third))
			ended := next >> 31 // inside, or at the hull
			if at.query, at.triangle = at.query-ended, t&ended|next&^ended; at.query == at.end {
				*at, walks = walks[len(walks)-1], walks[:len(walks)-1]
			}
		}
	}
}

func sign(x float64) int32 { return int32(int64(math.Float64bits(x)) >> 63) }
