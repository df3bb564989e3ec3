package mesh

import (
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/parallel"
)

// Emit writes the labels of the triangles that lack the ghost, and counts them. It may scribble
// on the one after.
func (m *Mesh) Emit(triangles [][3]int32) (count int) {
	if m.Threads > 1 && !m.Empty() {
		return m.emitInParallel(triangles)
	}
	return kernel.Emit(triangles, m.Corners, m.Labels)
}

// emitInParallel gives each thread the places of some vertices. How many triangles those hold
// follows from which of the vertices are in the mesh.
func (m *Mesh) emitInParallel(triangles [][3]int32) int {
	starts := make([]int, m.Threads+1)
	parallel.Split(m.Threads, len(m.cornerOf), func(part, from, to int) {
		count := 0
		for v := max(from, Ghost+1); v < to; v++ {
			if m.Has(int32(v)) && int32(v) != m.placeless {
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
	parallel.Split(m.Threads, len(m.cornerOf), func(part, from, to int) {
		kernel.Emit(triangles[starts[part]:starts[part+1]], m.Corners[8*from:8*to], m.Labels)
	})
	return starts[m.Threads]
}
