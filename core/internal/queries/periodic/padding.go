package periodic

import (
	"selfimprove/core"
	"selfimprove/core/internal/geometry/solve"
	"selfimprove/core/internal/geometry/torus"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/queries/topology"
)

// A Padding is a mesh of the plane, made of copies of the points of a periodic box. It has every triangle
// of the periodic mesh that a wrapped query point can hit.
type Padding struct {
	topology.Mesh
	Items []int32 // for each point, the point of the periodic mesh that it copies
	Rows  []int32 // for each triangle, the triangle of the periodic mesh that it copies, or -1
}

// NewPadding builds the padding of checked points in a checked box. Its first points are one copy of each of
// those, in order. The triangles and images of the periodic mesh serve only to find the Rows.
func NewPadding(period torus.Period, points []Point, triangles [][3]int32, images [][3]torus.Image) Padding {
	tiling, m := solve.TriangulatePadded(torus.NewBox(period), points)
	p := Padding{Mesh: topology.Mesh{Points: tiling.Points, Trusted: true}, Items: mem.Make[int32](len(tiling.Points))}
	p.Triangles = mem.Make[[3]int32](2 * len(p.Points))
	p.Triangles = p.Triangles[:m.Emit(p.Triangles)]
	p.Neighbors = mem.Make[[3]int32](len(p.Triangles))
	m.EmitNeighbors(p.Neighbors)
	for i := range p.Items {
		p.Items[i] = tiling.Item(i)
	}
	p.Rows = tiling.Match(p.Triangles, triangles, images)
	return p
}

// Check returns an error unless the padding is ordered by item, has a copy of each of that many points, and
// names none but that many triangles.
func (p Padding) Check(points, triangles int) error {
	for _, row := range p.Rows {
		if row < -1 || int(row) >= triangles {
			return errForeign
		}
	}
	last := int32(-1)
	for _, item := range p.Items {
		if item != last && item != last+1 || item < 0 {
			return errForeign
		}
		last = item
	}
	if int(last) != points-1 || len(p.Items) != len(p.Points) || len(p.Rows) != len(p.Triangles) {
		return errForeign
	}
	return nil
}

var errForeign = core.Errorf(core.ErrInvalid, "the periodic padding was not built for these points")

// OrderByItem renumbers the points in the order of their Items, and keeps the order of the copies of each.
// Then the lowest of several nearest points is a copy of the lowest point of the periodic mesh.
func (p *Padding) OrderByItem() {
	n := len(p.Items)
	next := mem.Make[int32](n + 1) // by item: the new number of its next copy
	for _, item := range p.Items {
		next[item+1]++
	}
	for item := range n {
		next[item+1] += next[item]
	}
	points, items, numbers := mem.Make[Point](n), mem.Make[int32](n), mem.Make[int32](n)
	for i, item := range p.Items {
		numbers[i] = next[item]
		points[next[item]], items[next[item]] = p.Points[i], item
		next[item]++
	}
	trace(mem.View[int32](p.Triangles), numbers)
	p.Points, p.Items = points, items
}

// FirstCopies writes, for each point of the periodic mesh, the value of its first copy in an ordered
// padding. That copy is the one in the box, and has the same cell.
func (p Padding) FirstCopies(out, values []float64) {
	for i, item := range p.Items {
		if i == 0 || item != p.Items[i-1] {
			out[item] = values[i]
		}
	}
}

// trace replaces each index by its entry in a table, but leaves -1 as it is.
func trace(indices, table []int32) {
	for i, index := range indices {
		if index >= 0 {
			indices[i] = table[index]
		}
	}
}
