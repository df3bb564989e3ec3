package learn

import (
	"sync/atomic"

	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/geometry/solve"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/parallel"
	"selfimprove/core/internal/sources"
)

// A numbering makes sources the vertices of a mesh. The table gives each source a slot. In a periodic box
// that becomes several slots, one for each copy of the source. A slot is new until it has a vertex.
type numbering struct {
	table    sources.Table
	copies   int     // the slots of each source
	vertexOf []int32 // by slot; the ghost for a new one
	slotOf   []int32 // by vertex
}

// noItem labels a vertex that an instance does not list, and is the slot of the ghost.
const noItem = -1

func (n *numbering) vertices() int { return len(n.slotOf) }

func (n *numbering) slots() int { return n.copies * n.table.Len() }

func (n *numbering) vertex(slot int32) int32 {
	if uint(slot) < uint(len(n.vertexOf)) {
		return n.vertexOf[slot]
	}
	return mesh.Ghost
}

// gather gives each vertex of the workspace its point, and the index of that point as its label. The
// points have the given slots. New sources become further vertices, in the order of a curve of their own.
func (n *numbering) gather(w *solve.Workspace, points []Point, slots []int32) {
	m := &w.Mesh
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
		w.Present = fetchInParallel(m, points)
	} else {
		w.Present = kernel.Fetch(m.Points, points, m.Labels)
	}
	if w.Present == len(points) {
		return
	}
	newSources := mem.Sized(w.Indices, len(points))[:0]
	for item, p := range points {
		if n.vertex(solve.SlotOf(slots, int32(item))) == mesh.Ghost && !predicate.Absent(p) {
			newSources = append(newSources, int32(item))
		}
	}
	w.Indices = newSources
	w.AppendAlongCurve(newSources, points)
	w.Present += len(newSources)
}

func fetchInParallel(m *mesh.Mesh, points []Point) int {
	var present atomic.Int64
	parallel.Split(m.Threads, len(m.Labels), func(_, from, to int) {
		present.Add(int64(kernel.Fetch(m.Points[from:], points, m.Labels[from:to])))
	})
	return int(present.Load())
}

// addNewSources lets the new sources of the last gather keep their vertices.
func (n *numbering) addNewSources(m *mesh.Mesh, slots []int32) {
	first := n.vertices()
	n.vertexOf, n.slotOf = mem.Grow(n.vertexOf, n.slots()), mem.Grow(n.slotOf, len(m.Labels))
	for v := first; v < len(m.Labels); v++ {
		slot := solve.SlotOf(slots, m.Labels[v])
		n.slotOf[v], n.vertexOf[slot] = slot, int32(v)
	}
}

// reorder gives the listed vertices the numbers 1, 2, …, and takes the others from their sources.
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
	return numbering{n.table.Clone(), n.copies, mem.Copy(nil, n.vertexOf), mem.Copy(nil, n.slotOf)}
}

func (n *numbering) bytes() int { return n.table.Bytes() + mem.Size(n.vertexOf) + mem.Size(n.slotOf) }
