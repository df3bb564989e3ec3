package learn_test

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"selfimprove/core/internal/file/container"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	. "selfimprove/core/internal/sorting/sorttest"
	"selfimprove/core/lifecycle"
	"selfimprove/core/sorter"
)

// spliced reports whether the last round was spliced. If it was not, a live model has dropped its last keys.
func spliced(t *testing.T, s *sorter.Sorter) bool {
	var file bytes.Buffer
	Must(t, s.Save(&file))
	hasKeys := false
	Must(t, container.Read(&file, math.MaxInt32, func(r *container.Reader) error {
		hasKeys = len(container.Get[int64](r, r.Model.AutoSorter.LastKeys)) > 0
		return nil
	}))
	return hasKeys && s.Report().Strategy == lifecycle.Window
}

// expectSplicing checks that a call took less work than any window does.
func expectSplicing(t *testing.T, r lifecycle.Report, items int) {
	t.Helper()
	ExpectStrategy(t, r, lifecycle.Window)
	if r.Work > int64(6*items) {
		t.Fatalf("%d items took %d passes", items, r.Work)
	}
}

func TestTickingIsSpliced(t *testing.T) {
	for level := range kernel.Levels {
		for _, c := range Calls[:4] {
			next, s := Ticking(Seeded(1), many), SorterWith(t, OneThread)
			run(t, s, c, next, 1)
			run(t, s, c, next, 1)
			work, general := run(t, s, c, next, 10), generalWork(t, Ticking(Seeded(2), many))
			ExpectStrategy(t, s.Report(), lifecycle.Window)
			if work > general/3 {
				t.Errorf("%v: %+v takes %.2f passes, and general %.2f", level, c, work, general)
			}
			Must(t, s.Freeze())
			c.Descending = !c.Descending
			expectSplicing(t, c.Check(t, s, next.Stack(1)), many)
		}
	}
}

func TestSplicingChangesNoAnswer(t *testing.T) {
	const n = 2500
	for range kernel.Levels {
		for _, kind := range []sorter.Type{sorter.Float64, sorter.Int64, sorter.Uint64, sorter.Time, sorter.Bytes} {
			for _, named := range []bool{false, true} {
				random, s, count := Seeded(2), SorterWith(t, OneThread), 0
				draw := Awkward(random)
				if kind == sorter.Uint64 || kind == sorter.Time { // the bits of NaT, and of the largest key
					draw = func() float64 {
						return math.Float64frombits([]uint64{1 << 63, 1<<64 - 1, 5, random.Uint64()}[random.IntN(4)])
					}
				}
				next := FewChanging(random, n, 0.003, draw)
				for turn := range 16 {
					if turn == 12 {
						Must(t, s.Freeze())
					}
					all, present := next(), n-random.IntN(8)
					in := sorter.Stack{Shape: lifecycle.Shape{Rounds: 1, Items: present}, Type: kind, Data: mem.Bytes(all[:present]), Size: 8}
					if named {
						values := make([]float64, present)
						for i, source := range random.Perm(n)[:present] {
							values[i], in.Sources = all[source], append(in.Sources, int64(source)<<33)
						}
						in.Data = mem.Bytes(values)
						if turn > 12 {
							in.Sources[7] = -1
						}
					}
					CheckAll(t, s, in, turn)
					if spliced(t, s) {
						count++
					}
				}
				if extreme := kind == sorter.Int64 || kind == sorter.Uint64; count < 5 && !extreme { // the least key has no other direction
					t.Errorf("type %d, named %v: %d rounds were spliced", kind, named, count)
				}
			}
		}
	}
}

func TestIntegersWithTheLargestKeyAreSpliced(t *testing.T) {
	random, s := Seeded(6), SorterWith(t, OneThread)
	next := FewChanging(random, 2500, 0.003, func() float64 { return math.Float64frombits(math.MaxInt64 >> random.IntN(4)) })
	for turn := range 6 {
		in := next.Stack(1)
		in.Type = sorter.Int64
		if r := CheckAll(t, s, in, []int{0, 2, 4}[turn%3]); turn > 2 {
			expectSplicing(t, r, in.Items)
		}
	}
}

func TestAMisleadingLastRoundChangesNoAnswer(t *testing.T) {
	for range kernel.Levels {
		random := Seeded(3)
		next := Ticking(random, 5000)
		s, last := FrozenOn(t, lifecycle.Auto, next.Stack(4), 1), next()
		expectSplicing(t, Call{}.Check(t, s, next.Stack(1)), 5000)
		for turn, misled := range []Feed{
			IID(random, 5000), IID(random, 9000), func() []float64 { return last[:300] },
			func() []float64 { return append(last[1:], 0) },
			Spoiled(random, func() []float64 { return last }, 0.03, func() float64 { return -1 }),
			Spoiled(random, func() []float64 { return last }, 0.3, math.NaN),
		} {
			in := misled.Stack(1)
			if work := float64(CheckAll(t, s, in, turn).Work) / float64(in.Items); work > 2.5*math.Log2(float64(in.Items)) {
				t.Errorf("case %d takes %.1f passes", turn, work)
			}
		}
	}
}

func TestTheLastRoundIsKeptOnlyWhileFewChange(t *testing.T) {
	random, s := Seeded(4), SorterWith(t, OneThread)
	for _, step := range []struct {
		next         Feed
		want         lifecycle.Strategy
		least, bytes int // of the model, for each source
	}{
		{IID(random, many), lifecycle.GeneralStrategy, 0, 1},
		{Ticking(random, many), lifecycle.Window, 20, 25},
		{Steady(random, many), lifecycle.Window, 4, 9},
	} {
		run(t, s, Call{}, step.next, 20)
		r := Call{}.Check(t, s, step.next.Stack(1))
		ExpectStrategy(t, r, step.want)
		if r.ModelBytes < step.least*many || r.ModelBytes > step.bytes*many {
			t.Errorf("the report is %+v", r)
		}
	}
}

func TestTheGroupsOfATableAreSpliced(t *testing.T) {
	const n, days = 2000, 8
	in, s := Ticking(Seeded(5), n).Stack(days), SorterWith(t, OneThread)
	want := RanksOf(t, SorterWith(t, lifecycle.Options{Method: lifecycle.General}), in, false, sorter.Average)
	groups := lifecycle.Groups{Offsets: make([]int64, days+1)}
	for day := range groups.Offsets {
		groups.Offsets[day] = int64(day * n)
	}
	in.Rounds, in.Items = 1, days*n
	table := s.By(groups)
	if got := RanksOf(t, &table, in, false, sorter.Average); !slices.Equal(got, want) {
		t.Error("the ranks are wrong")
	}
	if !spliced(t, s) {
		t.Errorf("the report is %+v", s.Report())
	}
}
