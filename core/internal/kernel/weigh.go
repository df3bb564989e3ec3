package kernel

import "math"

// Barycentric's verdict is one of these, or else the number of an edge, from 0 to 2.
const (
	Inside = 3
	Unsure = 4
)

// Barycentric returns the weights of q and the verdict Inside, if plain doubles prove that q is
// strictly inside the triangle and give the weights to within 2⁻⁴⁴. If they prove that q is beyond
// the edge opposite vertex k, the verdict is k. Otherwise it is Unsure, as it also is for a point
// inside a triangle whose doubled area is not above least.
func Barycentric(a, b, c, q Point, least float64) (wa, wb, wc float64, verdict int) {
	ax, ay, bx, by, cx, cy := a.X-q.X, a.Y-q.Y, b.X-q.X, b.Y-q.Y, c.X-q.X, c.Y-q.Y
	wa, doubtA := cross(bx, by, cx, cy)
	if wa < -doubtA {
		return 0, 0, 0, 0
	}
	wb, doubtB := cross(cx, cy, ax, ay)
	if wb < -doubtB {
		return 0, 0, 0, 1
	}
	wc, doubtC := cross(ax, ay, bx, by)
	if wc < -doubtC {
		return 0, 0, 0, 2
	}
	total := wa + wb + wc
	if wa > doubtA && wb > doubtB && wc > doubtC && doubtA+doubtB+doubtC < 0x1p-45*total && total > least && total < 0x1p1000 {
		inverse := 1 / total
		return wa * inverse, wb * inverse, wc * inverse, Inside
	}
	return 0, 0, 0, Unsure
}

// cross has the error bound of predicate.Area. Its conversions forbid fusing, so that weights are
// the same on every processor.
func cross(ux, uy, vx, vy float64) (area, doubt float64) {
	left, right := float64(ux*vy), float64(uy*vx)
	return left - right, float64(0x1p-51*math.Abs(left+right)) + 0x1p-1000
}

// MostTrials is the most trials in one call of Weigh.
const MostTrials = 128

// A Trial is the index of a query point, and of a triangle that may contain it.
type Trial = struct{ Query, Triangle int32 }

// Verdicts has a column for each trial: the three weights if it is inside, and then the verdict.
type Verdicts = [4][MostTrials]float64

// Weigh applies Barycentric to the first n trials, and may overwrite the others. The mesh must have
// a triangle and a point, and each query index must be in range. Any other index that is out of
// range is read as 0.
func Weigh(out *Verdicts, trials *[MostTrials]Trial, n int, queries []Point, triangles [][3]int32, points []Point, least float64) {
	_, _ = triangles[0], points[0]
	padded := inVectors(n)
	for i := n; i < padded; i++ {
		trials[i] = trials[0]
	}
	active.weigh(out, trials[:padded], queries, triangles, points, least)
}

func weighPortable(out *Verdicts, trials []Trial, queries []Point, triangles [][3]int32, points []Point, least float64) {
	for i, trial := range trials {
		t := orFirst(triangles, trial.Triangle)
		wa, wb, wc, verdict := Barycentric(*orFirst(points, t[0]), *orFirst(points, t[1]), *orFirst(points, t[2]), queries[trial.Query], least)
		out[0][i], out[1][i], out[2][i], out[3][i] = wa, wb, wc, float64(verdict)
	}
}

func orFirst[T any](all []T, i int32) *T {
	if uint(i) >= uint(len(all)) {
		i = 0
	}
	return &all[i]
}
