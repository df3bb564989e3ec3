package topology

import (
	"errors"
	"slices"
	"testing"

	"selfimprove/core"
	"selfimprove/core/internal/kernel"
)

// square has four triangles round its centre, and then a duplicate of its first corner.
func square() Mesh {
	return Mesh{
		Points:    []kernel.Point{{}, {X: 2}, {X: 2, Y: 2}, {Y: 2}, {X: 1, Y: 1}, {}},
		Triangles: [][3]int32{{0, 1, 4}, {4, 1, 2}, {3, 4, 2}, {3, 0, 4}},
	}
}

func TestTheArraysOfASquare(t *testing.T) {
	m, hull, edges, lowest := square(), make([]int32, 6), make([][2]int32, 9), make([]int32, 6)
	neighbors, _, badTiling := m.Boundary()
	onHull, badHull := m.Hull(hull)
	count, badEdges := m.Edges(edges)
	if err := errors.Join(badTiling, badHull, badEdges, m.VertexTriangles(lowest)); err != nil {
		t.Fatal(err)
	}
	if want := [][3]int32{{1, 3, -1}, {-1, 2, 0}, {1, -1, 3}, {0, 2, -1}}; !slices.Equal(neighbors, want) {
		t.Errorf("the neighbours are %v", neighbors)
	}
	if want := [][2]int32{{0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 4}, {2, 3}, {2, 4}, {3, 4}}; !slices.Equal(edges[:count], want) {
		t.Errorf("the edges are %v", edges[:count])
	}
	if !slices.Equal(hull[:onHull], []int32{0, 1, 2, 3}) || !slices.Equal(lowest, []int32{0, 0, 1, 2, 0, 0}) {
		t.Errorf("the hull is %v, and the lowest triangles are %v", hull[:onHull], lowest)
	}
}

func TestAMeshThatDoesNotTileAConvexRegionIsRefused(t *testing.T) {
	for name, damage := range map[string]func(m *Mesh){
		"a missing triangle":   func(m *Mesh) { m.Triangles = m.Triangles[1:] },
		"a clockwise triangle": func(m *Mesh) { m.Points[4].Y = -1 },
		"a missing point":      func(m *Mesh) { m.Points = m.Points[:4] },
	} {
		m := square()
		damage(&m)
		if _, _, err := m.Boundary(); !errors.Is(err, core.ErrInvalid) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestARotationStartsAtTheLowestVertex(t *testing.T) {
	for _, v := range [][3]int32{{2, 9, 5}, {5, 2, 9}, {9, 5, 2}} {
		if got := Rotated(&v, LowestCorner(&v)); got != [3]int32{2, 9, 5} {
			t.Errorf("%v becomes %v", v, got)
		}
	}
}
