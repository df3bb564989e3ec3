package solve

import (
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/geometry/torus"
	"selfimprove/core/internal/mem"
)

// periodic is the Surface of a periodic box.
type periodic struct {
	w       *Workspace
	tiling  torus.Tiling
	present int     // points of the instance, without their images
	wrapped []Point // used if the caller gives no buffer for the wrapped points
	slots   []int32 // of the points of the tiling
}

// InPeriodicBox makes some points in a periodic box the instance to solve. It wraps them into the
// box, and keeps the result in the given buffer unless that is nil.
func (w *Workspace) InPeriodicBox(box torus.Box, points, wrapped []Point) {
	p := &w.periodic
	if wrapped == nil {
		p.wrapped = mem.Sized(p.wrapped, len(points))
		wrapped = p.wrapped
	}
	p.w, p.tiling.Box, p.tiling.Wrapped = w, box, wrapped
	p.present = p.tiling.Wrap(wrapped, points)
	w.Points, w.Surface = wrapped, p
}

// Build first tries the usual padding. If that is too narrow, it adds every image that can matter.
func (p *periodic) Build(seed uint64) {
	t := &p.tiling
	t.Lay(Point{}, t.Margin(p.present))
	p.w.build(t.Points, seed)
	if p.Close() {
		return
	}
	t.Widen(&p.w.Mesh)
	p.w.build(t.Points, seed)
	if !p.Close() {
		panic("the seam of a periodic mesh does not close")
	}
}

func (*periodic) Copies() int { return torus.Copies }

func (p *periodic) CanLayOut(padding float64) bool { return p.tiling.IsNarrow(p.margin(padding)) }

func (p *periodic) margin(padding float64) float64 { return padding * p.tiling.Margin(p.present) }

func (p *periodic) LayOut(slots []int32, anchors Anchors, padding float64) ([]Point, []int32) {
	t := &p.tiling
	t.Lay(p.origin(slots, anchors), p.margin(padding))
	if slots == nil {
		return t.Points, t.Keys
	}
	p.slots = mem.Sized(p.slots, len(t.Keys))
	for i, key := range t.Keys {
		p.slots[i] = slots[key/torus.Copies]*torus.Copies + key%torus.Copies
	}
	return t.Points, p.slots
}

// flowSample is the most points whose median step is taken for the motion of all.
const flowSample = 63

// origin returns the centre for the tiling that brings the points nearest to their anchors.
func (p *periodic) origin(slots []int32, anchors Anchors) Point {
	var xs, ys [flowSample]float64
	points, count := p.tiling.Wrapped, 0
	for i, tries := 0, min(flowSample, len(points)/16+7); i < tries && len(points) > 0; i++ {
		item := i * len(points) / tries
		for quadrant := range int32(torus.Copies) {
			anchor := anchors.Anchor(SlotOf(slots, int32(item))*torus.Copies + quadrant)
			if step := (Point{X: points[item].X - anchor.X, Y: points[item].Y - anchor.Y}); !predicate.Absent(step) {
				xs[count], ys[count] = step.X, step.Y
				count++
				break
			}
		}
	}
	return p.tiling.Follow(xs[:count], ys[:count])
}

func (p *periodic) Close() bool { return p.tiling.Close(&p.w.Mesh) }

func (p *periodic) Emit(triangles, neighbors [][3]int32, images [][3]torus.Image) int {
	return p.tiling.Emit(&p.w.Mesh, triangles, neighbors, images)
}

// EmitHull writes nothing, because a torus has no boundary.
func (*periodic) EmitHull([]int32) int { return 0 }

func (p *periodic) Originals() Originals {
	t := &p.tiling
	return Originals{Points: t.Points[:len(t.Wrapped)], Present: p.present, Images: t.Images(), Tiling: t}
}

// TriangulatePadded wraps checked points into a periodic box, pads them with every image that can be
// a neighbour of a position in its fundamental domain, and triangulates them all in the plane. The mesh
// is labelled with indices into the Points of the tiling. Both results belong to the caller.
func TriangulatePadded(box torus.Box, points []Point) (*torus.Tiling, *mesh.Mesh) {
	w := new(Workspace)
	w.InPeriodicBox(box, points, nil)
	t := &w.periodic.tiling
	t.Lay(Point{}, 0)
	w.build(t.Points, 0)
	t.Widen(&w.Mesh)
	w.build(t.Points, 0)
	return t, &w.Mesh
}
