package repair

import (
	"math"
	"slices"
	"testing"

	"selfimprove/core/internal/geometry/construct"
	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/internal/geometry/hilbert"
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/kernel"
)

// unlimited lets a repair go on where a model would have given up, and so reach its rare cases.
const unlimited = 1 << 40

// repaired builds the mesh of some points, repairs it to others, and validates any success.
func repaired(t *testing.T, from, to []mesh.Point, budget int64) (work int64, ok bool) {
	t.Helper()
	m := new(mesh.Mesh)
	load := func(points []mesh.Point) {
		m.Resize(len(points) + 1)
		for i, p := range points {
			m.Points[i+1], m.Labels[i+1] = p, int32(i)
		}
	}
	load(from)
	new(construct.Builder).Build(m, 1)
	anchors := slices.Clone(m.Points)
	load(to)
	m.Work = 0
	ok = new(Repairer).Repair(m, anchors, budget)
	for i, p := range to {
		if q := m.Points[i+1]; p != q && (p == p || q == q) {
			t.Fatalf("point %d was left at %v, not %v", i, q, p)
		}
	}
	if ok {
		triangles := make([][3]int32, 2*len(to))
		if err := geotest.Validate(to, triangles[:m.Emit(triangles)]); err != nil {
			t.Fatalf("from %v to %v: %v", from, to, err)
		}
	}
	return m.Work, ok
}

func TestJitterOfAnySizeIsRepaired(t *testing.T) {
	for level := range kernel.Levels {
		random := geotest.Random(1)
		for _, from := range [][]mesh.Point{geotest.Uniform(random, 400), geotest.Grid(400), geotest.Crystal(400)} {
			for _, sigma := range []float64{0, 1e-15, 0.01, 0.1, 0.3, 1} {
				to := geotest.Jittered(random, from, sigma)
				_, there := repaired(t, from, to, unlimited)
				if _, back := repaired(t, to, from, unlimited); !there || !back {
					t.Errorf("%v: gave up at σ = %g", level, sigma)
				}
			}
		}
	}
}

// alongCurve orders points as a model would.
func alongCurve(points []mesh.Point) []mesh.Point {
	order, sorted := make([]int32, len(points)), make([]mesh.Point, len(points))
	for i := range order {
		order[i] = int32(i)
	}
	new(hilbert.Sorter).Sort(order, points)
	kernel.Fetch(sorted, points, order)
	return sorted
}

func TestMovingTogetherCostsNoMoreThanStandingStill(t *testing.T) {
	const n = 10_000
	random := geotest.Random(1)
	from := alongCurve(geotest.Uniform(random, n))
	still := geotest.Jittered(random, from, 0.03)
	for range n / 100 {
		still[random.IntN(n)], still[random.IntN(n)] = geotest.Absent, from[random.IntN(n)]
	}
	usual, _ := repaired(t, from, still, unlimited)
	for name, move := range map[string]func(x, y float64) (float64, float64){
		"drift":         func(x, y float64) (float64, float64) { return x + 1e6, y - 3 },
		"turn and zoom": func(x, y float64) (float64, float64) { return 3*x - 2*y, 2*x + 3*y },
		"current":       func(x, y float64) (float64, float64) { return x + 5 + math.Sin(y/25), y + math.Cos(x/25) },
	} {
		to := geotest.Generate(n, func(i int) (x, y float64) { return move(still[i].X, still[i].Y) })
		if work, ok := repaired(t, from, to, 9*n); !ok || 4*work > 5*usual {
			t.Errorf("%s: %d predicates, and %d without it; done: %v", name, work, usual, ok)
		}
	}
}

func TestHardInputsWhosePointsSwapLeaveAndReturn(t *testing.T) {
	random := geotest.Random(1)
	successes, attempts := 0, 0
	for _, n := range []int{5, 9, 16, 60} {
		for range 12 {
			for _, c := range geotest.HardCases(random, n) {
				from, to := slices.Clone(c.Points), slices.Clone(c.Points)
				for range 1 + n/10 {
					from[random.IntN(n)], to[random.IntN(n)] = geotest.Absent, geotest.Absent
					to[random.IntN(n)] = c.Points[random.IntN(n)]
				}
				if _, ok := repaired(t, from, to, unlimited); ok {
					successes++
				}
				attempts++
			}
		}
	}
	if 2*successes < attempts {
		t.Errorf("%d of %d were repaired", successes, attempts)
	}
}

func TestAHullThatWindsTwiceIsRefused(t *testing.T) {
	wheel := func(turns float64) []mesh.Point {
		return append(geotest.Generate(11, func(i int) (x, y float64) {
			sin, cos := math.Sincos(turns * 2 * math.Pi * float64(i) / 11)
			return cos, sin
		}), mesh.Point{})
	}
	if _, ok := repaired(t, wheel(1), wheel(2), unlimited); ok {
		t.Error("every triangle turns left, but they overlap")
	}
}

func TestTheBudgetIsKept(t *testing.T) {
	const n, budget = 2000, 12 * 2000
	random := geotest.Random(1)
	from := geotest.Uniform(random, n)
	for _, sigma := range []float64{0.2, 0.3, 0.5, 1, 10} {
		work, ok := repaired(t, from, geotest.Jittered(random, from, sigma), budget)
		if work > budget+3*n || sigma >= 1 && (ok || work > 3*n) {
			t.Errorf("σ = %g: %d predicates", sigma, work)
		}
	}
}
