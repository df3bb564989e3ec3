package sorter

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"selfimprove/core"
	"selfimprove/core/internal/mem"
	"selfimprove/core/lifecycle"
)

// ranksByDefinition computes each rank by counting the values that come before it and that tie with it.
func ranksByDefinition(values []float64, how Ranking) []float64 {
	compare := func(a, b float64) int {
		switch hasNaN := math.IsNaN(a) || math.IsNaN(b); {
		case hasNaN && how.Missing != First, !hasNaN && how.Descending:
			return cmp.Compare(b, a) // cmp.Compare puts NaN first
		}
		return cmp.Compare(a, b)
	}
	isUnranked := func(v float64) bool { return how.Missing == Keep && math.IsNaN(v) }
	ranked := slices.DeleteFunc(slices.Clone(values), isUnranked)
	distinct := slices.CompactFunc(slices.SortedFunc(slices.Values(ranked), compare), func(a, b float64) bool { return compare(a, b) == 0 })
	return fill(len(values), func(i int) float64 {
		if isUnranked(values[i]) {
			return math.NaN()
		}
		count := func(among []float64, sign int) (n float64) {
			for _, other := range among {
				if compare(other, values[i]) == sign {
					n++
				}
			}
			return n
		}
		before, equal := count(ranked, -1), count(ranked, 0)
		rank := []float64{
			Average: before + (equal+1)/2, Min: before + 1, Max: before + equal,
			Dense: count(distinct, -1) + 1, Ordinal: before + count(values[:i], 0) + 1,
		}[how.Ties]
		switch {
		case how.Percent && how.Ties == Dense:
			return rank / float64(len(distinct))
		case how.Percent:
			return rank / float64(len(ranked))
		}
		return rank
	})
}

// binsByDefinition counts the edges below each value. The edges are quantiles, interpolated linearly. They are
// multiplied by the number of bins, which keeps the arithmetic on small integers exact.
func binsByDefinition(values []float64, bins int) []float64 {
	sorted := slices.DeleteFunc(slices.Sorted(slices.Values(values)), math.IsNaN)
	return fill(len(values), func(i int) (bin float64) {
		if math.IsNaN(values[i]) {
			return math.NaN()
		}
		for k := 1; k < bins; k++ {
			below, fraction := k*(len(sorted)-1)/bins, k*(len(sorted)-1)%bins
			edge := float64(bins-fraction)*sorted[below] + float64(fraction)*sorted[min(below+1, len(sorted)-1)]
			if edge < float64(bins)*values[i] {
				bin++
			}
		}
		return bin
	})
}

func everyRanking() (all []Ranking) {
	for ties := range Ordinal + 1 {
		for missing := range Last + 1 {
			for flags := range 4 {
				all = append(all, Ranking{Descending: flags&1 != 0, Ties: ties, Missing: missing, Percent: flags&2 != 0})
			}
		}
	}
	return all
}

// integers draws n integers below a limit, of which a share is replaced by NaN.
func integers(random *rand.Rand, n, limit int, missing float64) feed {
	draw := func() []float64 { return fill(n, func(int) float64 { return float64(random.IntN(limit)) }) }
	return spoiled(random, draw, missing, math.NaN)
}

// eachRankedStack gives stacks of two rounds, short and long, with many, few or no ties and missing values.
func eachRankedStack(t *testing.T, test func(t *testing.T, s *Sorter, in Stack)) {
	random := seeded(1)
	for _, method := range []lifecycle.Method{lifecycle.Auto, lifecycle.General, lifecycle.Entropy} {
		s := sorterWith(t, lifecycle.Options{Method: method})
		for _, n := range []int{1, 2, 13, 150} {
			for _, limit := range []int{5, 20 * n, 1 << 30} {
				for _, missing := range []float64{0, 0.2, 1} {
					t.Run(fmt.Sprint(method, n, limit, missing), func(t *testing.T) { test(t, s, integers(random, n, limit, missing).stack(2)) })
				}
			}
		}
	}
}

// byRound joins the answers for the rounds of a stack.
func byRound(in Stack, answer func(values []float64) []float64) (all []float64) {
	for values := range slices.Chunk(mem.View[float64](in.Data), in.Items) {
		all = append(all, answer(values)...)
	}
	return all
}

