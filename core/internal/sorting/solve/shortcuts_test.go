package solve_test

import (
	"cmp"
	"slices"
	"testing"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/sorting/counting"
	"selfimprove/core/internal/sorting/solve"
	. "selfimprove/core/internal/sorting/sorttest"
	"selfimprove/core/lifecycle"
	"selfimprove/core/sorter"
)

func TestInputInOrderTakesOnePass(t *testing.T) {
	const n = solve.MinShortcutItems + 37
	for range kernel.Levels {
		random, s := Seeded(1), SorterWith(t, OneThread)
		for _, draw := range []func() float64{random.Float64, Awkward(random)} {
			values := slices.DeleteFunc(Fill(2*n, func(int) float64 { return draw() }), func(v float64) bool { return v != v })[:n]
			slices.SortStableFunc(values, cmp.Compare)
			in := Feed(func() []float64 { return values }).Stack(1)
			for turn := range Calls {
				if work := CheckAll(t, s, in, turn).Work; work != n {
					t.Errorf("%+v takes %d steps", Calls[turn], work)
				}
			}
			for turn, at := range []int{0, solve.FirstBlockSize - 1, solve.FirstBlockSize, solve.FirstBlockSize + solve.BlockSize - 1, n - 2} {
				spoilt := slices.Clone(values)
				spoilt[at] = 1e9
				CheckAll(t, s, Feed(func() []float64 { return spoilt }).Stack(1), turn)
			}
		}
	}
}

func TestSmallIntegersAreCounted(t *testing.T) {
	random := Seeded(2)
	for turn, kind := range []sorter.Type{sorter.Int8, sorter.Uint8, sorter.Int16, sorter.Uint16} {
		n := max(1<<(8*kind.Width()), solve.MinShortcutItems) + 3
		bits := mem.Bytes(Fill(n, func(int) float64 { return random.NormFloat64() }))
		in := sorter.Stack{Shape: lifecycle.Shape{Rounds: 1, Items: n}, Type: kind, Data: bits[:n*kind.Width()]}
		for _, c := range []Call{Calls[turn%2], Calls[2+turn%2], Calls[(1+turn)%2]} {
			if work := c.Check(t, SorterWith(t, OneThread), in).Work; work != int64(counting.Passes*n) {
				t.Errorf("%+v of type %d takes %d steps", c, kind, work)
			}
		}
	}
}

func TestShortRoundsShareABlock(t *testing.T) {
	for range kernel.Levels {
		random, s := Seeded(3), SorterWith(t, OneThread)
		for _, n := range []int{1, 10, kernel.NetworkSize[int64]()} {
			for _, draw := range []func() float64{random.Float64, Awkward(random)} {
				in := Feed(func() []float64 { return Fill(n, func(int) float64 { return draw() }) }).Stack(solve.BlockSize/n + 3)
				for _, in.Type = range []sorter.Type{sorter.Int64, sorter.Float64} {
					for _, c := range Calls {
						c.Check(t, s, in)
					}
				}
				var want []float64
				for round := range slices.Chunk(in.Data, 8*n) {
					want = append(want, RanksOf(t, s, sorter.Stack{Shape: lifecycle.Shape{Rounds: 1, Items: n}, Type: sorter.Float64, Data: round}, true, sorter.Max)...)
				}
				if !slices.Equal(mem.View[int64](RanksOf(t, s, in, true, sorter.Max)), mem.View[int64](want)) {
					t.Errorf("the ranks of rounds of %d are wrong", n)
				}
			}
		}
	}
}
