package construct

import (
	"math"
	"testing"

	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/internal/geometry/mesh"
)

// meshOf numbers the points as they come, which for shuffled ones is the worst numbering.
func meshOf(points []mesh.Point) *mesh.Mesh {
	m := new(mesh.Mesh)
	m.Resize(len(points) + 1)
	for i, p := range points {
		m.Points[i+1], m.Labels[i+1] = p, int32(i)
	}
	return m
}

func validate(m *mesh.Mesh, points []mesh.Point) error {
	triangles := make([][3]int32, 2*len(points))
	return geotest.Validate(points, triangles[:m.Emit(triangles)])
}

func TestBothOrdersGiveTheDelaunayMesh(t *testing.T) {
	var b Builder
	for _, n := range []int{3, 4, 7, 200} {
		for _, c := range geotest.HardCases(geotest.Random(1), n) {
			along, random := meshOf(c.Points), meshOf(c.Points)
			finished := b.AlongCurve(along, 1)
			b.AtRandom(random, 1)
			// A walk along a shuffled line crosses the whole fan, so it may give up there.
			if err := validate(along, c.Points); err != nil && (finished || c.Name != "line and a point") {
				t.Errorf("%s of %d, along the curve: %v", c.Name, n, err)
			}
			if err := validate(random, c.Points); err != nil {
				t.Errorf("%s of %d, at random: %v", c.Name, n, err)
			}
		}
	}
}

func TestWorkIsBoundedHoweverVerticesAreNumbered(t *testing.T) {
	const n = 1 << 12
	var b Builder
	for _, c := range geotest.HardCases(geotest.Random(2), n) {
		switch c.Name {
		case "uniform", "wheel", "parabola", "parallel lines", "line and a point", "duplicates and signed zeros":
			m := meshOf(c.Points)
			b.Build(m, 2)
			if perLevel := float64(m.Work) / n / math.Log2(n); perLevel > 24 {
				t.Errorf("%s: %.1f n log n predicates", c.Name, perLevel)
			}
			if err := validate(m, c.Points); err != nil {
				t.Errorf("%s: %v", c.Name, err)
			}
		}
	}
}
