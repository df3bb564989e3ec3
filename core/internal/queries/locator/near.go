package locator

import (
	"math"
	"sort"

	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/queries/topology"
)

// deepest is how many triangles are tried on the way in from the hull. Rounding lines a straight
// side with layers of slivers, in which a point just outside has huge weights.
const deepest = 32

// along returns the coordinate of p in direction 0 to 3: right, up, left or down.
func along(direction int, p Point) float64 { return [...]float64{p.X, p.Y, -p.X, -p.Y}[direction] }

// extreme returns the vertex that is least in a direction.
func (x *Index) extreme(direction int) Point {
	p, _ := x.ends(x.hull[x.header[atExtremes+direction]])
	return p
}

func (x *Index) findExtremes() {
	for i, edge := range x.hull {
		p, _ := x.ends(edge)
		for direction := range 4 {
			if along(direction, p) < along(direction, x.extreme(direction)) {
				x.header[atExtremes+direction] = int32(i)
			}
		}
	}
}

// reach bounds how far from its triangle a point within the tolerance can be. Two negative
// weights take it twice the tolerance times the triangle's extent; the rest is a margin for rounding.
func (c *Cursor) reach() (dx, dy float64) {
	const underflow = 0x1p-1022
	return 4*(c.tolerance*(c.high.X-c.low.X)) + underflow, 4*(c.tolerance*(c.high.Y-c.low.Y)) + underflow
}

// farBeyond reports whether q is surely out of reach of all that is left of an edge.
func (c *Cursor) farBeyond(edge int32, q Point) bool {
	from, to := c.ends(edge)
	dx, dy := c.reach()
	area, sure := predicate.Area(predicate.Offset(to, from), predicate.Offset(q, from))
	doubt := 0x1p-50 * math.Abs((to.X-from.X)*(q.Y-from.Y))
	return sure && -area > doubt+dx*math.Abs(to.Y-from.Y)+dy*math.Abs(to.X-from.X)
}

// facing returns the hull edge that passes q on the arc that runs in a direction, or the nearest.
func (c *Cursor) facing(direction int, q Point) int32 {
	start, end := int(c.header[atExtremes+direction]), int(c.header[atExtremes+(direction+2)%4])
	// An arc may start or end with edges that lie across the direction, which face nothing.
	least, n := along(direction, c.extreme(direction)), len(c.hull)
	goal := min(along(direction, q), along(direction, c.extreme((direction+2)%4)))
	return c.hull[(start+sort.Search((end-start+n)%n-1, func(i int) bool {
		c.Work++
		_, to := c.ends(c.hull[(start+i)%n])
		return along(direction, to) >= goal && along(direction, to) > least
	}))%n]
}

// findNear looks for a triangle near a point outside the hull. It goes into the mesh along the vertical and the
// horizontal line through q, from both ends, and so depends on q alone.
func (c *Cursor) findNear(q Point) int32 {
	var entries [4]int32
	for direction := range entries {
		entries[direction] = c.facing(direction, q)
		if c.farBeyond(entries[direction], q) {
			return None
		}
	}
	for range deepest {
		for direction, edge := range entries {
			if edge == None {
				continue
			}
			c.Work++
			t := edge / 3
			if w := c.weights(t, q); min(w[0], w[1], w[2]) >= -c.tolerance {
				return t
			}
			entries[direction] = c.deeper(direction, edge, q)
		}
	}
	return None
}

// deeper takes the edge by which a line through q enters a triangle, and returns that of the next
// triangle. It returns None at the hull, and once the line has left q out of reach.
func (c *Cursor) deeper(direction int, edge int32, q Point) int32 {
	t, k := edge/3, edge%3
	exit := (k + 1) % 3
	if along(direction, q) <= along(direction, c.points[c.triangles[t][k]]) {
		exit = (k + 2) % 3
	}
	next := c.neighbors[t][exit]
	if next == None {
		return None
	}
	edge = 3*next + topology.Corner(&c.neighbors[next], t)
	if c.farBeyond(edge, q) {
		return None
	}
	return edge
}
