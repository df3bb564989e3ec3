package trapezoids

import (
	"math"
	"slices"
	"testing"

	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/paper/net"
)

func mapOf(samples []mesh.Point, rounds int) *Map {
	v, _ := net.Choose(samples, rounds, 1)
	d, _ := NewMap(v, 1)
	return d
}

func isVertexOf(m *mesh.Mesh, triangle int32, p mesh.Point) bool {
	a, b, c := m.Triangle(mesh.FirstCorner(triangle))
	return p == m.Points[a] || p == m.Points[b] || p == m.Points[c]
}

// The visit counts here are arbitrary, and name vacant triangles too.
func TestEverySearchFindsTheOneHome(t *testing.T) {
	random := geotest.Random(1)
	cases := geotest.HardCases(random, 120)
	hits := 0
	for i, c := range cases {
		d := mapOf(geotest.Distinct(c.Points), 3)
		m, h := d.Mesh, VisitCounts{Rounds: 100}
		for range 20 {
			h.Visits = append(h.Visits, Visit{random.Int32N(m.TriangleSlots()), random.Int32N(9) - 2})
		}
		h.Starts = []int64{0, 20}
		forest, _ := NewForest(m, &h, 1)
		for _, p := range geotest.Distinct(slices.Concat(c.Points, cases[(i+1)%len(cases)].Points)) {
			home, _ := d.Locate(p)
			walked, _ := d.Walk(random.Int32N(m.TriangleSlots()), p)
			guessed, _ := forest.Locate(m, 0, p)
			if guessed == None {
				guessed = home
			} else {
				hits++
			}
			if slices.Contains(m.Points, p) {
				if !isVertexOf(m, home, p) || !isVertexOf(m, walked, p) || !isVertexOf(m, guessed, p) {
					t.Fatalf("%s: the vertex %v was not found", c.Name, p)
				}
				continue
			}
			u, v, w := mesh.Finite(m.Triangle(mesh.FirstCorner(home)))
			exact := geotest.NewExact(m.Points[u], m.Points[v], m.Points[w], p)
			outside := exact.Orient(0, 1, 3) < 0 || w != mesh.Ghost && min(exact.Orient(1, 2, 3), exact.Orient(2, 0, 3)) < 0
			if outside || !m.Encircles(u, v, w, p) || walked != home || guessed != home {
				t.Fatalf("%s: %v has the homes %d, %d and %d", c.Name, p, home, walked, guessed)
			}
		}
	}
	if hits < 500 {
		t.Errorf("the forests found only %d points", hits)
	}
}

func TestTheMapIsLinearAndItsSearchLogarithmic(t *testing.T) {
	for _, n := range []int{300, 3000} {
		for _, c := range geotest.HardCases(geotest.Random(1), n) {
			if !slices.Contains([]string{"uniform", "grid", "wheel", "parabola", "parallel lines"}, c.Name) {
				continue
			}
			d, work := NewMap(c.Points[:n/2], 1)
			var steps int64
			for _, p := range c.Points[n/2:] {
				_, taken := d.Locate(p)
				steps += taken
			}
			bits := math.Log2(float64(n / 2))
			each := func(count int64) float64 { return float64(count) / float64(n/2) }
			if each(steps) > 4*bits || each(work) > 30*bits || each(int64(d.Bytes())) > BytesPerVertex {
				t.Errorf("%s of %d: %.1f steps, %.0f to build, %.0f bytes", c.Name, n, each(steps), each(work), each(int64(d.Bytes())))
			}
		}
	}
}

