package triangulator

import (
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/geometry/torus"
	"selfimprove/core/internal/mem"
)

// wrap starts on a periodic instance, and returns its points in the box.
func (w *workspace) wrap(in instance) []Point {
	t, out := &w.tiling, &in.job.wrapped
	if t.Box, t.Wrapped = in.job.box(in.round), placesOf(out.Points, in.job, in.round); t.Wrapped == nil {
		w.wrapped = mem.Sized(w.wrapped, len(in.points))
		t.Wrapped = w.wrapped
	}
	if out.Periods != nil {
		out.Periods[in.round] = t.Period
	}
	w.inBox = t.Wrap(t.Wrapped, in.points)
	return t.Wrapped
}

// tileAfresh is the general strategy on the torus.
func (w *workspace) tileAfresh(seed uint64) {
	t := &w.tiling
	t.Lay(Point{}, t.Margin(w.inBox))
	if w.build(t.Points, seed); t.Close(&w.mesh) {
		return
	}
	t.Widen(&w.mesh)
	if w.build(t.Points, seed); !t.Close(&w.mesh) {
		panic("the seam of a periodic mesh does not close")
	}
}

const (
	// A margin that was too narrow grows by one factor, and shrinks again by the other in each round.
	widening, narrowing = 1.5, 0.998
	// closingWait is the rounds for which a frozen model rests after that.
	closingWait = 7
	// followers is the most points whose median step is taken for the flow.
	followers = 63
)

// suits tells whether a learned mesh can serve an instance. It must have a vertex for each copy.
func (l *learner) suits(w *workspace, in instance) bool {
	return in.periodic() == l.periodic && (!l.periodic || w.tiling.IsNarrow(l.margin(w)))
}

func (l *learner) margin(w *workspace) float64 { return l.breadth * w.tiling.Margin(w.inBox) }

// inPlane returns the instance that the strategies solve, and the slots of its items.
func (l *learner) inPlane(w *workspace, in instance, learn bool) (instance, []int32) {
	slots := l.table.Slots(in.ids, len(in.points), learn, &w.slots)
	if !in.periodic() {
		return in, slots
	}
	t := &w.tiling
	t.Lay(l.origin(w, slots), l.margin(w))
	if in.points = t.Points; slots == nil {
		return in, t.Keys
	}
	w.keys = mem.Sized(w.keys, len(t.Keys))
	for i, key := range t.Keys {
		w.keys[i] = slots[key/torus.Copies]*torus.Copies + key%torus.Copies
	}
	return in, w.keys
}

// origin returns the place of the box at which the points are nearest to their anchors.
func (l *learner) origin(w *workspace, slots []int32) Point {
	var xs, ys [followers]float64
	points, count := w.tiling.Wrapped, 0
	for i, tries := 0, min(followers, len(points)/16+7); i < tries && len(points) > 0; i++ {
		item := i * len(points) / tries
		for quadrant := range int32(torus.Copies) {
			v := l.vertex(slotOf(slots, int32(item))*torus.Copies + quadrant)
			if v == mesh.Ghost || int(v) >= len(l.anchors) {
				continue
			}
			if step := (Point{X: points[item].X - l.anchors[v].X, Y: points[item].Y - l.anchors[v].Y}); !predicate.Absent(step) {
				xs[count], ys[count] = step.X, step.Y
				count++
				break
			}
		}
	}
	return w.tiling.Follow(xs[:count], ys[:count])
}

// conclude answers if the mesh closes.
func (w *workspace) conclude(in instance) bool {
	closed := w.closes(in)
	if closed {
		w.answer(in)
	}
	return closed
}

// closes tells whether the mesh in the workspace answers an instance.
func (w *workspace) closes(in instance) bool { return !in.periodic() || w.tiling.Close(&w.mesh) }
