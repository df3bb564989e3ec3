package locator

import (
	"slices"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
)

// Batch is the most queries that FindAll takes: what they read stays in the nearest caches.
const Batch = kernel.MostTrials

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

// A batch is the scratch space of FindAll.
type batch struct {
	least    float64 // the vectors prove nothing in a triangle of up to half this area
	trials   [Batch]kernel.Trial
	stops    [Batch]int32 // of the queries of each trial's lane
	verdicts kernel.Verdicts
	proved   [Batch]bool
	unwanted [Batch][3]float64
}

// FindAll calls Find for each query of a batch. It writes the weights of those that the vectors prove,
// unless the weights are nil.
func (c *Cursor) FindAll(queries []Point, found []int32, weights [][3]float64) {
	found = found[:len(queries)]
	clear(c.proved[:])
	if len(c.triangles) == 0 {
		for i := range found {
			found[i] = None
		}
		return
	}
	if weights == nil {
		weights = c.unwanted[:]
	}
	c.follow(queries, found, weights)
	c.Followed += len(queries)
	for i, proved := range c.proved[:len(queries)] {
		if proved {
			continue
		}
		c.Followed--
		if found[i] != None {
			c.last, c.asked = found[i], queries[i]
		}
		found[i] = c.Find(queries[i])
	}
}

const (
	// lane is the most queries that follow one another. A raster then has a few vectors of lanes under way.
	lane = 8
	// followSteps is what follow may spend on a query, on average. Among even points it needs two or three.
	followSteps = 6
)

// follow writes the triangle that each query has reached, or None. As a rule it has proved that, and
// written the weights too.
//
// A query that is near the one before walks on from where that ended, and any other from a hint.
// The walks take their steps together, in vectors, and no branch depends on how one came out.
func (c *Cursor) follow(queries []Point, found []int32, weights [][3]float64) {
	trials, ends, verdicts, n := &c.trials, &c.stops, &c.verdicts, 0
	for i, q := range queries {
		found[i] = None
		if i%lane == 0 || !c.Near(queries[i-1], q) {
			trials[n] = kernel.Trial{Query: int32(i), Triangle: c.Hint(q)}
			n++
		}
		ends[n-1] = int32(i + 1)
	}
	neighbors, weights := c.neighbors, weights[:len(found)]
	for limit := c.Work + followSteps*len(queries); n > 0 && c.Work < limit; {
		c.Work += n
		kernel.Weigh(verdicts, trials, n, queries, c.triangles, c.points, c.least)
		left := uint(0)
		for k, trial := range trials[:n] {
			i, t, verdict, end := trial.Query, trial.Triangle, int32(verdicts[3][k]), ends[k]
			w := &weights[i]
			found[i], c.proved[i], w[0], w[1], w[2] = t, verdict == kernel.Inside, verdicts[0][k], verdicts[1][k], verdicts[2][k]
			stays := (2 - verdict) >> 31
			next := neighbors[t][verdict&^stays] | stays
			ended := next >> 31 // or it is at the hull
			trials[left%Batch], ends[left%Batch] = kernel.Trial{Query: i - ended, Triangle: t&ended | next&^ended}, end
			left += uint(uint32(i-ended-end) >> 31)
		}
		n = int(left)
	}
}
