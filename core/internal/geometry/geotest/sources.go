package geotest

import "math/rand/v2"

// A Product is a named product distribution.
type Product struct {
	Name string
	Draw func() []Point
}

// Products returns distributions of n sources: near one position, at one of two, anywhere, and fixed.
func Products(random *rand.Rand, n int) []Product {
	positions, grid := [2][]Point{Uniform(random, n), Uniform(random, n)}, Shuffled(random, Grid(n))
	return []Product{
		{"jitter", func() []Point { return Jittered(random, positions[0], 0.1) }},
		{"two-valued", func() []Point {
			return Generate(n, func(i int) (x, y float64) {
				p := positions[random.IntN(2)][i]
				return p.X, p.Y
			})
		}},
		{"iid", func() []Point { return Uniform(random, n) }},
		{"fixed grid", func() []Point { return grid }},
	}
}

// Sample returns the points of that many rounds.
func (p Product) Sample(rounds int) (samples []Point) {
	for range rounds {
		samples = append(samples, p.Draw()...)
	}
	return samples
}

// Distinct returns the first of each point that is present.
func Distinct(points []Point) (distinct []Point) {
	seen := map[Point]bool{}
	for _, p := range points {
		if p == p && !seen[p] {
			seen[p], distinct = true, append(distinct, p)
		}
	}
	return distinct
}
