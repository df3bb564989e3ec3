package triangulator

import (
	"sync/atomic"

	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/geometry/torus"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/parallel"
	"selfimprove/core/internal/sources"
)

// A numbering makes sources the vertices of a mesh. A source is a stranger until it has a vertex.
type numbering struct {
	table    sources.Table
	periodic bool    // a source then has a slot for each of its copies
	vertexOf []int32 // by slot; the ghost for a stranger
	slotOf   []int32 // by vertex
}

// noItem labels a vertex that an instance does not list, and is the slot of the ghost.
const noItem = -1

func (n *numbering) vertices() int { return len(n.slotOf) }

func (n *numbering) slots() int {
	if n.periodic {
		return torus.Copies * n.table.Len()
	}
	return n.table.Len()
}

func (n *numbering) vertex(slot int32) int32 {
	if uint(slot) < uint(len(n.vertexOf)) {
		return n.vertexOf[slot]
	}
	return mesh.Ghost
}

// gather gives each vertex of the workspace its point and label in an instance, whose items have
// those slots. Strangers become further vertices, along a curve of their own. It returns how many
// points are present.
func (n *numbering) gather(w *workspace, points []Point, slots []int32) (present int) {
	m := &w.mesh
	m.Resize(n.vertices())
	if slots == nil {
		copy(m.Labels, n.slotOf)
	} else {
		for v := range m.Labels {
			m.Labels[v] = noItem
		}
		for item, slot := range slots {
			m.Labels[n.vertex(slot)] = int32(item)
		}
		m.Labels[mesh.Ghost] = noItem
	}
	if m.Threads > 1 {
		present = fetchInParallel(m, points)
	} else {
		present = kernel.Fetch(m.Points, points, m.Labels)
	}
	if w.present = present; present == len(points) {
		return present
	}
	strangers := mem.Sized(w.indices, len(points))[:0]
	for item, p := range points {
		if n.vertex(slotOf(slots, int32(item))) == mesh.Ghost && !predicate.Absent(p) {
			strangers = append(strangers, int32(item))
		}
	}
	w.indices = strangers
	w.appendAlongCurve(strangers, points)
	w.present += len(strangers)
	return w.present
}

func fetchInParallel(m *mesh.Mesh, points []Point) int {
	var present atomic.Int64
	parallel.Split(m.Threads, len(m.Labels), func(_, from, to int) {
		present.Add(int64(kernel.Fetch(m.Points[from:], points, m.Labels[from:to])))
	})
	return int(present.Load())
}

func slotOf(slots []int32, item int32) int32 {
	if slots == nil {
		return item
	}
	return slots[item]
}

// adopt lets the strangers of the last gather keep their vertices.
func (n *numbering) adopt(m *mesh.Mesh, slots []int32) {
	first := n.vertices()
	n.vertexOf, n.slotOf = mem.Grow(n.vertexOf, n.slots()), mem.Grow(n.slotOf, len(m.Labels))
	for v := first; v < len(m.Labels); v++ {
		slot := slotOf(slots, m.Labels[v])
		n.slotOf[v], n.vertexOf[slot] = slot, int32(v)
	}
}

// reorder makes the vertices that are listed number 1, 2, …, and the others strangers.
func (n *numbering) reorder(order, scratch []int32) {
	for _, slot := range n.slotOf[1:] {
		n.vertexOf[slot] = mesh.Ghost
	}
	n.slotOf = reordered(n.slotOf, order, scratch)
	for i, slot := range n.slotOf[1:] {
		n.vertexOf[slot] = int32(i + 1)
	}
}

// reordered keeps the ghost's value, followed by those of the vertices listed.
func reordered[T any](byVertex []T, order []int32, scratch []T) []T {
	for i, v := range order {
		scratch[i] = byVertex[v]
	}
	return append(byVertex[:1], scratch[:len(order)]...)
}

func (n *numbering) clone() numbering {
	return numbering{n.table.Clone(), n.periodic, mem.Copy(nil, n.vertexOf), mem.Copy(nil, n.slotOf)}
}

func (n *numbering) bytes() int { return n.table.Bytes() + mem.Size(n.vertexOf) + mem.Size(n.slotOf) }
