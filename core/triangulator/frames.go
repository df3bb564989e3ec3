package triangulator

import (
	"selfimprove/core/internal/geometry/torus"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/queries/tessellate"
	"selfimprove/core/lifecycle"
)

// A Point is a position in the plane, with the fields X and Y. If either is NaN, the point is absent.
type Point = kernel.Point

// MaxPoints is the most points of one instance.
const MaxPoints = tessellate.MaxPoints

// A Stack is Rounds instances of Items points each.
type Stack struct {
	lifecycle.Shape
	Points []Point
}

// Frames is a stack or a long table of points, in the plane or in periodic boxes.
type Frames struct {
	Stack
	Periods []Period // one periodic box for all rounds, or one for each; nil in the plane
	// Unless Groups is zero, the stack is one round that holds all the rows of a long table, and each
	// group is an instance. What is said of each round then holds for each group.
	Groups lifecycle.Groups
}

// Instances returns the number of rounds, or of a table's groups.
func (f Frames) Instances() int { return f.input().Instances() }

// Stride returns the capacity that the triangles of one round need, or those of a whole table.
func (f Frames) Stride() int { return f.input().Stride() }

func (f Frames) input() tessellate.Input {
	return tessellate.Input{Shape: f.Shape, Points: f.Points, Periods: f.Periods, Groups: f.Groups}
}

// A Period is a periodic box, which repeats by the vectors (LX, 0) and (Tilt, LY). The box and the
// points wrapped into it are rounded to one binary grid, and the answer is exact for the rounded values.
type Period = torus.Period

// An Image says by how many of each of those two vectors a copy of a point has been moved.
type Image = torus.Image

// Wrapped has the output buffers for periodic frames as they lie on that grid. Either may be nil.
//
//	Points   each point of the frames, wrapped into its box
//	Periods  the box of each round
type Wrapped = tessellate.Wrapped
