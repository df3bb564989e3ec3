package triangulator

import (
	"cmp"

	"selfimprove/core"
	"selfimprove/core/internal/guard"
	"selfimprove/core/internal/queries/topology"
)

// Neighbors writes, for each triangle over that many points, the one opposite each of its
// vertices, or -1 on the hull.
func Neighbors(points int, triangles, neighbors [][3]int32) error {
	if err := cmp.Or(checkSizes(points, len(triangles)), checkRoom("neighbors", len(neighbors), len(triangles))); err != nil {
		return err
	}
	return guard.Call(func() error { return topology.Neighbors(points, triangles, neighbors) })
}

// Hull writes the vertices on the boundary of a triangulation, and counts them. It needs room
// for every point. They run anticlockwise from the one of least x, and of those least y, and
// include any that lie between two others. With no triangles, they are the distinct points in
// their order along the line, from the same start.
func Hull(points []Point, triangles [][3]int32, hull []int32) (count int, err error) {
	if err := cmp.Or(checkSizes(len(points), len(triangles)), checkRoom("the hull", len(hull), len(points))); err != nil {
		return 0, err
	}
	if row := firstInfinite(points); row >= 0 {
		return 0, core.Errorf(core.ErrInvalid, "the point at row %d has an infinite coordinate", row)
	}
	err = guard.Call(func() (err error) {
		if len(triangles) == 0 {
			count, err = topology.Line(points, hull)
		} else {
			count, err = topology.Ring(points, triangles, hull)
		}
		return err
	})
	return count, err
}

// Representatives writes, for each point, the lowest index of a point exactly equal to it, which
// is the one that triangles name. It is -1 for a point that is absent.
func Representatives(points []Point, kept []int32) error {
	if err := cmp.Or(checkSizes(len(points), 0), checkRoom("representatives", len(kept), len(points))); err != nil {
		return err
	}
	return guard.Run(func() { topology.Representatives(points, kept) })
}

func checkSizes(points, triangles int) error {
	switch {
	case points < 0 || points > MaxPoints:
		return core.Errorf(core.ErrInvalid, "the number of points must be from 0 to %d, got %d", MaxPoints, points)
	case triangles > MaxTriangles(points):
		return core.Errorf(core.ErrInvalid, "%d points cannot have %d triangles", points, triangles)
	}
	return nil
}
