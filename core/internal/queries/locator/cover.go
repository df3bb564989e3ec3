package locator

import (
	"math"

	"selfimprove/core/internal/queries/sliver"
	"selfimprove/core/internal/queries/topology"
)

// A Cover is the part of a mesh to interpolate in: the triangles that are neither slivers nor too
// long. It moves what a cursor finds into that part, or out of the mesh.
type Cover struct {
	*Cursor
	gauge sliver.Gauge
	// The longest edge allowed is limit/unit, where unit is a power of two. It is 0 if any is allowed.
	limit, unit float64
	turned      struct{ vertex, found int32 } // the last answer of shortAt
}

// Cover takes the longest edge allowed, or 0, and the blur of sliver.NewGauge.
func (c *Cursor) Cover(longest float64, blur Point) *Cover {
	cover := &Cover{Cursor: c, gauge: sliver.NewGauge(c.low, c.high, blur)}
	c.least = 2 * cover.gauge.SolidArea()
	if cover.turned.vertex = None; longest > 0 && longest <= math.MaxFloat64 {
		_, exponent := math.Frexp(longest)
		cover.unit = math.Ldexp(1, -max(exponent, -1000))
		cover.limit = longest * cover.unit
	}
	return cover
}

// Weigh is FindAll within the cover. A place in a sliver gets the triangle behind, with weights
// only at the two points that it is between.
func (c *Cover) Weigh(queries []Point, found []int32, weights [][3]float64) {
	c.FindAll(queries, found, weights)
	points, triangles := c.points, c.triangles
	for i, t := range found[:len(queries)] {
		if c.proved[i] && c.limit == 0 || t == None {
			continue
		}
		if v := &triangles[t]; !c.gauge.Solid(&points[v[0]], &points[v[1]], &points[v[2]]) {
			t = c.behind(t, queries[i], &weights[i])
		}
		if c.limit > 0 && c.isLong(t) {
			t = c.beside(t, queries[i], &weights[i])
		}
		found[i] = t
	}
}

// layers is how many slivers a place passes through before it jumps over the rest. Most sides
// have a few, but a fan can have as many as the side has points.
const layers = 32

// behind goes from a flat triangle through the short edge that q is beside, for as long as there are
// more. If any of them skips a point, it returns the last edge's triangle and changes the weights.
func (c *Cover) behind(start int32, q Point, weights *[3]float64) int32 {
	line, is := c.gauge.Flat(c.corners(start))
	if !is {
		return start
	}
	t, f, skips := start, line, false
	for step := 1; step <= len(c.triangles); step++ {
		c.Work++
		skips = skips || f.Skips
		from, to := c.ends(3*t + int32(f.Apex))
		k := int32(f.Apex+1) % 3
		if f.Before(from, c.points[c.triangles[t][f.Apex]], q) {
			k = (k + 1) % 3
		}
		edge := 3*t + k
		if next := c.neighbors[t][k]; next != None {
			edge = 3*next + topology.Corner(&c.neighbors[next], t)
		}
		if step == layers {
			edge = c.jump(line, edge, q, c.gauge.Across(line, from, to, q))
		}
		next := edge / 3
		if f, is = c.gauge.Flat(c.corners(next)); is && next != t && int32(f.Apex) == edge%3 {
			t = next
			continue
		}
		if !skips {
			break
		}
		*weights = c.onEdge(line, edge, q)
		return next
	}
	return start
}

// jump returns the edge that q is on, of a solid triangle one step away, or else the given edge.
func (c *Cover) jump(line sliver.Flat, given int32, q, step Point) int32 {
	t := c.Find(Point{X: q.X + step.X, Y: q.Y + step.Y}, nil)
	if t == None {
		return given
	}
	if _, is := c.gauge.Flat(c.corners(t)); is {
		return given
	}
	for edge := 3 * t; edge < 3*t+3; edge++ {
		from, to := c.ends(edge)
		if f, is := c.gauge.Flat(q, from, to); is && (f.Apex == 0 || q == from || q == to) && line.Share(from, to, to) == 1 {
			return edge
		}
	}
	return given
}

func (c *Cover) onEdge(line sliver.Flat, edge int32, q Point) (weights [3]float64) {
	from, to := c.ends(edge)
	weights[(edge+1)%3], weights[(edge+2)%3] = line.Share(to, from, q), line.Share(from, to, q)
	return weights
}

// OnRim tells whether a place is a vertex, or on the boundary but for rounding, given what Weigh
// found for it. If so it leaves weights only at the ends of that edge.
func (c *Cover) OnRim(t int32, q Point, weights *[3]float64) bool {
	const slight = 0x1p-6 // the most weight that rounding gives, if points are clear of each other
	if weights[0] > slight && weights[1] > slight && weights[2] > slight {
		return false
	}
	if u, v, w := c.corners(t); q == u || q == v || q == w {
		return true
	}
	if min(weights[0], weights[1], weights[2]) < 0 { // The tolerance let it in.
		u, v, w := max(weights[0], 0), max(weights[1], 0), max(weights[2], 0)
		*weights = [3]float64{u / (u + v + w), v / (u + v + w), w / (u + v + w)}
		return true
	}
	for k, other := range &c.neighbors[t] {
		if weights[k] > slight || other != None && !c.gauge.Skips(c.corners(other)) {
			continue
		}
		if weights[k] == 0 {
			return true
		}
		edge := 3*t + int32(k)
		from, to := c.ends(edge)
		if line, is := c.gauge.Flat(q, from, to); is && line.Apex == 0 && line.Skips {
			*weights = c.onEdge(line, edge, q)
			return true
		}
	}
	return false
}

func (c *Cover) isLong(t int32) bool {
	square := func(p, q Point) float64 {
		dx, dy := (p.X-q.X)*c.unit, (p.Y-q.Y)*c.unit
		return float64(dx*dx) + float64(dy*dy)
	}
	u, v, w := c.corners(t)
	return math.Sqrt(max(square(u, v), square(v, w), square(w, u))) > c.limit
}

// beside returns a short triangle that also holds a place on the boundary of a long one, or None.
func (c *Cover) beside(t int32, q Point, weights *[3]float64) int32 {
	for k, v := range &c.triangles[t] {
		if c.points[v] == q {
			if t = c.shortAt(t, int32(k)); t != None {
				*weights = c.weights(t, q)
			}
			return t
		}
	}
	for k, other := range &c.neighbors[t] {
		if weights[k] <= c.tolerance && other != None && !c.isLong(other) {
			if w := c.weights(other, q); min(w[0], w[1], w[2]) >= -c.tolerance {
				*weights = w
				return c.behind(other, q, weights)
			}
		}
	}
	return None
}

// shortAt returns the lowest short triangle at vertex k of a triangle, or None.
func (c *Cover) shortAt(start, k int32) int32 {
	v := c.triangles[start][k]
	if c.turned.vertex == v {
		return c.turned.found
	}
	found := int32(None)
	for way := int32(1); way <= 2; way++ {
		t := start
		for range c.triangles {
			c.Work++
			if t = c.neighbors[t][(topology.Corner(&c.triangles[t], v)+way)%3]; t == None || t == start {
				break
			}
			if (found == None || t < found) && !c.isLong(t) && !c.gauge.Skips(c.corners(t)) {
				found = t
			}
		}
	}
	c.turned.vertex, c.turned.found = v, found
	return found
}
