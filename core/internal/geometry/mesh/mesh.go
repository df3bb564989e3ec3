// Package mesh is a triangulation in flat arrays, with the operations that every strategy needs:
// locate, insert, flip and remove.
//
// A mesh is a table of corners, laid out as kernel.Scan reads it. A ghost vertex joins every edge
// of the hull, so each edge has two sides and no outer triangle distorts the hull.
//
// Vertex v owns the triangle slots 2v and 2v+1. Inserting it fills them, and removing it empties them.
// So there is no free list, and if vertices that are close have close numbers, so do triangles. As n
// vertices make 2n − 2 triangles, those with the ghost included, one vertex leaves its slots vacant.
// The ghost does too, and so corner 0 can stand for no corner.
package mesh

import (
	"iter"

	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/parallel"
)

// A Point is a position in the plane.
type Point = kernel.Point

const (
	// Ghost is the vertex beyond the hull. A vacant triangle has it at every corner.
	Ghost = 0
	// MaxVertices keeps the number of every corner within an int32.
	MaxVertices = 1<<28 - kernel.ScanGroup
)

// Nowhere is the point of the ghost, and of a vertex that is absent.
var Nowhere = kernel.Nowhere

// A Mesh triangulates some of its vertices. The zero value is ready for Resize.
type Mesh struct {
	Points []Point // of each vertex
	Labels []int32 // the index that Emit writes for each vertex
	Topology

	Work    int64 // predicates evaluated
	Limit   int64 // the Work beyond which Legalize and Remove give up
	Threads int   // how many a pass over the whole mesh may use; 0 means 1

	suspects []int32      // corners that face an edge which may not be Delaunay
	batch    kernel.Batch // the suspects that are being tested
	walkers  kernel.Walkers
	cavity   cavity
	rows     []int32 // by triangle slot: the row where Emit last wrote the triangle
}

// A Topology is a mesh without its geometry.
type Topology struct {
	Corners  []kernel.Corner // four to a triangle, in whole groups of the scan
	cornerOf []int32         // a corner at each vertex, or 0 if it is not in the mesh
	slotless int32           // the vertex that is in the mesh but leaves its triangle slots vacant
}

// Next returns the following corner of a triangle, anticlockwise.
func Next(c int32) int32 { return kernel.Next(c) }

// Prev returns the preceding corner of a triangle.
func Prev(c int32) int32 { return kernel.Prev(c) }

// slotsOf returns the first corners of the two triangles that v owns.
func slotsOf(v int32) (first, second int32) { return 8 * v, 8*v + 4 }

// Resize sets the number of points and labels, those of the ghost included.
// The ones that the mesh had are kept, and the triangles are left alone.
func (m *Mesh) Resize(vertices int) {
	m.Points, m.Labels = mem.Grow(m.Points, vertices), mem.Grow(m.Labels, vertices)
	m.Points[Ghost] = Nowhere
}

// Clear removes every triangle.
func (m *Mesh) Clear() {
	m.Corners, m.cornerOf = m.Corners[:0], m.cornerOf[:0]
	m.Extend()
}

// Extend gives vacant triangle slots to the vertices that have a point but no slots yet, and forgets
// all suspects. It prepares a mesh that was just given a Topology.
func (m *Mesh) Extend() {
	groups := (2*len(m.Points) + kernel.ScanGroup - 1) / kernel.ScanGroup
	m.Corners = mem.Grow(m.Corners, 4*kernel.ScanGroup*groups)
	m.cornerOf = mem.Grow(m.cornerOf, len(m.Points))
	m.suspects = m.suspects[:0]
}

// Set makes t a copy of another topology, in the space that it has.
func (t *Topology) Set(from *Topology) {
	*t = Topology{mem.Copy(t.Corners, from.Corners), mem.Copy(t.cornerOf, from.cornerOf), from.slotless}
}

// Load is Set, on the threads of the mesh.
func (m *Mesh) Load(from *Topology) {
	if m.Threads <= 1 {
		m.Set(from)
		return
	}
	m.Topology = Topology{mem.Sized(m.Corners, len(from.Corners)), mem.Copy(m.cornerOf, from.cornerOf), from.slotless}
	parallel.Split(m.Threads, len(m.Corners), func(_, first, end int) { copy(m.Corners[first:end], from.Corners[first:]) })
}

// Bytes returns the memory that the topology takes.
func (t *Topology) Bytes() int { return mem.Size(t.Corners) + mem.Size(t.cornerOf) }

// Empty tells whether there are no triangles.
func (t *Topology) Empty() bool { return len(t.cornerOf) == 0 || !t.Has(Ghost) }

// Has tells whether v is a vertex of some triangle.
func (t *Topology) Has(v int32) bool { return t.cornerOf[v] != 0 }

// CornerOf returns a corner at a vertex of the mesh.
func (t *Topology) CornerOf(v int32) int32 { return t.cornerOf[v] }

// Count returns the number of vertices that are in the mesh.
func (t *Topology) Count() (count int) {
	for _, c := range t.cornerOf[min(1, len(t.cornerOf)):] {
		count += int(uint32(-c) >> 31)
	}
	return count
}

// OutOfDate yields the vertices that are in the mesh though absent, or present though not in it.
func (m *Mesh) OutOfDate() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		points := m.Points[:len(m.cornerOf)]
		for v, c := range m.cornerOf {
			if (c != 0) == predicate.Absent(points[v]) && v != Ghost && !yield(int32(v)) {
				return
			}
		}
	}
}

// Vertex returns the vertex at a corner.
func (t *Topology) Vertex(c int32) int32 { return t.Corners[c].Vertex }

// Opposite returns the corner that faces c across its far edge.
func (t *Topology) Opposite(c int32) int32 { return t.Corners[c].Opposite }

// Triangle returns the vertices of c's triangle, anticlockwise from that at c.
func (t *Topology) Triangle(c int32) (at, next, prev int32) {
	return t.Corners[c].Vertex, t.Corners[Next(c)].Vertex, t.Corners[Prev(c)].Vertex
}

// swing returns the corner at the same vertex in the following triangle, anticlockwise.
func (t *Topology) swing(c int32) int32 { return Next(t.Corners[Next(c)].Opposite) }

// Star yields the corners at v, anticlockwise. Those of the ghost face the edges of the hull.
func (t *Topology) Star(v int32) iter.Seq[int32] { return t.StarFrom(t.cornerOf[v]) }

// StarFrom is Star from a given corner on.
func (t *Topology) StarFrom(first int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for c := first; yield(c); {
			c = t.swing(c)
			if c == first {
				return
			}
		}
	}
}

// join makes two corners face each other.
func (t *Topology) join(c, o int32) { t.Corners[c].Opposite, t.Corners[o].Opposite = o, c }

// Orient is predicate.Orient, counted as work.
func (m *Mesh) Orient(a, b, c Point) float64 {
	m.Work++
	return predicate.Orient(a, b, c)
}
