package triangulator

import (
	"cmp"

	"selfimprove/core"
	"selfimprove/core/internal/geometry/torus"
	"selfimprove/core/internal/guard"
	"selfimprove/core/internal/queries/periodic"
	"selfimprove/core/internal/queries/tessellate"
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
	if in.Groups.Offsets != nil {
		return cover, core.Errorf(core.ErrInvalid, "this function takes no groups")
	}
	if err := cmp.Or(in.Check(MaxPoints, len(in.Points)), checkPeriods(in.Periods, 1, in.Items)); err != nil {
		return cover, err
	}
	if err := cmp.Or(in.input().CheckPoints(1), guard.Capacity("images", len(images), len(triangles))); err != nil {
		return cover, err
	}
	err = guard.Run(func() { cover = coverOf(periodic.NewPadding(in.Periods[0], in.Points, triangles, images)) })
	return cover, err
}

// Fold wraps query points by whole vectors of a periodic box, to where its Cover serves. Any that is not finite becomes NaN.
func Fold(period Period, points, folded []Point) error {
	if err := cmp.Or(checkPeriods([]Period{period}, 1, 0), guard.Capacity("the wrapped points", len(folded), len(points))); err != nil {
		return err
	}
	box := torus.NewBox(period)
	box.Fold(folded, points)
	return nil
}

// checkPeriods checks the boxes of that many instances, of which the largest has that many points.
func checkPeriods(periods []Period, instances, largest int) error {
	_, err := tessellate.NewDomain(periods, instances, largest)
	return err
}
