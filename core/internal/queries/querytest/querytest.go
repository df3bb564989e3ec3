// Package querytest gives the tests of the queries a mesh to work on.
package querytest

import (
	"testing"

	"selfimprove/core/internal/queries/locator"
	"selfimprove/core/lifecycle"
	"selfimprove/core/triangulator"
)

// Open returns the Delaunay mesh of some points, and its whole index.
func Open(t testing.TB, points []locator.Point) (triangulator.Mesh, *locator.Index) {
	t.Helper()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	model, err := triangulator.New(lifecycle.Options{Method: lifecycle.General})
	must(err)
	triangles, counts := make([][3]int32, triangulator.MaxTriangles(len(points))), make([]int64, 1)
	must(model.Delaunay(triangulator.Stack{Shape: lifecycle.Shape{Rounds: 1, Items: len(points)}, Points: points}, triangles, counts))
	m := triangulator.Mesh{Points: points, Triangles: triangles[:counts[0]]}
	buffer := make([]int32, locator.Size(len(points), len(m.Triangles)))
	must(m.BuildIndex(buffer))
	m.Index = buffer
	index, err := locator.Open(m.Points, m.Triangles, m.Index)
	must(err)
	return m, index
}

// Size returns the first size under go test -short, and otherwise the second.
func Size(short, long int) int {
	if testing.Short() {
		return short
	}
	return long
}
