package repair

import (
	"math"

	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
)

const (
	// patchSize is how many consecutive vertices share a motion. Along the curve, they are a compact patch.
	patchSize = 256
	// fitSample is how many of those the motion is fitted to.
	fitSample = 32
	// probePairs is how many pairs of neighbours tell whether the points move together at all.
	probePairs = 16
)

// A motion is an affine map that keeps left turns, so a mesh that it moves stays valid. It moves
// origin + (x, y) by shift + x·perX + y·perY. A nil motion moves nothing.
type motion struct {
	origin, shift, perX, perY mesh.Point
	fitted                    bool
}

func (t *motion) apply(p mesh.Point) mesh.Point {
	if t == nil {
		return p
	}
	x, y := p.X-t.origin.X, p.Y-t.origin.Y
	q := mesh.Point{X: p.X + t.shift.X + kernel.Dot(x, t.perX.X, y, t.perY.X), Y: p.Y + t.shift.Y + kernel.Dot(x, t.perX.Y, y, t.perY.Y)}
	if !(distance(p, q) <= math.MaxFloat64) {
		return p
	}
	return q
}

// A flow is what the points do together: a drifting stage, a current, a turning camera. It tells
// where a vertex would be if it had kept its position among its neighbours. That is only ever a hint.
type flow struct {
	anchors, points []mesh.Point
	motions         []motion // by patch; none if the points do not move together
}

// start asks a few pairs of neighbours whether their steps are more alike than they are long.
func (f *flow) start(anchors, points []mesh.Point) {
	f.anchors, f.points, f.motions = anchors, points, f.motions[:0]
	lead := 0
	for i := range probePairs {
		v := i * (len(anchors) - 1) / probePairs
		step, next := f.step(v), f.step(v+1)
		if gap, length := 3*distance(step, next), distance(step, mesh.Point{}); gap < length {
			lead++
		} else if gap >= length {
			lead--
		}
	}
	if lead > 0 {
		f.motions = mem.Zeroed(f.motions, (len(anchors)+patchSize-1)/patchSize)
	}
}

func (f *flow) step(v int) mesh.Point {
	return mesh.Point{X: f.points[v].X - f.anchors[v].X, Y: f.points[v].Y - f.anchors[v].Y}
}

func (f *flow) moves() bool { return len(f.motions) > 0 }

// at returns the motion near a vertex of the mesh.
func (f *flow) at(v int32) *motion {
	if !f.moves() {
		return nil
	}
	t := &f.motions[v/patchSize]
	if !t.fitted {
		end := min(int(v/patchSize+1)*patchSize, len(f.anchors))
		*t = f.follow(max(end-patchSize, 0), end)
	}
	return t
}

// follow fits a motion to a range of vertices, and then again without the outliers.
func (f *flow) follow(from, to int) motion {
	var buffer [fitSample]int
	sample := buffer[:0]
	for v := from; v < to; v += (to - from + fitSample - 1) / fitSample {
		if !predicate.Absent(f.step(v)) {
			sample = append(sample, v)
		}
	}
	rough, total := f.fit(sample), 0.0
	var misses [fitSample]float64
	for i, v := range sample {
		misses[i] = distance(rough.apply(f.anchors[v]), f.points[v])
		total += misses[i]
	}
	kept := buffer[:0]
	for i, v := range sample {
		if misses[i]*float64(len(sample)) <= 2*total {
			kept = append(kept, v)
		}
	}
	return f.fit(kept)
}

// fit finds a motion by least squares. It is a plain shift if the sample is too flat to tell more.
func (f *flow) fit(sample []int) motion {
	t, share := motion{fitted: true}, 1/float64(len(sample))
	for _, v := range sample {
		t.origin, t.shift = plus(t.origin, share, f.anchors[v]), plus(t.shift, share, f.step(v))
	}
	var byX, byY, stepByX, stepByY mesh.Point
	for _, v := range sample {
		p, step := plus(f.anchors[v], -1, t.origin), plus(f.step(v), -1, t.shift)
		byX, byY, stepByX, stepByY = plus(byX, p.X, p), plus(byY, p.Y, p), plus(stepByX, p.X, step), plus(stepByY, p.Y, step)
	}
	spread := kernel.Det(byX.X, byY.Y, byX.Y, byY.X)
	perX := plus(plus(mesh.Point{}, byY.Y/spread, stepByX), -byX.Y/spread, stepByY)
	perY := plus(plus(mesh.Point{}, byX.X/spread, stepByY), -byX.Y/spread, stepByX)
	if spread > 0x1p-10*byX.X*byY.Y && kernel.Det(1+perX.X, 1+perY.Y, perX.Y, perY.X) > 0 {
		t.perX, t.perY = perX, perY
	}
	return t
}

func plus(p mesh.Point, times float64, q mesh.Point) mesh.Point {
	return mesh.Point{X: p.X + float64(times*q.X), Y: p.Y + float64(times*q.Y)}
}
