package region

import (
	"math"
	"slices"
	"strings"
	"testing"

	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/internal/mem"
)

func polygons(given ...[][]float64) (*Region, error) {
	var vertices []Point
	rings, firsts := []int64{0}, []int64{0}
	for _, polygon := range given {
		for _, ring := range polygon {
			vertices = append(vertices, mem.View[Point](ring)...)
			rings = append(rings, int64(len(vertices)))
		}
		firsts = append(firsts, int64(len(rings)-1))
	}
	return FromPolygons(vertices, rings, firsts, 400)
}

func square(x, y, side float64) []float64 {
	return []float64{x, y, x + side, y, x + side, y + side, x, y + side}
}

func TestAnInvalidRegionIsRefusedWithItsCause(t *testing.T) {
	big := square(0, 0, 4)
	for _, c := range []struct {
		cause    string
		polygons [][][]float64
	}{
		{"no vertex", nil},
		{"has 2", [][][]float64{{{0, 0, 1, 1, 1, 1, 0, 0}}}},
		{"vertex 1 of ring 1", [][][]float64{{big, {1, 1, math.NaN(), 2, 2, 2}}}},
		{"finite", [][][]float64{{{0, 0, math.Inf(1), 0, 0, 1}}}},
		{"near (1, 1): edges of ring 0 cross", [][][]float64{{{0, 0, 2, 2, 2, 0, 0, 2}}}},
		{"crosses itself", [][][]float64{{{0, 0, 1, 1, 2, 2, 2, 0, 1, 1, 0, 2}}}},
		{"ring 0 run along", [][][]float64{{{0, 0, 1, 1, 2, 2}}}},
		{"rings 0 and 1 cross", [][][]float64{{big, square(3, 1, 2)}}},
		{"rings 0 and 1 run along", [][][]float64{{big}, {square(4, 1, 1)}}},
		{"rings 0 and 1 run along", [][][]float64{{big}, {square(4, 0, 4)}}},
		{"hole is not inside", [][][]float64{{big, square(5, 5, 1)}}},
		{"hole is not inside", [][][]float64{{big, square(0.5, 0.5, 3), square(1, 1, 1)}}},
		{"polygons overlap", [][][]float64{{big}, {square(1, 1, 1)}}},
	} {
		if _, err := polygons(c.polygons...); err == nil || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%v: got %v, want %q", c.polygons, err, c.cause)
		}
	}
}

func TestEveryWayToWriteARingGivesTheSameEdges(t *testing.T) {
	want, _ := polygons([][]float64{square(0, 0, 1)})
	for _, ring := range [][]float64{{1, 1, 1, 0, 0, 0, 0, 1}, {1, 0, 1, 1, 1, 1, 0, 1, 0, 0, 1, 0}} {
		if got, err := polygons([][]float64{ring}); err != nil || !slices.Equal(got.Edges, want.Edges) {
			t.Errorf("%v: %v, %v", ring, got, err)
		}
	}
}

// comb has long teeth side by side, which makes any check of pairs quadratic.
func comb(teeth int) (ring []float64) {
	for i := range teeth {
		ring = append(ring, float64(i), 1, float64(i+teeth), float64(teeth))
	}
	return append(ring, float64(teeth), 1, 0, 0)
}

func TestALargeRegionIsChecked(t *testing.T) {
	ring := comb(30_000)
	if _, err := polygons([][]float64{ring}); err != nil {
		t.Fatal(err)
	}
	ring[40_002] += 1.5
	if _, err := polygons([][]float64{ring}); err == nil {
		t.Error("teeth that cross were let through")
	}
}

func TestTheRasterAgreesWithTheEdges(t *testing.T) {
	r, err := polygons([][]float64{{0, 0, 20, 1, 19, 20, 10, 8, 1, 19}, square(3, 3, 4)})
	if err != nil {
		t.Fatal(err)
	}
	random, told := geotest.Random(1), map[Side]int{}
	for range 20_000 {
		p := Point{X: 24*random.Float64() - 2, Y: 24*random.Float64() - 2}
		b := Box{p, Point{X: p.X + random.Float64(), Y: p.Y + random.Float64()}}
		side := r.raster.sideOf(b.Min.X, b.Min.Y, b.Max.X, b.Max.Y)
		told[side]++
		if side != Astride && (len(r.AppendNear(nil, b)) > 0 || r.encloses(p) != (side == Inside)) {
			t.Fatalf("the raster puts %v on side %d", b, side)
		}
	}
	if min(told[Inside], told[Outside]) < 2000 {
		t.Errorf("the raster told %v", told)
	}
}
