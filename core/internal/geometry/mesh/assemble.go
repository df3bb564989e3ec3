package mesh

import "selfimprove/core/internal/mem"

// A Face is a triangle in a list. Corner k of face f has the number FirstCorner(f) + k.
type Face struct{ Vertices, Opposites [3]int32 }

// An Assembler holds scratch space. The zero value is ready.
type Assembler struct{ next, moved []int32 }

// Assemble gives a mesh the faces of a whole triangulation of all its vertices, those with the
// ghost included. It stores them in the order of their highest vertices, so that each is near the slots of that vertex.
func (a *Assembler) Assemble(m *Mesh, faces []Face) {
	m.Clear()
	a.next, a.moved = mem.Zeroed(a.next, len(m.Points)), mem.Sized(a.moved, len(faces))
	last := func(f *Face) int32 { return max(f.Vertices[0], f.Vertices[1], f.Vertices[2]) }
	for i := range faces {
		a.next[last(&faces[i])]++
	}
	first, _ := slotsOf(Ghost + 1)
	slot := TriangleSlot(first)
	for v, count := range a.next {
		a.next[v], slot = slot, slot+count
	}
	for i := range faces {
		next := &a.next[last(&faces[i])]
		a.moved[i] = FirstCorner(*next)
		*next++
	}
	for i := range faces {
		for k, v := range faces[i].Vertices {
			c, o := a.moved[i]+int32(k), faces[i].Opposites[k]
			m.Corners[c].Vertex, m.Corners[c].Opposite, m.cornerOf[v] = v, a.moved[TriangleSlot(o)]+o&3, c
		}
	}
	m.slotless = int32(len(m.Points) - 1)
}
