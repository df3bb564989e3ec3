package triangulator

import (
	"errors"
	"hash/fnv"
	"math"
	"slices"
	"testing"

	"selfimprove/core"
	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/internal/mem"
	"selfimprove/core/lifecycle"
)

func TestNaturalWeightsReproduceTheQueryPoint(t *testing.T) {
	random := geotest.Random(9)
	for _, c := range geotest.HardCases(random, byLength(24, 40)) {
		m := Inquiry{Mesh: indexed(t, c.Points), Method: Natural}
		in := Queries{Points: geotest.Probes(random, m.Points, m.Triangles, byLength(10, 25))}
		runs, err := m.ListWeights(in)
		must(t, err)
		l := runs[0]
		for i, found := range located(t, m.Mesh, in) {
			var back Point
			var sum, size float64
			q := in.Points[i]
			for k := l.Offsets[i]; k < l.Offsets[i+1]; k++ {
				p, w := m.Points[l.Vertices[k]], l.Weights[k]
				if !(w > 0 && w <= 1) {
					t.Fatalf("%s: %v has the weight %g", c.Name, q, w)
				}
				x, y := p.X/4-q.X/4, p.Y/4-q.Y/4
				back, sum, size = Point{X: back.X + w*x, Y: back.Y + w*y}, sum+w, max(size, math.Abs(x), math.Abs(y))
			}
			tolerance := 0x1p-36*size + 0x1p-48*max(math.Abs(q.X), math.Abs(q.Y)) + 0x1p-1070
			if (found < 0) != (sum == 0) || found >= 0 && !(math.Abs(sum-1) < 1e-14 && math.Hypot(back.X, back.Y) <= tolerance) {
				t.Errorf("%s: the weights of %v sum to %g, and miss it by %v", c.Name, q, sum, back)
			}
		}
	}
}

// The sums are those of a processor that fuses no multiplication with an addition.
func TestEveryProcessorGivesTheSameBits(t *testing.T) {
	random := geotest.Random(11)
	turned := func(x, y float64) (float64, float64) {
		return float64(0.8*x) - float64(0.6*y), float64(0.6*x) + float64(0.8*y)
	}
	points := append(geotest.Mapped(geotest.Grid(100), turned), geotest.Uniform(random, 25)...)
	m := Inquiry{Mesh: Mesh{Points: points, Triangles: afresh(t, points)}}
	in, fields := Queries{Points: geotest.Mapped(geotest.Raster(46, 9), turned), Tolerance: 1e-14}, Fields{Count: 1}
	for range points {
		fields.Values = append(fields.Values, random.Float64())
	}
	for method, want := range []uint32{0x16725057, 0x3beb38a7, 0x565fa3a1} {
		m.Method = Interpolation(method)
		results, sum := make([]float64, len(in.Points)), fnv.New32()
		must(t, m.Interpolate(in, fields, results))
		if sum.Write(mem.Bytes(results)); sum.Sum32() != want {
			t.Errorf("method %d: the sum of the bits is %#x", method, sum.Sum32())
		}
	}
}

func TestOnlyLinearTakesAMeshThatIsNotDelaunay(t *testing.T) {
	m := Inquiry{Mesh: Mesh{Points: []Point{{}, {X: 4, Y: -1}, {X: 8}, {X: 4, Y: 1}}, Triangles: [][3]int32{{0, 1, 2}, {0, 2, 3}}}}
	ask := func() error { return m.Interpolate(Queries{}, Fields{}, nil) }
	must(t, ask())
	for _, m.Method = range []Interpolation{Nearest, Natural} {
		wantInvalid(t, ask(), "not Delaunay")
	}
	m.Method = 3
	wantInvalid(t, ask(), "no method")
	m.Method, m.MaxEdge = Linear, math.NaN()
	wantInvalid(t, ask(), "max_edge")
	m.MaxEdge, m.Blur.Y = 0, -1
	wantInvalid(t, ask(), "blur")
}

