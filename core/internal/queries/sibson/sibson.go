// Package sibson gives the weights of a query's natural neighbours, in a Delaunay mesh.
//
// If the query were inserted, its Voronoi cell would take some area from the cell of each neighbour.
// Sibson's weights are in proportion to those areas. The corners of the areas are centres of circles:
// those of the triangles whose discs hold the query, which make its cavity, and those through the
// query and each edge round the cavity. The sides are borders, each across one edge:
//
//	    to
//	  /  |  \          The border from i to o is a side of the area taken from "from",
//	 /   |   \         and of that taken from "to". Each gets the signed triangle between
//	·  i---o  ·        the border and the point halfway from the query to it. The one
//	 \   |   /         side that is left passes through that point, and adds nothing.
//	    from
//
// All is computed about the query, and products are rounded one by one, so that all processors agree.
package sibson

import (
	"math"

	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/queries/locator"
	"selfimprove/core/internal/queries/topology"
)

// A Point is a point of the plane.
type Point = locator.Point

// accuracy bounds the sum of the errors of a query's weights.
const accuracy = 0x1p-36

// A Cavity answers the queries of one thread.
type Cavity struct {
	Work           int // borders measured
	Doubled, Exact int // queries that took wider arithmetic

	points               []Point
	triangles, neighbors [][3]int32

	q        Point
	capacity int
	ring     []neighbour
	circles  []circle // the first is that of the triangle that holds the query
	vertices []int32
	areas    []float64
}

type neighbour struct {
	at     Point
	offset Point // from the query; measure sets it
	lifted predicate.Lifted
}

// A circle passes through three of the ring, anticlockwise, of which apex may be the query instead.
// Except for the first, it has a border with an earlier circle, across the edge from from to to.
type circle struct {
	from, apex, to int32
	inner          int32   // the earlier circle
	triangle       int32   // what is across that edge
	centre         Point   // from the query
	size, loss     float64 // see measure
}

// query stands for the query itself among indices of the ring.
const query = -1

// New takes the index of a mesh. Answers are in the index's own numbers for the points.
func New(index *locator.Index) *Cavity {
	c := &Cavity{}
	c.points, c.triangles, c.neighbors = index.Tables()
	c.grow()
	return c
}

// Weights returns the neighbours of a query in triangle t, which must be neither a vertex nor on the
// hull, and their weights. Both last until the next call.
func (c *Cavity) Weights(t int32, q Point) (vertices []int32, weights []float64) {
	c.findCavity(t, q)
	c.Work += len(c.circles)
	c.areas = mem.Zeroed(c.areas, len(c.ring))
	doubt := c.measure()
	total := c.total()
	if !(doubt*0x1p-53 < accuracy*total && total < 0x1p900) {
		c.Doubled++
		if doubt < 0x1p900 {
			c.measureDoubled()
			total = c.total()
		}
		if !(doubt*0x1p-100 < accuracy*total && total < 0x1p900) {
			c.Exact++
			c.measureExactly()
			total = c.total()
		}
	}
	inverse := 1 / total
	for i, area := range c.areas {
		c.areas[i] = min(area*inverse, 1)
	}
	return c.vertices, c.areas
}

// total first drops any area that rounding has made negative.
func (c *Cavity) total() (total float64) {
	for i, area := range c.areas {
		if area < 0 {
			c.areas[i] = 0
		} else {
			total += area
		}
	}
	return total
}

// after is k + 1 modulo 3.
func after(k int32) int32 { return 1 << (k & 3) & 3 }

// edge starts a circle through the query and an edge, which has this triangle across it.
func (o *circle) edge(from, to, inner, triangle int32) {
	o.from, o.apex, o.to, o.inner, o.triangle = from, query, to, inner, triangle
}

// grow doubles the capacity of the ring.
func (c *Cavity) grow() {
	if c.capacity > len(c.points) {
		panic(locator.ErrForeign) // in a Delaunay mesh no vertex is met twice
	}
	c.capacity = max(2*c.capacity, 16)
	c.ring, c.vertices, c.circles = mem.Grow(c.ring, c.capacity), mem.Grow(c.vertices, c.capacity), mem.Grow(c.circles, 2*c.capacity)
}

