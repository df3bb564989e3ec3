package triangulator

import (
	"errors"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"selfimprove/core"
	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/internal/queries/locator"
	"selfimprove/core/internal/queries/topology"
)

func indexed(t testing.TB, points []Point) Mesh {
	t.Helper()
	m := Mesh{Points: points, Triangles: afresh(t, points)}
	index := make([]int32, IndexSize(len(points), len(m.Triangles)))
	must(t, m.BuildIndex(index))
	m.Index = index
	return m
}

func located(t testing.TB, m Mesh, in Queries) []int32 {
	t.Helper()
	found := make([]int32, len(in.Points))
	must(t, m.Locate(in, found))
	return found
}

func byLength(short, long int) int {
	if testing.Short() {
		return short
	}
	return long
}

func rational(x float64) *big.Rat  { return new(big.Rat).SetFloat64(x) }
func less(a, b *big.Rat) *big.Rat  { return new(big.Rat).Sub(a, b) }
func times(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
func ratio(a, b *big.Rat) float64 {
	x, _ := new(big.Rat).Quo(a, b).Float64()
	return x
}

func exactArea(a, b, c Point) *big.Rat {
	d := func(x, y float64) *big.Rat { return less(rational(x), rational(y)) }
	return less(times(d(b.X, a.X), d(c.Y, a.Y)), times(d(b.Y, a.Y), d(c.X, a.X)))
}

func exactWeight(m Mesh, v [3]int32, k int, q Point) float64 {
	a, b, c := m.Points[v[k]], m.Points[v[(k+1)%3]], m.Points[v[(k+2)%3]]
	return ratio(exactArea(q, b, c), exactArea(a, b, c))
}

// checkOnEdge requires that two of the vertices reproduce the query point, but for rounding.
func checkOnEdge(t *testing.T, m Mesh, q Point, vertices [3]int32, weights [3]float64) {
	t.Helper()
	var back Point
	var size float64
	for k, v := range vertices {
		if p := m.Points[v]; weights[k] != 0 {
			back, size = Point{X: back.X + weights[k]*p.X, Y: back.Y + weights[k]*p.Y}, max(size, math.Abs(p.X), math.Abs(p.Y))
		}
	}
	if slices.Min(weights[:]) != 0 || !(math.Hypot(back.X-q.X, back.Y-q.Y) <= 0x1p-36*size) {
		t.Fatalf("%v is in a sliver, and has the weights %v, which give %v", q, weights, back)
	}
}

func TestLocateAndWeightsAreExactOnHardInputs(t *testing.T) {
	random := geotest.Random(1)
	for _, c := range geotest.HardCases(random, byLength(60, 200)) {
		// The oracle takes no infinity, not even in an absent point.
		if i := slices.IndexFunc(c.Points, func(p Point) bool { return math.IsInf(p.X, 0) }); i >= 0 {
			c.Points[i] = geotest.Absent
		}
		m := indexed(t, c.Points)
		in := Queries{Points: geotest.Probes(random, m.Points, m.Triangles, byLength(50, 250))}
		found := located(t, m, in)
		vertices, weights := make([][3]int32, len(found)), make([][3]float64, len(found))
		must(t, m.Weights(in, vertices, weights))
		slivers := make([]uint8, len(m.Triangles))
		must(t, Inquiry{Mesh: m}.Slivers(slivers))
		exact := geotest.NewExact(slices.Concat(c.Points, in.Points)...)
		for i, q := range in.Points {
			at := int32(len(c.Points) + i)
			want := slices.IndexFunc(m.Triangles, func(v [3]int32) bool {
				return exact.Orient(v[0], v[1], at) >= 0 && exact.Orient(v[1], v[2], at) >= 0 && exact.Orient(v[2], v[0], at) >= 0
			})
			if want >= 0 && int(found[i]) == want && slivers[want] == 1 {
				checkOnEdge(t, m, q, vertices[i], weights[i])
				continue
			}
			tie := want >= 0 && slices.Contains(weights[i][:], 0) && slices.Contains(m.Triangles, vertices[i])
			if int(found[i]) != want || want >= 0 && !tie && vertices[i] != m.Triangles[want] || want < 0 && vertices[i][0] != -1 {
				t.Fatalf("%s: %v is in %d with vertices %v, want %d", c.Name, q, found[i], vertices[i], want)
			}
			for k := 0; k < 3 && want >= 0; k++ {
				if got, w := weights[i][k], exactWeight(m, vertices[i], k, q); !(math.Abs(got-w) <= 0x1p-44) || got < 0 || w == 0 && got != 0 {
					t.Fatalf("%s: weight %d of %v is %g, want %g", c.Name, k, q, got, w)
				}
			}
		}
	}
}

func TestAPathGetsTheAnswersOfLoneQueries(t *testing.T) {
	const steps = 32
	random := geotest.Random(6)
	for _, c := range geotest.HardCases(random, byLength(60, 200)) {
		m := indexed(t, c.Points)
		index, err := locator.Open(m.Points, m.Triangles, m.Index)
		must(t, err)
		stops := geotest.Probes(random, m.Points, m.Triangles, byLength(10, 30))
		path := geotest.Generate(steps*(len(stops)-1), func(i int) (x, y float64) {
			from, to, share := stops[i/steps], stops[i/steps+1], float64(i%steps)/steps
			return from.X*(1-share) + to.X*share, from.Y*(1-share) + to.Y*share
		})
		m.Index = nil
		in := Queries{Points: path, Tolerance: 1e-14}
		found, vertices, weights := located(t, m, in), make([][3]int32, len(path)), make([][3]float64, len(path))
		must(t, m.Weights(in, vertices, weights))
		for i, q := range path {
			var alone [1][3]float64
			var covering [1]int32
			want := index.Cursor(in.Tolerance).Find(q)
			index.Cursor(in.Tolerance).Linear(0, Point{}).Weigh(path[i:i+1], covering[:], alone[:])
			fromLowest := topology.Rotated(&weights[i], topology.LowestCorner(&vertices[i]))
			if found[i] != want || want >= 0 && (vertices[i] != m.Triangles[covering[0]] || fromLowest != alone[0]) {
				t.Fatalf("%s: %v is in %d with weights %v, but in %d with %v alone", c.Name, q, found[i], weights[i], want, alone)
			}
		}
	}
}

func TestAQueryNamesABadTriangleByTheCallersNumbers(t *testing.T) {
	m := Mesh{Points: []Point{{X: 9}, {}, {X: 1}, {Y: 1}}, Triangles: [][3]int32{{3, 2, 1}}}
	if err := m.Locate(Queries{}, nil); !errors.Is(err, core.ErrInvalid) || !strings.Contains(err.Error(), "[3 2 1]") {
		t.Errorf("got %v", err)
	}
}

func TestARasterIsWalkedAndThreadsChangeNothing(t *testing.T) {
	m, queries := indexed(t, geotest.Uniform(geotest.Random(3), 4096)), geotest.Raster(200, 64)
	index, err := locator.Open(m.Points, m.Triangles, m.Index)
	must(t, err)
	cursor, want := index.Cursor(1e-14), make([]int32, len(queries))
	for i := 0; i < len(queries); i += locator.Batch {
		cursor.FindAll(queries[i:min(i+locator.Batch, len(queries))], want[i:], nil)
	}
	if cursor.Work > 2*len(queries) || cursor.Searches > len(queries)/1000 || cursor.Followed < len(queries)*9/10 {
		t.Errorf("%d queries took %d steps and %d searches, and %d were followed", len(queries), cursor.Work, cursor.Searches, cursor.Followed)
	}
	m.Index = nil
	if !slices.Equal(located(t, m, Queries{Points: queries, Tolerance: 1e-14, Threads: 3}), want) {
		t.Error("three threads without a kept index give other triangles")
	}
}

func TestToleranceAdmitsRoundedPointsOfTheBoundary(t *testing.T) {
	for _, angle := range []float64{0, 1e-3, 0.5, 2} {
		sin, cos := math.Sincos(angle)
		turn := func(x, y float64) (float64, float64) { return x*cos - y*sin, x*sin + y*cos }
		m := indexed(t, geotest.Mapped(geotest.Grid(900), turn))
		justOutside := func(gap float64) []Point {
			return geotest.Generate(4*291, func(i int) (x, y float64) {
				along, across := float64(i/4)/10, []float64{-gap, 29 + gap}[i%2]
				if i%4 < 2 {
					return turn(along, across)
				}
				return turn(across, along)
			})
		}
		in := Queries{Points: justOutside(1e-13), Tolerance: 1e-12}
		for i, found := range located(t, m, in) {
			if found < 0 {
				t.Fatalf("angle %g: %v is outside", angle, in.Points[i])
			}
			for k := range 3 {
				if w := exactWeight(m, m.Triangles[found], k, in.Points[i]); w < -in.Tolerance {
					t.Fatalf("angle %g: %v has the weight %g", angle, in.Points[i], w)
				}
			}
		}
		notFinite := []Point{geotest.Absent, {X: math.Inf(1)}, {Y: math.Inf(-1)}}
		for _, out := range []Queries{{Points: in.Points}, {Points: justOutside(1e-11), Tolerance: 1e-12}, {Points: notFinite, Tolerance: math.MaxFloat64}} {
			if slices.Max(located(t, m, out)) >= 0 {
				t.Errorf("angle %g: a tolerance of %g admits too much", angle, out.Tolerance)
			}
		}
	}
}

func TestInterpolation(t *testing.T) {
	m := indexed(t, geotest.Grid(9))
	fields := Fields{Count: 2, Fill: -7}
	for _, p := range m.Points {
		fields.Values = append(fields.Values, 0.1+p.X, 4*p.Y-p.X)
	}
	fields.Values[2*4], fields.Values[2*4+1] = math.NaN(), math.Inf(1)
	in := Queries{Points: []Point{{X: 1}, {Y: 0.5}, {X: 3}, {X: 0.25, Y: 0.25}, {X: 1, Y: 0.5}}}
	want := []float64{1.1, -1, 0.1, 2, -7, -7, 0.35, 0.75, math.NaN(), math.Inf(1)}
	direct, reused := make([]float64, 10), make([]float64, 10)
	vertices, weights := make([][3]int32, 5), make([][3]float64, 5)
	must(t, m.Interpolate(in, fields, direct))
	must(t, m.Weights(in, vertices, weights))
	must(t, ApplyWeights(9, vertices, weights, fields, reused))
	for _, got := range [][]float64{direct, reused} {
		if !slices.EqualFunc(got, want, near) || got[0] != want[0] {
			t.Errorf("got %v, want %v", got, want)
		}
	}
	vertices[1][2] = 9
	wantInvalid(t, ApplyWeights(9, vertices, weights, fields, reused), "query 1")
	wantInvalid(t, m.Interpolate(in, fields, direct[1:]), "results")
	wantInvalid(t, m.Interpolate(in, Fields{Count: 1}, direct), "0 values")
	wantInvalid(t, m.Locate(Queries{Tolerance: math.NaN()}, nil), "tolerance")
	wantInvalid(t, m.Locate(Queries{Threads: -1}, nil), "threads")
}

func TestADamagedMeshOrIndexIsAnErrorOrHarmless(t *testing.T) {
	random := geotest.Random(4)
	good := indexed(t, geotest.Uniform(random, 40))
	good.Neighbors = make([][3]int32, len(good.Triangles))
	must(t, Neighbors(40, good.Triangles, good.Neighbors))
	in, refused := Queries{Points: geotest.Probes(random, good.Points, good.Triangles, 40), Tolerance: 0.01}, 0
	for round := range byLength(400, 4000) {
		m := Mesh{slices.Clone(good.Points), slices.Clone(good.Triangles), slices.Clone(good.Neighbors), slices.Clone(good.Index)}
		junk := func() int32 { return random.Int32N(80) - 5 }
		switch at := random.IntN(len(m.Triangles)); round % 4 {
		case 0:
			m.Points[at%40].X = []float64{math.NaN(), math.Inf(1), 3, 1e308}[at%4]
		case 1:
			m.Triangles[at][at%3] = junk()
		case 2:
			m.Neighbors[at][at%3] = junk()
		case 3:
			for range 20 {
				m.Index[random.IntN(len(m.Index))] = junk()
			}
		}
		for _, err := range []error{
			m.Locate(in, make([]int32, 40)),
			m.BuildIndex(m.Index),
			m.VoronoiAreas(&Box{Max: Point{X: 5, Y: 5}}, make([]float64, 40)),
			m.VertexNeighbors(make([]int32, 41), make([]int32, 240)),
			m.VertexTriangles(make([]int32, 40)),
			m.Transforms(make([][3][2]float64, 80)),
		} {
			if errors.Is(err, core.ErrInvalid) {
				refused++
			} else {
				must(t, err)
			}
		}
	}
	if refused == 0 {
		t.Error("nothing was refused")
	}
	good.Triangles = good.Triangles[1:]
	wantInvalid(t, good.Locate(Queries{}, nil), "index")
}

func BenchmarkIndex(b *testing.B) {
	m := indexed(b, geotest.Uniform(geotest.Random(1), 100_000))
	for b.Loop() {
		must(b, m.BuildIndex(m.Index))
	}
}

func BenchmarkLocateShuffled(b *testing.B) {
	m := indexed(b, geotest.Uniform(geotest.Random(1), 100_000))
	in := Queries{Points: geotest.Shuffled(geotest.Random(2), geotest.Raster(500, math.Sqrt(100_000))), Tolerance: 1e-14, Threads: 1}
	found := make([]int32, len(in.Points))
	for b.Loop() {
		must(b, m.Locate(in, found))
	}
}

// Walks in a fan grow long, so one of the threads builds the chains while the others search.
func TestThreadsShareAnUnfinishedIndex(t *testing.T) {
	m := indexed(t, geotest.Generate(2000, func(i int) (x, y float64) { return float64(i), float64(i * i) }))
	in := Queries{Points: geotest.Probes(geotest.Random(5), m.Points, m.Triangles, 25_000), Threads: 3}
	want := located(t, m, in)
	m.Index = nil
	if !slices.Equal(located(t, m, in), want) {
		t.Error("a call without an index gives other triangles")
	}
}

func TestAResultStaysWithinTheRangeOfItsValues(t *testing.T) {
	random := geotest.Random(13)
	m := Inquiry{Mesh: indexed(t, geotest.Uniform(random, 50))}
	in, results := Queries{Points: geotest.Uniform(random, 50)}, make([]float64, 50)
	for _, m.Method = range []Interpolation{Linear, Natural} {
		for range 20 {
			level := random.NormFloat64()
			must(t, m.Interpolate(in, Fields{Values: slices.Repeat([]float64{level}, 50), Count: 1, Fill: level}, results))
			if slices.Min(results) != level || slices.Max(results) != level {
				t.Fatalf("method %d: a constant %v gives results from %v to %v", m.Method, level, slices.Min(results), slices.Max(results))
			}
		}
	}
}
