package kernel_test

import (
	"math"
	"testing"

	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/internal/kernel"
)

func TestWeighGivesTheBitsOfBarycentric(t *testing.T) {
	random, seen := geotest.Random(1), map[int]int{}
	for _, c := range geotest.HardCases(random, 9) {
		triangles, queries := make([][3]int32, 20), make([]kernel.Point, kernel.MostTrials)
		for i := range triangles {
			triangles[i] = [3]int32{random.Int32N(9), random.Int32N(9), random.Int32N(9)}
		}
		var trials [kernel.MostTrials]kernel.Trial
		for i := range trials {
			v, share := triangles[i%20], float64(random.IntN(5))/4
			p, q, r := c.Points[v[0]], c.Points[v[1]], c.Points[v[2]]
			queries[i] = kernel.Point{X: p.X*(1-2*share) + q.X*share + r.X*share, Y: p.Y*(1-2*share) + q.Y*share + r.Y*share}
			trials[i] = kernel.Trial{Query: int32(i), Triangle: int32(i % 20)}
		}
		queries[5].X, queries[6].Y = math.NaN(), math.Inf(1)
		for level := range kernel.Levels {
			var got kernel.Verdicts
			n, padded := kernel.MostTrials-random.IntN(9), trials
			kernel.Weigh(&got, &padded, n, queries, triangles, c.Points, 0.5)
			for i, q := range queries[:n] {
				v := triangles[i%20]
				wa, wb, wc, verdict := kernel.Barycentric(c.Points[v[0]], c.Points[v[1]], c.Points[v[2]], q, 0.5)
				seen[verdict]++
				if got[3][i] != float64(verdict) || verdict == kernel.Inside && (got[0][i] != wa || got[1][i] != wb || got[2][i] != wc) {
					t.Fatalf("%v, %s, trial %d: the verdict %g, want %d, or other weights", level, c.Name, i, got[3][i], verdict)
				}
			}
		}
	}
	if len(seen) != 5 {
		t.Errorf("some verdict never came: %v", seen)
	}
}

func TestWeighReadsNothingOutOfRange(t *testing.T) {
	points, triangles := []kernel.Point{{}, {X: 4}, {Y: 4}}, [][3]int32{{math.MinInt32, 1, 2}, {3, 1, 2}}
	for level := range kernel.Levels {
		var got kernel.Verdicts
		trials := [kernel.MostTrials]kernel.Trial{{Triangle: -1}, {Triangle: 2}, {Triangle: 1}}
		kernel.Weigh(&got, &trials, 3, []kernel.Point{{X: 1, Y: 1}}, triangles, points, 0)
		if first := [3]float64(got[0][:]); first != [3]float64{0.5, 0.5, 0.5} {
			t.Errorf("%v: the first vertex has the weights %v", level, first)
		}
	}
}
