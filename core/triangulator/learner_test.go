package triangulator

import (
	"errors"
	"math"
	"runtime/debug"
	"slices"
	"sync"
	"testing"

	"selfimprove/core"
	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/lifecycle"
)

// trained returns a live model that has seen the frames.
func trained(t testing.TB, frames ...[]Point) *Triangulator {
	t.Helper()
	model := newModel(t, lifecycle.Options{Threads: 1})
	must(t, model.TrainAdd(stackOf(frames...)))
	return model
}

func frozen(t testing.TB, frames ...[]Point) *Triangulator {
	t.Helper()
	model := trained(t, frames...)
	must(t, model.Freeze())
	return model
}

func sameTriangles(a, b [][3]int32) bool {
	return slices.Equal(geotest.Canonical(a), geotest.Canonical(b))
}

// check solves an instance, compares the answer with the general one, and returns the strategy.
func check(t *testing.T, model *Triangulator, points []Point, ids []int64) lifecycle.Strategy {
	t.Helper()
	in := stackOf(points)
	in.Sources = ids
	got := solveStack(t, model, in)[0]
	if !sameTriangles(got, afresh(t, points)) {
		t.Fatalf("%+v: %v", model.Report(), geotest.Validate(points, got))
	}
	return model.Report().Strategy
}

// wantMostly checks some rounds, of which nine in ten must be solved by the strategy.
func wantMostly(t *testing.T, model *Triangulator, want lifecycle.Strategy, rounds int, next func() []Point) {
	t.Helper()
	solved := map[lifecycle.Strategy]int{}
	for range rounds {
		solved[check(t, model, next(), nil)]++
	}
	if 10*solved[want] < 9*rounds {
		t.Errorf("solved by %v, want mostly %v", solved, want)
	}
}

func TestHardInputsUnderAnyModel(t *testing.T) {
	const n = 250
	random := geotest.Random(1)
	cases := geotest.HardCases(random, n)
	for level := range kernel.Levels {
		for i, c := range cases {
			want := afresh(t, c.Points)
			must(t, geotest.Validate(c.Points, want))
			for name, training := range map[string][]Point{
				"no":         nil,
				"fitting":    c.Points,
				"shuffled":   geotest.Shuffled(geotest.Random(2), slices.Clone(c.Points)),
				"misleading": cases[(i+1)%len(cases)].Points,
			} {
				for _, model := range []*Triangulator{trained(t, training), frozen(t, training)} {
					if !sameTriangles(solve(t, model, c.Points), want) {
						t.Errorf("%v, %s, %s model: other triangles", level, c.Name, name)
					}
					// The centre of points that are nearly on a line may round to outside their hull.
					repairable := name == "fitting" && len(want) > 0 && c.Name != "nearly a line"
					if report := model.Report(); repairable && report.Strategy != lifecycle.Repair {
						t.Errorf("%v, %s, %s model: %+v", level, c.Name, name, report)
					}
				}
			}
		}
	}
}

func TestEachWorkloadGetsItsStrategy(t *testing.T) {
	for _, w := range workloads {
		t.Run(w.name, func(t *testing.T) {
			next := w.feed(geotest.Random(1), 2000)
			model := trained(t, frames(next, 20)...)
			wantMostly(t, model, w.want, 20, next)
			if phase := model.Report().Phase; (phase == lifecycle.Limiting) != (w.want != lifecycle.GeneralStrategy) {
				t.Errorf("phase %v", phase)
			}
			must(t, model.Freeze())
			wantMostly(t, model, w.want, 5, next)
			if err := model.TrainAdd(stackOf(next())); !errors.Is(err, core.ErrFrozen) {
				t.Errorf("training a frozen model: %v", err)
			}
		})
	}
}

