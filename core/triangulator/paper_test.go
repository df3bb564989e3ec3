package triangulator

import (
	"math"
	"runtime/debug"
	"slices"
	"testing"

	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/internal/paper/entropymesh"
	"selfimprove/core/lifecycle"
)

func entropyModel(t testing.TB, options lifecycle.Options) *Triangulator {
	t.Helper()
	options.Method, options.Threads = lifecycle.Entropy, max(options.Threads, 1)
	return newModel(t, options)
}

// trainedFully returns a live model that has just finished its training.
func trainedFully(t testing.TB, options lifecycle.Options, next func() []Point) *Triangulator {
	t.Helper()
	model := entropyModel(t, options)
	for model.Report().Phase == lifecycle.Training {
		must(t, model.TrainAdd(stackOf(next())))
	}
	return model
}

func TestEntropyOnHardInputsUnderAnyModel(t *testing.T) {
	sizes := []int{1, 2, 3, 4, 5, 9, 40, 150}
	if testing.Short() {
		sizes = []int{3, 40}
	}
	for _, n := range sizes {
		random := geotest.Random(uint64(n))
		cases, others := geotest.HardCases(random, n), geotest.HardCases(random, n)
		for i, c := range cases {
			want := afresh(t, c.Points)
			for _, training := range []struct {
				name   string
				fits   bool
				frames [][]Point
			}{
				{"the same", true, [][]Point{c.Points}},
				{"a like", true, slices.Repeat([][]Point{others[i].Points}, 3)},
				{"a partial", true, [][]Point{withAbsent(random, c.Points, 0.5), withAbsent(random, c.Points, 0.5), c.Points}},
				{"a misleading", false, [][]Point{cases[(i+1)%len(cases)].Points}},
				{"another misleading", false, [][]Point{cases[random.IntN(len(cases))].Points}},
			} {
				model := entropyModel(t, lifecycle.Options{Seed: uint64(i)})
				must(t, model.TrainAdd(stackOf(training.frames...)))
				must(t, model.Freeze())
				if got := solve(t, model, c.Points); !sameTriangles(got, want) {
					t.Errorf("%s of %d, after %s training: %v", c.Name, n, training.name, geotest.Validate(c.Points, got))
				}
				if report := model.Report(); training.fits && n > 3 && report.Strategy != lifecycle.EntropyStrategy {
					t.Errorf("%s of %d, after %s training: %+v", c.Name, n, training.name, report)
				}
			}
		}
	}
}

// wantEntropy checks an instance, which the paper's algorithm must solve within its budget.
func wantEntropy(t *testing.T, name string, model *Triangulator, points []Point, ids []int64) lifecycle.Report {
	t.Helper()
	if check(t, model, points, ids) != lifecycle.EntropyStrategy || model.Report().OverBudget != 0 {
		t.Fatalf("%s: %+v", name, model.Report())
	}
	return model.Report()
}

func feedOf(name string, n int) func() []Point {
	if name == "fixed grid" {
		grid := geotest.Shuffled(geotest.Random(1), geotest.Grid(n))
		return func() []Point { return grid }
	}
	return workloads[slices.IndexFunc(workloads, func(w workload) bool { return w.name == name })].feed(geotest.Random(1), n)
}

func TestEntropySolvesEachSteadyWorkloadWithinBudget(t *testing.T) {
	n := 600
	if testing.Short() {
		n = 300
	}
	for name, bits := range map[string][2]float64{
		"still": {1, 3}, "jitter": {1, 3}, "crystal": {1, 3}, "two-valued": {0.9, 1.4}, "iid": {8, 11},
		"network": {0, 0.3}, "fixed grid": {0, 0.1},
	} {
		next, model := feedOf(name, n), entropyModel(t, lifecycle.Options{})
		plan := entropymesh.New(lifecycle.Options{}).PlanFor(n)
		for round := range plan.Rounds() + 6 {
			if trained := model.Report().Phase == lifecycle.Limiting; trained != (round >= plan.Rounds()) {
				t.Fatalf("%s, round %d: %+v", name, round, model.Report())
			}
			if round >= plan.Sampling {
				wantEntropy(t, name, model, next(), nil)
			} else if check(t, model, next(), nil) != lifecycle.GeneralStrategy {
				t.Fatalf("%s: V served before it was made", name)
			}
			if bytes := model.Report().ModelBytes; bytes > 1000*n {
				t.Fatalf("%s, round %d: %d bytes a source", name, round, bytes/n)
			}
		}
		must(t, model.Freeze())
		report := wantEntropy(t, name, model, next(), nil)
		if report.EntropyBits < bits[0] || report.EntropyBits > bits[1] || report.Sources != n {
			t.Errorf("%s: %+v", name, report)
		}
	}
}

