package torus

import (
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
)

// Emit writes the triangles of the torus from a closed mesh, and counts them. Unless they are nil, it
// writes the neighbours, and the image of each corner. The corner with the lowest item has the image (0, 0).
func (t *Tiling) Emit(m *mesh.Mesh, triangles, neighbors [][3]int32, images [][3]Image) (count int) {
	threads := m.Threads
	m.Threads = 1 // Threads could not tell where the rows of their share start.
	count = m.Emit(triangles)
	if neighbors != nil {
		m.EmitNeighbors(neighbors)
	}
	m.Threads = threads
	if images != nil {
		t.emitImages(triangles[:count], images)
	}
	for i := range t.originals {
		s := &t.originals[i]
		triangles[count+i] = s.items
		if images != nil {
			t.writeImages(&images[count+i], &s.items, [3]Point{{}, s.second, s.third})
		}
	}
	if neighbors != nil {
		t.link(m, neighbors, count)
	}
	return count + len(t.originals)
}

// link joins the triangles on the seam. A copy of an edge has the right neighbours if one of its ends is
// in the fundamental domain.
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
				neighbors[row][k] = other
				if int(other) < inside {
					neighbors[other][facing&3] = row
				}
			}
		}
	}
}

// emitImages handles the triangles inside the fundamental domain. Only those that cross the edge of the
// periodic box have images other than (0, 0).
func (t *Tiling) emitImages(triangles [][3]int32, images [][3]Image) {
	clear(images[:len(triangles)])
	for row := range triangles {
		items := &triangles[row]
		if a, b, c := items[0], items[1], items[2]; t.shiftsOverflow || t.shifts[a] != t.shifts[b] || t.shifts[a] != t.shifts[c] {
			t.writeImages(&images[row], items, [3]Point{t.Points[a], t.Points[b], t.Points[c]})
		}
	}
}

// writeImages writes the images that give the items of a triangle the shape that it has at the given positions.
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

// Between returns the image of one item that lies at the end of a vector from another item.
func (t *Tiling) Between(from, to int32, vector Point) (image Image) {
	p, q := t.Wrapped[from], t.Wrapped[to]
	image[0], image[1] = t.ImageOf(p.X-q.X+vector.X, p.Y-q.Y+vector.Y)
	return image
}
