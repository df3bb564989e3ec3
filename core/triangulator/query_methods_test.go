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
	"selfimprove/core/internal/queries/locator"
	"selfimprove/core/internal/queries/nearest"
	"selfimprove/core/internal/queries/sibson"
	"selfimprove/core/lifecycle"
)

func opened(t testing.TB, points []Point) (Mesh, *locator.Index) {
	t.Helper()
	m := indexed(t, points)
	index, err := locator.Open(m.Points, m.Triangles, m.Index)
	must(t, err)
	return m, index
}

func TestNearestIsExactOnHardInputs(t *testing.T) {
	random, searches := geotest.Random(7), 0
	for _, c := range geotest.HardCases(random, byLength(60, 150)) {
		c.Points = slices.DeleteFunc(c.Points, func(p Point) bool { return math.IsInf(p.X, 0) }) // for the oracle
		m, index := opened(t, c.Points)
		places := append(probes(random, m, byLength(30, 60)), Point{}, Point{X: 1e300, Y: -3}, Point{X: -2.5, Y: 1e9})
		walker, found := nearest.New(index, m.Points, m.Triangles).Walker(), make([]int32, len(places))
		walker.FindAll(places, found)
		searches += walker.Searches
		exact, n := geotest.NewExact(slices.Concat(c.Points, places)...), int32(len(c.Points))
		for i, q := range places {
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
	random, n := geotest.Random(8), byLength(2000, 8000)
	for _, c := range geotest.HardCases(random, n) {
		if slices.Contains([]string{"tiny", "subnormal", "huge", "tiny and huge", "widest"}, c.Name) {
			continue // The work is the same, and each step is in big integers.
		}
		m, index := opened(t, c.Points)
		places, walker := probes(random, m, n), nearest.New(index, m.Points, m.Triangles).Walker()
		walker.FindAll(places, make([]int32, n))
		if mean := walker.Work / n; mean > 400 || c.Name == "uniform" && (mean > 25 || walker.Searches > 0) {
			t.Errorf("%s: %d steps a place, and %d searches", c.Name, mean, walker.Searches)
		}
	}
}

// Every point of a circle is all but equally near to its centre, so the tree can rule out none.
func TestNearestTakesLittleWorkAtTheCentreOfACircle(t *testing.T) {
	const n = 20_000
	random := geotest.Random(12)
	m, index := opened(t, geotest.Generate(n, func(i int) (x, y float64) { return math.Sincos(float64(i) * 2 * math.Pi / n) }))
	queries := geotest.Generate(n, func(int) (x, y float64) { return 1e-9 * random.NormFloat64(), 1e-9 * random.NormFloat64() })
	walker := nearest.New(index, m.Points, m.Triangles).Walker()
	walker.FindAll(queries, make([]int32, n))
	if mean := walker.Work / n; mean > n/25 {
		t.Errorf("%d steps a query, and %d searches", mean, walker.Searches)
	}
}

func TestNaturalWeightsGiveThePlaceBack(t *testing.T) {
	random := geotest.Random(9)
	for _, c := range geotest.HardCases(random, byLength(24, 40)) {
		m := Inquiry{Mesh: indexed(t, c.Points), Method: Natural}
		in := Queries{Points: probes(random, m.Mesh, byLength(10, 25))}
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
			room := 0x1p-36*size + 0x1p-48*max(math.Abs(q.X), math.Abs(q.Y)) + 0x1p-1070
			if (found < 0) != (sum == 0) || found >= 0 && !(math.Abs(sum-1) < 1e-14 && math.Hypot(back.X, back.Y) <= room) {
				t.Errorf("%s: the weights of %v sum to %g, and miss it by %v", c.Name, q, sum, back)
			}
		}
	}
}

func TestNaturalRarelyLeavesPlainDoubles(t *testing.T) {
	random := geotest.Random(10)
	circle := geotest.Generate(1000, func(i int) (x, y float64) { return math.Sincos(float64(i) * math.Pi / 500) })
	for _, c := range []struct {
		name                  string
		points, places        []Point
		borders, doubled, big int
	}{
		{"even", geotest.Uniform(random, 2500), raster(100, 50), 12 * 10_000, 50, 0},
		{"grid", geotest.Grid(2500), raster(100, 49), 14 * 10_000, 0, 0},
		{"circle", circle, raster(5, 0.5), 2000 * 25, 25, 0},
	} {
		m, index := opened(t, c.points)
		w := Inquiry{Mesh: m, Method: Natural}.weigher(index, nil, nil, 0)
		for i := range c.places {
			w.find(c.places[i : i+1])
			w.list(0, c.places[i])
		}
		if got := w.cavity; got.Work == 0 || got.Work > c.borders || got.Doubled > c.doubled || got.Exact > c.big {
			t.Errorf("%s: %d borders, and %d and %d places in wider numbers", c.name, got.Work, got.Doubled, got.Exact)
		}
	}
	_, index := opened(t, geotest.Mapped(geotest.Grid(9), func(x, y float64) (float64, float64) { return x * 0x1p-900, y * 0x1p-900 }))
	cavity, q := sibson.New(index), Point{X: 0x1p-901, Y: 0x1p-901}
	if _, weights := cavity.Weights(index.Cursor(0).Find(q), q); cavity.Exact != 1 || !slices.Equal(weights, []float64{.25, .25, .25, .25}) {
		t.Errorf("the middle of a tiny square has the weights %v", weights)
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
	in, fields := Queries{Points: geotest.Mapped(raster(46, 9), turned), Tolerance: 1e-14}, Fields{Count: 1}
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

func TestAFanOfSliversTakesLittleWork(t *testing.T) {
	const n = 2000 // The two ends of the side have been rounded outwards.
	points := geotest.Generate(n, func(i int) (x, y float64) { return float64(i), 1 })
	points[0].Y, points[n-1].Y = 1-0x1p-52, 1-0x1p-52
	_, index := opened(t, append(points, Point{X: n / 2, Y: n}))
	_, triangles, _ := index.Tables()
	linear := index.Cursor(0).Linear(0, Point{})
	for i := range n - 1 {
		var found [1]int32
		var weights [1][3]float64
		linear.Weigh([]Point{{X: float64(i) + 0.25, Y: 1 - 0x1p-52}}, found[:], weights[:])
		if k := slices.Index(triangles[found[0]][:], int32(i)); k < 0 || weights[0][k] != 0.75 {
			t.Fatalf("place %d is in %v with the weights %v", i, triangles[found[0]], weights[0])
		}
	}
	if linear.Work > 150*n {
		t.Errorf("%d steps a place", linear.Work/n)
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
	in, refused := Queries{Points: probes(random, good, 20), Tolerance: 0.01}, 0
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
	in := Queries{Points: raster(100, 10), Threads: 3}
	want, got := make([]float64, rounds*len(in.Points)), make([]float64, rounds*len(in.Points))
	for r := range rounds {
		points := geotest.Uniform(geotest.Random(uint64(r)), n)
		m := Inquiry{Mesh: Mesh{Points: points, Triangles: afresh(t, points)}, Method: Natural}
		stack.Points, fields.Values = append(stack.Points, points...), append(fields.Values, mem.View[float64](points)[:n]...)
		meshes.Counts = append(meshes.Counts, int64(copy(meshes.Triangles[r*MaxTriangles(n):], m.Triangles)))
		must(t, m.Interpolate(in, Fields{fields.Values[r*n:], 1, -1}, want[r*len(in.Points):]))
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
	in := Queries{raster(1000, math.Sqrt(100_000)), 1e-14, 1}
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
