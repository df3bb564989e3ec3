package tessellate

import (
	"cmp"
	"math"

	"selfimprove/core"
	"selfimprove/core/internal/geometry/solve"
	"selfimprove/core/internal/geometry/torus"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/queries/region"
)

// A Domain is where the instances of a call lie: the plane, a clipping region in the plane, or a
// periodic box. The zero value is the plane. The rest of this package treats all three alike, and
// the strategies see only the solve.Surface that the domain picks for them.
type Domain struct {
	periods []torus.Period // one periodic box for all rounds, or one for each; nil if there is none
	clip    *region.Region // nil if there is none
}

// maxPeriodicPoints leaves enough vertices in a mesh for the images of the worst input.
const maxPeriodicPoints = 9_000_000

// NewDomain returns the plane if the periods are nil, and otherwise checks them as the periodic boxes
// of that many instances, of which the largest has that many points.
func NewDomain(periods []torus.Period, instances, largest int) (Domain, error) {
	switch {
	case periods == nil:
		return Domain{}, nil
	case largest > maxPeriodicPoints:
		return Domain{}, core.Errorf(core.ErrInvalid, "a periodic instance of %d points is over the limit of %d", largest, maxPeriodicPoints)
	case len(periods) != 1 && len(periods) != instances:
		return Domain{}, core.Errorf(core.ErrInvalid, "got %d periodic boxes for %d rounds", len(periods), instances)
	}
	for round, period := range periods {
		if err := checkPeriod(period, round); err != nil {
			return Domain{}, err
		}
	}
	return Domain{periods: periods}, nil
}

func checkPeriod(p torus.Period, round int) error {
	short, long := min(p.LX, p.LY), max(p.LX, p.LY)
	if !(short >= torus.Shortest && long <= torus.Longest && math.Abs(p.Tilt) <= math.MaxFloat64) {
		return core.Errorf(core.ErrInvalid, "the periodic box of round %d has lx = %g, ly = %g and tilt = %g: its sides must be positive, from %g to %g, and its tilt finite",
			round, p.LX, p.LY, p.Tilt, torus.Shortest, torus.Longest)
	}
	if max(long, math.Abs(p.Tilt)) > torus.MostThin*short {
		return core.Errorf(core.ErrInvalid, "the periodic box of round %d is too thin: with lx = %g, ly = %g and tilt = %g, it is over the limit of %g times its shorter side",
			round, p.LX, p.LY, p.Tilt, torus.MostThin)
	}
	return nil
}

// A Region is a clipping region as the caller gives it. Package triangulator documents the fields.
type Region struct {
	Box             *region.Box
	Vertices        []Point
	Rings, Polygons []int64
}

// ClipTo gives the domain a clipping region, and indexes that for instances of about that many points.
func (d *Domain) ClipTo(r Region, points int) (err error) {
	switch {
	case r.Box == nil && r.Vertices == nil && r.Rings == nil:
		d.clip = nil
	case d.isPeriodic():
		err = core.Errorf(core.ErrInvalid, "cells are within a region or in a periodic box, not both: a torus has no boundary to clip at")
	case r.Box != nil && r.Rings != nil:
		err = core.Errorf(core.ErrInvalid, "a region is a box or polygons, not both")
	case r.Box != nil:
		d.clip, err = region.FromBox(*r.Box)
	case r.Polygons == nil:
		d.clip, err = region.FromPolygons(r.Vertices, r.Rings, []int64{0, int64(len(r.Rings) - 1)}, points)
	default:
		d.clip, err = region.FromPolygons(r.Vertices, r.Rings, r.Polygons, points)
	}
	return err
}

// Region returns what cells are clipped to, which may be the whole plane.
func (d Domain) Region() *region.Region { return cmp.Or(d.clip, region.Plane) }

func (d Domain) isPeriodic() bool { return d.periods != nil }

// Box returns the periodic box of a round. The domain must be periodic.
func (d Domain) Box(round int) torus.Box {
	return torus.NewBox(d.periods[min(round, len(d.periods)-1)])
}

// MaxTriangles returns the most triangles that so many points can have.
func (d Domain) MaxTriangles(points int) int {
	if d.isPeriodic() {
		return 2 * points
	}
	return max(2*points-5, 0)
}

// Wrapped has the buffers for periodic frames as they lie on their grid. Those that are nil are not wanted.
type Wrapped struct {
	Points  []Point        // one for each point of the frames
	Periods []torus.Period // one for each round
}

// checkPeriodicBuffers checks the buffers for results that only a periodic box has.
func (d Domain) checkPeriodicBuffers(in Input, out Wrapped, wantsImages bool) error {
	if !d.isPeriodic() && (out.Points != nil || out.Periods != nil || wantsImages) {
		return core.Errorf(core.ErrInvalid, "only a periodic stack has images, wrapped points and lattices")
	}
	return cmp.Or(checkOptional("the wrapped points", out.Points, len(in.Points)), checkOptional("the lattices", out.Periods, in.Instances()))
}

// begin gives the workspace the points of its round. out.Points is the buffer for those points alone.
func (d Domain) begin(w *solve.Workspace, points []Point, out Wrapped) {
	if !d.isPeriodic() {
		w.InPlane(points)
		return
	}
	box := d.Box(w.Round)
	if out.Periods != nil {
		out.Periods[w.Round] = box.Period
	}
	w.InPeriodicBox(box, points, out.Points)
}

// wrap returns the points of a round as they are triangulated, and the period that their images refer to.
// It may use the space of the buffer.
func (d Domain) wrap(round int, points []Point, buffer *[]Point) ([]Point, torus.Period) {
	if !d.isPeriodic() {
		return points, torus.Period{}
	}
	box := d.Box(round)
	*buffer = mem.Sized(*buffer, len(points))
	box.Wrap(*buffer, points)
	return *buffer, box.Period
}
