package net

import (
	"math/bits"
	"slices"
	"testing"

	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/paper/trapezoids"
)

// fullest returns the most samples in a Delaunay disc of v, by trying every pair.
func fullest(t *testing.T, v, samples []mesh.Point) (most int) {
	t.Helper()
	if len(geotest.Distinct(v)) != len(v) {
		t.Fatal("V repeats a point")
	}
	d, _ := trapezoids.NewMap(v, 0)
	samples = slices.DeleteFunc(slices.Clone(samples), func(p mesh.Point) bool { return slices.Contains(v, p) })
	for triangle := range d.Mesh.TriangleSlots() {
		if first, held := mesh.FirstCorner(triangle), 0; !d.Mesh.Vacant(first) {
			a, b, c := d.Mesh.Triangle(first)
			for _, p := range samples {
				if d.Mesh.Encircles(a, b, c, p) {
					held++
				}
			}
			most = max(most, held)
		}
	}
	return most
}

func TestNoDiscIsTooFull(t *testing.T) {
	const rounds = 4
	random := geotest.Random(1)
	cases := geotest.HardCases(random, 30*rounds)
	for _, p := range geotest.Products(random, 300) {
		cases = append(cases, geotest.Case{Name: p.Name, Points: p.Sample(rounds)})
	}
	for _, c := range cases {
		samples := slices.DeleteFunc(c.Points, func(p mesh.Point) bool { return p != p })
		v, _ := Choose(samples, rounds, 1)
		if most := fullest(t, v, samples); most > Fullest*rounds {
			t.Errorf("%s: a disc holds %d samples", c.Name, most)
		}
	}
}

func TestSizeAndWorkAreLinear(t *testing.T) {
	sizes := []int{200, 1000, 5000}
	if testing.Short() {
		sizes = sizes[:2]
	}
	for _, n := range sizes {
		rounds := bits.Len(uint(n))
		for _, p := range geotest.Products(geotest.Random(1), n) {
			v, work := Choose(p.Sample(rounds), rounds, 1)
			size, each := float64(len(v))/float64(n), float64(work)/float64(n*rounds)
			t.Logf("%s of %d: |V| = %.2f n, %.1f predicates a sample", p.Name, n, size, each)
			if size < 0.7 || size > 1.5 || each > 25 {
				t.Fail()
			}
		}
	}
}
