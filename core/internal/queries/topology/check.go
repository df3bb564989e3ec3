package topology

import (
	"math"

	"selfimprove/core"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/kernel"
)

// CheckIndices returns an error unless each triangle names three of the points.
func CheckIndices(points int, triangles [][3]int32) error {
	for i, t := range triangles {
		if min(t[0], t[1], t[2]) < 0 || int(max(t[0], t[1], t[2])) >= points {
			return core.Errorf(core.ErrInvalid, "triangle %d is %v, but there are %d points", i, t, points)
		}
		if t[0] == t[1] || t[1] == t[2] || t[2] == t[0] {
			return core.Errorf(core.ErrInvalid, "triangle %d is %v, which repeats a vertex", i, t)
		}
	}
	return nil
}

// Corner returns the position of vertex v in a triangle that has it.
func Corner(t *[3]int32, v int32) (k int32) {
	if t[1] == v {
		k = 1
	}
	if t[2] == v {
		k = 2
	}
	return k
}

// CheckNeighbors checks the indices, and also requires that neighbours name each other across an
// edge that they share.
func CheckNeighbors(points int, triangles, neighbors [][3]int32) error {
	if err := CheckIndices(points, triangles); err != nil {
		return err
	}
	for edge := range int32(3 * len(triangles)) {
		other := neighbors[edge/3][edge%3]
		if other == none {
			continue
		}
		if other >= 0 && int(other) < len(triangles) {
			from, to := Ends(triangles, edge)
			k := (Corner(&triangles[other], from) + 1) % 3
			if a, b := Ends(triangles, 3*other+k); a == to && b == from && neighbors[other][k] == edge/3 {
				continue
			}
		}
		return core.Errorf(core.ErrInvalid, "neighbor %d of triangle %d is %d, which is not across that edge", edge%3, edge/3, other)
	}
	return nil
}

// CheckTurns returns an error unless each triangle has finite vertices and turns left.
func CheckTurns(points []kernel.Point, triangles [][3]int32) error {
	finite := func(p kernel.Point) bool { return math.Abs(p.X) <= math.MaxFloat64 && math.Abs(p.Y) <= math.MaxFloat64 }
	for i, t := range triangles {
		a, b, c := points[t[0]], points[t[1]], points[t[2]]
		if !finite(a) || !finite(b) || !finite(c) {
			return core.Errorf(core.ErrInvalid, "triangle %d is %v, which has a vertex that is not finite", i, t)
		}
		if predicate.Orient(a, b, c) <= 0 {
			return core.Errorf(core.ErrInvalid, "triangle %d is %v, which does not turn left", i, t)
		}
	}
	return nil
}

// Tiling returns the Boundary of triangles that cover a convex region exactly once, and an error
// for any others. Triangles that turn left cover each point as often as their boundary winds
// around it, and a boundary that never turns right winds once if it reverses direction twice.
func Tiling(points []kernel.Point, triangles, neighbors [][3]int32) ([]int32, error) {
	if err := CheckTurns(points, triangles); err != nil {
		return nil, err
	}
	ring, err := Boundary(points, triangles, neighbors)
	if err != nil {
		return nil, err
	}
	reversals := 0
	for i, edge := range ring {
		from, via := Ends(triangles, edge)
		_, to := Ends(triangles, ring[(i+1)%len(ring)])
		a, b, c := points[from], points[via], points[to]
		turn, reverses := predicate.Orient(a, b, c), predicate.Before(a, b) != predicate.Before(b, c)
		if reverses {
			reversals++
		}
		if turn < 0 || turn == 0 && reverses || reversals > 2 {
			return nil, core.Errorf(core.ErrInvalid, "the boundary of the triangles is not convex at point %d", via)
		}
	}
	return ring, nil
}

// CheckDelaunay returns an error unless a tiling is the one that package predicate defines.
func CheckDelaunay(points []kernel.Point, triangles, neighbors [][3]int32) error {
	for i, t := range triangles {
		for _, other := range neighbors[i] {
			if int(other) < i {
				continue
			}
			apex := triangles[other][Corner(&neighbors[other], int32(i))]
			if predicate.InCircle(points[t[0]], points[t[1]], points[t[2]], points[apex]) {
				return core.Errorf(core.ErrInvalid, "the edge between triangles %d and %d is not Delaunay", i, other)
			}
		}
	}
	return nil
}
