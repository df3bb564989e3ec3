package mesh_test

import (
	"math"
	"slices"
	"testing"

	"selfimprove/core/internal/geometry/construct"
	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/internal/geometry/mesh"
)

// checkStructure tests the invariants of the corner table.
func checkStructure(t *testing.T, m *mesh.Mesh) {
	t.Helper()
	slotless := 0
	for c := range int32(len(m.Corners)) {
		at, a, b := m.Triangle(c)
		owner := c / 8
		if c%4 == 3 || at == mesh.Ghost && a == mesh.Ghost {
			if c%8 == 0 && owner != mesh.Ghost && int(owner) < len(m.Points) && m.Has(owner) {
				slotless++
			}
			continue
		}
		o := m.Opposite(c)
		if _, x, y := m.Triangle(o); m.Opposite(o) != c || x != b || y != a {
			t.Fatalf("corners %d and %d do not face each other", c, o)
		}
		if !m.Has(owner) || !m.Has(at) || m.Vertex(m.CornerOf(at)) != at {
			t.Fatalf("corner %d has a wrong owner or vertex", c)
		}
	}
	if slotless != 1 {
		t.Fatalf("%d vertices leave their slots vacant", slotless)
	}
}

func TestRemovingEveryVertexInTurn(t *testing.T) {
	random := geotest.Random(1)
	for _, c := range geotest.HardCases(random, 50) {
		m := &mesh.Mesh{Limit: math.MaxInt64}
		m.Resize(len(c.Points) + 1)
		for i, p := range c.Points {
			if slices.Index(c.Points, p) != i { // absent, or not the first of its kind
				c.Points[i] = geotest.Absent
			}
			m.Points[i+1], m.Labels[i+1] = c.Points[i], int32(i)
		}
		new(construct.Builder).Build(m, 1)
		triangles := make([][3]int32, 2*len(c.Points))
		for _, i := range random.Perm(len(c.Points)) {
			if !m.Has(int32(i + 1)) {
				continue
			}
			checkStructure(t, m)
			c.Points[i] = geotest.Absent
			count := 0
			if m.Remove(int32(i+1)) && m.Legalize() {
				count = m.Emit(triangles)
			}
			if err := geotest.Validate(c.Points, triangles[:count]); err != nil {
				t.Fatalf("%s, without point %d: %v", c.Name, i, err)
			}
			if count == 0 {
				break
			}
		}
	}
}
