package triangulator

import (
	"math"
	"slices"
	"testing"

	"selfimprove/core/internal/geometry/geotest"
)

func TestNeighborsAndHullAgreeWithTheTriangles(t *testing.T) {
	for _, c := range geotest.HardCases(geotest.Random(1), 150) {
		triangles := afresh(t, c.Points)
		if len(triangles) == 0 {
			continue
		}
		neighbors, hull := make([][3]int32, len(triangles)), make([]int32, len(c.Points))
		must(t, Neighbors(len(c.Points), triangles, neighbors))
		count, err := Hull(c.Points, triangles, hull)
		must(t, err)
		hull = hull[:count]

		owners := map[[2]int32]int32{} // plus 1
		for i, v := range triangles {
			for k := range v {
				owners[[2]int32{v[k], v[(k+1)%3]}] = int32(i + 1)
			}
		}
		for i, v := range triangles {
			for k := range v {
				from, to := v[(k+1)%3], v[(k+2)%3]
				want := owners[[2]int32{to, from}] - 1
				if neighbors[i][k] != want {
					t.Fatalf("%s: neighbour %d of %d is %d, want %d", c.Name, k, i, neighbors[i][k], want)
				}
				if want < 0 {
					count--
					if hull[(slices.Index(hull, from)+1)%len(hull)] != to {
						t.Fatalf("%s: the hull lacks the edge from %d to %d", c.Name, from, to)
					}
				}
			}
		}
		if count != 0 {
			t.Errorf("%s: the hull has %d vertices too many", c.Name, count)
		}
	}
}

func TestHullOfSmallSets(t *testing.T) {
	for _, c := range []struct {
		points []Point
		want   []int32
	}{
		{nil, nil},
		{[]Point{geotest.Absent, {X: 1}, {X: 1}}, []int32{1}},
		{[]Point{{X: 2, Y: -2}, {}, geotest.Absent, {X: 1, Y: -1}, {}}, []int32{1, 3, 0}},
		{[]Point{{Y: 5}, {Y: 3}, {Y: 4}}, []int32{1, 2, 0}},
		{geotest.Grid(9), []int32{0, 1, 2, 5, 8, 7, 6, 3}},
	} {
		hull := make([]int32, len(c.points))
		count, err := Hull(c.points, afresh(t, c.points), hull)
		if err != nil || !slices.Equal(hull[:count], c.want) {
			t.Errorf("%v: got %v, %v, want %v", c.points, hull[:count], err, c.want)
		}
	}
}

func TestRepresentatives(t *testing.T) {
	points := []Point{{X: math.Copysign(0, -1)}, {X: 1}, {}, {Y: math.NaN()}, {X: math.Nextafter(1, 2)}, {X: 1}}
	kept := make([]int32, len(points))
	must(t, Representatives(points, kept))
	if want := []int32{0, 1, 0, -1, 4, 1}; !slices.Equal(kept, want) {
		t.Errorf("got %v, want %v", kept, want)
	}
}

func TestDerivedAttributesCheckTheirInput(t *testing.T) {
	points, neighbors, out := geotest.Grid(9), make([][3]int32, 9), make([]int32, 9)
	hull := func(points []Point, out []int32, triangles ...[3]int32) error {
		_, err := Hull(points, triangles, out)
		return err
	}
	wantInvalid(t, Neighbors(9, [][3]int32{{0, 1, 9}}, neighbors), "9 points")
	wantInvalid(t, Neighbors(9, [][3]int32{{0, -1, 2}}, neighbors), "9 points")
	wantInvalid(t, Neighbors(9, [][3]int32{{0, 1, 1}}, neighbors), "repeats")
	wantInvalid(t, Neighbors(9, [][3]int32{{0, 1, 3}, {0, 1, 4}}, neighbors), "overlap")
	wantInvalid(t, Neighbors(9, [][3]int32{{0, 1, 3}}, nil), "neighbors")
	wantInvalid(t, Neighbors(-1, nil, nil), "got -1")
	wantInvalid(t, Neighbors(3, neighbors[:2], neighbors), "2 triangles")
	wantInvalid(t, hull(points, out[1:]), "hull")
	wantInvalid(t, hull(points, out), "not on a line")
	wantInvalid(t, hull(points, out, [3]int32{0, 1, 3}, [3]int32{5, 8, 7}), "one ring")
	wantInvalid(t, hull(points, out, [3]int32{0, 1, 3}, [3]int32{3, 1, 0}), "one ring")
	wantInvalid(t, hull([]Point{{}, {X: math.Inf(1)}}, out), "row 1")
	wantInvalid(t, Representatives(points, out[1:]), "representatives")
}
