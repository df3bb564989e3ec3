package torus

import (
	"cmp"
	"slices"

	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/mem"
)

// The seam is the triangles that have both a vertex in the brick and an image.
type seam struct {
	images []int32 // vertices
	copies []copied
}

// A copied triangle is one of the up to three on the seam that are the same on the torus. It is
// known by the edge that leaves its lexicographically first corner.
type copied struct {
	from, to     int32 // items
	first, third Point // the second and the third corner, as seen from that one
	corner       int32
	inBrick      int32 // how many of its vertices are
}

func compare(a, b copied) int {
	if a.from != b.from {
		return int(a.from - b.from)
	}
	return cmp.Or(int(a.to-b.to), predicate.Compare(a.first, b.first), predicate.Compare(a.third, b.third))
}

// Item returns the item that a label stands for, once the seam has been closed.
func Item(label int32) int32 { return label ^ label>>31 }

// Close tells whether the Delaunay mesh of the tiling holds that of the torus. It relabels each image
// with the complement of its item.
//
// It does if each triangle at a vertex in the brick is there for all three of its corners, as those lie
// in the brick in turn. The stars then fit together into a surface that covers the torus once. Each of
// its edges is Delaunay, and ties are broken alike wherever a copy lies, so it is the one triangulation.
func (t *Tiling) Close(m *mesh.Mesh) bool {
	t.images, t.copies = t.images[:0], t.copies[:0]
	if m.Empty() {
		return !slices.ContainsFunc(t.Wrapped, func(p Point) bool { return !predicate.Absent(p) })
	}
	for v, label := range m.Labels {
		if int(label) >= len(t.Wrapped) && v != mesh.Ghost {
			if m.Labels[v] = ^t.Item(int(label)); m.Has(int32(v)) {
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
			// A triangle on the seam has one image that is followed by a vertex in the brick.
			if next := m.Vertex(mesh.Next(c)); next != mesh.Ghost && m.Labels[next] >= 0 {
				t.note(m, c)
			}
		}
	}
	slices.SortFunc(t.copies, compare)
	for rest := t.copies; len(rest) > 0; {
		same := alike(rest)
		if len(same) == 0 {
			return false
		}
		rest = rest[len(same):]
	}
	return true
}

func (t *Tiling) note(m *mesh.Mesh, corner int32) {
	inBrick := 2 + m.Labels[m.Vertex(mesh.Prev(corner))]>>31
	for _, c := range [...]int32{mesh.Next(corner), mesh.Prev(corner)} {
		if predicate.Before(m.Points[m.Vertex(c)], m.Points[m.Vertex(corner)]) {
			corner = c
		}
	}
	a, b, c := m.Triangle(corner)
	t.copies = mem.Append(t.copies, copied{Item(m.Labels[a]), Item(m.Labels[b]), less(m.Points[b], 1, m.Points[a]), less(m.Points[c], 1, m.Points[a]), corner, inBrick})
}

// alike returns the copies of the first triangle, or none if one is missing.
func alike(copies []copied) []copied {
	inBrick := int32(0)
	for i := 0; i < len(copies) && (i == 0 || compare(copies[0], copies[i]) == 0); i++ {
		if inBrick += copies[i].inBrick; inBrick == 3 {
			return copies[:i+1]
		}
	}
	return nil
}

// Images returns how many vertices of a closed mesh are images.
func (t *Tiling) Images() int { return len(t.images) }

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
	rows, inside := m.Rows(), count
	for rest := t.copies; len(rest) > 0; count++ {
		same := alike(rest)
		for _, c := range same {
			rows[mesh.Place(c.corner)] = int32(count)
		}
		c := &rest[0]
		triangles[count], rest = [3]int32{c.from, c.to, Item(m.Labels[m.Vertex(mesh.Prev(c.corner))])}, rest[len(same):]
		if images != nil {
			t.place(&images[count], &triangles[count], [3]Point{{}, c.first, c.third})
		}
	}
	if neighbors != nil {
		t.link(m, neighbors, inside)
	}
	return count
}

// link joins the triangles on the seam. An edge is sound in any copy where it has an end in the brick.
func (t *Tiling) link(m *mesh.Mesh, neighbors [][3]int32, inside int) {
	rows := m.Rows()
	for _, copied := range t.copies {
		row := rows[mesh.Place(copied.corner)]
		for k, c := 0, copied.corner; k < 3; k, c = k+1, mesh.Next(c) {
			if _, from, to := m.Triangle(c); m.Labels[from]&m.Labels[to] >= 0 {
				facing := m.Opposite(c)
				other := rows[mesh.Place(facing)]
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
		if a, b, c := items[0], items[1], items[2]; t.strayed || t.shifts[a] != t.shifts[b] || t.shifts[a] != t.shifts[c] {
			t.place(&images[row], items, [3]Point{t.Points[a], t.Points[b], t.Points[c]})
		}
	}
}

// place writes the images at which the corners of a triangle have the same shape as at some places.
func (t *Tiling) place(images *[3]Image, items *[3]int32, at [3]Point) {
	least := 0
	for k := 1; k < 3; k++ {
		if items[k] < items[least] || items[k] == items[least] && predicate.Before(at[k], at[least]) {
			least = k
		}
	}
	for k, item := range items {
		images[k] = t.Between(items[least], item, less(at[k], 1, at[least]))
	}
}

// Between returns the image of one item that lies at a bond from another.
func (t *Tiling) Between(from, to int32, bond Point) (image Image) {
	p, q := t.Wrapped[from], t.Wrapped[to]
	image[0], image[1] = t.ImageOf(p.X-q.X+bond.X, p.Y-q.Y+bond.Y)
	return image
}
