package triangulator

import (
	"cmp"

	"selfimprove/core"
	solver "selfimprove/core/internal/geometry/solve"
	"selfimprove/core/internal/guard"
	"selfimprove/core/internal/mem"
)

// A Cover is a mesh of the plane that has every triangle of a torus which meets the places that Fold
// gives. So it answers questions about those places. Its first points are one copy of each of the
// torus's, in order, and have the same cells.
type Cover struct {
	Mesh          // with the neighbours, and fit to be vouched for
	Items []int32 // the point of the torus that each point is a copy of
	Rows  []int32 // likewise for each triangle that holds a folded place
}

// NewCover takes a periodic stack of one round, and the triangles and images that it gave.
func NewCover(in Frames, triangles [][3]int32, images [][3]Image) (cover Cover, err error) {
	if in.Rounds != 1 || in.Periods == nil {
		return cover, core.Errorf(core.ErrInvalid, "a cover is of one round in a periodic box")
	}
	if err := cmp.Or(in.checkShape(), in.checkPoints(0, len(in.Points)), checkRoom("images", len(images), len(triangles))); err != nil {
		return cover, err
	}
	err = guard.Run(func() {
		t, m := solver.TriangulatePadded(in.box(0), in.Points)

		cover.Points, cover.Triangles = t.Points, mem.Make[[3]int32](MaxTriangles(len(t.Points)))
		cover.Triangles = cover.Triangles[:m.Emit(cover.Triangles)]
		cover.Neighbors, cover.Items = mem.Make[[3]int32](len(cover.Triangles)), mem.Make[int32](len(t.Points))
		m.EmitNeighbors(cover.Neighbors)
		for i := range cover.Items {
			cover.Items[i] = t.Item(i)
		}
		cover.Rows = t.Match(cover.Triangles, triangles, images)
	})
	return cover, err
}

// Fold moves places by whole vectors of a box, to where its Cover serves. Any that is not finite becomes NaN.
func Fold(period Period, places, folded []Point) error {
	one := Frames{Periods: []Period{period}}
	if err := cmp.Or(one.checkPeriods(0), checkRoom("the folded places", len(folded), len(places))); err != nil {
		return err
	}
	box := one.box(0)
	box.Fold(folded, places)
	return nil
}
