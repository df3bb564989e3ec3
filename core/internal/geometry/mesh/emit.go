package mesh

import (
	"slices"

	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/parallel"
)

// Emit writes the labels of the triangles that lack the ghost, and counts them. It may overwrite
// the row after the last. On one thread, it leaves out those with a negative label too.
func (m *Mesh) Emit(triangles [][3]int32) (count int) {
	defer func(label int32) { m.Labels[Ghost] = label }(m.Labels[Ghost])
	m.rows, m.Labels[Ghost] = mem.Sized(m.rows, len(m.Corners)/4), -1
	if m.Threads <= 1 || m.Empty() {
		return kernel.Emit(triangles, m.rows, 0, m.Corners, m.Labels)
	}
	return m.inParallel(func(first, end, from, to int) {
		kernel.Emit(triangles[first:end], m.rows[2*from:], first, m.Corners[8*from:8*to], m.Labels)
	})
}

// Rows returns where Emit last wrote the triangle of each slot, or -1.
func (m *Mesh) Rows() []int32 { return m.rows }

// EmitNeighbors follows Emit. For each triangle that it wrote, it writes the one opposite each
// vertex, or -1 on the hull. It may overwrite the row after the last.
func (m *Mesh) EmitNeighbors(neighbors [][3]int32) {
	if m.Empty() {
		return
	}
	if m.Threads <= 1 {
		kernel.Link(neighbors, m.Corners, m.rows, m.rows)
		return
	}
	m.inParallel(func(first, end, from, to int) {
		kernel.Link(neighbors[first:end], m.Corners[8*from:8*to], m.rows[2*from:], m.rows)
	})
}

// EmitHull writes the labels of the hull of a mesh that is not empty, anticlockwise from its
// lexicographically first point, and counts them.
func (m *Mesh) EmitHull(hull []int32) (count int) {
	first, least := 0, Nowhere
	for c := range m.Star(Ghost) {
		v := m.Vertex(Next(c))
		hull[count] = m.Labels[v]
		if count == 0 || predicate.Before(m.Points[v], least) {
			first, least = count, m.Points[v]
		}
		count++
	}
	// The ghost sees the hull clockwise.
	slices.Reverse(hull[:first+1])
	slices.Reverse(hull[first+1 : count])
	return count
}

// inParallel gives each thread the triangle slots of some vertices, and the output rows for them. How many
// rows that takes follows from which of the vertices are in the mesh. It returns the number of all rows.
func (m *Mesh) inParallel(emit func(first, end, from, to int)) int {
	starts := make([]int, m.Threads+1)
	parallel.Split(m.Threads, len(m.cornerOf), func(part, from, to int) {
		count := 0
		for v := max(from, Ghost+1); v < to; v++ {
			if m.Has(int32(v)) && int32(v) != m.slotless {
				count += 2
			}
		}
		for c := range m.Star(Ghost) {
			if owner := int(c / 8); from <= owner && owner < to {
				count--
			}
		}
		starts[part+1] = count
	})
	for part := range m.Threads {
		starts[part+1] += starts[part]
	}
	parallel.Split(m.Threads, len(m.cornerOf), func(part, from, to int) { emit(starts[part], starts[part+1], from, to) })
	return starts[m.Threads]
}
