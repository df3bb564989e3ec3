package geotest

import (
	"math"
	"math/rand/v2"
)

// Absent is a point that is left out.
var Absent = Point{X: math.NaN(), Y: math.NaN()}

// Random returns a seeded generator.
func Random(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// Generate returns the points f(0) to f(n-1).
func Generate(n int, f func(i int) (x, y float64)) []Point {
	points := make([]Point, n)
	for i := range points {
		points[i].X, points[i].Y = f(i)
	}
	return points
}

// Shuffled shuffles points in place.
func Shuffled(random *rand.Rand, points []Point) []Point {
	random.Shuffle(len(points), func(i, j int) { points[i], points[j] = points[j], points[i] })
	return points
}

func side(n int) int { return int(math.Ceil(math.Sqrt(float64(n)))) }

// Uniform returns random points in a square, at unit spacing.
func Uniform(random *rand.Rand, n int) []Point {
	side := math.Sqrt(float64(n))
	return Generate(n, func(int) (x, y float64) { return side * random.Float64(), side * random.Float64() })
}

// Grid returns a square lattice of unit spacing, row by row.
func Grid(n int) []Point {
	return Generate(n, func(i int) (x, y float64) { return float64(i % side(n)), float64(i / side(n)) })
}

// Crystal returns a hexagonal lattice of unit spacing, row by row.
func Crystal(n int) []Point {
	return Mapped(Grid(n), func(x, y float64) (float64, float64) { return x + math.Mod(y, 2)/2, y * math.Sqrt(3) / 2 })
}

// Mapped returns the images of points.
func Mapped(points []Point, f func(x, y float64) (float64, float64)) []Point {
	return Generate(len(points), func(i int) (x, y float64) { return f(points[i].X, points[i].Y) })
}

// Jittered returns points with normal noise added.
func Jittered(random *rand.Rand, points []Point, sigma float64) []Point {
	return Mapped(points, func(x, y float64) (float64, float64) {
		return x + sigma*random.NormFloat64(), y + sigma*random.NormFloat64()
	})
}

// A Case is a named input.
type Case struct {
	Name   string
	Points []Point
}

// HardCases returns n shuffled points of each kind that has broken other triangulators.
func HardCases(random *rand.Rand, n int) []Case {
	affine := func(points []Point, scale, offset float64) []Point {
		return Mapped(points, func(x, y float64) (float64, float64) { return x*scale + offset, y*scale - offset })
	}
	onCircle := func(i int) (x, y float64) { return math.Sincos(2 * math.Pi * float64(i) / float64(n)) }
	// except replaces the first points.
	except := func(points []Point, first ...Point) []Point {
		copy(points, first)
		return points
	}
	signed := func(x float64) float64 { return math.Copysign(x, random.NormFloat64()) }
	whole := func(below int) float64 { return float64(random.IntN(below)) }
	diagonal := func(i int) (x, y float64) { return float64(i), float64(3 * i) }
	base := Uniform(random, n)
	cases := []Case{
		{"uniform", base},
		{"survey", affine(base, 1, 1e7)},
		{"survey grid", affine(Grid(n), 1, 1e5+0.1)},
		{"one ulp apart", Generate(n, func(i int) (x, y float64) {
			return math.Nextafter(base[i/2].X, base[i/2].X+float64(i%2)), base[i/2].Y
		})},
		{"grid of ulps", affine(Grid(n), 0x1p-52, 1)},
		{"duplicates and signed zeros", Generate(n, func(int) (x, y float64) {
			return signed(whole(side(n)/4 + 2)), signed(whole(side(n)/4 + 2))
		})},
		{"grid", Grid(n)},
		{"decimal grid", affine(Grid(n), 0.1, 0)},
		{"rotated grid", Mapped(Grid(n), func(x, y float64) (float64, float64) {
			sin, cos := math.Sincos(1e-3)
			return x*cos - y*sin, x*sin + y*cos
		})},
		{"nearly flat hull", except(Generate(n, func(i int) (x, y float64) {
			return float64(i), 1e-13 * random.Float64()
		}), Point{X: 0, Y: 1e6})},
		{"nearly a line", Generate(n, func(i int) (x, y float64) { return 0.1 * float64(i), 0.3 * float64(i) })},
		{"line", Generate(n, diagonal)},
		{"line and a point", except(Generate(n, diagonal), Point{X: 7})},
		{"one point", make([]Point, n)},
		{"circle", Generate(n, onCircle)},
		{"wheel", except(Generate(n, onCircle), Point{})},
		{"parabola", Generate(n, func(i int) (x, y float64) { return float64(i), float64(i * i) })},
		{"parallel lines", Generate(n, func(i int) (x, y float64) { return float64(i / 2), float64(i % 2 * n) })},
		{"crossed lines", Generate(n, func(i int) (x, y float64) { return float64(i % 2 * i), float64((1 - i%2) * i) })},
		{"clusters and an outlier", except(Generate(n, func(i int) (x, y float64) {
			return float64(i%3) + 1e-9*random.NormFloat64(), float64(i%2) + 1e-9*random.NormFloat64()
		}), Point{X: 1e15, Y: -1e15})},
		{"tiny", affine(base, 1e-300, 0)},
		{"subnormal", affine(Grid(n), math.SmallestNonzeroFloat64, 0)},
		{"huge", affine(base, 1e300, 0)},
		{"tiny and huge", append(affine(base[:n-n/16], 1e-300, 0), affine(base[n-n/16:], 1e300, 0)...)},
		{"widest", Generate(n, func(int) (x, y float64) {
			return signed(math.MaxFloat64 / (1 + whole(n))), signed(math.MaxFloat64 / (1 + whole(n)))
		})},
		{"some absent", except(Uniform(random, n), Absent, Point{X: math.NaN()}, Point{X: math.Inf(1), Y: math.NaN()})},
	}
	for _, c := range cases {
		Shuffled(random, c.Points)
	}
	return cases
}
