package learn

import (
	"slices"

	"selfimprove/core/internal/file/container"
	"selfimprove/core/internal/file/schema"
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/geometry/solve"
	"selfimprove/core/internal/geometry/torus"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/model"
	"selfimprove/core/internal/sources"
)

// Save puts what was learned into a model file.
func (l *Learner) Save(w *container.Writer) {
	if l.copies == 1 {
		w.Model.AutoTriangulator = l.save(w)
		return
	}
	// A release without periodic boxes skips the first of these fields, and finds an untrained model in the second.
	w.Model.PeriodicTriangulator = &schema.PeriodicTriangulatorT{Tiling: l.save(w), Breadth: l.padding}
	w.Model.AutoTriangulator = New(l.seed).save(w)
}

// Restore gives a new learner what a model file holds.
func (l *Learner) Restore(r *container.Reader) {
	learned := r.Model.AutoTriangulator
	if p := r.Model.PeriodicTriangulator; p != nil {
		learned, l.copies, l.padding = p.Tiling, torus.Copies, container.Within(p.Breadth, 1, 1<<20)
	}
	l.restore(r, container.Fields(learned))
}

// A file has no ghost: its lists by vertex start at vertex 1.
func withoutGhost[T any](byVertex []T) []T { return byVertex[min(len(byVertex), 1):] }

func withGhost[T any](ghost T, others []T) []T {
	return append(append(mem.Make[T](1 + len(others))[:0], ghost), others...)
}

// save stores the mesh as its anchors alone. They have only one Delaunay triangulation. Building it again
// costs less than a general solve, and leaves no stored triangles to check.
func (l *Learner) save(w *container.Writer) *schema.AutoTriangulatorT {
	anchors := mem.Copy(nil, l.anchors)
	for v := range anchors {
		if l.topology.Empty() || !l.topology.Has(int32(v)) { // Of equal points, the same one must be in the mesh after loading.
			anchors[v] = mesh.Nowhere
		}
	}
	s := &schema.AutoTriangulatorT{
		Sources:      l.table.Save(w),
		Order:        container.Put(w, withoutGhost(l.slotOf), container.Packed),
		Anchors:      container.PutPoints(w, withoutGhost(anchors)),
		Typical:      l.typical,
		AnchorIn:     int32(l.anchorIn),
		RepairRetry:  l.retry.Save(),
		OrderedRetry: l.retry.Save(), // Older releases pause their learning by this one.
		RepairCost:   l.repairCost,
		Stale:        l.stale,
		Numbered:     int64(l.numbered),
		FreshCost:    l.buildCost,
		Wear:         l.wear,
	}
	if !w.Model.Frozen {
		s.History = l.history.save(w)
	}
	return s
}

func (l *Learner) restore(r *container.Reader, s schema.AutoTriangulatorT) {
	l.table = sources.Restore(r, s.Sources)
	l.slotOf = withGhost(noItem, container.GetDistinct(r, s.Order, l.slots(), "the order of the vertices"))
	r.Require(l.vertices() <= mesh.MaxVertices-solve.MaxPoints, "it has too many vertices")
	l.vertexOf = mem.Make[int32](l.slots())
	for i, slot := range l.slotOf[1:] {
		l.vertexOf[slot] = int32(i + 1)
	}
	if !r.Model.Frozen {
		l.history.restore(r, container.Fields(s.History), l.vertices())
	}
	l.typical, l.anchorIn = s.Typical, int(container.Within(s.AnchorIn, 0, Memory))
	// Older releases paused each of two strategies by itself.
	repair, ordered := model.RestoreBackoff(s.RepairRetry), model.RestoreBackoff(s.OrderedRetry)
	l.retry = model.Backoff{Wait: max(repair.Wait, ordered.Wait), Left: max(repair.Left, ordered.Left)}
	l.repairCost, l.wear = container.Within(s.RepairCost, 0, container.Plenty), container.Within(s.Wear, 0, container.Plenty)
	l.stale, l.numbered = s.Stale, int(container.Within(s.Numbered, 0, int64(l.vertices())))
	l.buildCost = container.Within(s.FreshCost, 0, 1<<20)

	l.anchors = withGhost(mesh.Nowhere, container.GetPoints(r, s.Anchors))
	r.Require(len(l.anchors) <= l.vertices(), "it has more anchors than vertices")
	loan := solve.Workspaces.Borrow()
	m := &loan.Scratch.Mesh
	m.Resize(len(l.anchors))
	copy(m.Points, l.anchors)
	loan.Scratch.Builder.Build(m, l.seed)
	l.topology.Set(&m.Topology)
	solve.Workspaces.Return(loan)
}

func (h *history) save(w *container.Writer) *schema.HistoryT {
	records := withoutGhost(h.records)
	return &schema.HistoryT{
		Means:    container.PutPoints(w, withoutGhost(h.means)),
		Averaged: container.PutEach(w, len(records), container.Bytewise, func(i int) int16 { return records[i].averaged }),
		Missed:   container.PutEach(w, len(records), container.Bytewise, func(i int) int16 { return records[i].missed }),
		Age:      int32(h.age),
		Skipped:  int32(h.skipped),
		Sample:   container.PutPoints(w, h.last[:]),
		Lead:     h.lead,
	}
}

func (h *history) restore(r *container.Reader, s schema.HistoryT, vertices int) {
	h.means = withGhost(Point{}, container.GetPoints(r, s.Means))
	averaged, missed := container.Get[int16](r, s.Averaged), container.Get[int16](r, s.Missed)
	r.Require(len(h.means) == vertices && len(averaged) == vertices-1 && len(missed) == vertices-1 &&
		!slices.ContainsFunc(h.means, predicate.Absent), "the history does not match the vertices")
	h.records = mem.Make[record](vertices)
	for i := range averaged {
		h.records[i+1] = record{averaged: container.Within(averaged[i], 0, Memory), missed: container.Within(missed[i], 0, Memory)}
	}
	h.age, h.skipped = int(container.Within(s.Age, 0, Memory)), int(container.Within(s.Skipped, 0, rareUpdates-1))
	copy(h.last[:], container.GetPoints(r, s.Sample))
	h.lead = container.Within(s.Lead, -1, 1)
}
