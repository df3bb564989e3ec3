package trapezoids

import (
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/mem"
)

// A builder makes a trapezoidal map of some edges of a mesh, by inserting them one by one.
//
// Left and right are meant lexicographically, so no edge is vertical and no two vertices are above
// one another. An edge is identified by the corner that faces it from above.
type builder struct {
	mesh    *mesh.Mesh
	cells   []cell
	tests   int // cells that are no longer trapezoids
	pending []branch
	work    int64
}

// A cell is a trapezoid, until an edge cuts it and makes it a node. A side of 0 is unbounded.
type cell struct {
	Node
	top, bottom int32 // edges
	left, right int32 // vertices
}

// A branch is a node that the edge being inserted has yet to go through, up to a vertex.
type branch struct{ node, until int32 }

func (b *builder) reset(m *mesh.Mesh) {
	b.mesh, b.cells, b.tests = m, mem.Append(b.cells[:0], cell{}), 0
}

// edgeAt names the edge that c faces. It returns 0 for an edge to the ghost.
func (b *builder) edgeAt(c int32) int32 {
	switch _, from, to := b.mesh.Triangle(c); {
	case from == mesh.Ghost || to == mesh.Ghost:
		return 0
	case b.before(from, to):
		return c
	}
	return b.mesh.Opposite(c)
}

func (b *builder) before(u, v int32) bool {
	b.work++
	return predicate.Before(b.mesh.Points[u], b.mesh.Points[v])
}

func (b *builder) above(v, from, to int32) bool {
	b.work++
	return predicate.Orient(b.mesh.Points[from], b.mesh.Points[to], b.mesh.Points[v]) > 0
}

func (b *builder) add(c cell) int32 {
	b.cells = mem.Append(b.cells, c)
	if c.Test != 0 {
		b.tests++
	}
	return int32(len(b.cells) - 1)
}

// insert cuts each trapezoid that an edge crosses, from left to right. A wall between two of them
// remains only on the side of its vertex, so on the other side the parts merge.
//
//	|     v      |          | |   v    | |
//	| p···|····q |    →     | p――――――――q |
//	|     |      |          | |        | |
func (b *builder) insert(edge int32) {
	_, p, q := b.mesh.Triangle(edge)
	b.pending = mem.Append(b.pending[:0], branch{0, q})
	var upper, lower int32
	for from := p; from != q; {
		at, fresh := b.crossed(edge, from)
		if !fresh {
			return
		}
		old, to := b.cells[at], q
		if old.right != 0 && b.before(old.right, q) {
			to = old.right
		}
		if upper == 0 {
			upper = b.add(cell{top: old.top, bottom: edge, left: from})
		}
		if lower == 0 {
			lower = b.add(cell{top: edge, bottom: old.bottom, left: from})
		}
		b.cells[upper].right, b.cells[lower].right = to, to
		node := Node{edge, lower, upper}
		if to != old.right {
			node = Node{-q, b.add(cell{Node: node}), b.add(cell{top: old.top, bottom: old.bottom, left: q, right: old.right})}
		}
		if from != old.left {
			node = Node{-p, b.add(cell{top: old.top, bottom: old.bottom, left: old.left, right: p}), b.add(cell{Node: node})}
		}
		b.cells[at].Node = node
		b.tests++
		from = to
		if to != q && b.above(to, p, q) {
			upper = 0
		} else {
			lower = 0
		}
	}
}

// crossed returns the trapezoid that an edge is in just right of a vertex, or false if the map has
// the edge already. It resumes the last search, and so trapezoids need not know their neighbours.
func (b *builder) crossed(edge, from int32) (at int32, fresh bool) {
	last := len(b.pending) - 1
	for !b.before(from, b.pending[last].until) {
		last--
	}
	at, until := b.pending[last].node, b.pending[last].until
	b.pending = b.pending[:last]
	for {
		switch node := b.cells[at].Node; {
		case node.Test == 0 || node.Test == edge:
			return at, node.Test == 0
		case node.Test > 0 && b.over(edge, node.Test), node.Test < 0 && !b.before(from, -node.Test):
			at = node.High
		default:
			at = node.Low
			if node.Test < 0 && b.before(-node.Test, until) {
				b.pending, until = mem.Append(b.pending, branch{node.High, until}), -node.Test
			}
		}
	}
}

// over tells whether an edge passes above another, with which it shares some span from left to right.
func (b *builder) over(edge, other int32) bool {
	_, p, q := b.mesh.Triangle(edge)
	_, from, to := b.mesh.Triangle(other)
	switch {
	case p == from:
		return b.above(q, from, to)
	case b.before(from, p):
		return b.above(p, from, to)
	}
	return !b.above(from, p, q)
}

// finish appends the map to nodes. It replaces each trapezoid by the triangle above its bottom
// edge, or else the one below its top edge.
func (b *builder) finish(nodes []Node) []Node {
	first, count := len(nodes), int32(0)
	for i := range b.cells {
		// The field left is no longer needed, so it stores how the parent will refer to this cell.
		switch c := &b.cells[i]; {
		case c.Test != 0:
			c.left, count = count, count+1
		case c.bottom == 0 && c.top != 0:
			c.left = ^mesh.TriangleSlot(b.mesh.Opposite(c.top))
		default:
			c.left = ^mesh.TriangleSlot(c.bottom)
		}
	}
	nodes = mem.Grow(nodes, first+int(count))
	for _, c := range b.cells {
		if c.Test != 0 {
			nodes[first+int(c.left)] = Node{c.Test, b.cells[c.Low].left, b.cells[c.High].left}
		}
	}
	return nodes
}