func TestADamagedIndexIsAnErrorOrHarmlessForEachMethod(t *testing.T) {
	random := geotest.Random(12)
	good := indexed(t, geotest.Mapped(geotest.Grid(36), func(x, y float64) (float64, float64) { return 0.8*x - 0.6*y, 0.6*x + 0.8*y }))
	in, refused := Queries{Points: geotest.Probes(random, good.Points, good.Triangles, 20), Tolerance: 0.01}, 0
	for round := range byLength(300, 3000) {
		m := Inquiry{Mesh: good, Method: Interpolation(round % 3), MaxEdge: float64(round % 2)}
		m.Points, m.Index = slices.Clone(good.Points), slices.Clone(good.Index)
		m.Points[round%36].X = []float64{math.NaN(), math.Inf(1), 3, 1e308, m.Points[round%36].X}[round%5]
		for range round % 7 {
			m.Index[3+random.IntN(len(m.Index)-3)] = random.Int32N(60) - 5
		}
		if _, err := m.ListWeights(in); errors.Is(err, core.ErrInvalid) {
			refused++
		} else {
			must(t, err)
		}
	}
	if refused == 0 {
		t.Error("nothing was refused")
	}
}

func TestAStackIsSharedByThreadsAndStops(t *testing.T) {
	const rounds, n = 5, 100
	stack := Stack{Shape: lifecycle.Shape{Rounds: rounds, Items: n, Progress: new(lifecycle.Progress)}}
	meshes, fields := Meshes{Triangles: make([][3]int32, rounds*MaxTriangles(n))}, Fields{Count: 1, Fill: -1}
	in := Queries{Points: geotest.Raster(100, 10), Threads: 3}
	want, got := make([]float64, rounds*len(in.Points)), make([]float64, rounds*len(in.Points))
	for r := range rounds {
		points := geotest.Uniform(geotest.Random(uint64(r)), n)
		m := Inquiry{Mesh: Mesh{Points: points, Triangles: afresh(t, points)}, Method: Natural}
		stack.Points, fields.Values = append(stack.Points, points...), append(fields.Values, mem.View[float64](points)[:n]...)
		meshes.Counts = append(meshes.Counts, int64(copy(meshes.Triangles[r*MaxTriangles(n):], m.Triangles)))
		must(t, m.Interpolate(in, Fields{Values: fields.Values[r*n:], Count: 1, Fill: -1}, want[r*len(in.Points):]))
	}
	ask := func() error { return Inquiry{Method: Natural}.InterpolateStack(stack, meshes, in, fields, got) }
	if must(t, ask()); !slices.Equal(got, want) || stack.Progress.Rounds.Load() != rounds {
		t.Errorf("the maps differ, or %d rounds were counted", stack.Progress.Rounds.Load())
	}
	meshes.Counts[3] = 2 * n
	wantInvalid(t, ask(), "round 3")
	if stack.Progress.Stop.Store(1); !errors.Is(ask(), lifecycle.ErrStopped) {
		t.Error("the call did not stop")
	}
}

func BenchmarkGridding(b *testing.B) {
	points := geotest.Uniform(geotest.Random(1), 100_000)
	m := Inquiry{Mesh: Mesh{Points: points, Triangles: afresh(b, points)}, Vouched: true}
	m.Neighbors = make([][3]int32, len(m.Triangles))
	must(b, Neighbors(len(points), m.Triangles, m.Neighbors))
	in := Queries{Points: geotest.Raster(1000, math.Sqrt(100_000)), Tolerance: 1e-14, Threads: 1}
	fields, results := Fields{Values: make([]float64, len(points)), Count: 1}, make([]float64, len(in.Points))
	for i, p := range points {
		fields.Values[i] = math.Sin(p.X * p.Y)
	}
	for method, name := range []string{"linear", "nearest", "natural"} {
		b.Run(name, func(b *testing.B) {
			m.Method = Interpolation(method)
			for b.Loop() {
				must(b, m.Interpolate(in, fields, results))
			}
		})
	}
}
