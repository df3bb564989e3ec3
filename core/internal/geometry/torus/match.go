package torus

import (
	"slices"

	"selfimprove/core/internal/mem"
)

// A directedEdge is an edge of the torus with a direction. It identifies the one triangle on its left.
type directedEdge struct {
	from, to int32
	image    Image
	row      int32
}

func compareEdges(a, b directedEdge) int {
	if a.from != b.from {
		return int(a.from) - int(b.from)
	}
	return slices.Compare([]int32{a.to, a.image[0], a.image[1]}, []int32{b.to, b.image[0], b.image[1]})
}

// Match returns, for each triangle over the points of the tiling, the row of the triangle of the torus
// that it is a copy of, or -1.
func (t *Tiling) Match(copies, triangles [][3]int32, images [][3]Image) (rows []int32) {
	known := mem.Make[directedEdge](len(triangles))
	for row, items := range triangles {
		known[row] = leastEdge(items, images[row])
		known[row].row = int32(row)
	}
	slices.SortFunc(known, compareEdges)
	rows = mem.Make[int32](len(copies))
	for i, points := range copies {
		var items [3]int32
		var at [3]Image
		for k, point := range points {
			items[k] = t.Item(int(point))
			at[k] = t.Between(items[0], items[k], minusMultiple(t.Points[point], 1, t.Points[points[0]]))
		}
		rows[i] = -1
		if j, found := slices.BinarySearchFunc(known, leastEdge(items, at), compareEdges); found {
			rows[i] = known[j].row
		}
	}
	return rows
}

func leastEdge(items [3]int32, images [3]Image) (least directedEdge) {
	for k, from := range items {
		p, q := images[k], images[(k+1)%3]
		if a := (directedEdge{from: from, to: items[(k+1)%3], image: Image{q[0] - p[0], q[1] - p[1]}}); k == 0 || compareEdges(a, least) < 0 {
			least = a
		}
	}
	return least
}