// findCavity finds the ring and the circles, breadth first. A ring of n has 2n − 2.
func (c *Cavity) findCavity(t int32, q Point) {
	points, triangles, neighbors := c.points, c.triangles, c.neighbors
	ring, vertices, circles := c.ring[:c.capacity], c.vertices[:c.capacity], c.circles[:2*c.capacity]
	circles[0].edge(0, 2, 0, t)
	circles[0].apex = 1
	for k := range int32(3) {
		p := points[triangles[t][k]]
		ring[k].at, ring[k].lifted, vertices[k] = p, predicate.Lift(p, q), triangles[t][k]
		circles[1+k].edge(after(k), after(after(k)), 0, neighbors[t][k])
	}
	n := int32(3)
	for i := int32(1); i < 2*n-2; i++ {
		o := &circles[i]
		t := o.triangle
		if t == locator.None {
			continue
		}
		across := &neighbors[t]
		k := topology.Corner(across, circles[o.inner].triangle)
		from, to, p := &ring[o.from], &ring[o.to], points[triangles[t][k]]
		lifted := predicate.Lift(p, q)
		depth, doubt := predicate.Depth(from.lifted, lifted, to.lifted), predicate.DepthError(from.lifted, lifted, to.lifted)
		if depth < -doubt || !(depth > doubt) && !holds(from.at, p, to.at, q) {
			continue
		}
		o.apex, ring[n].at, ring[n].lifted, vertices[n] = n, p, lifted, triangles[t][k]
		circles[2*n-2].edge(o.from, n, i, across[after(k)])
		circles[2*n-1].edge(n, o.to, i, across[after(after(k))])
		n++
		if int(n) == len(ring) {
			c.ring, c.vertices, c.circles = ring, vertices, circles
			c.grow()
			ring, vertices, circles = c.ring, c.vertices, c.circles
		}
	}
	c.q, c.ring, c.vertices, c.circles = q, c.ring[:n], c.vertices[:n], c.circles[:2*n-2]
}

// holds reports whether q is strictly inside a circle, so that a point of weight 0 is no neighbour.
func holds(a, b, c, q Point) bool {
	return !predicate.Cocircular(a, b, c, q) && predicate.InCircle(a, b, c, q)
}

// measure writes twice the areas in plain doubles. It returns a bound on the sum of their errors, in
// roundings, which is not finite if none can be given.
//
// A centre is a quotient away from its apex, whose sides are u and v. The terms above have passed
// through 7 roundings, and add up to |u||v|(|u| + |v|), where no side is longer than the diameter.
// Those below have passed through 4, and add up to |u||v|. So the error is at most the radius times
// a multiple of the loss |u||v|/|u×v|, and the radius is at most the centre's distance and the reach.
func (c *Cavity) measure() (doubt float64) {
	const roundings = 64 // that multiple, with a margin for the products that are taken of the centres
	ring, circles, areas := c.ring, c.circles, c.areas
	var reach, worst uint64 // the bits of positive doubles are ordered as they are, with NaN last
	for i := range ring {
		ring[i].offset = minus(ring[i].at, c.q)
		reach = max(reach, math.Float64bits(size(ring[i].offset)))
	}
	for i := range circles {
		o := &circles[i]
		from, to := &ring[o.from], &ring[o.to]
		through, u, v := Point{}, from.offset, to.offset
		if o.apex != query {
			apex := &ring[o.apex]
			through, u, v = apex.offset, minus(from.at, apex.at), minus(to.at, apex.at)
		}
		uu, vv, half := square(u), square(v), 0.5/cross(u, v)
		centre := Point{
			X: through.X + float64((float64(uu*v.Y)-float64(vv*u.Y))*half),
			Y: through.Y + float64((float64(vv*u.X)-float64(uu*v.X))*half),
		}
		o.centre, o.size = centre, size(centre)+math.Float64frombits(reach)
		o.loss = float64((float64(size(u)*size(v)) + underflow) * math.Abs(2*half))
		worst = max(worst, math.Float64bits(o.loss))
		if i == 0 {
			continue
		}
		in := &circles[o.inner]
		border := minus(centre, in.centre)
		whole := cross(in.centre, border)
		areas[o.from] += float64(cross(from.offset, border)/2) - whole
		areas[o.to] += whole - float64(cross(to.offset, border)/2)
		doubt += float64((in.loss + o.loss) * in.size * o.size)
	}
	if worst > math.Float64bits(0x1p44) {
		return math.Inf(1) // not even the first digits are sure
	}
	return roundings * doubt
}

// underflow makes the loss large where products may have lost bits to it.
const underflow = 0x1p-500

func square(u Point) float64   { return float64(u.X*u.X) + float64(u.Y*u.Y) }
func minus(p, q Point) Point   { return Point{X: p.X - q.X, Y: p.Y - q.Y} }
func cross(u, v Point) float64 { return float64(u.X*v.Y) - float64(u.Y*v.X) }
func size(u Point) float64     { return math.Abs(u.X) + math.Abs(u.Y) }
