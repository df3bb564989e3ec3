// Package trapezoids finds the triangle of T(V), the Delaunay triangulation of the learned typical
// points, that contains a point. A Map is the paper's structure D (section 4.1.1), and a Forest
// holds the structure D_i of each source (section 4.3).
//
// Every point that is not a vertex has exactly one home triangle, whose circumcircle contains it.
// The home of a point on an edge is the triangle above the edge. The home of a point outside the
// hull is a triangle with the ghost (the vertex at infinity): that of the hull edge straight above
// or below it, or else of an edge at the nearer end of the hull. A vertex is at home in each of its
// triangles.
package trapezoids

import (
	"math"
	"math/rand/v2"
	"slices"

	"selfimprove/core/internal/geometry/construct"
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/mem"
)

// A Node is one test of a search. If Test is positive it is a corner, and High is for points on or
// above the edge that it faces. Otherwise it is minus a vertex, and High is for points after that.
// A child is the index of a node in the same map, or the complement of a triangle's number.
type Node struct{ Test, Low, High int32 }

// None is the number of no triangle.
const None = 0

// search goes through a trapezoidal map. It returns None if it needs more steps than the limit.
func search(m *mesh.Mesh, nodes []Node, p mesh.Point, limit int64) (triangle int32, steps int64) {
	at := int32(0)
	for ; at >= 0; steps++ {
		if steps == limit {
			return None, steps
		}
		node, low := nodes[at], false
		if node.Test > 0 {
			_, from, to := m.Triangle(node.Test)
			low = predicate.Orient(m.Points[from], m.Points[to], p) < 0
		} else if vertex := m.Points[-node.Test]; p != vertex {
			low = predicate.Before(p, vertex)
		} else {
			return mesh.TriangleSlot(m.CornerOf(-node.Test)), steps + 1
		}
		at = node.High
		if low {
			at = node.Low
		}
	}
	return ^at, steps
}

// homeTests is the number of predicates that isHome is counted as.
const homeTests = 3

// isHome tells whether a triangle is the home of p. It is always false for a point to the left or
// right of the whole hull.
func isHome(m *mesh.Mesh, triangle int32, p mesh.Point) bool {
	u, v, w := mesh.Finite(m.Triangle(mesh.FirstCorner(triangle)))
	a, b, c := m.Points[u], m.Points[v], m.Points[w]
	switch {
	case p == a || p == b || p == c:
		return true
	case w == mesh.Ghost:
		return inside(a, b, p) && predicate.Before(a, p) == predicate.Before(p, b)
	}
	return inside(a, b, p) && inside(b, c, p) && inside(c, a, p)
}

// inside tells whether p is on the left of an edge, or on its line if the left is above.
func inside(from, to, p mesh.Point) bool {
	side := predicate.Orient(from, to, p)
	return side > 0 || side == 0 && predicate.Before(from, to)
}

// A Map locates any point in O(log n) expected steps. It is the trapezoidal map of all the edges of
// a mesh, inserted in random rounds that double in size.
type Map struct {
	Mesh  *mesh.Mesh // T(V), in which point i of V is vertex i + 1
	nodes []Node
	// The corners at the two ends of the hull, each in a triangle with the ghost. They are kept, as an
	// end may have an edge to every other vertex.
	first, last int32
}

// NewMap triangulates V and indexes the result. It also returns the number of predicates evaluated.
// The points must be finite, distinct and not all on one line.
func NewMap(v []mesh.Point, seed uint64) (*Map, int64) {
	m := new(mesh.Mesh)
	m.Resize(1 + len(v))
	copy(m.Points[1:], v)
	new(construct.Builder).Build(m, seed)
	var b builder
	b.reset(m)
	edges := mem.Make[int32](3 * len(m.Points))[:0]
	for triangle := range m.TriangleSlots() {
		for c := mesh.FirstCorner(triangle); c < mesh.FirstCorner(triangle)+3; c++ {
			if c < m.Opposite(c) {
				if edge := b.edgeAt(c); edge != 0 {
					edges = append(edges, edge)
				}
			}
		}
	}
	rand.New(rand.NewPCG(seed, 0)).Shuffle(len(edges), func(i, j int) { edges[i], edges[j] = edges[j], edges[i] })
	// The bounds need only that each round is a random sample. Sorting within a round helps the
	// cache.
	for end := len(edges); end > 0; end /= 2 {
		slices.Sort(edges[end/2 : end])
	}
	for _, edge := range edges {
		b.insert(edge)
	}
	d := &Map{Mesh: m, nodes: b.finish(nil)}
	for c := range m.Star(mesh.Ghost) {
		c = mesh.Next(c)
		if d.first == 0 || b.before(m.Vertex(c), m.Vertex(d.first)) {
			d.first = c
		}
		if d.last == 0 || b.before(m.Vertex(d.last), m.Vertex(c)) {
			d.last = c
		}
	}
	return d, m.Work + b.work
}

// Locate returns the home of p, and the number of predicates evaluated.
func (d *Map) Locate(p mesh.Point) (triangle int32, steps int64) {
	m := d.Mesh
	triangle, steps = search(m, d.nodes, p, math.MaxInt64)
	if triangle != None {
		return triangle, steps
	}
	end := d.last
	if predicate.Before(p, m.Points[m.Vertex(d.first)]) {
		end = d.first
	}
	// The hull turns at its end, so p is beyond one of the two edges there.
	if a, b, ghost := m.Triangle(end); !m.Encircles(a, b, ghost, p) {
		end = m.Opposite(mesh.Next(end))
	}
	return mesh.TriangleSlot(end), steps + 2
}

// longestWalk is the most triangles that Walk goes through, before it leaves the search to the map.
const longestWalk = 16

// Walk is like Locate, for a point that is likely to be near the given triangle, which may be None.
func (d *Map) Walk(from int32, p mesh.Point) (triangle int32, steps int64) {
	m, c := d.Mesh, mesh.FirstCorner(from)
	for passed, walked := 0, 0; walked < longestWalk; c = mesh.Next(c) {
		u, v, w := m.Triangle(c)
		if min(u, v, w) == mesh.Ghost {
			break
		}
		for _, vertex := range [...]int32{v, w} {
			if p == m.Points[vertex] {
				return mesh.TriangleSlot(m.CornerOf(vertex)), steps + 1 // as a search does, to keep the counts together
			}
		}
		steps++
		passed++
		if !inside(m.Points[v], m.Points[w], p) {
			c, passed, walked = m.Opposite(c), 1, walked+1
		} else if passed == 3 {
			return mesh.TriangleSlot(c), steps
		}
	}
	triangle, more := d.Locate(p)
	return triangle, steps + more
}

// BytesPerVertex bounds what a point of V takes in a map and its mesh, in expectation.
const BytesPerVertex = 256

// Bytes returns the memory that the map and its mesh take.
func (d *Map) Bytes() int {
	return mem.Size(d.nodes) + d.Mesh.Bytes() + mem.Size(d.Mesh.Points) + mem.Size(d.Mesh.Labels)
}
