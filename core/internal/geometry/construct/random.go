package construct

import (
	"math/rand/v2"

	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/mem"
)

// cells are conflict lists: each vertex of the mesh lists the waiting ones in its Voronoi cell.
// Lists end at the ghost.
type cells struct {
	nearest []int32 // for a waiting vertex, whose list it is in; the ghost once its turn has come
	first   []int32 // for a vertex of the mesh
	next    []int32 // for a waiting vertex
}

// AtRandom inserts the vertices in random order, each from the nearest one in the mesh.
//
// A new vertex takes its cell from those of its neighbours alone. A point is the nearest to at
// most six others, so the vertex nearest to a random one has constant expected degree. Hence
// insertion i looks at O(n/i) waiting vertices, and all of them take O(n log n) expected time.
func (b *Builder) AtRandom(m *mesh.Mesh, seed uint64) {
	c := &b.cells
	order := b.listPresent(m)
	shuffle(order, seed)
	root := start(m, order)
	if m.Empty() {
		return
	}
	n := len(m.Points)
	c.nearest, c.first, c.next = mem.Zeroed(c.nearest, n), mem.Zeroed(c.first, n), mem.Sized(c.next, n)
	for _, v := range order {
		if !m.Has(v) {
			c.enlist(v, root)
		}
	}
	for corner := range m.Star(root) {
		if v := m.Vertex(mesh.Next(corner)); v != mesh.Ghost {
			c.claim(m, v)
		}
	}
	for _, v := range order {
		from := c.nearest[v]
		c.nearest[v] = mesh.Ghost
		if from != mesh.Ghost && m.Insert(v, from) == v {
			c.claim(m, v)
		}
	}
}

func shuffle(order []int32, seed uint64) {
	var random rand.PCG
	random.Seed(seed, 1)
	for i := range order {
		other := random.Uint64() % uint64(i+1)
		order[i], order[other] = order[other], order[i]
	}
}

func (c *cells) enlist(waiting, v int32) {
	c.nearest[waiting], c.next[waiting], c.first[v] = v, c.first[v], waiting
}

// claim moves to v's list the vertices that are closer to it than to its neighbours.
func (c *cells) claim(m *mesh.Mesh, v int32) {
	for corner := range m.Star(v) {
		neighbour := m.Vertex(mesh.Next(corner))
		for link := &c.first[neighbour]; *link != mesh.Ghost; {
			waiting := *link
			m.Work++
			switch {
			case c.nearest[waiting] == mesh.Ghost:
				*link = c.next[waiting]
			case predicate.Closer(m.Points[waiting], m.Points[v], m.Points[neighbour]):
				*link = c.next[waiting]
				c.enlist(waiting, v)
			default:
				link = &c.next[waiting]
			}
		}
	}
}
