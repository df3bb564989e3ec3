package triangulator

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"selfimprove/core"
	"selfimprove/core/internal/geometry/geotest"
	solver "selfimprove/core/internal/geometry/solve"
	"selfimprove/core/lifecycle"
)

// partSize is the least part of one instance that gets a thread.
const partSize = solver.PointsPerThread

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newModel(t testing.TB, options lifecycle.Options) *Triangulator {
	t.Helper()
	model, err := New(options)
	must(t, err)
	return model
}

func stackOf(frames ...[]Point) Stack {
	return Stack{lifecycle.Shape{Rounds: len(frames), Items: len(frames[0])}, slices.Concat(frames...)}
}

// solveStack returns the triangles of each round.
func solveStack(t testing.TB, model *Triangulator, in Stack) (answers [][][3]int32) {
	t.Helper()
	capacity := MaxTriangles(in.Items)
	triangles, counts := make([][3]int32, in.Rounds*capacity), make([]int64, in.Rounds)
	must(t, model.Delaunay(in, triangles, counts))
	for round, count := range counts {
		answers = append(answers, triangles[round*capacity:][:count])
	}
	return answers
}

func solve(t testing.TB, model *Triangulator, points []Point) [][3]int32 {
	t.Helper()
	return solveStack(t, model, stackOf(points))[0]
}

func afresh(t testing.TB, points []Point) [][3]int32 {
	t.Helper()
	return solve(t, newModel(t, lifecycle.Options{Method: lifecycle.General}), points)
}

func wantInvalid(t *testing.T, err error, naming string) {
	t.Helper()
	if !errors.Is(err, core.ErrInvalid) || !strings.Contains(err.Error(), naming) {
		t.Errorf("got %v, want an invalid argument naming %q", err, naming)
	}
}

func TestHardInputsAtSeveralSizes(t *testing.T) {
	for _, n := range []int{0, 1, 2, 3, 4, 5, 9, 40, 1500} {
		for _, c := range geotest.HardCases(geotest.Random(uint64(n)), n) {
			if err := geotest.Validate(c.Points, afresh(t, c.Points)); err != nil {
				t.Errorf("%s of %d: %v", c.Name, n, err)
			}
		}
	}
}

func TestPartOfAGridHasTheSameDiagonals(t *testing.T) {
	grid := geotest.Shuffled(geotest.Random(1), geotest.Grid(400))
	part := slices.Clone(grid)
	for i, p := range part {
		if p.X < 3 || p.X > 11 || p.Y < 6 {
			part[i] = geotest.Absent
		}
	}
	whole, some := geotest.Canonical(afresh(t, grid)), geotest.Canonical(afresh(t, part))
	whole = slices.DeleteFunc(whole, func(t [3]int32) bool {
		return math.IsNaN(part[t[0]].X + part[t[1]].X + part[t[2]].X)
	})
	if len(some) != 2*8*13 || !slices.Equal(whole, some) {
		t.Errorf("the part has %d triangles, and the same stretch of the grid %d others", len(some), len(whole))
	}
}

func TestBadCallsAreRefusedBeforeLearning(t *testing.T) {
	model := newModel(t, lifecycle.Options{})
	good := stackOf(geotest.Grid(9), geotest.Grid(9))
	must(t, model.TrainAdd(good))
	before := model.Report()
	triangles, counts := make([][3]int32, 2*MaxTriangles(9)), make([]int64, 2)

	infinite := stackOf(geotest.Grid(9), geotest.Grid(9))
	infinite.Points[9+4].Y = math.Inf(-1)
	wantInvalid(t, model.Delaunay(infinite, triangles, counts), "frame 1, row 4")
	wantInvalid(t, model.TrainAdd(infinite), "frame 1, row 4")
	wantInvalid(t, model.Delaunay(good, triangles[1:], counts), "triangles")
	wantInvalid(t, model.Delaunay(good, triangles, counts[1:]), "counts")
	wantInvalid(t, model.Delaunay(Stack{good.Shape, good.Points[1:]}, triangles, counts), "17 items")
	good.Sources = make([]int64, 9)
	wantInvalid(t, model.Delaunay(good, triangles, counts), "repeated")
	if after := model.Report(); after != before {
		t.Errorf("the model went from %+v to %+v", before, after)
	}
}

func TestThreadsThatShareTheChecksNameTheFirstFault(t *testing.T) {
	const rounds, n = 7, 80_000
	model := newModel(t, lifecycle.Options{Threads: 4})
	in := Stack{lifecycle.Shape{Rounds: rounds, Items: n, Sources: make([]int64, rounds*n)}, make([]Point, rounds*n)}
	if threads := model.model.Checkers(in.Shape); threads != 4 {
		t.Fatalf("%d threads check the stack", threads)
	}
	for i := range in.Sources {
		in.Sources[i] = int64(i)
	}
	for round := rounds - 1; round >= 0; round-- {
		in.Sources[round*n] = in.Sources[round*n+1]
		wantInvalid(t, model.TrainAdd(in), fmt.Sprint("repeated in round ", round))
	}
	for _, i := range []int{rounds*n - 1, rounds * n / 2, rounds*n/2 - 1, 0} {
		in.Points[i].X = math.Inf(1)
		wantInvalid(t, model.TrainAdd(in), fmt.Sprintf("frame %d, row %d ", i/n, i%n))
	}
}
