package sorter

import (
	"cmp"
	"slices"
	"testing"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/sorting/counting"
	"selfimprove/core/lifecycle"
)

func TestInputInOrderTakesOnePass(t *testing.T) {
	const n = fewestShortcut + 37
	for range kernel.Levels {
		random, s := seeded(1), sorterWith(t, oneThread)
		for _, draw := range []func() float64{random.Float64, awkward(random)} {
			values := slices.DeleteFunc(fill(2*n, func(int) float64 { return draw() }), func(v float64) bool { return v != v })[:n]
			slices.SortStableFunc(values, cmp.Compare)
			in := feed(func() []float64 { return values }).stack(1)
			for turn := range calls {
				if work := checkAll(t, s, in, turn).Work; work != n {
					t.Errorf("%+v takes %d steps", calls[turn], work)
				}
			}
			for turn, at := range []int{0, firstLook - 1, firstLook, firstLook + look - 1, n - 2} {
				spoilt := slices.Clone(values)
				spoilt[at] = 1e9
				checkAll(t, s, feed(func() []float64 { return spoilt }).stack(1), turn)
			}
		}
	}
}

func TestSmallIntegersAreCounted(t *testing.T) {
	random := seeded(2)
	for turn, kind := range []Type{Int8, Uint8, Int16, Uint16} {
		n := max(1<<(8*kind.Width()), fewestShortcut) + 3
		bits := mem.Bytes(fill(n, func(int) float64 { return random.NormFloat64() }))
		in := Stack{Shape: lifecycle.Shape{Rounds: 1, Items: n}, Type: kind, Data: bits[:n*kind.Width()]}
		for _, c := range []call{calls[turn%2], calls[2+turn%2], calls[(1+turn)%2]} {
			if work := c.check(t, sorterWith(t, oneThread), in).Work; work != int64(counting.Passes*n) {
				t.Errorf("%+v of type %d takes %d steps", c, kind, work)
			}
		}
	}
}

func TestShortRoundsShareABlock(t *testing.T) {
	for range kernel.Levels {
		random, s := seeded(3), sorterWith(t, oneThread)
		for _, n := range []int{1, 10, kernel.NetworkSize[int64]()} {
			for _, draw := range []func() float64{random.Float64, awkward(random)} {
				in := feed(func() []float64 { return fill(n, func(int) float64 { return draw() }) }).stack(blockSize/n + 3)
				for _, in.Type = range []Type{Int64, Float64} {
					for _, c := range calls {
						c.check(t, s, in)
					}
				}
				var want []float64
				for round := range slices.Chunk(in.Data, 8*n) {
					want = append(want, ranksOf(t, s, Stack{Shape: lifecycle.Shape{Rounds: 1, Items: n}, Type: Float64, Data: round}, true, Max)...)
				}
				if !slices.Equal(mem.View[int64](ranksOf(t, s, in, true, Max)), mem.View[int64](want)) {
					t.Errorf("the ranks of rounds of %d are wrong", n)
				}
			}
		}
	}
}

func TestNothingIsKeptOfAShortStackWithNothingToLearn(t *testing.T) {
	for _, c := range calls[:4] {
		next, s := iid(seeded(4), many), sorterWith(t, oneThread)
		if work, general := run(t, s, c, next, 3), generalWork(t, next); work > 1.03*general || s.Report().ModelBytes > many {
			t.Errorf("%+v takes %.2f passes, and general %.2f: %+v", c, work, general, s.Report())
		}
	}
}
