package hilbert

import (
	"math"
	"slices"
	"testing"

	"selfimprove/core/internal/geometry/geotest"
)

func sorted(points []geotest.Point) (order []int32) {
	for i, p := range points {
		if p == p {
			order = append(order, int32(i))
		}
	}
	new(Sorter).Sort(order, points)
	return order
}

func TestTheCurveStepsBetweenAdjacentCells(t *testing.T) {
	const side = 1 << 9 // the first cells of the curve fill a square, through all three look-ups
	cells := make([][2]int, side*side)
	for i := range cells {
		cells[position(uint32(i%side), uint32(i/side))] = [2]int{i % side, i / side}
	}
	for i, cell := range cells[1:] {
		if dx, dy := cell[0]-cells[i][0], cell[1]-cells[i][1]; dx*dx+dy*dy != 1 {
			t.Fatalf("step %d goes from %v to %v", i, cells[i], cell)
		}
	}
}

func TestSortKeepsEveryIndex(t *testing.T) {
	for _, c := range geotest.HardCases(geotest.Random(1), 3000) {
		order := sorted(c.Points)
		slices.Sort(order)
		if len(slices.Compact(slices.Clone(order))) != len(order) {
			t.Errorf("%s: an index is repeated", c.Name)
		}
	}
}

func TestAnOutlierDoesNotCoarsenTheRest(t *testing.T) {
	const n = 10_000
	for _, scale := range []float64{1e-300, 1, 1e290} {
		points := geotest.Mapped(geotest.Uniform(geotest.Random(1), n), func(x, y float64) (float64, float64) {
			return scale * x, scale * y
		})
		order := sorted(append(points, geotest.Point{X: -math.MaxFloat64, Y: math.MaxFloat64}))
		order = slices.DeleteFunc(order, func(i int32) bool { return i == n })
		length := 0.0
		for i, index := range order[1:] {
			p, q := points[index], points[order[i]]
			length += math.Hypot(p.X-q.X, p.Y-q.Y) / scale
		}
		if length > 1.2*n {
			t.Errorf("scale %g: steps of %.2f spacings", scale, length/n)
		}
	}
}
