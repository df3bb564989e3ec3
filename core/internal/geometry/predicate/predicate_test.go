package predicate

import (
	"cmp"
	"math"
	"testing"

	"selfimprove/core/internal/geometry/geotest"
)

func TestEveryTierAgreesWithExactArithmetic(t *testing.T) {
	random := geotest.Random(1)
	for _, n := range []int{16, 400} {
		for _, hard := range geotest.HardCases(random, n) {
			for range 600 {
				a, b, c, d := hard.Points[random.IntN(n)], hard.Points[random.IntN(n)], hard.Points[random.IntN(n)], hard.Points[random.IntN(n)]
				if Absent(a) || Absent(b) || Absent(c) || Absent(d) {
					continue
				}
				exact := geotest.NewExact(a, b, c, d)
				turn, depth := exact.Orient(0, 1, 2), exact.InCircle(0, 1, 2, 3)
				fixedTurn, turnOK := orientFixed(a, b, c)
				fixedDepth, depthOK := inCircleFixed(a, b, c, d)
				for name, right := range map[string]bool{
					"Orient":        cmp.Compare(Orient(a, b, c), 0) == turn,
					"orientFixed":   !turnOK || fixedTurn == turn,
					"orientBig":     orientBig(a, b, c) == turn,
					"InCircle":      depth == 0 || InCircle(a, b, c, d) == (depth > 0),
					"inCircleFixed": !depthOK || fixedDepth == depth,
					"inCircleBig":   inCircleBig(a, b, c, d) == depth,
					"Closer":        Closer(a, b, c) == exact.Closer(0, 1, 2),
				} {
					if !right {
						t.Fatalf("%s is wrong on %s: %v %v %v %v", name, hard.Name, a, b, c, d)
					}
				}
			}
		}
	}
}

func TestOrientNearALine(t *testing.T) {
	b, c := Point{X: 12, Y: 12}, Point{X: 24, Y: 24}
	for i := range 64 * 64 {
		a := Point{X: 0.5 + float64(i%64)*0x1p-53, Y: 0.5 + float64(i/64)*0x1p-53}
		if got, want := cmp.Compare(Orient(b, c, a), 0), cmp.Compare(a.Y, a.X); got != want {
			t.Fatalf("%v: got %d, want %d", a, got, want)
		}
	}
}

func TestTiesGiveAQuadrilateralOneDiagonal(t *testing.T) {
	ring := []Point{{X: 5}, {X: 4, Y: 3}, {Y: 5}, {X: -3, Y: 4}, {X: -4, Y: -3}, {Y: -5}, {X: 4, Y: -3}}
	for subset := range 1 << len(ring) {
		var q []Point
		for i, p := range ring {
			if subset>>i&1 == 1 {
				q = append(q, p)
			}
		}
		if len(q) != 4 {
			continue
		}
		first := InCircle(q[0], q[1], q[2], q[3])
		for i := range q {
			a, b, c, d := q[i], q[(i+1)%4], q[(i+2)%4], q[(i+3)%4]
			want := first == (i%2 == 0)
			if InCircle(a, b, c, d) != want || InCircle(b, c, a, d) != want || InCircle(c, a, b, d) != want {
				t.Errorf("%v: the answers from vertex %d disagree with the first", q, i)
			}
		}
	}
}

// The cells of a grid are the commonest ties, so they must not need integers of any width.
func TestFastTiersRarelyGiveUp(t *testing.T) {
	const side = 200
	random := geotest.Random(1)
	for _, angle := range []float64{0, 1e-3, 0.5} {
		for _, spacing := range []float64{1, 0.1, 1e-300, 1e300} {
			sin, cos := math.Sincos(angle)
			grid := geotest.Mapped(geotest.Grid(side*side), func(x, y float64) (float64, float64) {
				return spacing * (x*cos - y*sin), spacing * (x*sin + y*cos)
			})
			failures := 0
			for i := range side * (side - 1) {
				if _, ok := inCircleFixed(grid[i], grid[i+1], grid[min(i+side+1, len(grid)-1)], grid[i+side]); !ok {
					failures++
				}
			}
			if failures > side*side/100 {
				t.Errorf("angle %g, spacing %g: fixed width failed on %d cells", angle, spacing, failures)
			}
		}
	}
	points := geotest.Mapped(geotest.Uniform(random, 100_000), func(x, y float64) (float64, float64) { return x + 1e7, y - 1e7 })
	for i := range len(points) - 3 {
		p := points[i:]
		_, sure := Area(Offset(p[0], p[2]), Offset(p[1], p[2]))
		a, b, c := Lift(p[0], p[3]), Lift(p[1], p[3]), Lift(p[2], p[3])
		if !sure || math.Abs(Depth(a, b, c)) <= DepthError(a, b, c) {
			t.Fatalf("a filter gave up on the random points %v", p[:4])
		}
	}
}
