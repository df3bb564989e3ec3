package tessellate

import (
	"math"

	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/queries/voronoi"
)

// Cells has the buffers for the results that each cell has, with a row for each point of each round.
// Those that are nil are not wanted.
type Cells struct {
	Areas, Perimeters []float64
	Sides             []float64 // the number of ridges of the cell
	Centroids         []Point
	Wrapped
}

// cellResults describes each of those results. A new one needs a field above, an entry here, and the
// code that measures it in package voronoi.
var cellResults = [...]cellResult{
	column[float64]{"areas", math.NaN(),
		func(c *Cells) *[]float64 { return &c.Areas }, func(c *voronoi.Cells) *[]float64 { return &c.Areas }},
	column[float64]{"perimeters", math.NaN(),
		func(c *Cells) *[]float64 { return &c.Perimeters }, func(c *voronoi.Cells) *[]float64 { return &c.Perimeters }},
	column[float64]{"sides", math.NaN(),
		func(c *Cells) *[]float64 { return &c.Sides }, func(c *voronoi.Cells) *[]float64 { return &c.Sides }},
	column[Point]{"centroids", mesh.Nowhere,
		func(c *Cells) *[]Point { return &c.Centroids }, func(c *voronoi.Cells) *[]Point { return &c.Centroids }},
}

// A column is a result that is one value of type T for each cell.
type column[T any] struct {
	name    string // in error messages
	blank   T      // the value for a row of a table that is in no group
	ofCall  func(*Cells) *[]T
	ofRound func(*voronoi.Cells) *[]T
}

// A cellResult is a column of any type. These are the steps that a call takes with each, in order.
type cellResult interface {
	// check checks the capacity of the caller's buffer.
	check(j *job) error
	// prepare finds a buffer in the order of the groups.
	prepare(j *job)
	// selectRound hands one round's part of that buffer to package voronoi.
	selectRound(j *job, round int, out *voronoi.Cells)
	// finish moves the results of a table to their rows.
	finish(j *job)
}

func (c column[T]) check(j *job) error {
	return checkOptional(c.name, *c.ofCall(&j.cells), len(j.in.Points))
}

func (c column[T]) prepare(j *job) { *c.ofCall(&j.grouped) = groupedBuffer(j, *c.ofCall(&j.cells)) }

func (c column[T]) selectRound(j *job, round int, out *voronoi.Cells) {
	*c.ofRound(out) = partOf(*c.ofCall(&j.grouped), j, round)
}

func (c column[T]) finish(j *job) { toRows(j, *c.ofCall(&j.cells), *c.ofCall(&j.grouped), c.blank) }
