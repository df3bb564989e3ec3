package torus

import (
	"math/bits"
	"slices"

	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/mem"
)

// The seam is the triangles that have both a vertex in the fundamental domain and an image.
type seam struct {
	images    []int32 // vertices
	copies    []copied
	originals []original
	table     []int32 // open addressing: the number of an original, plus 1
}

// A shape is a triangle of the torus, as seen from its lexicographically first corner.
type shape struct {
	items         [3]int32
	second, third Point
}

// An original has up to three copies on the seam, and counts their vertices that are in the fundamental domain.
type original struct {
	shape
	inside int32
}

// A copied triangle of the mesh is identified by its lexicographically first corner, as its original is.
type copied struct{ corner, original int32 }

// Item returns the item that a label stands for, once the seam has been closed.
func Item(label int32) int32 { return label ^ label>>31 }

// Close tells whether the Delaunay mesh of the tiling contains that of the torus. It relabels each image
// with the bitwise complement of its item.
//
// Each corner of a triangle of the torus lies in the fundamental domain in exactly one copy of the triangle.
// The mesh closes if each triangle on the seam is there in the copies for all three of its corners. The
// triangles around the vertices then fit together into a surface that covers the torus once. Each of its
// edges is Delaunay, and ties are broken alike wherever a copy lies, so it is the one triangulation.
func (t *Tiling) Close(m *mesh.Mesh) bool {
	t.images, t.copies, t.originals = t.images[:0], t.copies[:0], t.originals[:0]
	if m.Empty() {
		return !slices.ContainsFunc(t.Wrapped, func(p Point) bool { return !predicate.Absent(p) })
	}
	for v, label := range m.Labels {
		if int(label) >= len(t.Wrapped) && v != mesh.Ghost {
			m.Labels[v] = ^t.Item(int(label))
			if m.Has(int32(v)) {
				t.images = mem.Append(t.images, int32(v))
			}
		}
	}
	for c := range m.Star(mesh.Ghost) {
		if m.Labels[m.Vertex(mesh.Next(c))] >= 0 {
			return false
		}
	}
	for _, v := range t.images {
		for c := range m.Star(v) {
			// A triangle on the seam has one image that is followed by a vertex in the fundamental domain.
			if next := m.Vertex(mesh.Next(c)); next != mesh.Ghost && m.Labels[next] >= 0 {
				t.copies = mem.Append(t.copies, copied{corner: c})
			}
		}
	}
	t.table = mem.Zeroed(t.table, 2<<bits.Len(uint(len(t.copies))))
	for i := range t.copies {
		t.match(m, &t.copies[i])
	}
	for i := range t.originals {
		if t.originals[i].inside != 3 {
			return false
		}
	}
	return true
}

// match finds the original of a copy, or starts one.
func (t *Tiling) match(m *mesh.Mesh, copy *copied) {
	inside := 2 + m.Labels[m.Vertex(mesh.Prev(copy.corner))]>>31
	for _, c := range [...]int32{mesh.Next(copy.corner), mesh.Prev(copy.corner)} {
		if predicate.Before(m.Points[m.Vertex(c)], m.Points[m.Vertex(copy.corner)]) {
			copy.corner = c
		}
	}
	a, b, c := m.Triangle(copy.corner)
	s := shape{[3]int32{Item(m.Labels[a]), Item(m.Labels[b]), Item(m.Labels[c])}, minusMultiple(m.Points[b], 1, m.Points[a]), minusMultiple(m.Points[c], 1, m.Points[a])}
	at := int((uint64(s.items[0])<<32 | uint64(s.items[1])) * 0x9e3779b97f4a7c15 >> (65 - bits.Len(uint(len(t.table)))))
	for t.table[at] != 0 && t.originals[t.table[at]-1].shape != s {
		at = (at + 1) & (len(t.table) - 1)
	}
	if t.table[at] == 0 {
		t.originals = mem.Append(t.originals, original{shape: s})
		t.table[at] = int32(len(t.originals))
	}
	copy.original = t.table[at] - 1
	t.originals[copy.original].inside += inside
}

// Images returns how many vertices of a closed mesh are images.
func (t *Tiling) Images() int { return len(t.images) }
