package learn_test

import (
	"math"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"sync"
	"testing"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/sorting/solve"
	. "selfimprove/core/internal/sorting/sorttest"
	"selfimprove/core/lifecycle"
	"selfimprove/core/sorter"
)

const many = 20_000

// run sorts that many rounds without checking them, and returns the work for each value.
func run(t *testing.T, s *sorter.Sorter, c Call, next Feed, rounds int) float64 {
	t.Helper()
	in := next.Stack(rounds)
	out := make([]int64, rounds*in.Items)
	if c.Values {
		Must(t, s.Sort(in, c.Descending, mem.Bytes(out)))
	} else {
		Must(t, s.Argsort(in, c.Descending, out))
	}
	return float64(s.Report().Work) / float64(len(out))
}

func generalWork(t *testing.T, next Feed) float64 {
	return run(t, SorterWith(t, lifecycle.Options{Method: lifecycle.General}), Call{}, next, 3)
}

func TestEachWorkloadGetsItsStrategy(t *testing.T) {
	for name, w := range map[string]struct {
		feed func(*rand.Rand, int) Feed
		want lifecycle.Strategy
		work float64 // at most, beside general
	}{
		"steady":     {Steady, lifecycle.Window, 0.7},
		"drifting":   {Drifting, lifecycle.Window, 0.7},
		"two-valued": {TwoValued, lifecycle.GeneralStrategy, 1.03},
		"iid":        {IID, lifecycle.GeneralStrategy, 1.03},
	} {
		t.Run(name, func(t *testing.T) {
			for range kernel.Levels {
				for _, c := range Calls[:4] {
					next, s := w.feed(Seeded(1), many), SorterWith(t, OneThread)
					ExpectStrategy(t, c.Check(t, s, next.Stack(1)), lifecycle.GeneralStrategy)
					run(t, s, c, next, 20)
					if ratio := run(t, s, c, next, 20) / generalWork(t, next); ratio > w.work {
						t.Errorf("%+v does %.2f of the work of general", c, ratio)
					}
					ExpectStrategy(t, s.Report(), w.want)
					Must(t, s.Freeze())
					ExpectStrategy(t, c.Check(t, s, next.Stack(1)), w.want)
				}
			}
		})
	}
}

func TestPhases(t *testing.T) {
	next, s := Steady(Seeded(1), many), SorterWith(t, OneThread)
	got := []lifecycle.Phase{s.Report().Phase}
	Must(t, s.TrainAdd(next.Stack(3)))
	got = append(got, s.Report().Phase)
	Must(t, s.Freeze())
	r := Call{Descending: true}.Check(t, s, next.Stack(1)) // training serves both directions
	got = append(got, r.Phase)
	if !slices.Equal(got, []lifecycle.Phase{lifecycle.Training, lifecycle.Limiting, lifecycle.Frozen}) {
		t.Errorf("the phases are %v", got)
	}
	if r.Strategy != lifecycle.Window || r.Rounds != 3 || r.Sources != many || r.ModelBytes < 4*many || r.ModelBytes > 5*many {
		t.Errorf("the report is %+v", r)
	}
}

func TestRecoversFromAbruptChanges(t *testing.T) {
	for _, c := range Calls[:4] {
		random, s := Seeded(2), SorterWith(t, OneThread)
		for _, step := range []struct {
			next   Feed
			rounds int
			want   lifecycle.Strategy
		}{
			{Steady(random, many), 3, lifecycle.Window},
			{Steady(random, many), 3, lifecycle.Window}, // all sources change rank
			{IID(random, many), 100, lifecycle.GeneralStrategy},
			{Steady(random, many), 70, lifecycle.Window},
			{Steady(random, 3*many), 3, lifecycle.Window},
			{Steady(random, 3000), 10, lifecycle.Window},
		} {
			run(t, s, c, step.next, step.rounds)
			ExpectStrategy(t, c.Check(t, s, step.next.Stack(1)), step.want)
		}
	}
}

func TestTypicalOrderOutlastsJumps(t *testing.T) {
	random := Seeded(3)
	next := Spoiled(random, Steady(random, many), 0.05, func() float64 { return many * random.Float64() })
	once, often := FrozenOn(t, lifecycle.Auto, next.Stack(1), 1), FrozenOn(t, lifecycle.Auto, next.Stack(10), 1)
	if last, typical := run(t, once, Call{}, next, 5), run(t, often, Call{}, next, 5); typical > last-0.5 {
		t.Errorf("work is %.2f by the typical order and %.2f by the last", typical, last)
	}
	ExpectStrategy(t, Call{}.Check(t, often, next.Stack(1)), lifecycle.Window)
}

func TestSourcesThatComeAndGoStayOnTheWindow(t *testing.T) {
	for range kernel.Levels {
		for _, c := range Calls[:4] {
			random, s := Seeded(4), SorterWith(t, OneThread)
			all := Steady(random, many)
			flickering := Spoiled(random, all, 0.2, math.NaN)
			run(t, s, c, all, 2)
			ExpectStrategy(t, c.Check(t, s, flickering.Stack(3)), lifecycle.Window)
			ExpectStrategy(t, c.Check(t, s, Feed(func() []float64 { return all()[:many*3/4] }).Stack(2)), lifecycle.Window)
			ExpectStrategy(t, c.Check(t, s, all.Stack(1)), lifecycle.Window)
			Must(t, s.Freeze())
			longer := Feed(func() []float64 { return append(flickering(), IID(random, 200)()...) })
			ExpectStrategy(t, c.Check(t, s, longer.Stack(1)), lifecycle.Window)
		}
	}
}