// To be quick, the large model trains with a tiny ε, which can only cost it comparisons.
func TestEntropyComparisonsDoNotGrowWithN(t *testing.T) {
	if testing.Short() {
		t.Skip("trains on 100,000 sources")
	}
	for _, name := range []string{"jitter", "two-valued"} {
		measure := func(n int, epsilon float64, rounds int) (comparisons float64) {
			next := feedOf(name, n)
			model := trainedFully(t, lifecycle.Options{Epsilon: epsilon}, next)
			for range rounds {
				comparisons += wantEntropy(t, name, model, next(), nil).Comparisons / float64(rounds)
			}
			return comparisons
		}
		small, large := measure(1000, 0.25, 10), measure(100_000, 0.01, 1)
		t.Logf("%s: %.1f comparisons a point, then %.1f", name, small, large)
		if large > 1.2*small {
			t.Fail()
		}
	}
}

func TestEntropyGivesUpOnAMisleadingModelAndLearnsAgain(t *testing.T) {
	const n = 600
	circle := geotest.Generate(n, func(i int) (x, y float64) { return math.Sincos(2 * math.Pi * float64(i) / n) })
	middle := jitterAbout(geotest.Jittered(geotest.Random(1), make([]Point, n), 0.1), geotest.Random(2), 0.001)
	model := trainedFully(t, lifecycle.Options{}, func() []Point { return circle })
	solveStack(t, model, stackOf(middle(), circle, middle()))
	if r := model.Report(); r.OverBudget != 2 || r.Strategy != lifecycle.GeneralStrategy || r.Work > 3*entropymesh.WorkBudget(2*n) {
		t.Errorf("%+v", r)
	}
	for round := 0; model.Report().Phase == lifecycle.Limiting; round++ {
		check(t, model, middle(), nil)
		if round > 4 {
			t.Fatal("it keeps a model that fails")
		}
	}
	must(t, model.TrainAdd(stackOf(frames(middle, 60)...)))
	wantEntropy(t, "after the change", model, middle(), nil)
}

func TestEntropyLearnsAgainWhenSourcesTradePositions(t *testing.T) {
	const n = 500
	next := feedOf("jitter", n)
	model := trainedFully(t, lifecycle.Options{}, next)
	traded := func() []Point { return geotest.Shuffled(geotest.Random(2), next()) }
	stale := wantEntropy(t, "stale", model, traded(), nil)
	must(t, model.TrainAdd(stackOf(frames(traded, 60)...)))
	if fresh := wantEntropy(t, "fresh", model, traded(), nil); fresh.Phase != lifecycle.Limiting || fresh.Comparisons > stale.Comparisons-5 {
		t.Errorf("from %+v to %+v", stale, fresh)
	}
}

func TestEntropyTakesSourcesThatComeAndGo(t *testing.T) {
	const n, known = 520, 500
	random, next := geotest.Random(2), feedOf("jitter", n)
	listed := func(sources int) (points []Point, ids []int64) {
		all := withAbsent(random, next(), 0.05)
		for _, source := range random.Perm(sources)[:sources*9/10] {
			points, ids = append(points, all[source]), append(ids, int64(source)*1e9-7)
		}
		return points, ids
	}
	model := entropyModel(t, lifecycle.Options{})
	for model.Report().Phase == lifecycle.Training {
		points, ids := listed(known)
		check(t, model, points, ids)
	}
	for round := range 12 {
		if round == 8 {
			must(t, model.Freeze())
		}
		points, ids := listed(n)
		with := wantEntropy(t, "with ids", model, points, ids)
		if with.Phase == lifecycle.Training {
			t.Fatal("a few newcomers made it start again")
		}
		if with.Phase == lifecycle.Frozen {
			if without := wantEntropy(t, "without ids", model, points, nil); with.Comparisons > without.Comparisons-5 {
				t.Errorf("%.1f comparisons with ids, %.1f without", with.Comparisons, without.Comparisons)
			}
		}
	}
	if check(t, model, next()[:10], nil) != lifecycle.GeneralStrategy {
		t.Error("it went through all of V for a few points")
	}
}

