package sorttest

import (
	"math"
	"math/rand/v2"
	"slices"

	"selfimprove/core/internal/mem"
	"selfimprove/core/lifecycle"
	"selfimprove/core/sorter"
)

// Seeded returns a generator that repeats from run to run.
func Seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// A Feed gives the next instance at each call.
type Feed func() []float64

// Fill returns value(0), value(1), … up to n values.
func Fill(n int, value func(i int) float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = value(i)
	}
	return values
}

// Around gives each source its own rank, plus noise.
func Around(random *rand.Rand, n int, sigma float64) Feed {
	ranks := random.Perm(n)
	return func() []float64 {
		return Fill(n, func(i int) float64 { return float64(ranks[i]) + sigma*random.NormFloat64() })
	}
}

// Steady keeps each source within a few ranks of its own.
func Steady(random *rand.Rand, n int) Feed { return Around(random, n, 2) }

// Loose lets each source range over hundreds of ranks.
func Loose(random *rand.Rand, n int) Feed { return Around(random, n, 100) }

// Drifting makes each source take a small random step in each round.
func Drifting(random *rand.Rand, n int) Feed {
	last := Steady(random, n)()
	return func() []float64 {
		last = Fill(n, func(i int) float64 { return last[i] + 2*random.NormFloat64() })
		return last
	}
}

// FewChanging has that share of the sources draw a new value in each round.
func FewChanging(random *rand.Rand, n int, share float64, value func() float64) Feed {
	last := Fill(n, func(int) float64 { return value() })
	return func() []float64 {
		last = slices.Clone(last)
		for range int(share * float64(n)) {
			last[random.IntN(n)] = value()
		}
		return last
	}
}

// Ticking changes 1% of the sources in each round.
func Ticking(random *rand.Rand, n int) Feed { return FewChanging(random, n, 0.01, random.Float64) }

// IID draws all values independently from one distribution.
func IID(random *rand.Rand, n int) Feed {
	return func() []float64 { return Fill(n, func(int) float64 { return random.Float64() }) }
}

// TwoValued gives each source one of its own two values.
func TwoValued(random *rand.Rand, n int) Feed {
	choices := [2][]float64{IID(random, n)(), IID(random, n)()}
	return func() []float64 { return Fill(n, func(i int) float64 { return choices[random.IntN(2)][i] }) }
}

// Spoiled replaces that share of the values.
func Spoiled(random *rand.Rand, next Feed, share float64, value func() float64) Feed {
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

// Stack returns the next rounds.
func (next Feed) Stack(rounds int) sorter.Stack {
	var all []float64
	for range rounds {
		all = append(all, next()...)
	}
	return sorter.Stack{Shape: lifecycle.Shape{Rounds: rounds, Items: len(all) / rounds}, Type: sorter.Float64, Data: mem.Bytes(all)}
}

// Awkward draws values that tie, that differ only in their last bits, or that are zeros or NaN.
func Awkward(random *rand.Rand) func() float64 {
	return func() float64 {
		return []float64{
			math.NaN(), 0, math.Copysign(0, -1), math.Inf(-1), float64(random.IntN(5)), 1 + 0x1p-52*float64(random.IntN(9)), random.NormFloat64(),
		}[random.IntN(7)]
	}
}

// ShuffledRound returns one round in which the sources from first on take part, shuffled, by id.
func ShuffledRound(random *rand.Rand, first, n int, id func(source int) int64) sorter.Stack {
	values, ids := make([]float64, n), make([]int64, n)
	for i, offset := range random.Perm(n + n/50)[:n] {
		source := first + offset
		values[i], ids[i] = float64(source*7919%n)+random.NormFloat64(), id(source)
	}
	return sorter.Stack{Shape: lifecycle.Shape{Rounds: 1, Items: n, Sources: ids}, Type: sorter.Float64, Data: mem.Bytes(values)}
}

// Column returns the values as a stack of one round.
func Column(values []float64) sorter.Stack {
	return sorter.Stack{Shape: lifecycle.Shape{Rounds: 1, Items: len(values)}, Type: sorter.Float64, Data: mem.Bytes(values)}
}

// RandomStrings share a prefix, then differ in a few characters, and end anywhere.
func RandomStrings(random *rand.Rand, t sorter.Type, rounds, n, length int) sorter.Stack {
	alphabet := []uint32{0, 1, 'a', 'b', 0xff, 0x100, 0x10ffff, 0xffffffff}[:2+random.IntN(7)]
	var data []byte
	prefix := random.IntN(length)
	for range rounds * n {
		chars := make([]uint32, length)
		for i := range chars[:prefix+random.IntN(length-prefix+1)] {
			chars[i] = 'p'
			if i >= prefix && random.IntN(1+length/8) == 0 {
				chars[i] = alphabet[random.IntN(len(alphabet))]
			}
		}
		for _, char := range chars {
			data = append(data, mem.Bytes([]uint32{char})[:charSize(t)]...)
		}
	}
	return sorter.Stack{Shape: lifecycle.Shape{Rounds: rounds, Items: n}, Type: t, Data: data, Size: length * charSize(t)}
}
