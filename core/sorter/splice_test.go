package sorter

import (
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"selfimprove/core/internal/file/container"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/model"
	"selfimprove/core/lifecycle"
)

// spliced tells whether the last round was: a live model lets go of the round that it keeps, if not.
func spliced(t *testing.T, s *Sorter) (holds bool) {
	must(t, s.model.Save(io.Discard, func(_ *container.Writer, l model.Learner[job]) { holds = l.(*auto).splicer.holds() }))
	return holds && s.Report().Strategy == lifecycle.Window
}

// expectSplicing checks that a call took less work than any window does.
func expectSplicing(t *testing.T, r lifecycle.Report, items int) {
	t.Helper()
	if expectStrategy(t, r, lifecycle.Window); r.Work > int64(6*items) {
		t.Fatalf("%d items took %d passes", items, r.Work)
	}
}

func TestTickingIsSpliced(t *testing.T) {
	for level := range kernel.Levels {
		for _, c := range calls[:4] {
			next, s := ticking(seeded(1), many), sorterWith(t, oneThread)
			run(t, s, c, next, 1)
			run(t, s, c, next, 1)
			work, general := run(t, s, c, next, 10), generalWork(t, ticking(seeded(2), many))
			if expectStrategy(t, s.Report(), lifecycle.Window); work > general/3 {
				t.Errorf("%v: %+v takes %.2f passes, and general %.2f", level, c, work, general)
			}
			must(t, s.Freeze())
			c.descending = !c.descending
			expectSplicing(t, c.check(t, s, next.stack(1)), many)
		}
	}
}

// awkward draws values that tie, lack bits that their keys tell, or are absent.
func awkward(random *rand.Rand) func() float64 {
	return func() float64 {
		return []float64{
			math.NaN(), 0, math.Copysign(0, -1), math.Inf(-1), float64(random.IntN(5)), 1 + 0x1p-52*float64(random.IntN(9)), random.NormFloat64(),
		}[random.IntN(7)]
	}
}

// checkAll checks every call, and the ranks against those of general.
func checkAll(t *testing.T, s *Sorter, in Stack, turn int) lifecycle.Report {
	t.Helper()
	c := calls[turn%len(calls)]
	want := ranksOf(t, sorterWith(t, lifecycle.Options{Method: lifecycle.General}), in, c.descending, Average)
	if turn%3 == 0 && !slices.Equal(mem.View[int64](ranksOf(t, s, in, c.descending, Average)), mem.View[int64](want)) {
		t.Fatalf("turn %d: the ranks by %v are wrong", turn, s.Report().Strategy)
	}
	return c.check(t, s, in)
}

func TestSplicingChangesNoAnswer(t *testing.T) {
	const n = 2500
	for range kernel.Levels {
		for _, kind := range []Type{Float64, Int64, Uint64, Time, Bytes} {
			for _, named := range []bool{false, true} {
				random, s, count := seeded(2), sorterWith(t, oneThread), 0
				draw := awkward(random)
				if kind == Uint64 || kind == Time { // the bits of NaT, and of the largest key
					draw = func() float64 {
						return math.Float64frombits([]uint64{1 << 63, 1<<64 - 1, 5, random.Uint64()}[random.IntN(4)])
					}
				}
				next := fewChanging(random, n, 0.003, draw)
				for turn := range 16 {
					if turn == 12 {
						must(t, s.Freeze())
					}
					all, present := next(), n-random.IntN(8)
					in := Stack{Shape: lifecycle.Shape{Rounds: 1, Items: present}, Type: kind, Data: mem.Bytes(all[:present]), Size: 8}
					if named {
						values := make([]float64, present)
						for i, source := range random.Perm(n)[:present] {
							values[i], in.Sources = all[source], append(in.Sources, int64(source)<<33)
						}
						if in.Data = mem.Bytes(values); turn > 12 {
							in.Sources[7] = -1
						}
					}
					if checkAll(t, s, in, turn); spliced(t, s) {
						count++
					}
				}
				if extreme := kind == Int64 || kind == Uint64; count < 5 && !extreme { // the least key has no other direction
					t.Errorf("type %d, named %v: %d rounds were spliced", kind, named, count)
				}
			}
		}
	}
}

func TestIntegersWithTheLargestKeyAreSpliced(t *testing.T) {
	random, s := seeded(6), sorterWith(t, oneThread)
	next := fewChanging(random, 2500, 0.003, func() float64 { return math.Float64frombits(math.MaxInt64 >> random.IntN(4)) })
	for turn := range 6 {
		in := next.stack(1)
		in.Type = Int64
		if r := checkAll(t, s, in, []int{0, 2, 4}[turn%3]); turn > 2 {
			expectSplicing(t, r, in.Items)
		}
	}
}

func TestAMisleadingLastRoundChangesNoAnswer(t *testing.T) {
	for range kernel.Levels {
		random := seeded(3)
		next := ticking(random, 5000)
		s, last := frozenOn(t, lifecycle.Auto, next.stack(4), 1), next()
		expectSplicing(t, call{}.check(t, s, next.stack(1)), 5000)
		for turn, misled := range []feed{
			iid(random, 5000), iid(random, 9000), func() []float64 { return last[:300] },
			func() []float64 { return append(last[1:], 0) },
			spoiled(random, func() []float64 { return last }, 0.03, func() float64 { return -1 }),
			spoiled(random, func() []float64 { return last }, 0.3, math.NaN),
		} {
			in := misled.stack(1)
			if work := float64(checkAll(t, s, in, turn).Work) / float64(in.Items); work > 2.5*math.Log2(float64(in.Items)) {
				t.Errorf("case %d takes %.1f passes", turn, work)
			}
		}
	}
}

func TestTheLastRoundIsKeptOnlyWhileFewChange(t *testing.T) {
	random, s := seeded(4), sorterWith(t, oneThread)
	for _, step := range []struct {
		next         feed
		want         lifecycle.Strategy
		least, bytes int // of the model, for each source
	}{
		{iid(random, many), lifecycle.Buckets, 0, 1},
		{ticking(random, many), lifecycle.Window, 20, 25},
		{steady(random, many), lifecycle.Window, 4, 9},
	} {
		run(t, s, call{}, step.next, 20)
		r := call{}.check(t, s, step.next.stack(1))
		if expectStrategy(t, r, step.want); r.ModelBytes < step.least*many || r.ModelBytes > step.bytes*many {
			t.Errorf("the report is %+v", r)
		}
	}
}

func TestTheGroupsOfATableAreSpliced(t *testing.T) {
	const n, days = 2000, 8
	in, s := ticking(seeded(5), n).stack(days), sorterWith(t, oneThread)
	want := ranksOf(t, sorterWith(t, lifecycle.Options{Method: lifecycle.General}), in, false, Average)
	groups := lifecycle.Groups{Offsets: make([]int64, days+1)}
	for day := range groups.Offsets {
		groups.Offsets[day] = int64(day * n)
	}
	in.Rounds, in.Items = 1, days*n
	table := s.By(groups)
	if got := ranksOf(t, &table, in, false, Average); !slices.Equal(got, want) {
		t.Error("the ranks are wrong")
	}
	if !spliced(t, s) {
		t.Errorf("the report is %+v", s.Report())
	}
}