func expectFloats(t *testing.T, label any, got, want []float64) {
	t.Helper()
	if slices.Compare(got, want) != 0 { // unlike slices.Equal, this takes NaN as equal to itself
		t.Fatalf("%+v: got %v, want %v", label, got, want)
	}
}

func TestRankAsFollowsItsDefinition(t *testing.T) {
	eachRankedStack(t, func(t *testing.T, s *Sorter, in Stack) {
		got := make([]float64, in.Rounds*in.Items)
		for _, how := range everyRanking() {
			must(t, s.RankAs(in, how, got))
			expectFloats(t, how, got, byRound(in, func(values []float64) []float64 { return ranksByDefinition(values, how) }))
		}
	})
}

func TestQuantileBinsFollowTheirDefinition(t *testing.T) {
	eachRankedStack(t, func(t *testing.T, s *Sorter, in Stack) {
		got := make([]float64, in.Rounds*in.Items)
		for _, bins := range []int{1, 2, 3, 10, 200} {
			must(t, s.QuantileBins(in, bins, got))
			expectFloats(t, bins, got, byRound(in, func(values []float64) []float64 { return binsByDefinition(values, bins) }))
		}
	})
}

func TestInfinityIsInTheLastBin(t *testing.T) {
	inf, got := math.Inf(1), make([]float64, 5)
	must(t, sorterWith(t, oneThread).QuantileBins(column([]float64{inf, 1, inf, inf, 2}), 4, got))
	expectFloats(t, "four bins", got, []float64{3, 0, 3, 3, 0})
}

func TestAnswersGoToTheRowsOfATable(t *testing.T) {
	const n = 700
	random := seeded(2)
	values := integers(random, n, 60, 0.1)()
	shuffled := spoiled(random, func() []float64 { // two long groups, many short ones, and rows in none
		return fill(n, func(i int) float64 { return float64(random.IntN([]int{2, 2, 40}[i%3])) })
	}, 0.05, math.NaN)()
	inOrder := slices.SortedFunc(slices.Values(shuffled), func(a, b float64) int { return cmp.Compare(-b, -a) })
	for _, key := range [][]float64{shuffled, inOrder} {
		rowsOf := map[float64][]int{}
		for row, k := range key {
			if !math.IsNaN(k) {
				rowsOf[k] = append(rowsOf[k], row)
			}
		}
		byGroup := func(answer func(values []float64) []float64) []float64 {
			want := fill(n, func(int) float64 { return math.NaN() })
			for _, rows := range rowsOf {
				for i, a := range answer(fill(len(rows), func(i int) float64 { return values[rows[i]] })) {
					want[rows[i]] = a
				}
			}
			return want
		}
		table, got := sorterWith(t, oneThread).By(grouped(t, 1, key)), make([]float64, n)
		for _, how := range everyRanking() {
			must(t, table.RankAs(column(values), how, got))
			expectFloats(t, how, got, byGroup(func(values []float64) []float64 { return ranksByDefinition(values, how) }))
		}
		must(t, table.QuantileBins(column(values), 4, got))
		expectFloats(t, "four bins", got, byGroup(func(values []float64) []float64 { return binsByDefinition(values, 4) }))

		want, order := oracle(column(values), mem.Bytes(values), false), make([]int64, n)
		slices.SortStableFunc(want, func(a, b int64) int { return cmp.Compare(-key[b], -key[a]) })
		if must(t, table.Argsort(column(values), false, order)); !slices.Equal(order, want) {
			t.Fatalf("the order is %v, want %v", order, want)
		}
		copy(got, values)
		must(t, table.Sort(column(got), false, mem.Bytes(got)))
		expectFloats(t, "sorted in place", got, fill(n, func(i int) float64 { return values[want[i]] }))
	}
}

func TestBadRankingsAreRefused(t *testing.T) {
	s, in, out := sorterWith(t, oneThread), column([]float64{2, 1}), make([]float64, 2)
	for name, err := range map[string]error{
		"negative tie rule":    s.RankAs(in, Ranking{Ties: -1}, out),
		"unknown missing rule": s.RankAs(in, Ranking{Missing: Last + 1}, out),
		"short output":         s.RankAs(in, Ranking{}, out[:1]),
		"output on the input":  s.RankAs(in, Ranking{}, mem.View[float64](in.Data)),
		"no bins":              s.QuantileBins(in, 0, out),
		"too many bins":        s.QuantileBins(in, MaxBins+1, out),
	} {
		if !errors.Is(err, core.ErrInvalid) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
