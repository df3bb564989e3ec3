package triangulator

import (
	"io"
	"slices"

	"selfimprove/core/internal/file/container"
	"selfimprove/core/internal/file/schema"
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/model"
	"selfimprove/core/internal/sources"
)

// Save writes a model file, which package modelfile loads. Other threads may be using the model.
func (t *Triangulator) Save(out io.Writer) error {
	return t.model.Save(out, func(w *container.Writer, saved model.Learner[job]) {
		w.Model.Job = schema.JobTriangulate
		switch l := saved.(type) {
		case *learner:
			if l.periodic { // A release that lacks periodic boxes passes over this, and finds an untrained model.
				w.Model.PeriodicTriangulator = &schema.PeriodicTriangulatorT{Tiling: l.save(w), Breadth: l.breadth}
				l = newLearner(l.seed, false)
			}
			w.Model.AutoTriangulator = l.save(w)
		case *paper:
			w.Model.EntropyTriangulator = l.save(w)
		}
	})
}

// Restore serves package modelfile.
func Restore(r *container.Reader) (*Triangulator, error) {
	t, err := New(model.RestoreOptions(r))
	if err != nil {
		return nil, err
	}
	switch l := t.model.Restore(r).(type) {
	case *learner:
		learned := r.Model.AutoTriangulator
		if p := r.Model.PeriodicTriangulator; p != nil {
			learned, l.periodic, l.breadth = p.Tiling, true, container.Within(p.Breadth, 1, 1<<20)
		}
		l.restore(r, container.Fields(learned))
	case *paper:
		l.restore(r, container.Fields(r.Model.EntropyTriangulator))
	}
	return t, nil
}

// A file has no ghost: its lists by vertex start at vertex 1.
func withoutGhost[T any](byVertex []T) []T { return byVertex[min(len(byVertex), 1):] }

func withGhost[T any](ghost T, others []T) []T {
	return append(append(mem.Make[T](1 + len(others))[:0], ghost), others...)
}

// save stores the mesh as its anchors alone. They have one triangulation, and to build that takes
// less than a general solve, and leaves nothing to check.
func (l *learner) save(w *container.Writer) *schema.AutoTriangulatorT {
	anchors := mem.Copy(nil, l.anchors)
	for v := range anchors {
		if l.topology.Empty() || !l.topology.Has(int32(v)) { // of equal points, the same one must be in the mesh again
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
		FreshCost:    l.freshCost,
		Wear:         l.wear,
	}
	if !w.Model.Frozen {
		s.History = l.history.save(w)
	}
	return s
}

func (l *learner) restore(r *container.Reader, s schema.AutoTriangulatorT) {
	l.table = sources.Restore(r, s.Sources)
	l.slotOf = withGhost(noItem, container.GetDistinct(r, s.Order, l.slots(), "the order of the vertices"))
	r.Require(l.vertices() <= mesh.MaxVertices-MaxPoints, "it has too many vertices")
	l.vertexOf = mem.Make[int32](l.slots())
	for i, slot := range l.slotOf[1:] {
		l.vertexOf[slot] = int32(i + 1)
	}
	if !r.Model.Frozen {
		l.history.restore(r, container.Fields(s.History), l.vertices())
	}
	l.typical, l.anchorIn = s.Typical, int(container.Within(s.AnchorIn, 0, memory))
	repair, ordered := model.RestoreBackoff(s.RepairRetry), model.RestoreBackoff(s.OrderedRetry)
	l.retry = model.Backoff{Wait: max(repair.Wait, ordered.Wait), Left: max(repair.Left, ordered.Left)}
	l.repairCost, l.wear = container.Within(s.RepairCost, 0, container.Plenty), container.Within(s.Wear, 0, container.Plenty)
	l.stale, l.numbered = s.Stale, int(container.Within(s.Numbered, 0, int64(l.vertices())))
	l.freshCost = container.Within(s.FreshCost, 0, 1<<20)

	l.anchors = withGhost(mesh.Nowhere, container.GetPoints(r, s.Anchors))
	r.Require(len(l.anchors) <= l.vertices(), "it has more anchors than vertices")
	loan := workspaces.Borrow()
	m := &loan.Scratch.mesh
	m.Resize(len(l.anchors))
	copy(m.Points, l.anchors)
	loan.Scratch.builder.Build(m, l.seed)
	l.topology.Set(&m.Topology)
	workspaces.Return(loan)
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
		h.records[i+1] = record{averaged: container.Within(averaged[i], 0, memory), missed: container.Within(missed[i], 0, memory)}
	}
	h.age, h.skipped = int(container.Within(s.Age, 0, memory)), int(container.Within(s.Skipped, 0, sparingly-1))
	copy(h.last[:], container.GetPoints(r, s.Sample))
	h.lead = container.Within(s.Lead, -1, 1)
}