func TestIDsStayOnTheWindow(t *testing.T) {
	for _, id := range []func(int) int64{
		func(source int) int64 { return int64(source) },
		func(source int) int64 { return int64(source)<<40 - 1<<62 },
	} {
		random, s := Seeded(5), SorterWith(t, OneThread)
		Call{}.Check(t, s, ShuffledRound(random, 0, many, id))
		for round := 1; round < 8; round++ {
			if round == 6 {
				Must(t, s.Freeze())
			}
			ExpectStrategy(t, Call{}.Check(t, s, ShuffledRound(random, 100*round, many, id)), lifecycle.Window)
		}
	}
}

func TestMemoryIsBoundedUnderEverNewIDs(t *testing.T) {
	const n = 3000
	random, s := Seeded(6), SorterWith(t, OneThread)
	for round := range 200 {
		Must(t, s.TrainAdd(ShuffledRound(random, round*n/4, n, func(source int) int64 { return -int64(source) })))
		if r := s.Report(); r.Sources > 5*n || r.ModelBytes > 300*n {
			t.Fatalf("after %d rounds: %+v", round, r)
		}
	}
}

func TestMisleadingModelsStayWithinNLogN(t *testing.T) {
	for range kernel.Levels {
		for _, n := range []int{5000, 80_000} {
			random := Seeded(7)
			fitting := Steady(random, n)
			s, base := FrozenOn(t, lifecycle.Auto, fitting.Stack(2), 1), fitting()
			for name, value := range map[string]func(i int) float64{
				"reversed":    func(i int) float64 { return -base[i] },
				"shuffled":    func(int) float64 { return float64(n) * random.Float64() },
				"one bucket":  func(int) float64 { return random.Float64() },
				"rotated":     func(i int) float64 { return math.Mod(base[i]+float64(n)/2, float64(n)) },
				"interleaved": func(i int) float64 { return math.Mod(base[i], 64) },
				"ties":        func(i int) float64 { return float64(i % 2) },
			} {
				in := Feed(func() []float64 { return Fill(n, value) }).Stack(1)
				for _, c := range Calls[1:3] {
					if work := float64(c.Check(t, s, in).Work); work > 2.5*float64(n)*math.Log2(float64(n)) {
						t.Errorf("%s: %.0f passes for each of %d values", name, work/float64(n), n)
					}
				}
			}
		}
	}
}

func TestWarmSolveAllocatesNothing(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1)) // the collector may take idle scratch
	for _, workload := range []func(*rand.Rand, int) Feed{Drifting, IID} {
		s, in, out := SorterWith(t, OneThread), workload(Seeded(8), 5000).Stack(40), make([]int64, 40*5000)
		if allocations := testing.AllocsPerRun(3, func() {
			Must(t, s.Argsort(in, false, out))
			Must(t, s.Sort(in, true, mem.Bytes(out)))
		}); allocations > 0 {
			t.Errorf("%v allocations", allocations)
		}
	}
}

func TestThreadsShareAModel(t *testing.T) {
	in, s := Steady(Seeded(9), 5000).Stack(2), SorterWith(t, lifecycle.Options{})
	var threads sync.WaitGroup
	for i, c := range Calls {
		threads.Go(func() {
			for round := range 4 {
				c.Check(t, s, in)
				if i == 0 && round == 1 {
					Must(t, s.Freeze())
				}
			}
		})
	}
	threads.Wait()
	ExpectStrategy(t, Call{}.Check(t, s, in), lifecycle.Window)
}

func TestThreadsShareOneLargeInstance(t *testing.T) {
	const n = 3*solve.MinItemsPerThread + 5
	random := Seeded(10)
	fitting := Steady(random, n)
	one, three := SorterWith(t, OneThread), SorterWith(t, lifecycle.Options{Threads: 3})
	for _, step := range []struct {
		next Feed
		want lifecycle.Strategy
	}{
		{fitting, lifecycle.GeneralStrategy},
		{fitting, lifecycle.Window},
		{Spoiled(random, fitting, 0.01, math.NaN), lifecycle.Window},
		{Steady(random, n), lifecycle.GeneralStrategy},
	} {
		in, want, got := step.next.Stack(1), make([]int64, n), make([]int64, n)
		Must(t, one.Argsort(in, false, want))
		Must(t, three.Argsort(in, false, got))
		ExpectStrategy(t, three.Report(), step.want)
		if !slices.Equal(got, want) {
			t.Errorf("three threads differ from one, by %v", step.want)
		}
	}
}

func TestNothingIsKeptOfAShortStackWithNothingToLearn(t *testing.T) {
	for _, c := range Calls[:4] {
		next, s := IID(Seeded(4), many), SorterWith(t, OneThread)
		if work, general := run(t, s, c, next, 3), generalWork(t, next); work > 1.03*general || s.Report().ModelBytes > many {
			t.Errorf("%+v takes %.2f passes, and general %.2f: %+v", c, work, general, s.Report())
		}
	}
}
