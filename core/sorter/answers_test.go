package sorter_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"selfimprove/core"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	. "selfimprove/core/internal/sorting/sorttest"
	"selfimprove/core/lifecycle"
	"selfimprove/core/sorter"
)

// learning are the methods that have a model.
var learning = []lifecycle.Method{lifecycle.Auto, lifecycle.Entropy}

// patterns give the bits of values that are hard for some type: top is its sign bit.
var patterns = map[string]func(random *rand.Rand, i int, top uint64) uint64{
	"any bits":     func(random *rand.Rand, _ int, _ uint64) uint64 { return random.Uint64() },
	"all equal":    func(*rand.Rand, int, uint64) uint64 { return 3 },
	"all ones":     func(*rand.Rand, int, uint64) uint64 { return math.MaxUint64 },
	"ascending":    func(_ *rand.Rand, i int, _ uint64) uint64 { return uint64(i) },
	"descending":   func(_ *rand.Rand, i int, top uint64) uint64 { return top/2 - uint64(i) },
	"shared zeros": func(random *rand.Rand, _ int, top uint64) uint64 { return random.Uint64N(64) * (top >> 5) },
	// Both zeros, NaN of both signs, NaT, and the extremes of integers.
	"extremes": func(random *rand.Rand, _ int, top uint64) uint64 {
		return random.Uint64N(2)*top + random.Uint64N(5) - 2
	},
	// Neighbours that differ only in the bits that packing cuts, in short runs and in one long one.
	"close pairs": func(random *rand.Rand, _ int, top uint64) uint64 {
		return random.Uint64N(128)*(top>>6) + random.Uint64N(3)
	},
	"cluster and outlier": func(random *rand.Rand, i int, top uint64) uint64 {
		return uint64(min(i, 1))*(top/4*3) + random.Uint64N(1000)
	},
}

func patterned(t sorter.Type, n int, bits func(i int, top uint64) uint64) sorter.Stack {
	width := t.Width()
	data := mem.Bytes(make([]int64, n))[:n*width]
	for i := range n {
		copy(data[i*width:][:width], mem.Bytes([]uint64{bits(i, 1<<(8*width-1))}))
	}
	return sorter.Stack{Shape: lifecycle.Shape{Rounds: 1, Items: n}, Type: t, Data: data}
}

func TestHardValuesOfEveryType(t *testing.T) {
	const n = 1700
	for range kernel.Levels {
		for _, pattern := range patterns {
			for valueType := range sorter.Time + 1 {
				random := Seeded(uint64(valueType))
				in := patterned(valueType, n, func(i int, top uint64) uint64 { return pattern(random, i, top) })
				models := []*sorter.Sorter{SorterWith(t, lifecycle.Options{Method: lifecycle.General})}
				for _, method := range learning {
					models = append(models, FrozenOn(t, method, in, 2), FrozenOn(t, method, Steady(random, n).Stack(3), 1))
				}
				for i, s := range models {
					Calls[(i+int(valueType))%len(Calls)].Check(t, s, in)
					Calls[random.IntN(len(Calls))].Check(t, s, in)
				}
			}
		}
	}
}

func TestEverySmallSize(t *testing.T) {
	for range kernel.Levels {
		random, s := Seeded(1), SorterWith(t, lifecycle.Options{})
		for n := range 300 {
			in := patterned(sorter.Type(n%int(sorter.Time+1)), n, func(i int, top uint64) uint64 { return patterns["extremes"](random, i, top) })
			for _, c := range Calls {
				c.Check(t, s, in)
			}
		}
	}
}

