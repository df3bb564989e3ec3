package predicate_test

import (
	"cmp"
	"testing"

	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/internal/geometry/predicate"
)

func TestLiftedSignIsExactInAnyOrder(t *testing.T) {
	random := geotest.Random(1)
	for _, c := range geotest.HardCases(random, 16) {
		points := geotest.Distinct(c.Points)
		exact, pick := geotest.NewExact(points...), func() int32 { return random.Int32N(int32(len(points))) }
		for range 200 {
			i, j, k, l := pick(), pick(), pick(), pick()
			got := predicate.LiftedSign(points[i], points[j], points[k], points[l])
			if want := exact.InCircle(i, j, k, l); cmp.Compare(got, 0) != want {
				t.Fatalf("%s: got %v, want the sign %d", c.Name, got, want)
			}
		}
	}
}
