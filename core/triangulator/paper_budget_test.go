package triangulator

import (
	"math"
	"testing"

	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/lifecycle"
)

// V has a hub at an end of its hull: one of its points, or one of those that a straight V is given.
func TestEntropyLocatesBeyondAHubInLogarithmicTime(t *testing.T) {
	const n = 1000
	log := math.Log2(n)
	line := geotest.Generate(n, func(i int) (x, y float64) { return 5, float64(i - n/2) })
	fan := append([]Point{{X: -n}}, line[1:]...)
	beyond := geotest.Generate(n, func(i int) (x, y float64) { return float64(-2*n - i/2), float64(i / 2 % 7) })
	for name, training := range map[string][]Point{"fan": fan, "line": line} {
		for _, turn := range []Point{{X: 1}, {X: -1}, {Y: 1}, {X: -4, Y: 3}} {
			turned := func(points []Point) []Point {
				return geotest.Mapped(points, func(x, y float64) (float64, float64) { return x*turn.X - y*turn.Y, x*turn.Y + y*turn.X })
			}
			model := entropyModel(t, lifecycle.Options{})
			for _, rounds := range []int{12, 30} { // into the counting, and past it
				must(t, model.TrainAdd(stackOf(frames(func() []Point { return turned(training) }, rounds)...)))
				must(t, model.TrainAdd(stackOf(turned(beyond))))
				if r := model.Report(); r.Strategy != lifecycle.EntropyStrategy || r.Comparisons > 5*log {
					t.Errorf("%s turned by %v, to locate: %+v", name, turn, r)
				}
			}
			must(t, model.Freeze())
			check(t, model, turned(beyond), nil)
			if model.Report().Comparisons > 40*log {
				t.Errorf("%s turned by %v, to solve: %+v", name, turn, model.Report())
			}
		}
	}
}
