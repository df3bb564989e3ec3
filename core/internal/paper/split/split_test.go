package split

import (
	"math"
	"slices"
	"testing"

	"selfimprove/core/internal/geometry/construct"
	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/internal/geometry/hilbert"
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
)

// coloured returns the mesh of distinct points, and the points with the unwanted ones absent.
func coloured(points []mesh.Point, keep func(i int) bool) (m *mesh.Mesh, kept []mesh.Point) {
	m, kept = &mesh.Mesh{Limit: math.MaxInt64}, slices.Clone(points)
	order := make([]int32, len(points))
	for i := range order {
		order[i] = int32(i)
	}
	new(hilbert.Sorter).Sort(order, points)
	m.Resize(1 + len(points))
	for v, i := range order {
		m.Points[v+1], m.Labels[v+1] = points[i], i
		if !keep(int(i)) {
			m.Labels[v+1], kept[i] = -1, geotest.Absent
		}
	}
	new(construct.Builder).Build(m, 0)
	m.Work = 0
	return m, kept
}

func validate(m *mesh.Mesh, points []mesh.Point) error {
	triangles := make([][3]int32, 2*len(points))
	return geotest.Validate(points, triangles[:m.Emit(triangles)])
}

func TestWhatIsLeftIsTheMeshOfTheWanted(t *testing.T) {
	random := geotest.Random(1)
	var s Splitter
	for _, c := range geotest.HardCases(random, 150) {
		for _, share := range []float64{0, 0.02, 0.2, 0.5, 0.95, 1} {
			m, kept := coloured(geotest.Distinct(c.Points), func(int) bool { return random.Float64() < share })
			if m.Empty() {
				continue
			}
			if done := s.Split(m, 1); !done {
				t.Fatalf("%s: gave up", c.Name)
			}
			if err := validate(m, kept); err != nil {
				t.Errorf("%s, keeping %v: %v", c.Name, share, err)
			}
		}
	}
}

func TestWorkIsLinear(t *testing.T) {
	random := geotest.Random(1)
	large := 32_000
	if testing.Short() {
		large = 4000
	}
	alternate := func(i int) bool { return i%2 == 0 }
	for name, c := range map[string]struct {
		points func(n int) []mesh.Point
		keep   func(i int) bool
		most   float64
	}{
		"mixed":      {func(n int) []mesh.Point { return geotest.Uniform(random, n) }, alternate, 6},
		"few wanted": {func(n int) []mesh.Point { return geotest.Uniform(random, n) }, func(i int) bool { return i%100 == 0 }, 8},
		"grid":       {geotest.Grid, alternate, 6},
		// The last unwanted points here are neighbours of all the wanted ones.
		"facing curves": {func(n int) []mesh.Point {
			return geotest.Generate(n, func(i int) (x, y float64) {
				along := float64(i) / float64(n)
				return along, along*along/8 + float64(i%2)
			})
		}, alternate, 30},
	} {
		for _, n := range []int{500, 2000, large} {
			m, _ := coloured(c.points(n), c.keep)
			done := new(Splitter).Split(m, 1)
			each := float64(m.Work) / float64(n)
			t.Logf("%s of %d: %.1f predicates a vertex", name, n, each)
			if !done || each > c.most {
				t.Fail()
			}
		}
	}
}

func TestARaceFindsTheNearestWantedVertex(t *testing.T) {
	m, _ := coloured(geotest.Uniform(geotest.Random(1), 2000), func(i int) bool { return i%8 == 0 })
	var s Splitter
	s.begin(m, 1)
	rivalsWon := 0
	for _, v := range slices.Repeat(s.live, 2) {
		winner, nearest := s.race(v)
		if !wanted(m, winner) {
			continue
		}
		if winner != v {
			rivalsWon++
		}
		for other := int32(1); int(other) < len(m.Points); other++ {
			if !wanted(m, nearest) || other != winner && other != nearest && wanted(m, other) && predicate.Closer(m.Points[winner], m.Points[other], m.Points[nearest]) {
				t.Fatalf("%d found %d, but %d is nearer", winner, nearest, other)
			}
		}
	}
	if rivalsWon == 0 {
		t.Error("no rival ever won")
	}
}

func TestTheLimitStopsIt(t *testing.T) {
	m, _ := coloured(geotest.Uniform(geotest.Random(1), 2000), func(i int) bool { return i%2 == 0 })
	m.Limit = 1000
	if new(Splitter).Split(m, 1) || m.Work > 1200 {
		t.Errorf("went on for %d predicates", m.Work)
	}
}
