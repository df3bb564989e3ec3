package kernel

import (
	"bytes"
	"math"
	"math/rand/v2"
	"testing"

	"selfimprove/core/internal/mem"
)

func TestFetchTakesAnyItem(t *testing.T) {
	nan := math.NaN()
	points := []Point{{X: 1, Y: 2}, {X: -3, Y: math.MaxFloat64}, {X: nan, Y: 4}, {X: 5, Y: nan}}
	choices := []int32{0, 1, 2, 3, 4, -1, math.MaxInt32, math.MinInt32}
	random, guard := rand.New(rand.NewPCG(4, 4)), Point{X: 7, Y: 7}
	for _, n := range []int{0, 1, fetchAhead, fetchAhead + 1, chunk/4 + fetchAhead + 1} {
		items, want, present := make([]int32, n), make([]Point, n), 0
		for i := range items {
			k := random.IntN(len(choices))
			items[i], want[i] = choices[k], Nowhere
			if k < len(points) {
				want[i] = points[k]
			}
			if k < 2 {
				present++
			}
		}
		for level := range Levels {
			dst := append(make([]Point, n), guard)
			if got := Fetch(dst, points, items); got != present || !bytes.Equal(mem.Bytes(dst[:n]), mem.Bytes(want)) || dst[n] != guard {
				t.Errorf("%v, %d items: %d are present, want %d, or the points differ", level, n, got, present)
			}
		}
	}
}
