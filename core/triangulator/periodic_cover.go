package triangulator

import (
	"cmp"

	"selfimprove/core"
	"selfimprove/core/internal/guard"
	"selfimprove/core/internal/queries/periodic"
)

// A Cover is the periodic padding of a periodic mesh: a mesh of the plane, made of copies of its points, that
// has every triangle which a query point from Fold can hit.
type Cover struct {
	Mesh          // with the neighbours; it may be trusted
	Items []int32 // for each point, the point of the periodic mesh that it copies
	Rows  []int32 // for each triangle that such a query can hit, the periodic triangle
}

func coverOf(p periodic.Padding) Cover {
	return Cover{Mesh: Mesh{Points: p.Points, Triangles: p.Triangles, Neighbors: p.Neighbors}, Items: p.Items, Rows: p.Rows}
}

// NewCover takes a periodic stack of one round, and the triangles and images that it gave. The first points
// of the result are one copy of each of the stack's, in order, and have the same cells.
func NewCover(in Frames, triangles [][3]int32, images [][3]Image) (cover Cover, err error) {
	if in.Rounds != 1 || in.Periods == nil {
		return cover, core.Errorf(core.ErrInvalid, "a periodic padding is of one round in a periodic box")
	}
	if err := cmp.Or(in.checkShape(), in.checkPoints(0, len(in.Points)), checkRoom("images", len(images), len(triangles))); err != nil {
		return cover, err
	}
	err = guard.Run(func() { cover = coverOf(periodic.NewPadding(in.Periods[0], in.Points, triangles, images)) })
	return cover, err
}

// Fold wraps query points by whole vectors of a periodic box, to where its Cover serves. Any that is not finite becomes NaN.
func Fold(period Period, points, folded []Point) error {
	one := Frames{Periods: []Period{period}}
	if err := cmp.Or(one.checkPeriods(0), checkRoom("the wrapped points", len(folded), len(points))); err != nil {
		return err
	}
	box := one.box(0)
	box.Fold(folded, points)
	return nil
}
