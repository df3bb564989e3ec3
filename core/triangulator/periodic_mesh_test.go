package triangulator

import (
	"math"
	"slices"
	"testing"

	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/lifecycle"
)

// solvePeriodic returns the mesh of one instance in a tilted box, with the frames that gave it.
func solvePeriodic(t *testing.T, points []Point) (Inquiry, Frames) {
	t.Helper()
	n := len(points)
	in := Frames{Stack: Stack{Shape: lifecycle.Shape{Rounds: 1, Items: n}, Points: points}, Periods: []Period{{LX: 4, LY: 3, Tilt: 1}}}
	out := Meshes{Triangles: make([][3]int32, 2*n), Counts: make([]int64, 1), Images: make([][3]Image, 2*n)}
	out.Points, out.Periods = make([]Point, n), make([]Period, 1)
	must(t, newModel(t, lifecycle.Options{}).Triangulate(in, out))
	return Inquiry{Mesh: Mesh{Points: out.Points, Triangles: out.Triangles}, Torus: &Torus{Period: out.Periods[0], Images: out.Images}}, in
}

func TestPaddingStartsWithThePointsAndHoldsEachFoldedQuery(t *testing.T) {
	random := geotest.Random(1)
	m, in := solvePeriodic(t, geotest.Uniform(random, 12))
	padding, err := NewCover(in, m.Triangles, m.Torus.Images)
	must(t, err)
	for i := range m.Points {
		if padding.Items[i] != int32(i) {
			t.Fatalf("point %d of the padding is a copy of %d", i, padding.Items[i])
		}
	}
	queries := geotest.Mapped(geotest.Uniform(random, 400), func(x, y float64) (float64, float64) { return 9*x - 70, 9*y - 70 })
	folded, found := make([]Point, len(queries)), make([]int32, len(queries))
	must(t, Fold(m.Torus.Period, queries, folded))
	must(t, m.Locate(Queries{Points: queries}, found))
	for i, at := range located(t, padding.Mesh, Queries{Points: folded}) {
		rows := (queries[i].Y - folded[i].Y) / 3
		columns := (queries[i].X - folded[i].X - rows) / 4
		if math.Abs(rows-math.Round(rows))+math.Abs(columns-math.Round(columns)) > 1e-12 || at < 0 || found[i] < 0 || padding.Rows[at] != found[i] {
			t.Fatalf("%v folds to %v, in triangle %d of the padding and %d of the mesh", queries[i], folded[i], at, found[i])
		}
	}
}

func TestPeriodicInterpolationIsTheSameByEveryRoute(t *testing.T) {
	random := geotest.Random(2)
	for _, n := range []int{1, 2, 40} {
		m, frames := solvePeriodic(t, geotest.Uniform(random, n))
		fields, in := Fields{Count: 2}, Queries{Points: geotest.Uniform(random, 300)}
		for range 2 * n {
			fields.Values = append(fields.Values, random.NormFloat64())
		}
		for _, m.Method = range []Interpolation{Linear, Nearest, Natural} {
			want, asStack, alone := make([]float64, 600), make([]float64, 600), make([]float64, 600)
			must(t, m.Interpolate(in, fields, want))
			must(t, m.InterpolateFrames(frames, Meshes{}, in, fields, asStack))
			padding, err := m.Pad()
			must(t, err)
			kept := m
			kept.Torus = &Torus{Period: m.Torus.Period, Images: m.Torus.Images, Padding: &padding}
			for i := range in.Points {
				must(t, kept.Interpolate(Queries{Points: in.Points[i : i+1]}, fields, alone[2*i:]))
			}
			if !slices.Equal(asStack, want) || !slices.Equal(alone, want) || slices.Contains(want, fields.Fill) {
				t.Errorf("%d points, method %d: the results differ, or a query is outside", n, m.Method)
			}
		}
	}
}

func TestAPointAloneInABoxIsItsOwnNeighbourSixTimes(t *testing.T) {
	m, _ := solvePeriodic(t, []Point{{X: 1, Y: 1}})
	images, starts, joined := make([]Image, 3), make([]int32, 2), slices.Repeat([]int32{-1}, 6)
	count, err := m.EdgeImages(images)
	must(t, err)
	must(t, m.VertexNeighbors(starts, joined))
	if count != 3 || !slices.Equal(images, []Image{{0, 1}, {1, -1}, {1, 0}}) || starts[1] != 6 || !slices.Equal(joined, make([]int32, 6)) {
		t.Errorf("the images are %v, and the neighbours %v", images, joined)
	}
}

func TestEachGroupOfAShuffledTableGetsItsOwnMap(t *testing.T) {
	// Two triangles share the rows in turn, and the last row is in no group.
	points := []Point{{}, {}, {X: 4}, {X: 8}, {Y: 4}, {Y: 8}, {X: 1, Y: 1}}
	frames := Frames{Stack: Stack{Shape: lifecycle.Shape{Rounds: 1, Items: 7}, Points: points}}
	frames.Groups = lifecycle.Groups{Offsets: []int64{0, 3, 6}, Rows: []int64{0, 2, 4, 1, 3, 5, 6}}
	meshes, results := Meshes{Triangles: make([][3]int32, 14), Counts: make([]int64, 2)}, make([]float64, 4)
	must(t, newModel(t, lifecycle.Options{}).Triangulate(frames, meshes))
	fields := Fields{Values: []float64{0, 100, 4, 108, 0, 100, 999}, Count: 1, Fill: -1}
	must(t, Inquiry{}.InterpolateFrames(frames, meshes, Queries{Points: []Point{{X: 1, Y: 1}, {X: 6, Y: 1}}}, fields, results))
	if !slices.Equal(results, []float64{1, -1, 101, 106}) {
		t.Errorf("got %v", results)
	}
}

func TestAnInconsistentPeriodicMeshIsRefused(t *testing.T) {
	for cause, damage := range map[string]func(m *Inquiry){
		"there are 20 points":   func(m *Inquiry) { m.Triangles[3][1] = 999 },
		"cannot have 7":         func(m *Inquiry) { m.Triangles = m.Triangles[:7] },
		"must be positive":      func(m *Inquiry) { m.Torus.Period.LX = math.NaN() },
		"was not built for the": func(m *Inquiry) { m.Torus.Padding.Rows[0] = 1000 },
	} {
		m, _ := solvePeriodic(t, geotest.Uniform(geotest.Random(3), 20))
		padding, err := m.Pad()
		must(t, err)
		m.Torus.Padding = &padding
		damage(&m)
		wantInvalid(t, m.Locate(Queries{}, nil), cause)
	}
}
