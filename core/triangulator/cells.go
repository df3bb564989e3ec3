package triangulator

import (
	"cmp"

	"selfimprove/core"
	"selfimprove/core/internal/geometry/torus"
	"selfimprove/core/internal/guard"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/queries/region"
	"selfimprove/core/internal/queries/voronoi"
)

// A Box is a rectangle along the axes, from Min to Max.
type Box = region.Box

// A Region is what cells are clipped to: a box, or polygons. The zero value is the whole plane.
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

func (r Region) prepare(cells int) (*region.Region, error) {
	switch {
	case r.Box != nil && r.Rings != nil:
		return nil, core.Errorf(core.ErrInvalid, "a region is a box or polygons, not both")
	case r.Box != nil:
		return region.FromBox(*r.Box)
	case r.Rings == nil && r.Vertices == nil:
		return region.Plane, nil
	case r.Polygons == nil:
		r.Polygons = []int64{0, int64(len(r.Rings) - 1)}
	}
	return region.FromPolygons(r.Vertices, r.Rings, r.Polygons, cells)
}

// Ridges are the borders between the cells of one round: each pair of points once, the lower first,
// in lexicographic order, and the length of their border within the region, which is never 0.
// On a torus, a pair comes once for each image of its second point that the first borders on.
type Ridges = voronoi.Ridges

// Polygons are the outlines of the cells of one round. Point i has the rings from Cells[i] up to
// Cells[i+1], and ring r the Vertices from Rings[r] up to Rings[r+1]. A ring runs anticlockwise
// round a part of the cell or clockwise round a hole, and is not closed. An infinite cell has none.
type Polygons = voronoi.Polygons

// Cells is the room for the measures of cells, with a row for each point of each round. What is nil
// is not wanted. The row of an absent point is NaN. Equal points share the area of their cell in
// equal parts. A cell that is infinite or empty has no centroid.
type Cells struct {
	Areas, Perimeters []float64
	Sides             []float64 // the number of its ridges
	Centroids         []Point   // on a torus, these and the polygons lie beside the wrapped points
	Wrapped
}

// Lists has an entry for each round, of what is Wanted. A table has Ridges for each group, whose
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
	n := len(in.Points)
	j, err := t.newJob(in)
	err = cmp.Or(err, checkOptional("areas", out.Areas, n), checkOptional("perimeters", out.Perimeters, n),
		checkOptional("sides", out.Sides, n), checkOptional("centroids", out.Centroids, n), out.check(in, false))
	if err != nil {
		return Lists{}, err
	}
	if in.Periods != nil && (within.Box != nil || within.Vertices != nil || within.Rings != nil) {
		return Lists{}, core.Errorf(core.ErrInvalid, "cells are within a region or in a periodic box, not both: a torus has no boundary to clip at")
	}
	err = guard.Call(func() (err error) {
		j.answers, j.cells = true, j.roomForCells(out)
		j.wrapped = j.cells.Wrapped
		if wanted.Ridges {
			j.lists.Ridges = mem.Make[Ridges](j.layout.Rounds)
		}
		if wanted.Polygons {
			j.lists.Polygons = mem.Make[Polygons](j.layout.Rounds)
		}
		j.within, err = within.prepare(j.layout.Items)
		return err
	})
	if err != nil {
		return Lists{}, err
	}
	if err = t.model.SolveIn(j, j.layout); err == nil && in.isTable() {
		err = guard.Run(func() { j.cellsToRows(out) })
	}
	return j.lists, err
}

func (j *job) cellsOf(round int) voronoi.Cells {
	c := &j.cells
	one := voronoi.Cells{
		Areas: placesOf(c.Areas, j, round), Perimeters: placesOf(c.Perimeters, j, round),
		Sides: placesOf(c.Sides, j, round), Centroids: placesOf(c.Centroids, j, round),
	}
	if j.lists.Ridges != nil {
		one.Ridges = &j.lists.Ridges[round]
	}
	if j.lists.Polygons != nil {
		one.Polygons = &j.lists.Polygons[round]
	}
	return one
}

func rowsOf[T any](all []T, round, items int) []T {
	if all == nil {
		return nil
	}
	return all[round*items:][:items]
}

// maxFolds is far beyond any symmetry, and keeps the error of a power below 2⁻³⁰.
const maxFolds = 1_000_000

// BondOrder writes ψₖ of each point of each round, as X + iY: the mean over its ridges of exp(ikθ),
// where θ is the angle of the way to the neighbour. Unless the lengths are nil, they weight the mean.
// It is NaN for a point whose cell has no ridge.
func BondOrder(in Frames, ridgesOf func(round int) Ridges, k int, order []Point) error {
	j, err := in.arrange(1)
	if err = cmp.Or(err, checkRoom("the order", len(order), len(in.Points))); err != nil {
		return err
	}
	if k < 0 || k > maxFolds {
		return core.Errorf(core.ErrInvalid, "k must be from 0 to %d, not %d", maxFolds, k)
	}
	return guard.Call(func() error {
		var box torus.Box
		var wrapped []Point
		var seats []seat
		var pairs [][2]int32
		if in.isTable() {
			seats = j.seats()
		}
		placed := byPlace(&j, order)
		for round := range j.layout.Rounds {
			points, ridges := placesOf(j.Points, &j, round), ridgesOf(round)
			err := checkRidges(ridges, in)
			if err == nil && in.isTable() {
				pairs, err = inGroup(pairs, ridges.Pairs, seats, round)
				ridges.Pairs = pairs
			}
			if err != nil {
				return err
			}
			if in.Periods != nil {
				box, wrapped = in.box(round), mem.Sized(wrapped, len(points))
				box.Wrap(wrapped, points)
				points = wrapped
			}
			voronoi.BondOrder(points, box.Period, ridges, k, placesOf(placed, &j, round))
		}
		toRows(&j, order, placed, nowhere)
		return nil
	})
}

func checkRidges(ridges Ridges, in Frames) error {
	if len(ridges.Pairs) > 0 && (ridges.Images != nil) != (in.Periods != nil) {
		return core.Errorf(core.ErrInvalid, "ridges have images if the stack is periodic, and only then")
	}
	points := in.Items
	for _, pair := range ridges.Pairs {
		if min(pair[0], pair[1]) < 0 || int(max(pair[0], pair[1])) >= points {
			return core.Errorf(core.ErrInvalid, "a ridge is between %v, but there are %d points", pair, points)
		}
	}
	return cmp.Or(checkOptional("lengths", ridges.Lengths, len(ridges.Pairs)), checkOptional("images", ridges.Images, len(ridges.Pairs)))
}
