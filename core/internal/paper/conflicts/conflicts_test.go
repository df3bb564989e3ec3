package conflicts

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/paper/net"
	"selfimprove/core/internal/paper/trapezoids"
)

func find(v, points []mesh.Point, limit int64) (s *Sets, all, typical *mesh.Mesh, ok bool) {
	d, _ := trapezoids.NewMap(v, 1)
	homes := make([]int32, len(points))
	for i, p := range points {
		if p == p {
			homes[i], _ = d.Locate(p)
		}
	}
	s, all = new(Sets), &mesh.Mesh{Limit: limit}
	return s, all, d.Mesh, s.Find(all, d.Mesh, points, homes)
}

func TestSitesAndSetsAreThoseOfTheDefinition(t *testing.T) {
	for _, c := range geotest.HardCases(geotest.Random(1), 90) {
		v, _ := net.Choose(geotest.Distinct(c.Points[:60]), 2, 1)
		points := slices.Concat(c.Points[30:], c.Points[50:70])
		s, all, typical, ok := find(v, points, math.MaxInt64)
		if !ok || len(all.Points) != 1+len(geotest.Distinct(slices.Concat(v, points))) {
			t.Fatalf("%s: %v, with %d sites", c.Name, ok, len(all.Points))
		}
		for site := 1; site < len(all.Points); site++ {
			if want := slices.Index(points, all.Points[site]); int(all.Labels[site]) != want {
				t.Fatalf("%s: a site has the label %d, want %d", c.Name, all.Labels[site], want)
			}
		}
		for triangle := range typical.TriangleSlots() {
			var want []int32
			first := mesh.FirstCorner(triangle)
			for site := int32(1); int(site) < len(all.Points) && !typical.Vacant(first); site++ {
				if a, b, c := typical.Triangle(first); !slices.Contains(s.Site, site) && typical.Encircles(a, b, c, all.Points[site]) {
					want = append(want, site)
				}
			}
			if !slices.Equal(s.Of(triangle), want) {
				t.Fatalf("%s: a disc holds %v, want %v", c.Name, s.Of(triangle), want)
			}
		}
	}
}

func TestTheSecondMomentIsConstant(t *testing.T) {
	sizes := []int{200, 1000, 5000}
	if testing.Short() {
		sizes = sizes[:2]
	}
	for _, n := range sizes {
		rounds := bits.Len(uint(n))
		for _, p := range geotest.Products(geotest.Random(1), n) {
			v, _ := net.Choose(p.Sample(rounds), rounds, 1)
			s, _, typical, ok := find(v, p.Draw(), int64(14*n))
			moment := 0.0
			for triangle := int32(0); ok && triangle < typical.TriangleSlots(); triangle++ {
				moment += math.Pow(float64(len(s.Of(triangle))), 2) / float64(2*len(v))
			}
			t.Logf("%s of %d: second moment %.2f", p.Name, n, moment)
			if !ok || moment > 6.5 {
				t.Fail()
			}
		}
	}
}

// A point in the middle of a circle is in every disc.
func TestQuadraticSetsAreGivenUp(t *testing.T) {
	const n = 400
	circle := geotest.Generate(n, func(i int) (x, y float64) { return math.Sincos(2 * math.Pi * float64(i) / n) })
	middle := geotest.Jittered(geotest.Random(1), make([]mesh.Point, n), 0.1)
	for limit, most := range map[int64]int64{10 * n: 13 * n, math.MaxInt64: 5 * mostPerSite * n} {
		if _, all, _, ok := find(circle, middle, limit); ok || all.Work > most {
			t.Errorf("limit %d: %v after %d predicates", limit, ok, all.Work)
		}
	}
}
