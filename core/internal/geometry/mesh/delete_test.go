package mesh_test

import (
	"math"
	"slices"
	"testing"

	"selfimprove/core/internal/geometry/construct"
	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/internal/geometry/mesh"
)

func delaunayOf(points []mesh.Point) *mesh.Mesh {
	m := new(mesh.Mesh)
	m.Resize(1 + len(points))
	for i, p := range points {
		m.Points[i+1], m.Labels[i+1] = p, int32(i)
	}
	new(construct.Builder).Build(m, 0)
	return m
}

func validate(m *mesh.Mesh, points []mesh.Point) error {
	triangles := make([][3]int32, 2*len(points))
	return geotest.Validate(points, triangles[:m.Emit(triangles)])
}

func TestDeleteLeavesTheDelaunayMesh(t *testing.T) {
	for seed := range uint64(3) {
		for _, c := range geotest.HardCases(geotest.Random(seed), 20+8*int(seed)) {
			points := geotest.Distinct(c.Points)
			m := delaunayOf(points)
			if m.Empty() {
				continue
			}
			u, v, w := m.Triangle(m.Opposite(m.CornerOf(mesh.Ghost)))
			var deleter mesh.Deleter
			for vertex := int32(1); int(vertex) <= len(points); vertex++ {
				if slices.Contains([]int32{u, v, w}, vertex) {
					continue
				}
				deleter.Delete(m, vertex)
				points[vertex-1] = geotest.Absent
				if err := validate(m, points); err != nil {
					t.Fatalf("%s, without the first %d: %v", c.Name, vertex, err)
				}
			}
		}
	}
}

func TestDeleteIsLinearInTheDegree(t *testing.T) {
	for _, n := range []int{100, 3000} {
		// All these points of a parabola are neighbours of one far above them.
		points := geotest.Generate(n+1, func(i int) (x, y float64) { return float64(i), -float64(i * i) })
		points[0] = mesh.Point{Y: math.Pow(float64(n), 4)}
		m := delaunayOf(points)
		degree := len(slices.Collect(m.Star(1)))
		m.Work, points[0] = 0, geotest.Absent
		new(mesh.Deleter).Delete(m, 1)
		if err := validate(m, points); err != nil || degree < n || m.Work > int64(7*degree) {
			t.Errorf("degree %d took %d predicates: %v", degree, m.Work, err)
		}
	}
}
