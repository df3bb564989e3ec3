package geode

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/paper/conflicts"
	"selfimprove/core/internal/paper/net"
	"selfimprove/core/internal/paper/trapezoids"
)

// A scene is an instance with its conflict sets, ready to merge.
type scene struct {
	all, net *mesh.Mesh
	sets     conflicts.Sets
	merger   Merger
}

func sceneOf(t *testing.T, samples []mesh.Point, rounds int, points []mesh.Point) *scene {
	t.Helper()
	v, _ := net.Choose(samples, rounds, 1)
	d, _ := trapezoids.NewMap(v, 1)
	homes := make([]int32, len(points))
	for i, p := range points {
		homes[i], _ = d.Locate(p)
	}
	s := &scene{all: &mesh.Mesh{Limit: math.MaxInt64}, net: d.Mesh}
	if !s.sets.Find(s.all, s.net, points, homes) {
		t.Fatal("too many conflicts")
	}
	s.all.Work = 0
	return s
}

func (s *scene) merge() bool { return s.merger.Merge(s.all, s.net, &s.sets, 1) }

func (s *scene) validate() error {
	m := s.all
	for v := range m.Labels {
		m.Labels[v] = int32(v)
	}
	triangles := make([][3]int32, 2*len(m.Points))
	return geotest.Validate(m.Points, triangles[:m.Emit(triangles)])
}

func TestThePiecesJoinToTheDelaunayMesh(t *testing.T) {
	for _, n := range []int{6, 20, 80} {
		cases := geotest.HardCases(geotest.Random(uint64(n)), n)
		for i, c := range cases {
			points := geotest.Distinct(c.Points)
			for k, samples := range [][]mesh.Point{points, points[:1+len(points)/4], geotest.Distinct(cases[(i+1)%len(cases)].Points[:n/2])} {
				s := sceneOf(t, append(samples[:len(samples):len(samples)], points[0]), 2, points)
				if !s.merge() {
					t.Fatalf("%s of %d, net %d: gave up", c.Name, n, k)
				}
				if err := s.validate(); err != nil {
					t.Errorf("%s of %d, net %d: %v", c.Name, n, k, err)
				}
			}
		}
	}
}

func TestEachRegionIsAFanFromItsLightestCorner(t *testing.T) {
	p := geotest.Products(geotest.Random(1), 200)[0]
	s := sceneOf(t, p.Sample(8), 8, p.Draw())
	for v := range int32(len(s.net.Points)) {
		fan, size := slices.Collect(Fan(s.net, &s.sets, v)), func(t int32) int { return len(s.sets.Of(t)) }
		if degree := len(slices.Collect(s.net.Star(v))); len(fan) != degree-2 {
			t.Fatalf("a region with %d corners has %d triangles", degree, len(fan))
		}
		for _, corners := range fan {
			if corners[0] != fan[0][0] || size(corners[0]) > min(size(corners[1]), size(corners[2])) {
				t.Fatalf("region %d has the fan %v", v, fan)
			}
		}
	}
}

func TestWorkIsLinear(t *testing.T) {
	sizes := []int{200, 1000, 5000}
	if testing.Short() {
		sizes = sizes[:2]
	}
	for _, n := range sizes {
		rounds := bits.Len(uint(n))
		for _, p := range geotest.Products(geotest.Random(1), n) {
			s := sceneOf(t, p.Sample(rounds), rounds, p.Draw())
			done := s.merge()
			work, edges := float64(s.all.Work)/float64(n), float64(len(s.merger.edges))/float64(n)
			t.Logf("%s of %d: %.1f predicates and %.1f edges a point", p.Name, n, work, edges)
			if !done || work > 75 || edges > 13 {
				t.Fail()
			}
		}
	}
}

func TestTheLimitStopsIt(t *testing.T) {
	p := geotest.Products(geotest.Random(1), 1000)[0]
	s := sceneOf(t, p.Sample(8), 8, p.Draw())
	s.all.Limit = 2000
	if s.merge() || s.all.Work > 3000 {
		t.Errorf("went on for %d predicates", s.all.Work)
	}
}

// Edges between all pairs of a few sites share buckets, which those of one triangulation do not.
func TestLongChainsSpendTheLimit(t *testing.T) {
	const sites = 200
	j, all := new(join), &mesh.Mesh{Limit: sites * sites}
	all.Resize(sites)
	j.reset(all)
	for high := range int32(sites) {
		for low := range high {
			j.leftOf(low, high)
		}
	}
	if !j.spent() {
		t.Error("the steps along the chains were free")
	}
}
