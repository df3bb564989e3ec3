package voronoi

import (
	"cmp"
	"slices"

	"selfimprove/core/internal/geometry/torus"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
)

// Ridges are the borders between cells. Each pair of points comes once, the lower first, and they
// are in lexicographic order. On a torus, a pair comes once for each image of its second point.
type Ridges struct {
	Pairs   [][2]int32
	Lengths []float64
	Images  []torus.Image // nil in the plane
}

// Polygons are the outlines of cells. Point i has the rings from Cells[i] up to Cells[i+1], and ring
// r the vertices from Rings[r] up to Rings[r+1]. A ring has the cell on its left, and is not closed.
type Polygons struct {
	Vertices     []Point
	Rings, Cells []int64
}

// lists is what one worker has found, in the order of the mesh.
type lists struct {
	ridges   []ridge
	vertices []Point
	rings    []ring
}

type ridge struct {
	label, other int32
	length       float64
	image        torus.Image
}

type ring struct {
	label      int32
	start, end int
}

func (l *lists) reset() { l.ridges, l.vertices, l.rings = l.ridges[:0], l.vertices[:0], l.rings[:0] }

// addRidge records a ridge only from the cell of its lower point, so that each is listed once. A
// ridge between a point and its own periodic image is recorded from the side where the image is
// positive.
func (w *worker) addRidge(label, other int32, from, to Point, length float64) {
	l := &w.found
	n := len(l.ridges)
	if n == cap(l.ridges) {
		l.ridges = mem.Grow(l.ridges, 2*n+64)
	}
	r := &l.ridges[:n+1][n]
	r.label, r.other, r.length = label, torus.Item(other), length
	order := label - r.other
	if w.torus != nil && order <= 0 {
		r.image = w.torus.Between(label, r.other, Point{X: to.X - from.X, Y: to.Y - from.Y})
		order = cmp.Or(order, -r.image[0], -r.image[1])
	}
	l.ridges = l.ridges[:n+int(uint32(order)>>31)]
}

// addPolygon records the outline of a cell, without the sides and rings that vanish in rounding.
func (l *lists) addPolygon(label int32, c *cell) {
	from := 0
	for _, to := range c.rings {
		start := len(l.vertices)
		for ; from < to; from++ {
			l.vertices = mem.Append(l.vertices, c.rounded(&c.corners[from]))
		}
		distinct := slices.Compact(l.vertices[start:])
		end := start + len(distinct)
		if distinct[0] == distinct[len(distinct)-1] {
			end--
		}
		if end-start >= 3 {
			l.rings, start = mem.Append(l.rings, ring{label, start, end}), end
		}
		l.vertices = l.vertices[:start]
	}
}

func (v *Measurer) ridges(workers []worker, points int, periodic bool) Ridges {
	v.counts = mem.Zeroed(v.counts, points+1)
	starts := v.counts
	for i := range workers {
		for _, r := range workers[i].found.ridges {
			starts[r.label+1]++
		}
	}
	accumulate(starts)
	out := Ridges{Pairs: mem.Make[[2]int32](int(starts[points])), Lengths: mem.Make[float64](int(starts[points]))}
	if periodic {
		out.Images = mem.Make[torus.Image](len(out.Pairs))
	}
	for i := range workers {
		for rest := workers[i].found.ridges; len(rest) > 0; {
			label := rest[0].label
			at, count := int(starts[label]), int(starts[label+1]-starts[label])
			own, sorted := rest[:count], periodic || count > kernel.MostSides
			if sorted {
				slices.SortFunc(own, func(a, b ridge) int {
					return int(cmp.Or(a.other-b.other, a.image[0]-b.image[0], a.image[1]-b.image[1]))
				})
			}
			for position, r := range own {
				if periodic {
					out.Images[at+position] = r.image
				} else if !sorted { // For a short list, counting the smaller entries is quicker than sorting.
					position = 0
					for _, s := range own {
						position += int(uint32(s.other-r.other) >> 31)
					}
				}
				pair := &out.Pairs[at+position]
				pair[0], pair[1], out.Lengths[at+position] = label, r.other, r.length
			}
			rest = rest[count:]
		}
	}
	return out
}

func polygons(workers []worker, points int, duplicates [][2]int32) Polygons {
	type outline struct {
		rings    []ring
		vertices []Point
	}
	outlines := mem.Make[outline](points)
	for i := range workers {
		found := &workers[i].found
		for j, r := range found.rings {
			outlines[r.label] = outline{found.rings[j-len(outlines[r.label].rings) : j+1], found.vertices}
		}
	}
	repeat(outlines, duplicates)

	out, vertices := Polygons{Cells: mem.Make[int64](points + 1)}, 0
	for i, o := range outlines {
		out.Cells[i+1] = int64(len(o.rings))
		if len(o.rings) > 0 {
			vertices += o.rings[len(o.rings)-1].end - o.rings[0].start
		}
	}
	accumulate(out.Cells)
	out.Vertices, out.Rings = mem.Make[Point](vertices)[:0], mem.Make[int64](int(out.Cells[points]) + 1)[:1]
	for _, o := range outlines {
		for _, r := range o.rings {
			out.Vertices = append(out.Vertices, o.vertices[r.start:r.end]...)
			out.Rings = append(out.Rings, int64(len(out.Vertices)))
		}
	}
	return out
}

func accumulate[T int32 | int64](counts []T) {
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
}
