package triangulator

import (
	"slices"
	"testing"

	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/lifecycle"
)

// checkExtraResults compares what a solve knows of its mesh with what is derived from the triangles.
func checkExtraResults(t *testing.T, model *Triangulator, points []Point) lifecycle.Strategy {
	t.Helper()
	n, capacity := len(points), MaxTriangles(len(points))
	out := Meshes{
		Triangles: make([][3]int32, capacity), Neighbors: make([][3]int32, capacity), Hulls: make([]int32, n), Duplicates: make([][2]int32, n),
		Counts: []int64{0}, HullCounts: []int64{0}, DuplicateCounts: []int64{0},
	}
	must(t, model.Triangulate(Frames{Stack: stackOf(points)}, out))
	triangles := out.Triangles[:out.Counts[0]]
	neighbors, hull, kept := make([][3]int32, len(triangles)), make([]int32, n), make([]int32, n)
	must(t, Neighbors(n, triangles, neighbors))
	must(t, Representatives(points, kept))
	onHull, err := Hull(points, triangles, hull)
	must(t, err)
	var duplicates [][2]int32
	for i, first := range kept {
		if first >= 0 && int(first) != i {
			duplicates = append(duplicates, [2]int32{int32(i), first})
		}
	}
	if !slices.Equal(out.Neighbors[:len(triangles)], neighbors) || !slices.Equal(out.Hulls[:out.HullCounts[0]], hull[:onHull]) ||
		!slices.Equal(out.Duplicates[:out.DuplicateCounts[0]], duplicates) {
		t.Errorf("%+v: other neighbours, hull or duplicates", model.Report())
	}
	return model.Report().Strategy
}

func TestEachStrategyWritesWhatWouldBeDerived(t *testing.T) {
	for level := range kernel.Levels {
		random, solved := geotest.Random(1), map[lifecycle.Strategy]int{}
		for _, c := range geotest.HardCases(random, 40) {
			for _, method := range []lifecycle.Method{lifecycle.Auto, lifecycle.Entropy} {
				model := newModel(t, lifecycle.Options{Method: method})
				for round := range 12 {
					solved[checkExtraResults(t, model, withAbsent(random, c.Points, 0.4*float64(round/10)))]++
				}
			}
		}
		if len(solved) != 3 {
			t.Errorf("%v: some strategy never ran: %v", level, solved)
		}
	}
}

func TestThreadsWriteWhatWouldBeDerived(t *testing.T) {
	random := geotest.Random(1)
	points := withAbsent(random, geotest.Uniform(random, 3*partSize), 0.1)
	copy(points, points[100:200])
	model := newModel(t, lifecycle.Options{Threads: 3})
	checkExtraResults(t, model, points)
	if checkExtraResults(t, model, points) != lifecycle.Repair {
		t.Errorf("%+v", model.Report())
	}
}