// Points on a small lattice keep becoming collinear, cocircular and equal as they step about.
func TestSmallDegenerateFeeds(t *testing.T) {
	repaired, rounds := 0, 0
	for seed := range uint64(150) {
		random := geotest.Random(seed)
		n, side := 3+random.IntN(60), 2+random.IntN(9)
		position := func(int) (x, y float64) { return float64(random.IntN(side)), float64(random.IntN(side)) }
		points, model := geotest.Generate(n, position), newModel(t, lifecycle.Options{Seed: seed})
		for range 40 {
			for range 1 + random.IntN(3) {
				switch p := &points[random.IntN(n)]; random.IntN(4) {
				case 0:
					*p = geotest.Absent
				case 1:
					p.X, p.Y = position(0)
				default:
					p.X, p.Y = p.X+float64(random.IntN(3)-1), p.Y+float64(random.IntN(3)-1)
				}
			}
			if err := geotest.Validate(points, solve(t, model, points)); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			rounds++
			if model.Report().Strategy == lifecycle.Repair {
				repaired++
			}
		}
	}
	if 2*repaired < rounds {
		t.Errorf("repaired %d of %d", repaired, rounds)
	}
}

func TestThreadsAndSeedsNeverChangeTheTriangles(t *testing.T) {
	const n, rounds = 4000, 26
	random := geotest.Random(1)
	next := drifting(random, n, 0.03)
	all := frames(func() []Point { return withAbsent(random, next(), 0.02) }, rounds)
	want := solveStack(t, newModel(t, lifecycle.Options{Method: lifecycle.General, Threads: 1}), stackOf(all...))
	must(t, geotest.Validate(all[0], want[0]))
	for threads := 1; threads <= 3; threads++ {
		model := newModel(t, lifecycle.Options{Threads: threads, Seed: uint64(threads)})
		live := solveStack(t, model, stackOf(all...))
		if strategy := model.Report().Strategy; strategy != lifecycle.Repair {
			t.Errorf("%d threads: solved by %v", threads, strategy)
		}
		must(t, model.Freeze())
		if !slices.EqualFunc(live, want, sameTriangles) || !slices.EqualFunc(solveStack(t, model, stackOf(all...)), want, sameTriangles) {
			t.Errorf("%d threads: other triangles", threads)
		}
	}
}

func TestThreadsShareOneLargeInstance(t *testing.T) {
	random := geotest.Random(1)
	next := drifting(random, 3*partSize, 0.01)
	first, second := next(), withAbsent(random, next(), 0.01)
	copy(second[:9], second[9:])
	want := afresh(t, second)
	for threads := 2; threads <= 3; threads++ {
		model := newModel(t, lifecycle.Options{Threads: threads})
		must(t, model.TrainAdd(stackOf(first)))
		must(t, model.Freeze())
		if !sameTriangles(solve(t, model, second), want) || model.Report().Strategy != lifecycle.Repair {
			t.Errorf("%d threads: other triangles, or %+v", threads, model.Report())
		}
	}
}

func TestAFrozenModelIsSharedAndUnchanged(t *testing.T) {
	random := geotest.Random(1)
	next := jitterAbout(geotest.Uniform(random, 1000), random, 0.05)
	model := frozen(t, frames(next, 8)...)
	points := append(withAbsent(random, next(), 0.03), geotest.Uniform(random, 5)...)
	want := solve(t, model, points)
	before := model.Report()
	var callers sync.WaitGroup
	for range 4 {
		callers.Go(func() {
			triangles := make([][3]int32, MaxTriangles(len(points)))
			for range 10 {
				if err := model.Delaunay(stackOf(points), triangles, []int64{0}); err != nil || !slices.Equal(triangles[:len(want)], want) {
					t.Errorf("another answer, or %v", err)
				}
			}
		})
	}
	callers.Wait()
	if after := model.Report(); after != before || after.Strategy != lifecycle.Repair {
		t.Errorf("the model went from %+v to %+v", before, after)
	}
}

func TestAMisleadingModelCostsLittle(t *testing.T) {
	for _, n := range []int{1000, 16000} {
		random := geotest.Random(1)
		uniform := geotest.Uniform(random, n)
		onLines := func(gap float64) []Point {
			return geotest.Generate(n, func(i int) (x, y float64) { return float64(i/2) + gap*float64(i%2), float64(i % 2 * n * n) })
		}
		for name, pair := range map[string][2][]Point{
			"shuffled": {uniform, geotest.Uniform(random, n)},
			"mirrored": {uniform, geotest.Mapped(uniform, func(x, y float64) (float64, float64) { return -x, y })},
			"squeezed": {uniform, geotest.Mapped(uniform, func(x, y float64) (float64, float64) { return 1e4 * x, y })},
			// No triangle is inverted, but Lawson's rule would need n²/16 flips.
			"sheared": {onLines(0), onLines(float64(n))},
		} {
			for _, model := range []*Triangulator{trained(t, pair[0]), frozen(t, pair[0])} {
				check(t, model, pair[1], nil)
				if perLevel := float64(model.Report().Work) / float64(n) / math.Log2(float64(n)); perLevel > 7 {
					t.Errorf("%s, n = %d: %.1f n log n predicates", name, n, perLevel)
				}
			}
		}
	}
}

