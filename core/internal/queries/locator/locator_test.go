package locator_test

import (
	"slices"
	"testing"

	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/internal/queries/locator"
	"selfimprove/core/internal/queries/querytest"
	"selfimprove/core/internal/queries/topology"
)

func TestLocationTakesLogarithmicWorkInAnyOrder(t *testing.T) {
	random, searches := geotest.Random(2), 0
	for _, c := range geotest.HardCases(random, querytest.Size(1000, 10_000)) {
		m, index := querytest.Open(t, c.Points)
		queries := geotest.Probes(random, m.Points, m.Triangles, querytest.Size(200, 2000))
		for _, tolerance := range []float64{0, 1e-14} {
			cursor, most := index.Cursor(tolerance), 0
			for i, q := range queries {
				before := cursor.Work
				got := cursor.Find(q)
				most = max(most, cursor.Work-before)
				if want := index.Cursor(tolerance).Find(q); got != want || i%5 == 0 && got < 0 && len(m.Triangles) > 0 {
					t.Fatalf("%s: %v is in %d, but in %d when asked alone", c.Name, q, got, want)
				}
			}
			mean := float64(cursor.Work) / float64(len(queries))
			t.Logf("%s, tolerance %g: %.1f steps a query, at most %d", c.Name, tolerance, mean, most)
			searches += cursor.Searches
			if most > 300 || mean > 100 || c.Name == "uniform" && mean > 5 {
				t.Errorf("%s: %.1f steps a query, at most %d", c.Name, mean, most)
			}
		}
	}
	if searches == 0 {
		t.Error("the chains were never searched")
	}
}

func TestAFanOfSliversTakesLittleWork(t *testing.T) {
	const n = 2000 // The two ends of the side have been rounded outwards.
	points := geotest.Generate(n, func(i int) (x, y float64) { return float64(i), 1 })
	points[0].Y, points[n-1].Y = 1-0x1p-52, 1-0x1p-52
	_, index := querytest.Open(t, append(points, geotest.Point{X: n / 2, Y: n}))
	_, triangles, _ := index.Tables()
	linear := index.Cursor(0).Linear(0, geotest.Point{})
	for i := range n - 1 {
		var found [1]int32
		var weights [1][3]float64
		linear.Weigh([]geotest.Point{{X: float64(i) + 0.25, Y: 1 - 0x1p-52}}, found[:], weights[:])
		if k := slices.Index(triangles[found[0]][:], int32(i)); k < 0 || weights[0][k] != 0.75 {
			t.Fatalf("query %d is in %v with the weights %v", i, triangles[found[0]], weights[0])
		}
	}
	if linear.Work > 150*n {
		t.Errorf("%d steps a query", linear.Work/n)
	}
}

func TestChainsAreBuiltOnlyWhenWalksGrowLong(t *testing.T) {
	random := geotest.Random(5)
	fan := geotest.Generate(2000, func(i int) (x, y float64) { return float64(i), float64(i * i) })
	for _, c := range []geotest.Case{{Name: "even", Points: geotest.Uniform(random, 2000)}, {Name: "fan", Points: fan}} {
		m, whole := querytest.Open(t, c.Points)
		neighbors, hull, err := topology.Mesh{Points: m.Points, Triangles: m.Triangles}.Boundary()
		if err != nil {
			t.Fatal(err)
		}
		cursor := locator.Start(m.Points, nil, m.Triangles, neighbors, hull, make([]int32, len(m.Index))).Cursor(0)
		queries, other := geotest.Probes(random, m.Points, m.Triangles, 25_000), whole.Cursor(0)
		for _, q := range queries {
			if got, want := cursor.Find(q), other.Find(q); got != want {
				t.Fatalf("%s: %v is in %d, but in %d with the whole index", c.Name, q, got, want)
			}
		}
		if cursor.Work > 100*len(queries) || (cursor.Searches > 0) != (c.Name == "fan") {
			t.Errorf("%s: %d steps and %d searches", c.Name, cursor.Work, cursor.Searches)
		}
	}
}