func TestEntropyKeepsToAMemoryLimit(t *testing.T) {
	const n = 500
	for _, perSource := range []int{100, 1100, 1500} {
		next, model := feedOf("jitter", n), entropyModel(t, lifecycle.Options{Epsilon: 0.5, MemoryLimit: perSource * n})
		for range 25 {
			must(t, model.TrainAdd(stackOf(next())))
			if r := model.Report(); r.ModelBytes > perSource*n || !r.MemoryLimited || r.Epsilon >= 0.5 {
				t.Fatalf("%d bytes a source: %+v", perSource, r)
			}
		}
		if learned := check(t, model, next(), nil) == lifecycle.EntropyStrategy; learned != (perSource > 100) {
			t.Errorf("%d bytes a source: %+v", perSource, model.Report())
		}
	}
}

func TestEntropyTrainsOnAStackAndThenSharesItOut(t *testing.T) {
	const n = 800
	rounds := frames(feedOf("two-valued", n), 2*grain/n+8)
	model := entropyModel(t, lifecycle.Options{Threads: 3})
	for range 2 {
		for round, got := range solveStack(t, model, stackOf(rounds...)) {
			if round%8 == 0 && !sameTriangles(got, afresh(t, rounds[round])) {
				t.Fatalf("round %d has other triangles", round)
			}
		}
		if r := model.Report(); r.Phase == lifecycle.Training || r.Strategy != lifecycle.EntropyStrategy || r.OverBudget != 0 {
			t.Fatalf("%+v", r)
		}
		must(t, model.Freeze())
	}
}

func TestEntropyAllocatesNothingOnceWarm(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	const n = 500
	next := feedOf("jitter", n)
	model, in := trainedFully(t, lifecycle.Options{}, next), stackOf(next())
	triangles, counts := make([][3]int32, MaxTriangles(n)), make([]int64, 1)
	if allocations := testing.AllocsPerRun(3, func() { must(t, model.Delaunay(in, triangles, counts)) }); allocations > 0 {
		t.Errorf("%v allocations a call", allocations)
	}
}

func TestEntropyAfterAnyHistory(t *testing.T) {
	histories, served, rounds := uint64(40), 0, 0
	if testing.Short() {
		histories = 6
	}
	for seed := range histories {
		random := geotest.Random(seed)
		oneOf := func(values ...float64) float64 { return values[random.IntN(len(values))] }
		model := entropyModel(t, lifecycle.Options{Seed: seed, Epsilon: oneOf(0.01, 0.25)})
		var homes []Point
		for spell := range 6 {
			if spell == 0 || random.IntN(3) == 0 {
				cases := geotest.HardCases(random, int(oneOf(0, 4, 12, 30, 60)))
				homes = cases[random.IntN(len(cases))].Points
			}
			if spell == 5 {
				must(t, model.Freeze())
			}
			sigma, absent, snap := oneOf(0, 0, 1e-14, 0.1, 2), oneOf(0, 0.1, 0.5, 0.8), random.IntN(3) == 0
			for range 1 + random.IntN(12) {
				points := geotest.Jittered(random, homes, sigma)
				if snap {
					points = geotest.Mapped(points, func(x, y float64) (float64, float64) { return math.Round(x), math.Round(y) })
				}
				rounds++
				if check(t, model, withAbsent(random, points, absent), nil) == lifecycle.EntropyStrategy {
					served++
				}
			}
		}
	}
	if 3*served < rounds {
		t.Errorf("the paper's algorithm solved only %d of %d rounds", served, rounds)
	}
}

// On a small lattice most tests are ties: equal points, lines along the hull, and shared circles.
func TestEntropyOnSmallLattices(t *testing.T) {
	const models, rounds = 150, 6
	served := 0
	for seed := range uint64(models) {
		random := geotest.Random(seed)
		next := func() []Point {
			width, height, left, shear := 1+random.IntN(12), 1+random.IntN(6), random.IntN(4), random.IntN(2)
			return geotest.Generate(10+random.IntN(30), func(int) (x, y float64) {
				column := left + random.IntN(width)
				return float64(column), float64(random.IntN(height) + shear*column)
			})
		}
		model := entropyModel(t, lifecycle.Options{Seed: seed})
		must(t, model.TrainAdd(stackOf(next())))
		must(t, model.Freeze())
		for range rounds {
			if check(t, model, next(), nil) == lifecycle.EntropyStrategy {
				served++
			}
		}
	}
	if served < models*rounds*9/10 {
		t.Errorf("the paper's algorithm solved only %d instances", served)
	}
}
