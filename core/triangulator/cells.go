package triangulator

import (
	"selfimprove/core/internal/queries/region"
	"selfimprove/core/internal/queries/tessellate"
	"selfimprove/core/internal/queries/voronoi"
)

// A Box is a rectangle along the axes, from Min to Max.
type Box = region.Box

// A Region is a clipping region for cells: a box, or polygons. The zero value is the whole plane.
type Region struct {
	Box *Box
	// Ring r has the vertices from Rings[r] up to Rings[r+1]. It may run either way, and may end on
	// its first vertex. Rings may touch at points, but not cross or run along each other.
	Vertices []Point
	Rings    []int64
	// Polygon p has the rings from Polygons[p] up to Polygons[p+1]: the outer one, and then its holes.
	// If this is nil, there is one polygon.
	Polygons []int64
}

// Ridges are the borders between the cells of one round. Pairs has each pair of points once, with the lower
// index first, in lexicographic order. Lengths has the length of their border within the region, which is never 0.
// In a periodic box, a pair comes once for each image of its second point that the first borders on.
type Ridges = voronoi.Ridges

// Polygons are the outlines of the cells of one round. Point i has the rings from Cells[i] up to
// Cells[i+1], and ring r the Vertices from Rings[r] up to Rings[r+1]. A ring runs anticlockwise
// round a part of the cell or clockwise round a hole, and is not closed. An infinite cell has none.
type Polygons = voronoi.Polygons

// Cells has the output buffers of Voronoi, with a row for each point of each round. Any may be nil.
//
//	Areas       equal points share the area of their cell in equal parts
//	Perimeters  the length of the cell's outline
//	Sides       the number of its ridges
//	Centroids   NaN for a cell that is infinite or empty
//	Wrapped     in a periodic box, the centroids and polygons lie beside these wrapped points
//
// The row of an absent point is NaN.
type Cells = tessellate.Cells

// Lists has the ridges and the polygons of each round, if they were Wanted. A table has Ridges for each group, whose
// pairs are rows of the table, and one Polygons for all its rows.
type Lists struct {
	Ridges   []Ridges
	Polygons []Polygons
}

// Wanted says which Lists to make.
type Wanted struct{ Ridges, Polygons bool }

// Voronoi measures the cells of each instance within a region, and learns as Delaunay does. No bit
// of the result depends on the model, the threads or the processor.
func (t *Triangulator) Voronoi(in Frames, within Region, out Cells, wanted Wanted) (Lists, error) {
	if err := t.checkMethod(in); err != nil {
		return Lists{}, err
	}
	lists, err := tessellate.Voronoi(t.model, in.input(), tessellate.Region(within), out, tessellate.Wanted(wanted))
	return Lists(lists), err
}

// BondOrder writes ψₖ of each point of each round, as X + iY: the mean over its ridges of exp(ikθ),
// where θ is the direction from the point to its neighbour. Unless the lengths are nil, they weight the mean.
// It is NaN for a point whose cell has no ridge.
func BondOrder(in Frames, ridgesOf func(round int) Ridges, k int, order []Point) error {
	return tessellate.BondOrder(in.input(), ridgesOf, k, order)
}
