package voronoi

import (
	"math"
	"math/bits"

	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/queries/region"
)

// stars is the scratch space of the first tier. The star of a vertex is the ring of its neighbours.
type stars struct {
	vertices kernel.Stars
	cells    kernel.Cells
	// For each column: the vertex's label, and the state of its walk, as kernel.Turn describes it.
	labels, first, at, laps [kernel.StarCount]int32
	bySides                 [kernel.MostSides + 2][kernel.StarCount + 8]uint8 // columns by number of sides; the last row has all with more
	counts                  [kernel.MostSides + 2]int
}

// Nine in ten cells have at most commonSides sides.
const commonSides = 8

// vertices measures the cells of a range of vertices.
func (w *worker) vertices(m *mesh.Mesh, from, to int) {
	if w.stars == nil {
		w.stars = &mem.Make[stars](1)[0]
	}
	s := w.stars
	for from = max(from, mesh.Ghost+1); from < to; {
		from = s.gather(m, from, to)
		for sides, count := range s.counts[:kernel.MostSides+1] {
			if columns := s.bySides[sides][:count]; count > 0 {
				kernel.Measure(&s.cells, &s.vertices, columns, sides, m.Points)
				w.accept(m, columns, sides)
			}
		}
		for _, column := range s.bySides[kernel.MostSides+1][:s.counts[kernel.MostSides+1]] {
			w.clip(m, column, kernel.MostSides+1)
		}
	}
}

// gather lists the neighbours of the next batch of vertices, and returns the first vertex after it.
// The walks round the vertices advance in lockstep, so that their reads overlap and no branch
// depends on where one ends.
func (s *stars) gather(m *mesh.Mesh, v, to int) int {
	count := 0
	for ; v < to && count < kernel.StarCount; v++ {
		s.vertices[0][count] = int32(v)
		count += int(uint32(-m.CornerOf(int32(v))&^m.Labels[v]) >> 31) // An image has no cell.
	}
	for i, v := range s.vertices[0][:count] {
		c := mesh.Next(m.CornerOf(v))
		s.labels[i], s.first[i], s.at[i], s.laps[i] = m.Labels[v], c, c, 0
	}
	for side := range commonSides {
		kernel.Turn(&s.vertices[1+side], &s.at, &s.first, &s.laps, count, m.Corners)
		// Vertex v owns the triangle slots 2v and 2v+1, which hold triangles near it. So the next
		// batch will read these.
		const share = kernel.StarCount / commonSides
		if from := v + kernel.StarCount/2 + side*share; from+share <= len(m.Points) {
			kernel.Prefetch(mem.Bytes(m.Corners[8*from:][:8*share]))
			kernel.Prefetch(mem.Bytes(m.Points[from:][:share]))
		}
	}
	clear(s.counts[:])
	for i, laps := range s.laps[:count] {
		sides := commonSides + 1 - bits.Len32(uint32(laps))
		if laps == 0 {
			for at := s.at[i]; sides <= kernel.MostSides; sides++ {
				s.vertices[sides][i] = m.Vertex(at)
				at = mesh.Prev(m.Opposite(at))
				if at == s.first[i] {
					break
				}
			}
		}
		s.bySides[sides][s.counts[sides]] = uint8(i)
		s.counts[sides]++
	}
	return v
}

// accept writes the results of the cells that the kernel has measured. It passes a cell to the
// second tier if it may be inaccurate, or may meet the boundary.
func (w *worker) accept(m *mesh.Mesh, columns []uint8, sides int) {
	s, c, within := w.stars, &w.stars.cells, w.cell.region
	// These bounds alone show that most cells are inside. They are separate variables, since a
	// struct would be kept in memory and stall the loop.
	west, south, east, north := within.Frame.Min.X, within.Frame.Min.Y, within.Frame.Max.X, within.Frame.Max.Y
	if within.Edges != nil {
		west = math.Inf(1)
	}
	for i, column := range columns[:min(len(columns), kernel.StarCount)] {
		label := s.labels[column]
		left, bottom, right, top := c[kernel.CellLeft][i], c[kernel.CellBottom][i], c[kernel.CellRight][i], c[kernel.CellTop][i]
		if !(left > west && bottom > south && right < east && top < north) {
			side := region.Astride
			if left == left {
				side = within.SideOf(left, bottom, right, top, &w.cell.near)
			}
			if side == region.Astride {
				w.clip(m, column, sides)
				continue
			} else if side == region.Outside {
				w.out.set(label, 0, 0, 0, mesh.Nowhere)
				continue
			}
		}
		site := m.Points[s.vertices[0][column]]
		home, borders := w.home(site, label), sides
		if c[kernel.CellDoubt][i] > 0 {
			borders = s.settleSides(m, i, column, sides)
		}
		w.out.set(label, c[kernel.CellArea][i], c[kernel.CellPerimeter][i], float64(borders), Point{X: home.X + c[kernel.CellX][i], Y: home.Y + c[kernel.CellY][i]})
		if w.out.Ridges != nil {
			for j := range sides {
				if other, length := s.vertices[1+j][column], c[kernel.CellLengths+j][i]; length > 0 {
					w.addRidge(label, m.Labels[other], site, m.Points[other], length)
				}
			}
		}
		if w.out.Polygons != nil {
			w.outline(m, s.vertices[0][column], w.ringOf(m, column, sides))
			w.draw(label)
		}
	}
}

// settleSides decides exactly which sides of a cell have zero length, as happens on a square grid.
// It sets just those lengths to 0, and returns the number of the other sides.
func (s *stars) settleSides(m *mesh.Mesh, cell int, column uint8, sides int) (borders int) {
	at := func(row int) Point { return m.Points[s.vertices[row][column]] }
	for before, row, after := sides-1, sides, 1; after <= sides; before, row, after = row, after, after+1 {
		length := &s.cells[kernel.CellLengths+row-1][cell]
		if *length <= s.cells[kernel.CellDoubt][cell] && predicate.Cocircular(at(0), at(before), at(row), at(after)) {
			*length = 0
			continue
		}
		borders++
		if *length == 0 {
			*length = math.SmallestNonzeroFloat64
		}
	}
	return borders
}

// ringOf returns the neighbours of a vertex. It walks round the vertex again only if there are too
// many for its column.
func (w *worker) ringOf(m *mesh.Mesh, column uint8, sides int) []int32 {
	table := &w.stars.vertices
	if sides > kernel.MostSides {
		w.ring = w.ring[:0]
		for c := range m.Star(table[0][column]) {
			w.ring = mem.Append(w.ring, m.Vertex(mesh.Next(c)))
		}
		return w.ring
	}
	w.ring = mem.Sized(w.ring, sides)
	for j := range w.ring {
		w.ring[j] = table[1+j][column]
	}
	return w.ring
}

func (w *worker) clip(m *mesh.Mesh, column uint8, sides int) {
	w.outline(m, w.stars.vertices[0][column], w.ringOf(m, column, sides))
	w.measure(w.stars.labels[column])
	w.draw(w.stars.labels[column])
}
