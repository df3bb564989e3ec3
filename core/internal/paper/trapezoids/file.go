package trapezoids

import (
	"cmp"
	"math"
	"slices"

	"selfimprove/core/internal/file/container"
	"selfimprove/core/internal/file/schema"
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/mem"
)

// Save stores V, from which the rest of a map follows.
func (d *Map) Save(w *container.Writer) *schema.ArrayT {
	return container.PutPoints(w, d.Mesh.Points[1:])
}

// RestoreMap builds the map of a saved V, which may have at most that many points.
func RestoreMap(r *container.Reader, saved *schema.ArrayT, most int, seed uint64) *Map {
	v := container.GetPoints(r, saved)
	r.Require(len(v) >= 3 && len(v) <= most && !slices.ContainsFunc(v, predicate.Absent), "V has too few points, or too many")
	offLine := func(p mesh.Point) bool { return predicate.Orient(v[0], v[1], p) != 0 }
	r.Require(slices.ContainsFunc(v, offLine), "the points of V are on a line, or not distinct")
	d, _ := NewMap(v, seed)
	for i := range v {
		r.Require(d.Mesh.Has(int32(i+1)), "the points of V are not distinct")
	}
	return d
}

// Names are the numbers that a file uses for the triangles of a map. Unlike their slots in the
// mesh, they depend on V alone: each triangle starts at its lowest vertex, and they are numbered
// from 1 in the order of their first two vertices. None is 0 in both numberings.
type Names struct{ slotOf, nameOf []int32 }

// Names numbers the triangles.
func (d *Map) Names() Names {
	m := d.Mesh
	corners := mem.Make[int32](int(m.TriangleSlots()))[:1]
	for v := range int32(len(m.Points)) {
		first := len(corners)
		for c := range m.Star(v) {
			if _, a, b := m.Triangle(c); v < min(a, b) {
				corners = append(corners, c)
			}
		}
		slices.SortFunc(corners[first:], func(a, b int32) int { return cmp.Compare(m.Vertex(mesh.Next(a)), m.Vertex(mesh.Next(b))) })
	}
	n := Names{slotOf: corners, nameOf: mem.Make[int32](int(m.TriangleSlots()))}
	for name, c := range corners {
		n.slotOf[name], n.nameOf[mesh.TriangleSlot(c)] = mesh.TriangleSlot(c), int32(name)
	}
	return n
}

// Of returns the name of a triangle, or of None.
func (n Names) Of(triangle int32) int32 { return n.nameOf[triangle] }

// Restore returns the triangles that an array names. It may name None.
func (n Names) Restore(r *container.Reader, saved *schema.ArrayT) []int32 {
	triangles := container.GetWithin(r, saved, None, len(n.slotOf)-1, "a list of triangles")
	for i, name := range triangles {
		triangles[i] = n.slotOf[name]
	}
	return triangles
}

// Save stores the visit counts, from which the forest can be rebuilt.
func (h *VisitCounts) Save(w *container.Writer, names Names) *schema.HabitsT {
	return &schema.HabitsT{
		Rounds:    int64(h.Rounds),
		Sizes:     container.PutSizes(w, h.Starts, h.Known),
		Triangles: container.PutEach(w, len(h.Visits), container.Steps, func(i int) int32 { return names.Of(h.Visits[i].Triangle) }),
		Counts:    container.PutEach(w, len(h.Visits), container.Bytewise, func(i int) int32 { return h.Visits[i].Count }),
	}
}

// RestoreVisitCounts returns the visit counts that were saved.
func RestoreVisitCounts(r *container.Reader, saved *schema.HabitsT, names Names) VisitCounts {
	s := container.Fields(saved)
	triangles, counts := names.Restore(r, s.Triangles), container.GetWithin(r, s.Counts, 1, math.MaxInt32, "the list of visits")
	r.Require(len(counts) == len(triangles) && !slices.Contains(triangles, None), "the visits do not match their triangles")
	h := VisitCounts{Rounds: int(container.Within(s.Rounds, 0, math.MaxInt32)), Visits: mem.Make[Visit](len(counts))}
	h.Starts, h.Known = container.GetSizes(r, s.Sizes, len(counts))
	for i, count := range counts {
		h.Visits[i] = Visit{triangles[i], count}
	}
	return h
}