func TestUnlearnableDataCostsLittleMoreThanGeneral(t *testing.T) {
	random := geotest.Random(1)
	in := stackOf(frames(func() []Point { return geotest.Uniform(random, 1000) }, 100)...)
	var work [2]int64
	for i, method := range []lifecycle.Method{lifecycle.Auto, lifecycle.General} {
		model := newModel(t, lifecycle.Options{Method: method, Threads: 1})
		solveStack(t, model, in)
		work[i] = model.Report().Work
	}
	if 100*work[0] > 104*work[1] {
		t.Errorf("auto took %d predicates, and general %d", work[0], work[1])
	}
}

func TestTheTypicalMeshIsUsedWhereItPredictsBetter(t *testing.T) {
	random := geotest.Random(1)
	next := jitterAbout(geotest.Uniform(random, 3000), random, 0.1)
	work := func(model *Triangulator) int64 {
		wantMostly(t, model, lifecycle.Repair, 1, next)
		return model.Report().Work
	}
	last := work(frozen(t, next()))
	for _, model := range []*Triangulator{trained(t, frames(next, 24)...), frozen(t, frames(next, 24)...)} {
		if typical := work(model); 100*typical > 85*last {
			t.Errorf("%d predicates after training, and %d from the last instance", typical, last)
		}
	}
}

func TestALiveModelFollowsDriftAndAbruptChange(t *testing.T) {
	const n = 600
	random := geotest.Random(1)
	model := newModel(t, lifecycle.Options{})
	wantMostly(t, model, lifecycle.Repair, 40, jitterAbout(geotest.Uniform(random, n), random, 0.1))
	wantMostly(t, model, lifecycle.Repair, 40, jitterAbout(geotest.Uniform(random, n), random, 0.1))
	wantMostly(t, model, lifecycle.Repair, 400, drifting(random, n, 0.06))
	wantMostly(t, model, lifecycle.GeneralStrategy, 150, func() []Point { return geotest.Uniform(random, n) })
	still := jitterAbout(geotest.Uniform(random, n), random, 0.01)
	must(t, model.TrainAdd(stackOf(frames(still, 128)...)))
	wantMostly(t, model, lifecycle.Repair, 10, still)
}

func TestSourcesThatComeAndGoAreRepaired(t *testing.T) {
	random := geotest.Random(1)
	next, n := drifting(random, 1500, 0.01), 800
	wantMostly(t, newModel(t, lifecycle.Options{}), lifecycle.Repair, 60, func() []Point {
		n += random.IntN(40) - 12
		return withAbsent(random, next()[:n], 0.03)
	})
}

func TestIDsInAnyOrderAreRepaired(t *testing.T) {
	random := geotest.Random(1)
	next := drifting(random, 1000, 0.01)
	round := func() (points []Point, ids []int64) {
		all := next()
		copy(all[:20], all[20:]) // equal points, of which the order of the round picks the first
		for _, source := range random.Perm(len(all))[:980] {
			points, ids = append(points, all[source]), append(ids, int64(source)*1e12-5)
		}
		return points, ids
	}
	model := newModel(t, lifecycle.Options{})
	for i := range 30 {
		if i == 25 {
			must(t, model.Freeze())
		}
		points, ids := round()
		if i >= 25 {
			ids[0] = 77 // unknown to the model
		}
		if strategy := check(t, model, points, ids); i > 0 && strategy != lifecycle.Repair {
			t.Errorf("round %d was solved by %v", i, strategy)
		}
	}
}

