package triangulator

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/lifecycle"
)

func inBox(box Period, points []Point) Frames {
	return Frames{Stack: stackOf(points), Periods: []Period{box}}
}

// edgesOf solves a periodic instance. For each edge in each direction, it returns the two points, the
// image of the second as seen from the first, and the points on its left and its right.
func edgesOf(t *testing.T, model *Triangulator, in Frames) (edges [][6]int32) {
	t.Helper()
	capacity := in.Stride()
	out := Meshes{Triangles: make([][3]int32, capacity), Neighbors: make([][3]int32, capacity), Images: make([][3]Image, capacity), Counts: []int64{0}}
	must(t, model.Triangulate(in, out))
	for row, items := range out.Triangles[:out.Counts[0]] {
		for k := range 3 {
			from, to, beyond := (k+1)%3, (k+2)%3, out.Triangles[out.Neighbors[row][k]]
			p, q := out.Images[row][from], out.Images[row][to]
			edges = append(edges, [6]int32{items[from], items[to], q[0] - p[0], q[1] - p[1], items[k], beyond[0] + beyond[1] + beyond[2] - items[from] - items[to]})
		}
	}
	slices.SortFunc(edges, func(a, b [6]int32) int { return slices.Compare(a[:], b[:]) })
	return edges
}

// checkTorus is check in a periodic box. The tests in Python prove the general answer.
func checkTorus(t *testing.T, model *Triangulator, in Frames) lifecycle.Strategy {
	t.Helper()
	if !slices.Equal(edgesOf(t, model, in), edgesOf(t, newModel(t, lifecycle.Options{Method: lifecycle.General, Threads: 1}), in)) {
		t.Fatalf("%+v: another mesh", model.Report())
	}
	return model.Report().Strategy
}

func TestFlowShearAndBreathingStayOnRepair(t *testing.T) {
	const n, side, rounds = 2500, 50, 24
	square := Period{LX: side, LY: side}
	for name, move := range map[string]func(p Point, r float64) (Point, Period){
		"flow": func(p Point, r float64) (Point, Period) { return Point{X: p.X + 0.3*r, Y: p.Y - 4*r}, square },
		"wrapped flow": func(p Point, r float64) (Point, Period) {
			return Point{X: math.Mod(p.X+0.3*r, side), Y: math.Mod(p.Y+0.2*r, side)}, square
		},
		"breathing": func(p Point, r float64) (Point, Period) {
			scale := 1 + 0.02*math.Sin(r)
			return Point{X: scale * p.X, Y: scale * p.Y}, Period{LX: scale * side, LY: scale * side}
		},
		"shear through a flip": func(p Point, r float64) (Point, Period) {
			tilt := 0.45*side + 0.25*r
			return Point{X: p.X + tilt*p.Y/side, Y: p.Y}, Period{LX: side, LY: side, Tilt: math.Remainder(tilt, side)}
		},
	} {
		for level := range kernel.Levels {
			random := geotest.Random(1)
			next, model := jitterAbout(geotest.Uniform(random, n), random, 0.01), newModel(t, lifecycle.Options{})
			repaired, work := 0, int64(0)
			for round := range rounds {
				points, box := next(), square
				for i := range points {
					points[i], box = move(points[i], float64(round))
				}
				if round == rounds-3 {
					must(t, model.Freeze())
				}
				if checkTorus(t, model, inBox(box, points)) == lifecycle.Repair {
					repaired, work = repaired+1, work+model.Report().Work
				}
			}
			if repaired < rounds-2 || work > 6*n*rounds {
				t.Errorf("%s, %v: %d rounds were repaired, with %d predicates", name, level, repaired, work)
			}
		}
	}
}

func TestAnyHistoryGivesTheSameTorus(t *testing.T) {
	solved := map[lifecycle.Strategy]int{}
	for seed := range uint64(25) {
		random := geotest.Random(seed)
		oneOf := func(values ...float64) float64 { return values[random.IntN(len(values))] }
		model := newModel(t, lifecycle.Options{Seed: seed})
		homes := [][]Point{geotest.Uniform(random, 400), geotest.Grid(400)}[seed%2]
		for spell := range 5 {
			if spell == 4 {
				must(t, model.Freeze())
			}
			box := Period{LX: oneOf(20, 20, 20, 10, 26), LY: oneOf(20, 20, 20, 0.01, 60), Tilt: oneOf(0, 0, 10, -7, 45)}
			sigma, absent, named := oneOf(0, 1e-14, 0.02, 0.4), oneOf(0, 0, 0.02, 0.4, 1), random.IntN(3) == 0
			for range 6 {
				in := inBox(box, withAbsent(random, geotest.Jittered(random, homes, sigma), absent))
				if named {
					for _, source := range random.Perm(len(homes)) {
						in.Sources = append(in.Sources, int64(source))
					}
					kernel.Fetch(in.Points, slices.Clone(in.Points), narrowed(in.Sources))
				}
				solved[checkTorus(t, model, in)]++
			}
			if random.IntN(4) == 0 {
				check(t, model, homes, nil)
			}
		}
	}
	if min(solved[lifecycle.GeneralStrategy], solved[lifecycle.Repair]) < 25 {
		t.Errorf("some strategy was hardly tried: %v", solved)
	}
}

func narrowed(ids []int64) (items []int32) {
	for _, id := range ids {
		items = append(items, int32(id))
	}
	return items
}

func TestNoBitOfAPeriodicCellDependsOnTheModelOrTheThreads(t *testing.T) {
	const n = 2 * partSize
	random := geotest.Random(1)
	points, box := geotest.Uniform(random, n), Period{LX: 256, LY: 256, Tilt: -33.3}
	points[7], points[8] = points[9], geotest.Absent
	measure := func(model *Triangulator) (Cells, Lists) {
		out := Cells{Areas: make([]float64, n), Centroids: make([]Point, n)}
		lists, err := model.Voronoi(inBox(box, points), Region{}, out, Wanted{Ridges: true})
		must(t, err)
		out.Areas[8], out.Centroids[8] = 0, Point{} // NaN is not equal to itself
		return out, lists
	}
	want, wantLists := measure(newModel(t, lifecycle.Options{Method: lifecycle.General, Threads: 1}))
	model := newModel(t, lifecycle.Options{Threads: 2})
	must(t, model.Train(inBox(box, geotest.Generate(n, func(i int) (x, y float64) { return points[i].X + 77.7, points[i].Y - 0.1 }))))
	if got, lists := measure(model); !reflect.DeepEqual(got, want) || !reflect.DeepEqual(lists, wantLists) || model.Report().Strategy != lifecycle.Repair {
		t.Errorf("other cells, or not by repair: %+v", model.Report())
	}
	checkTorus(t, model, inBox(box, points))
}

func TestADropletOrAThinBoxCostsAFewTimesAFullOne(t *testing.T) {
	const n = 10_000
	points := geotest.Uniform(geotest.Random(1), n)
	work := func(box Period) int64 {
		model := newModel(t, lifecycle.Options{})
		edgesOf(t, model, inBox(box, points))
		return model.Report().Work
	}
	full := work(Period{LX: 100, LY: 100})
	// In so thin a box, every point has eight images.
	for box, most := range map[Period]int64{{LX: 1e4, LY: 1e4}: 4, {LX: 100, LY: 1e-4}: 16, {LX: 1e-4, LY: 100, Tilt: 3}: 16} {
		if got := work(box); got > most*full {
			t.Errorf("%v takes %d predicates, and a full box %d", box, got, full)
		}
	}
}
