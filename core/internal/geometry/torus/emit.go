package torus

import (
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
)

// Emit writes the triangles of the torus from a closed mesh, and counts them. Unless they are nil, it
// writes the neighbours, and the image of each corner. A triangle's least item is its own image.
func (t *Tiling) Emit(m *mesh.Mesh, triangles, neighbors [][3]int32, images [][3]Image) (count int) {
	threads := m.Threads
	m.Threads = 1 // Threads could not tell where the rows of their share start.
	count = m.Emit(triangles)
	if neighbors != nil {
		m.EmitNeighbors(neighbors)
	}
	if m.Threads = threads; images != nil {
		t.emitImages(triangles[:count], images)
	}
	for i := range t.originals {
		s := &t.originals[i]
		if triangles[count+i] = s.items; images != nil {
			t.writeImages(&images[count+i], &s.items, [3]Point{{}, s.second, s.third})
		}
	}
	if neighbors != nil {
		t.link(m, neighbors, count)
	}
	return count + len(t.originals)
}

// link joins the triangles on the seam. An edge is sound in any copy where it has an end in the brick.
func (t *Tiling) link(m *mesh.Mesh, neighbors [][3]int32, inside int) {
	rows := m.Rows()
	for _, c := range t.copies {
		rows[mesh.TriangleSlot(c.corner)] = int32(inside) + c.original
	}
	for _, copied := range t.copies {
		row := rows[mesh.TriangleSlot(copied.corner)]
		for k, c := 0, copied.corner; k < 3; k, c = k+1, mesh.Next(c) {
			if _, from, to := m.Triangle(c); m.Labels[from]&m.Labels[to] >= 0 {
				facing := m.Opposite(c)
				other := rows[mesh.TriangleSlot(facing)]
				if neighbors[row][k] = other; int(other) < inside {
					neighbors[other][facing&3] = row
				}
			}
		}
	}
}

// emitImages does the triangles in the brick, of which only those across the edge of the box have any.
func (t *Tiling) emitImages(triangles [][3]int32, images [][3]Image) {
	clear(images[:len(triangles)])
	for row := range triangles {
		items := &triangles[row]
		if a, b, c := items[0], items[1], items[2]; t.shiftsOverflow || t.shifts[a] != t.shifts[b] || t.shifts[a] != t.shifts[c] {
			t.writeImages(&images[row], items, [3]Point{t.Points[a], t.Points[b], t.Points[c]})
		}
	}
}

// place writes the images at which the corners of a triangle have the same shape as at some places.
func (t *Tiling) writeImages(images *[3]Image, items *[3]int32, at [3]Point) {
	least := 0
	for k := 1; k < 3; k++ {
		if items[k] < items[least] || items[k] == items[least] && predicate.Before(at[k], at[least]) {
			least = k
		}
	}
	for k, item := range items {
		images[k] = t.Between(items[least], item, minusMultiple(at[k], 1, at[least]))
	}
}

// Between returns the image of one item that lies at a bond from another.
func (t *Tiling) Between(from, to int32, bond Point) (image Image) {
	p, q := t.Wrapped[from], t.Wrapped[to]
	image[0], image[1] = t.ImageOf(p.X-q.X+bond.X, p.Y-q.Y+bond.Y)
	return image
}
