package sorter

import (
	"bytes"
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"selfimprove/core/internal/mem"
	"selfimprove/core/lifecycle"
)

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// A feed gives the next instance at each call.
type feed func() []float64

func fill(n int, value func(i int) float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = value(i)
	}
	return values
}

// around gives each source its own rank, plus noise.
func around(random *rand.Rand, n int, sigma float64) feed {
	ranks := random.Perm(n)
	return func() []float64 {
		return fill(n, func(i int) float64 { return float64(ranks[i]) + sigma*random.NormFloat64() })
	}
}

func steady(random *rand.Rand, n int) feed { return around(random, n, 2) }
func loose(random *rand.Rand, n int) feed  { return around(random, n, 100) }

func drifting(random *rand.Rand, n int) feed {
	last := steady(random, n)()
	return func() []float64 {
		last = fill(n, func(i int) float64 { return last[i] + 2*random.NormFloat64() })
		return last
	}
}

// fewChanging has that share of the sources draw a new value in each round.
func fewChanging(random *rand.Rand, n int, share float64, value func() float64) feed {
	last := fill(n, func(int) float64 { return value() })
	return func() []float64 {
		last = slices.Clone(last)
		for range int(share * float64(n)) {
			last[random.IntN(n)] = value()
		}
		return last
	}
}

func ticking(random *rand.Rand, n int) feed { return fewChanging(random, n, 0.01, random.Float64) }

func iid(random *rand.Rand, n int) feed {
	return func() []float64 { return fill(n, func(int) float64 { return random.Float64() }) }
}

func twoValued(random *rand.Rand, n int) feed {
	choices := [2][]float64{iid(random, n)(), iid(random, n)()}
	return func() []float64 { return fill(n, func(i int) float64 { return choices[random.IntN(2)][i] }) }
}

// spoiled replaces that share of the values.
func spoiled(random *rand.Rand, next feed, share float64, value func() float64) feed {
	return func() []float64 {
		values := slices.Clone(next())
		for i := range values {
			if random.Float64() < share {
				values[i] = value()
			}
		}
		return values
	}
}

func (next feed) stack(rounds int) Stack {
	var all []float64
	for range rounds {
		all = append(all, next()...)
	}
	return Stack{Shape: lifecycle.Shape{Rounds: rounds, Items: len(all) / rounds}, Type: Float64, Data: mem.Bytes(all)}
}

func sorterWith(t testing.TB, options lifecycle.Options) *Sorter {
	t.Helper()
	s, err := New(options)
	must(t, err)
	return s
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func half(bits uint16) float64 {
	exponent, fraction := int(bits>>10&31), float64(bits&1023)
	value := math.Ldexp(1024+fraction, exponent-25)
	switch {
	case exponent == 0:
		value = math.Ldexp(fraction, -24)
	case exponent == 31 && fraction > 0:
		value = math.NaN()
	}
	return math.Copysign(value, float64(int16(bits)))
}

func stableOrder[T cmp.Ordered](values []T, descending bool, last func(T) bool) []int64 {
	var present, absent []int64
	for i, v := range values {
		if v != v || last != nil && last(v) {
			absent = append(absent, int64(i))
		} else {
			present = append(present, int64(i))
		}
	}
	slices.SortFunc(present, func(i, j int64) int {
		switch {
		case values[i] == values[j]:
			return int(i - j)
		case values[i] < values[j] != descending:
			return -1
		}
		return 1
	})
	return append(present, absent...)
}

// oracle sorts one instance by comparing its values.
func oracle(in Stack, data []byte, descending bool) []int64 {
	switch in.Type {
	case Bytes, Unicode:
		return stringOracle(in, data, descending)
	case Bool, Uint8:
		return stableOrder(data, descending, nil)
	case Int8:
		return stableOrder(mem.View[int8](data), descending, nil)
	case Int16:
		return stableOrder(mem.View[int16](data), descending, nil)
	case Int32:
		return stableOrder(mem.View[int32](data), descending, nil)
	case Int64:
		return stableOrder(mem.View[int64](data), descending, nil)
	case Uint16:
		return stableOrder(mem.View[uint16](data), descending, nil)
	case Uint32:
		return stableOrder(mem.View[uint32](data), descending, nil)
	case Uint64:
		return stableOrder(mem.View[uint64](data), descending, nil)
	case Float16:
		bits := mem.View[uint16](data)
		return stableOrder(fill(len(bits), func(i int) float64 { return half(bits[i]) }), descending, nil)
	case Float32:
		return stableOrder(mem.View[float32](data), descending, nil)
	case Float64:
		return stableOrder(mem.View[float64](data), descending, nil)
	}
	return stableOrder(mem.View[int64](data), descending, func(v int64) bool { return v == math.MinInt64 })
}

// stringOracle turns each character's most significant byte to the front, and compares bytes.
func stringOracle(in Stack, data []byte, descending bool) []int64 {
	var spelled []string
	for value := range slices.Chunk(bytes.Clone(data), in.Size) {
		for char := range slices.Chunk(value, in.Type.alignment()) {
			slices.Reverse(char)
		}
		spelled = append(spelled, string(value))
	}
	return stableOrder(spelled, descending, nil)
}

// A call is one of the ways to ask for an answer.
type call struct{ values, inPlace, descending bool }

var calls = []call{{}, {descending: true}, {values: true}, {values: true, descending: true}, {values: true, inPlace: true}}

// check makes the call, compares each round with the oracle, and returns the report.
func (c call) check(t testing.TB, s *Sorter, in Stack) lifecycle.Report {
	t.Helper()
	width, before := in.Width(), bytes.Clone(in.Data)
	order := make([]int64, in.Rounds*in.Items)
	sorted := mem.Bytes(make([]int64, len(in.Data)/8+1))[:len(in.Data)]
	switch {
	case c.inPlace:
		copy(sorted, in.Data)
		must(t, s.Sort(Stack{Shape: in.Shape, Type: in.Type, Data: sorted, Size: in.Size}, c.descending, sorted))
	case c.values:
		must(t, s.Sort(in, c.descending, sorted))
	default:
		must(t, s.Argsort(in, c.descending, order))
	}
	if !bytes.Equal(before, in.Data) {
		t.Fatal("the input was changed")
	}
	for round := range in.Rounds {
		first := round * in.Items
		data := in.Data[first*width:][:in.Items*width]
		for rank, item := range oracle(in, data, c.descending) {
			if c.values && !bytes.Equal(sorted[(first+rank)*width:][:width], data[int(item)*width:][:width]) ||
				!c.values && order[first+rank] != item {
				t.Fatalf("%+v of %d values of type %d by %v: round %d is wrong at rank %d",
					c, in.Items, in.Type, s.Report().Strategy, round, rank)
			}
		}
	}
	return s.Report()
}

func expectStrategy(t *testing.T, r lifecycle.Report, want lifecycle.Strategy) {
	t.Helper()
	if r.Strategy != want {
		t.Fatalf("after %d rounds the strategy is %v, want %v", r.Rounds, r.Strategy, want)
	}
}