// learn returns a forest for sources that draw a point, with its verdict and its mean steps on new draws.
func learn(d *Map, sources, rounds int, draw func(source int) mesh.Point) (bytes int, v Verdict, steps float64) {
	counts := make([][]int32, rounds)
	for round := range counts {
		for source := range sources {
			home, _ := d.Locate(draw(source))
			counts[round] = append(counts[round], home)
		}
	}
	h := Count(counts, sources)
	forest, _ := NewForest(d.Mesh, &h, 1)
	v, _ = Judge(d, &forest, &h, counts)
	const draws = 50
	for i := range draws * sources {
		p := draw(i % sources)
		home, taken := forest.Locate(d.Mesh, i%sources, p)
		if home == None {
			_, more := d.Locate(p)
			taken += more
		}
		steps += float64(taken) / float64(draws*sources)
	}
	return h.Bytes() + forest.Bytes(), v, steps
}

// The rounds are far more than the default ε gives, so that every location is seen.
func TestCostFollowsEntropyAndNotSize(t *testing.T) {
	const sources, rounds, locations = 40, 300, 32
	random := geotest.Random(1)
	for _, n := range []int{1000, 8000} {
		d, spots := mapOf(geotest.Uniform(random, n), 1), geotest.Uniform(random, n)
		among := func(k int) func() int { return func() int { return random.IntN(k) } }
		last := 0.0
		for _, c := range []struct {
			bits float64
			pick func() int
		}{
			{0, among(1)},
			{0.76, func() int { return random.IntN(locations) * (random.IntN(10) / 9) }}, // as many locations as the last
			{3, among(8)},
			{5, among(locations)},
		} {
			_, v, steps := learn(d, sources, rounds, func(source int) mesh.Point { return spots[(source*locations+c.pick())%n] })
			t.Logf("|V| = %d, %.2f bits: %.1f steps, %+v", n, c.bits, steps, v)
			if steps <= last || steps > 9+2.5*c.bits || math.Abs(v.Bits-c.bits) > 0.5 || math.Abs(v.Steps-steps) > 1.5 {
				t.Fail()
			}
			last = steps
		}
	}
}

func TestSourcesTakeBoundedMemory(t *testing.T) {
	const n, sources, rounds = 4000, 40, 100
	random := geotest.Random(1)
	d, spots := mapOf(geotest.Uniform(random, n), 1), geotest.Uniform(random, n)
	for locations, dropped := range map[int]float64{25: 0, n: 1} {
		bytes, v, _ := learn(d, sources, rounds, func(int) mesh.Point { return spots[random.IntN(locations)] })
		if v.Dropped != dropped || bytes > sources*(BytesPerSource+rounds*BytesPerCount) {
			t.Errorf("%d locations: %d bytes a source, %+v", locations, bytes/sources, v)
		}
	}
}

// A hub has an edge to every other vertex. It is at an end of the hull, on a side of it, or inside.
func TestNoQueryPointIsSlowToFindBesideAHub(t *testing.T) {
	const n = 1000
	random := geotest.Random(1)
	fan := geotest.Generate(n, func(i int) (x, y float64) { return 0, float64(2*i)/n - 1 })
	wheel := geotest.Generate(n, func(i int) (x, y float64) { return math.Sincos(2 * math.Pi * float64(i) / n) })
	fan[0], wheel[0] = mesh.Point{X: -1}, mesh.Point{}
	for name, v := range map[string][]mesh.Point{"fan": fan, "wheel": wheel, "sector": wheel[:n/3]} {
		for _, turn := range []mesh.Point{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}, {X: 1, Y: 1}, {X: -0.8, Y: 0.6}} {
			d, _ := NewMap(geotest.Mapped(v, func(x, y float64) (float64, float64) {
				return x*turn.X - y*turn.Y, x*turn.Y + y*turn.X
			}), 1)
			for _, p := range geotest.Jittered(random, make([]mesh.Point, 500), 2) {
				home, steps := d.Locate(p)
				if a, b, c := d.Mesh.Triangle(mesh.FirstCorner(home)); !d.Mesh.Encircles(a, b, c, p) || float64(steps) > 7*math.Log2(n) {
					t.Fatalf("%s turned by %v: %v is put in triangle %d, after %d steps", name, turn, p, home, steps)
				}
			}
		}
	}
}