// exercise takes one model through a random life: feeds, sizes, ids and calls all change.
func exercise(t testing.TB, seed uint64) {
	random := Seeded(seed)
	s := SorterWith(t, lifecycle.Options{Method: learning[random.IntN(len(learning))], Threads: 1 + random.IntN(3)})
	frozen := false
	for range 3 {
		n := 1 + random.IntN(6000)
		next := []func(*rand.Rand, int) Feed{Steady, Loose, Drifting, TwoValued, IID}[random.IntN(5)](random, n)
		next = Spoiled(random, next, []float64{0, 0.02, 0.5}[random.IntN(3)], func() float64 {
			return []float64{math.NaN(), 0, math.Copysign(0, -1), 1e9}[random.IntN(4)]
		})
		for range 3 {
			in := next.Stack(1 + random.IntN(1+70_000/n)%20)
			if stride := []int64{0, 0, 1, -977}[random.IntN(4)]; stride != 0 {
				for i := range n {
					in.Sources = append(in.Sources, int64(i)*stride+int64(seed%3))
				}
			}
			switch action := random.IntN(12); {
			case action == 0:
				Must(t, s.Freeze())
				frozen = true
			case action < 4 && !frozen:
				Must(t, s.TrainAdd(in))
			}
			Calls[random.IntN(len(Calls))].Check(t, s, in)
		}
	}
}

func TestModelsAndThreadsNeverChangeTheAnswer(t *testing.T) {
	for level := range kernel.Levels {
		for seed := range uint64(6) {
			exercise(t, 100*uint64(level)+seed)
		}
	}
}

func FuzzSorter(f *testing.F) {
	f.Add([]byte("any bytes at all are values of some type"), uint64(1))
	f.Fuzz(func(t *testing.T, data []byte, seed uint64) {
		random := Seeded(seed)
		instance := func() sorter.Stack { // long enough to learn from, out of few bytes
			valueType, n := sorter.Type(random.IntN(int(sorter.Time+1))), random.IntN(3000)
			in := patterned(valueType, n, func(i int, _ uint64) uint64 { return uint64(i) * (seed % 3) })
			for i := range in.Data[:len(in.Data)*min(len(data), 1)] {
				in.Data[i] += data[i%len(data)]
			}
			return in
		}
		for range kernel.Levels {
			s := SorterWith(t, lifecycle.Options{Method: learning[random.IntN(len(learning))]})
			for in := instance(); random.IntN(6) > 0; {
				Calls[random.IntN(len(Calls))].Check(t, s, in)
				if random.IntN(2) == 0 {
					in = instance()
				}
			}
		}
	})
}

func TestBadInputLeavesTheModelAlone(t *testing.T) {
	s, good := SorterWith(t, lifecycle.Options{}), Steady(Seeded(1), 3000).Stack(2)
	before, out := Calls[0].Check(t, s, good), make([]int64, 6000)
	with := func(change func(*sorter.Stack)) sorter.Stack {
		in := good
		change(&in)
		return in
	}
	repeatedInRoundOne := make([]int64, 6000)
	for i := range repeatedInRoundOne {
		repeatedInRoundOne[i] = int64(min(i, 5998))
	}
	wide := slices.Concat(good.Data, make([]byte, 8))
	for name, err := range map[string]error{
		"short output":  s.Argsort(good, false, out[1:]),
		"wrong shape":   s.Argsort(with(func(in *sorter.Stack) { in.Rounds = 3 }), false, out),
		"misaligned":    s.Argsort(with(func(in *sorter.Stack) { in.Data = wide[1:48001] }), false, out),
		"few ids":       s.Argsort(with(func(in *sorter.Stack) { in.Sources = []int64{1} }), false, out),
		"repeated id":   s.TrainAdd(with(func(in *sorter.Stack) { in.Sources = repeatedInRoundOne })),
		"order on data": s.Argsort(good, false, mem.View[int64](good.Data)),
		"part overlap":  s.Sort(with(func(in *sorter.Stack) { in.Data = wide[:48000] }), false, wide[8:]),
	} {
		if !errors.Is(err, core.ErrInvalid) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	if err := s.TrainAdd(with(func(in *sorter.Stack) { in.Type = 99 })); !errors.Is(err, core.ErrType) {
		t.Errorf("unknown type: got %v", err)
	}
	if after := s.Report(); after != before {
		t.Errorf("the report went from %+v to %+v", before, after)
	}
	Must(t, s.Freeze())
	if err := s.TrainAdd(good); !errors.Is(err, core.ErrFrozen) {
		t.Errorf("training when frozen: got %v", err)
	}
}
