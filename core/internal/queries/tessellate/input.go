package tessellate

import (
	"math"

	"selfimprove/core"
	"selfimprove/core/internal/batch"
	"selfimprove/core/internal/geometry/solve"
	"selfimprove/core/internal/geometry/torus"
	"selfimprove/core/internal/parallel"
)

// MaxPoints is the most points of one instance.
const MaxPoints = solve.MaxPoints

// An Input is the points of one call, not yet checked.
type Input struct {
	batch.Shape
	Points  []Point
	Periods []torus.Period // one periodic box for all rounds, or one for each; nil in the plane
	Groups  batch.Groups   // unless this is zero, the points are the rows of a long table
}

func (in *Input) isTable() bool { return in.Groups.Offsets != nil }

// Instances returns the number of rounds, or of a table's groups.
func (in Input) Instances() int {
	if in.isTable() {
		return max(len(in.Groups.Offsets)-1, 0)
	}
	return in.Rounds
}

// Stride returns the capacity that the triangles of one round need, or those of a whole table.
func (in Input) Stride() int {
	if in.isTable() {
		return 2 * in.Items
	}
	return Domain{periods: in.Periods}.MaxTriangles(in.Items)
}

// CheckPoints returns an error that names the first infinite point. The shape must have been checked.
func (in Input) CheckPoints(threads int) error {
	if threads > 1 {
		return parallel.Check(threads, len(in.Points), in.checkRange)
	}
	return in.checkRange(0, len(in.Points))
}

func (in Input) checkRange(from, to int) error {
	i := from + firstInfinite(in.Points[from:to])
	switch {
	case i < from:
		return nil
	case in.isTable():
		return core.Errorf(core.ErrInvalid, "the point at row %d has an infinite coordinate", i)
	}
	return core.Errorf(core.ErrInvalid, "the point at frame %d, row %d has an infinite coordinate", i/in.Items, i%in.Items)
}

// firstInfinite returns the index of a point that is present and not finite, or -1.
func firstInfinite(points []Point) int {
	for i, p := range points {
		// The first test is quick, and is false for absent points and for nearly all finite ones.
		if p.X*p.X+p.Y*p.Y > math.MaxFloat64 && (math.IsInf(p.X, 0) || math.IsInf(p.Y, 0)) {
			return i
		}
	}
	return -1
}