func TestAStackThatCannotBeRepairedCostsTheWorkOfGeneral(t *testing.T) {
	for _, name := range []string{"iid", "network"} {
		in := stackOf(frames(feedOf(name, 1000), 10)...)
		auto, general := newModel(t, lifecycle.Options{Threads: 1}), newModel(t, lifecycle.Options{Method: lifecycle.General, Threads: 1})
		solveStack(t, auto, in)
		solveStack(t, general, in)
		if got, want := auto.Report(), general.Report(); got.Work != want.Work || got.ModelBytes > 1000 {
			t.Errorf("%s: got %+v, and without learning %+v", name, got, want)
		}
	}
}

func TestAStackIsRepairedSoonAfterItSettles(t *testing.T) {
	const n = 300
	model := newModel(t, lifecycle.Options{Threads: 1})
	solveStack(t, model, stackOf(slices.Concat(frames(feedOf("iid", n), 200), frames(feedOf("still", n), 65))...))
	wantMostly(t, model, lifecycle.Repair, 1, feedOf("still", n))
}

// Repairs from the last frame fail on this much jitter, and those from the means succeed.
func TestTheTypicalMeshIsFoundWhileRepairsFail(t *testing.T) {
	random := geotest.Random(1)
	next, model := jitterAbout(geotest.Uniform(random, 2000), random, 0.2), newModel(t, lifecycle.Options{})
	for range 40 {
		solve(t, model, next())
	}
	wantMostly(t, model, lifecycle.Repair, 20, next)
}

// A few points jump far in each round. That spoils their means for a while, but the last mesh still serves.
func TestTheLastMeshIsTriedAfterTheTypicalOneFails(t *testing.T) {
	const n, rounds = 300, 60
	for seed := range uint64(10) {
		random, model, repaired := geotest.Random(seed), newModel(t, lifecycle.Options{}), 0
		next := jitterAbout(geotest.Uniform(random, n), random, 0.01)
		for range rounds {
			points := next()
			for range 6 {
				points[random.IntN(n)] = points[random.IntN(n)]
			}
			if check(t, model, withAbsent(random, points, 0.01), nil) == lifecycle.Repair {
				repaired++
			}
		}
		if 2*repaired < rounds {
			t.Errorf("seed %d: %d of %d rounds were repaired", seed, repaired, rounds)
		}
	}
}

func TestEverNewSourcesTakeBoundedMemory(t *testing.T) {
	const n = 500
	random := geotest.Random(1)
	points, ids := geotest.Uniform(random, n), make([]int64, n)
	for i := range ids {
		ids[i] = int64(i)
	}
	model, repaired := newModel(t, lifecycle.Options{}), 0
	for round := range 600 {
		for k, p := range geotest.Uniform(random, n)[:10] {
			i := (10*round + k) % n
			points[i], ids[i] = p, ids[i]+n
		}
		if check(t, model, points, ids) == lifecycle.Repair {
			repaired++
		}
	}
	// Sources that left are remembered for a while, which here about doubles their number.
	if report := model.Report(); report.ModelBytes > 500*n || repaired < 540 {
		t.Errorf("%+v, after %d repairs", report, repaired)
	}
}

func TestAWarmSolveAllocatesNothing(t *testing.T) {
	if build, _ := debug.ReadBuildInfo(); slices.Contains(build.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("the race detector empties the pools of math/big at random")
	}
	defer debug.SetGCPercent(debug.SetGCPercent(-1)) // a collection may take idle scratch
	const n = 500
	triangles, counts := make([][3]int32, MaxTriangles(n)), make([]int64, 1)
	measure := func(name string, model *Triangulator, frames [][]Point) {
		allocations := testing.AllocsPerRun(1, func() { // it warms up with one run more
			for _, frame := range frames {
				must(t, model.Delaunay(Stack{lifecycle.Shape{Rounds: 1, Items: n}, frame}, triangles, counts))
			}
		})
		if allocations > 0 {
			t.Errorf("%s: %v allocations", name, allocations)
		}
	}
	for _, w := range workloads {
		all := frames(w.feed(geotest.Random(1), n), 20)
		measure(w.name, trained(t, slices.Repeat(all, 10)...), all)
		measure(w.name+", frozen", frozen(t, all...), all)
	}
	for _, c := range geotest.HardCases(geotest.Random(1), n) {
		measure(c.Name, trained(t, c.Points), [][]Point{c.Points})
	}
}
