package triangulator

import (
	"math"
	"math/cmplx"
	"testing"

	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/lifecycle"
)

func bondOrderOf(t *testing.T, in Frames, ridges []Ridges, k int) []Point {
	t.Helper()
	order := make([]Point, len(in.Points))
	must(t, BondOrder(in, func(round int) Ridges { return ridges[round] }, k, order))
	return order
}

// wantBondOrder compares complex numbers. NaN is equal only to NaN.
func wantBondOrder(t *testing.T, k int, got []Point, want []complex128) {
	t.Helper()
	for i, p := range got {
		z := complex(p.X, p.Y)
		if cmplx.IsNaN(z) != cmplx.IsNaN(want[i]) || cmplx.Abs(z-want[i]) > 1e-11 {
			t.Errorf("k = %d, point %d: got %v, want %v", k, i, z, want[i])
		}
	}
}

func TestBondOrderMeasuresAnglesFromThePointToItsNeighbour(t *testing.T) {
	in := Frames{Stack: stackOf([]Point{{}, {X: 2}, {Y: 5}, {X: 9, Y: 9}, geotest.Absent})}
	pairs, nan := [][2]int32{{0, 1}, {0, 2}}, cmplx.NaN()
	for k, want := range [][]complex128{
		{1, 1, 1, nan, nan},
		{0.5 + 0.5i, -1, -1i, nan, nan},
		{0, 1, -1, nan, nan},
		{0.5 - 0.5i, -1, 1i, nan, nan},
	} {
		wantBondOrder(t, k, bondOrderOf(t, in, []Ridges{{Pairs: pairs}}, k), want)
	}
	weighted := []Ridges{{Pairs: pairs, Lengths: []float64{3, 1}}}
	wantBondOrder(t, 1, bondOrderOf(t, in, weighted, 1), []complex128{0.75 + 0.25i, -1, -1i, nan, nan})
}

func TestBondOrderOfCellsFollowsItsDefinition(t *testing.T) {
	const n = 36
	random := geotest.Random(1)
	stack := stackOf(geotest.Uniform(random, n), geotest.Uniform(random, n))
	table := Frames{Stack: stackOf(stack.Points), Groups: lifecycle.Groups{Offsets: []int64{0, 30, 2*n - 3}}}
	for _, row := range random.Perm(2 * n) {
		table.Groups.Rows = append(table.Groups.Rows, int64(row))
	}
	for name, in := range map[string]Frames{
		"plane":    {Stack: stack},
		"periodic": {Stack: stack, Periods: []Period{{LX: 6, LY: 6}, {LX: 5, LY: 4, Tilt: 1.5}}},
		"table":    table,
	} {
		t.Run(name, func(t *testing.T) {
			var out Cells
			points := in.Points
			if in.Periods != nil {
				points = make([]Point, 2*n)
				out.Points = points
			}
			lists, err := newModel(t, lifecycle.Options{}).Voronoi(in, Region{}, out, Wanted{Ridges: true})
			must(t, err)
			for round := range lists.Ridges {
				lists.Ridges[round].Lengths = nil
			}
			for k := range 8 {
				wantBondOrder(t, k, bondOrderOf(t, in, lists.Ridges, k), bondOrderByAngles(in, points, lists.Ridges, k))
			}
		})
	}
}

func bondOrderByAngles(in Frames, points []Point, rounds []Ridges, k int) []complex128 {
	sums, counts := make([]complex128, len(points)), make([]float64, len(points))
	for round, ridges := range rounds {
		first := round % in.Rounds * in.Items // The pairs of a table are its rows already.
		for i, pair := range ridges.Pairs {
			a, b := first+int(pair[0]), first+int(pair[1])
			x, y := points[b].X-points[a].X, points[b].Y-points[a].Y
			if ridges.Images != nil {
				box, columns, rows := in.Periods[round], float64(ridges.Images[i][0]), float64(ridges.Images[i][1])
				x, y = x+columns*box.LX+rows*box.Tilt, y+rows*box.LY
			}
			sums[a] += cmplx.Rect(1, float64(k)*math.Atan2(y, x))
			sums[b] += cmplx.Rect(1, float64(k)*math.Atan2(-y, -x))
			counts[a]++
			counts[b]++
		}
	}
	for i, count := range counts {
		sums[i] = complex(real(sums[i])/count, imag(sums[i])/count)
	}
	return sums
}

func TestBondOrderRefusesBadArguments(t *testing.T) {
	in, order := Frames{Stack: stackOf(geotest.Grid(4))}, make([]Point, 4)
	only := func(ridges Ridges) func(int) Ridges { return func(int) Ridges { return ridges } }
	pairs := [][2]int32{{0, 1}, {1, 2}}
	wantInvalid(t, BondOrder(in, only(Ridges{}), -1, order), "k must be")
	wantInvalid(t, BondOrder(in, only(Ridges{}), 6, order[1:]), "the order")
	wantInvalid(t, BondOrder(in, only(Ridges{Pairs: [][2]int32{{0, 4}}}), 6, order), "4 points")
	wantInvalid(t, BondOrder(in, only(Ridges{Pairs: pairs, Lengths: []float64{1}}), 6, order), "lengths")
	wantInvalid(t, BondOrder(in, only(Ridges{Pairs: pairs, Images: make([]Image, 2)}), 6, order), "images")
	in.Groups.Offsets = []int64{0, 2, 4}
	wantInvalid(t, BondOrder(in, only(Ridges{Pairs: pairs}), 6, order), "not both in it")
}
