package triangulator

import (
	"cmp"
	"math"

	"selfimprove/core"
	"selfimprove/core/internal/geometry/torus"
	"selfimprove/core/lifecycle"
)

// A Period gives the vectors (LX, 0) and (Tilt, LY) of a periodic box. The box and the points wrapped
// into it are rounded to one binary grid, and the answer is exact for those.
type Period = torus.Period

// An Image says how many of each of those vectors a copy of a point has been moved by.
type Image = torus.Image

// maxPeriodicPoints leaves the mesh room for the images of the worst input.
const maxPeriodicPoints = 9_000_000

// Frames is a stack in the plane, or in periodic boxes.
type Frames struct {
	Stack
	Periods []Period // one for all rounds, or one for each; nil in the plane
	// Unless this is zero, the stack is one round of all the rows of a long table, and these are its
	// instances. What is said of each round then holds for each group.
	Groups lifecycle.Groups
}

// Stride returns the room that the triangles of one round need, or those of a whole table.
func (f Frames) Stride() int {
	if f.Periods != nil || f.isTable() {
		return 2 * f.Items
	}
	return MaxTriangles(f.Items)
}

func (f Frames) box(round int) torus.Box {
	return torus.NewBox(f.Periods[min(round, len(f.Periods)-1)])
}

// checkShape is for the calls that take no table.
func (f Frames) checkShape() error {
	if f.isTable() {
		return core.Errorf(core.ErrInvalid, "this function takes no groups")
	}
	return cmp.Or(f.Check(MaxPoints, len(f.Points)), f.checkPeriods(f.Items))
}

func (f Frames) checkPeriods(largest int) error {
	switch {
	case f.Periods == nil:
		return nil
	case largest > maxPeriodicPoints:
		return core.Errorf(core.ErrInvalid, "a periodic instance of %d points is over the limit of %d", largest, maxPeriodicPoints)
	case len(f.Periods) != 1 && len(f.Periods) != f.Instances():
		return core.Errorf(core.ErrInvalid, "got %d periodic boxes for %d rounds", len(f.Periods), f.Instances())
	}
	for round, p := range f.Periods {
		short, long := min(p.LX, p.LY), max(p.LX, p.LY)
		if !(short >= torus.Shortest && long <= torus.Longest && math.Abs(p.Tilt) <= math.MaxFloat64) {
			return core.Errorf(core.ErrInvalid, "the periodic box of round %d has lx = %g, ly = %g and tilt = %g: its sides must be positive, from %g to %g, and its tilt finite",
				round, p.LX, p.LY, p.Tilt, torus.Shortest, torus.Longest)
		}
		if max(long, math.Abs(p.Tilt)) > torus.MostThin*short {
			return core.Errorf(core.ErrInvalid, "the periodic box of round %d is too thin: with lx = %g, ly = %g and tilt = %g, it is over the limit of %g times its shorter side",
				round, p.LX, p.LY, p.Tilt, torus.MostThin)
		}
	}
	return nil
}

// Wrapped is the room for a periodic stack as it lies on its grid. What is nil is not wanted.
type Wrapped struct {
	Points  []Point  // one for each of the stack's
	Periods []Period // one for each round
}

func (w Wrapped) check(in Frames, withImages bool) error {
	if in.Periods == nil && (w.Points != nil || w.Periods != nil || withImages) {
		return core.Errorf(core.ErrInvalid, "only a periodic stack has images, wrapped points and lattices")
	}
	return cmp.Or(checkOptional("the wrapped points", w.Points, len(in.Points)), checkOptional("the lattices", w.Periods, in.Instances()))
}
