package nearest_test

import (
	"math"
	"slices"
	"testing"

	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/internal/queries/nearest"
	"selfimprove/core/internal/queries/querytest"
)

func TestNearestIsExactOnHardInputs(t *testing.T) {
	random, searches := geotest.Random(7), 0
	for _, c := range geotest.HardCases(random, querytest.Size(60, 150)) {
		c.Points = slices.DeleteFunc(c.Points, func(p geotest.Point) bool { return math.IsInf(p.X, 0) }) // for the oracle
		m, index := querytest.Open(t, c.Points)
		queries := append(geotest.Probes(random, m.Points, m.Triangles, querytest.Size(30, 60)), geotest.Point{}, geotest.Point{X: 1e300, Y: -3}, geotest.Point{X: -2.5, Y: 1e9})
		walker, found := nearest.New(index, m.Points, m.Triangles).Walker(), make([]int32, len(queries))
		walker.FindAll(queries, found)
		searches += walker.Searches
		exact, n := geotest.NewExact(slices.Concat(c.Points, queries)...), int32(len(c.Points))
		for i, q := range queries {
			want := int32(-1)
			for v, p := range c.Points {
				if !math.IsNaN(p.X+p.Y) && (want < 0 || exact.Closer(n+int32(i), int32(v), want)) {
					want = int32(v)
				}
			}
			if found[i] != want {
				t.Fatalf("%s: the nearest to %v is %d, want %d", c.Name, q, found[i], want)
			}
		}
	}
	if searches == 0 {
		t.Error("the tree was never searched")
	}
}

func TestNearestTakesLittleWorkOnAnyMesh(t *testing.T) {
	random, n := geotest.Random(8), querytest.Size(2000, 8000)
	for _, c := range geotest.HardCases(random, n) {
		if slices.Contains([]string{"tiny", "subnormal", "huge", "tiny and huge", "widest"}, c.Name) {
			continue // The work is the same, and each step is in big integers.
		}
		m, index := querytest.Open(t, c.Points)
		queries, walker := geotest.Probes(random, m.Points, m.Triangles, n), nearest.New(index, m.Points, m.Triangles).Walker()
		walker.FindAll(queries, make([]int32, n))
		if mean := walker.Work / n; mean > 400 || c.Name == "uniform" && (mean > 25 || walker.Searches > 0) {
			t.Errorf("%s: %d steps a query, and %d searches", c.Name, mean, walker.Searches)
		}
	}
}

// Every point of a circle is all but equally near to its centre, so the tree can rule out none.
func TestNearestTakesLittleWorkAtTheCentreOfACircle(t *testing.T) {
	const n = 20_000
	random := geotest.Random(12)
	m, index := querytest.Open(t, geotest.Generate(n, func(i int) (x, y float64) { return math.Sincos(float64(i) * 2 * math.Pi / n) }))
	queries := geotest.Generate(n, func(int) (x, y float64) { return 1e-9 * random.NormFloat64(), 1e-9 * random.NormFloat64() })
	walker := nearest.New(index, m.Points, m.Triangles).Walker()
	walker.FindAll(queries, make([]int32, n))
	if mean := walker.Work / n; mean > n/25 {
		t.Errorf("%d steps a query, and %d searches", mean, walker.Searches)
	}
}
