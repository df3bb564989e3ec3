package triangulator

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/internal/geometry/learn"
	"selfimprove/core/lifecycle"
)

// A workload makes a feed of instances of n shuffled sources at unit spacing.
type workload struct {
	name string
	want lifecycle.Strategy
	feed func(random *rand.Rand, n int) (next func() []Point)
}

func jitterAbout(homes []Point, random *rand.Rand, sigma float64) func() []Point {
	return func() []Point { return geotest.Jittered(random, homes, sigma) }
}

func drifting(random *rand.Rand, n int, sigma float64) func() []Point {
	points := geotest.Uniform(random, n)
	return func() []Point {
		points = geotest.Jittered(random, points, sigma)
		return points
	}
}

// carried turns each round by 0.05 radians more, and moves it by 3 spacings.
func carried(next func() []Point) func() []Point {
	round := 0.0
	return func() []Point {
		round++
		points := next()
		sin, cos := math.Sincos(0.05 * round)
		return geotest.Generate(len(points), func(i int) (x, y float64) {
			p := points[i]
			return cos*p.X - sin*p.Y + 3*round, sin*p.X + cos*p.Y
		})
	}
}

var workloads = []workload{
	{"still", lifecycle.Repair, func(random *rand.Rand, n int) func() []Point {
		return jitterAbout(geotest.Uniform(random, n), random, 0.01)
	}},
	{"jitter", lifecycle.Repair, func(random *rand.Rand, n int) func() []Point {
		return jitterAbout(geotest.Uniform(random, n), random, 0.1)
	}},
	{"crystal", lifecycle.Repair, func(random *rand.Rand, n int) func() []Point {
		return jitterAbout(geotest.Shuffled(random, geotest.Crystal(n)), random, 0.1)
	}},
	{"drifting", lifecycle.Repair, func(random *rand.Rand, n int) func() []Point { return drifting(random, n, 0.02) }},
	{"carried", lifecycle.Repair, func(random *rand.Rand, n int) func() []Point {
		return carried(jitterAbout(geotest.Uniform(random, n), random, 0.01))
	}},
	{"network", lifecycle.GeneralStrategy, func(random *rand.Rand, n int) func() []Point {
		stations := geotest.Uniform(random, n)
		return func() []Point { return withAbsent(random, stations, 0.45) }
	}},
	{"two-valued", lifecycle.GeneralStrategy, func(random *rand.Rand, n int) func() []Point {
		positions := [2][]Point{geotest.Uniform(random, n), geotest.Uniform(random, n)}
		return func() []Point {
			return geotest.Generate(n, func(i int) (x, y float64) {
				p := positions[random.IntN(2)][i]
				return p.X, p.Y
			})
		}
	}},
	{"iid", lifecycle.GeneralStrategy, func(random *rand.Rand, n int) func() []Point {
		return func() []Point { return geotest.Uniform(random, n) }
	}},
}

func withAbsent(random *rand.Rand, points []Point, share float64) []Point {
	points = slices.Clone(points)
	for i := range points {
		if random.Float64() < share {
			points[i] = geotest.Absent
		}
	}
	return points
}

func frames(next func() []Point, rounds int) (all [][]Point) {
	for range rounds {
		all = append(all, next())
	}
	return all
}

const benchmarkPoints = 100_000

// benchmark solves the frames forwards and backwards, so that each is like the one before.
func benchmark(b *testing.B, model *Triangulator, frames [][]Point) {
	n := len(frames[0])
	triangles, counts := make([][3]int32, MaxTriangles(n)), make([]int64, 1)
	var round int
	var work int64
	for b.Loop() {
		turn := round % (2 * len(frames))
		frame := frames[min(turn, 2*len(frames)-1-turn)]
		must(b, model.Delaunay(Stack{lifecycle.Shape{Rounds: 1, Items: n}, frame}, triangles, counts))
		round, work = round+1, work+model.Report().Work
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(round*n), "ns/point")
	b.ReportMetric(float64(work)/float64(round*n), "predicates/point")
}

func BenchmarkLive(b *testing.B) {
	for _, w := range workloads {
		b.Run(w.name, func(b *testing.B) {
			next, model := w.feed(geotest.Random(1), benchmarkPoints), newModel(b, lifecycle.Options{Threads: 1})
			must(b, model.TrainAdd(stackOf(frames(next, learn.Memory)...)))
			benchmark(b, model, frames(next, learn.Memory))
		})
	}
}

func BenchmarkGeneral(b *testing.B) {
	for _, c := range geotest.HardCases(geotest.Random(1), benchmarkPoints) {
		b.Run(c.Name, func(b *testing.B) {
			benchmark(b, newModel(b, lifecycle.Options{Method: lifecycle.General}), [][]Point{c.Points})
		})
	}
}
