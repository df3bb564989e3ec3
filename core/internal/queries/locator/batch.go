package locator

import (
	"slices"

	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/queries/barycentric"
)

// Batch is the most queries that FindAll takes: what they read stays in the nearest caches.
const Batch = 128

// longestFollow is the most steps that follow takes for a query. Among even points it needs about two.
const longestFollow = 8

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
	onPath := false
	if middle := len(queries) / 2; len(c.triangles) > 0 && len(queries) >= Batch/8 {
		if onPath = c.Near(queries[0], queries[1]) && c.Near(queries[middle], queries[middle+1]); !onPath {
			c.warm(queries)
		}
	}
	for i := 0; i < len(queries); i++ {
		if onPath {
			next := c.follow(queries, i, found, weights)
			c.Followed += next - i
			if i = next; i == len(queries) {
				return
			}
		}
		if weights == nil {
			found[i] = c.Find(queries[i], nil)
		} else {
			found[i] = c.Find(queries[i], &weights[i])
		}
	}
}

// follow answers queries from the i-th on, for as long as each is near the one before and plainly
// inside a triangle a few steps away, as along the rows of a raster. It returns the first that is
// not. Its walk is not exact, and need not be, since Quick proves each answer.
func (c *Cursor) follow(queries []Point, i int, found []int32, weights [][3]float64) int {
	points, triangles, neighbors, t := c.points, c.triangles, c.neighbors, c.last
	u, v, w := &points[triangles[t][0]], &points[triangles[t][1]], &points[triangles[t][2]]
	for ; i < len(queries) && c.Near(c.asked, queries[i]); i++ {
		q := queries[i]
		for step := 0; ; step++ {
			c.Work++
			ux, uy, vx, vy, wx, wy := u.X-q.X, u.Y-q.Y, v.X-q.X, v.Y-q.Y, w.X-q.X, w.Y-q.Y
			if vx*wy < vy*wx {
				t = neighbors[t][0]
			} else if wx*uy < wy*ux {
				t = neighbors[t][1]
			} else if ux*vy < uy*vx {
				t = neighbors[t][2]
			} else {
				break
			}
			if t == None || step == longestFollow {
				return i
			}
			corners := &triangles[t]
			u, v, w = &points[corners[0]], &points[corners[1]], &points[corners[2]]
		}
		wu, wv, ww, verdict := barycentric.Quick(*u, *v, *w, q)
		if verdict != barycentric.Inside {
			return i
		}
		found[i], c.last, c.asked = t, t, q
		if weights != nil {
			weights[i][0], weights[i][1], weights[i][2] = wu, wv, ww
		}
	}
	return i
}

// warm reads what scattered queries are likely to need. A walk waits for each of its reads in turn;
// these do not depend on one another, so their cache misses overlap.
func (c *Cursor) warm(queries []Point) {
	var hints [Batch]int32
	for i, q := range queries {
		hints[i] = c.Hint(q)
	}
	var vertices [Batch][3]int32
	var sum float64
	for i, t := range hints[:len(queries)] {
		vertices[i] = c.triangles[t]
		sum += float64(c.neighbors[t][0])
	}
	for i := range queries {
		v := &vertices[i]
		sum += c.points[v[0]].X + c.points[v[1]].X + c.points[v[2]].X
	}
	c.warmed = sum
}
