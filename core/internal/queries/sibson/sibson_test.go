package sibson_test

import (
	"math"
	"slices"
	"testing"

	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/internal/queries/locator"
	"selfimprove/core/internal/queries/querytest"
	"selfimprove/core/internal/queries/sibson"
)

func TestNaturalRarelyLeavesPlainDoubles(t *testing.T) {
	random := geotest.Random(10)
	circle := geotest.Generate(1000, func(i int) (x, y float64) { return math.Sincos(float64(i) * math.Pi / 500) })
	for _, c := range []struct {
		name                  string
		points, queries       []geotest.Point
		borders, doubled, big int
	}{
		{"even", geotest.Uniform(random, 2500), geotest.Raster(100, 50), 12 * 10_000, 50, 0},
		{"grid", geotest.Grid(2500), geotest.Raster(100, 49), 14 * 10_000, 0, 0},
		{"circle", circle, geotest.Raster(5, 0.5), 2000 * 25, 25, 0},
	} {
		_, index := querytest.Open(t, c.points)
		linear, got := index.Cursor(0).Linear(0, geotest.Point{}), sibson.New(index)
		for i, q := range c.queries {
			var found [1]int32
			var weights [1][3]float64
			linear.Weigh(c.queries[i:i+1], found[:], weights[:])
			if found[0] != locator.None && !linear.OnBoundary(0, q, found[0], &weights[0]) {
				got.Weights(found[0], q)
			}
		}
		if got.Work == 0 || got.Work > c.borders || got.Doubled > c.doubled || got.Exact > c.big {
			t.Errorf("%s: %d borders, and %d and %d queries in wider numbers", c.name, got.Work, got.Doubled, got.Exact)
		}
	}
	_, index := querytest.Open(t, geotest.Mapped(geotest.Grid(9), func(x, y float64) (float64, float64) { return x * 0x1p-900, y * 0x1p-900 }))
	cavity, q := sibson.New(index), geotest.Point{X: 0x1p-901, Y: 0x1p-901}
	if _, weights := cavity.Weights(index.Cursor(0).Find(q), q); cavity.Exact != 1 || !slices.Equal(weights, []float64{.25, .25, .25, .25}) {
		t.Errorf("the middle of a tiny square has the weights %v", weights)
	}
}
