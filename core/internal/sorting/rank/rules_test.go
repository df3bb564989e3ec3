package rank_test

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
	. "selfimprove/core/internal/sorting/sorttest"
	"selfimprove/core/lifecycle"
	"selfimprove/core/sorter"
)

// ranksByDefinition computes each rank by counting the values that come before it and that tie with it.
func ranksByDefinition(values []float64, how sorter.Ranking) []float64 {
	compare := func(a, b float64) int {
		switch hasNaN := math.IsNaN(a) || math.IsNaN(b); {
		case hasNaN && how.Missing != sorter.First, !hasNaN && how.Descending:
			return cmp.Compare(b, a) // cmp.Compare puts NaN first
		}
		return cmp.Compare(a, b)
	}
	isUnranked := func(v float64) bool { return how.Missing == sorter.Keep && math.IsNaN(v) }
	ranked := slices.DeleteFunc(slices.Clone(values), isUnranked)
	distinct := slices.CompactFunc(slices.SortedFunc(slices.Values(ranked), compare), func(a, b float64) bool { return compare(a, b) == 0 })
	return Fill(len(values), func(i int) float64 {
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
			sorter.Average: before + (equal+1)/2, sorter.Min: before + 1, sorter.Max: before + equal,
			sorter.Dense: count(distinct, -1) + 1, sorter.Ordinal: before + count(values[:i], 0) + 1,
		}[how.Ties]
		switch {
		case how.Percent && how.Ties == sorter.Dense:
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
	return Fill(len(values), func(i int) (bin float64) {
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

func everyRanking() (all []sorter.Ranking) {
	for ties := range sorter.Ordinal + 1 {
		for missing := range sorter.Last + 1 {
			for flags := range 4 {
				all = append(all, sorter.Ranking{Descending: flags&1 != 0, Ties: ties, Missing: missing, Percent: flags&2 != 0})
			}
		}
	}
	return all
}

// integers draws n integers below a limit, of which a share is replaced by NaN.
func integers(random *rand.Rand, n, limit int, missing float64) Feed {
	draw := func() []float64 { return Fill(n, func(int) float64 { return float64(random.IntN(limit)) }) }
	return Spoiled(random, draw, missing, math.NaN)
}

// eachRankedStack gives stacks of two rounds, short and long, with many, few or no ties and missing values.
func eachRankedStack(t *testing.T, test func(t *testing.T, s *sorter.Sorter, in sorter.Stack)) {
	random := Seeded(1)
	for _, method := range []lifecycle.Method{lifecycle.Auto, lifecycle.General, lifecycle.Entropy} {
		s := SorterWith(t, lifecycle.Options{Method: method})
		for _, n := range []int{1, 2, 13, 150} {
			for _, limit := range []int{5, 20 * n, 1 << 30} {
				for _, missing := range []float64{0, 0.2, 1} {
					t.Run(fmt.Sprint(method, n, limit, missing), func(t *testing.T) { test(t, s, integers(random, n, limit, missing).Stack(2)) })
				}
			}
		}
	}
}

// byRound joins the answers for the rounds of a stack.
func byRound(in sorter.Stack, answer func(values []float64) []float64) (all []float64) {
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
	eachRankedStack(t, func(t *testing.T, s *sorter.Sorter, in sorter.Stack) {
		got := make([]float64, in.Rounds*in.Items)
		for _, how := range everyRanking() {
			Must(t, s.RankAs(in, how, got))
			expectFloats(t, how, got, byRound(in, func(values []float64) []float64 { return ranksByDefinition(values, how) }))
		}
	})
}

func TestQuantileBinsFollowTheirDefinition(t *testing.T) {
	eachRankedStack(t, func(t *testing.T, s *sorter.Sorter, in sorter.Stack) {
		got := make([]float64, in.Rounds*in.Items)
		for _, bins := range []int{1, 2, 3, 10, 200} {
			Must(t, s.QuantileBins(in, bins, got))
			expectFloats(t, bins, got, byRound(in, func(values []float64) []float64 { return binsByDefinition(values, bins) }))
		}
	})
}

func TestInfinityIsInTheLastBin(t *testing.T) {
	inf, got := math.Inf(1), make([]float64, 5)
	Must(t, SorterWith(t, OneThread).QuantileBins(Column([]float64{inf, 1, inf, inf, 2}), 4, got))
	expectFloats(t, "four bins", got, []float64{3, 0, 3, 3, 0})
}

func TestAnswersGoToTheRowsOfATable(t *testing.T) {
	const n = 700
	random := Seeded(2)
	values := integers(random, n, 60, 0.1)()
	shuffled := Spoiled(random, func() []float64 { // two long groups, many short ones, and rows in none
		return Fill(n, func(i int) float64 { return float64(random.IntN([]int{2, 2, 40}[i%3])) })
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
			want := Fill(n, func(int) float64 { return math.NaN() })
			for _, rows := range rowsOf {
				for i, a := range answer(Fill(len(rows), func(i int) float64 { return values[rows[i]] })) {
					want[rows[i]] = a
				}
			}
			return want
		}
		table, got := SorterWith(t, OneThread).By(Grouped(t, 1, key)), make([]float64, n)
		for _, how := range everyRanking() {
			Must(t, table.RankAs(Column(values), how, got))
			expectFloats(t, how, got, byGroup(func(values []float64) []float64 { return ranksByDefinition(values, how) }))
		}
		Must(t, table.QuantileBins(Column(values), 4, got))
		expectFloats(t, "four bins", got, byGroup(func(values []float64) []float64 { return binsByDefinition(values, 4) }))

		want, order := Oracle(Column(values), mem.Bytes(values), false), make([]int64, n)
		slices.SortStableFunc(want, func(a, b int64) int { return cmp.Compare(-key[b], -key[a]) })
		Must(t, table.Argsort(Column(values), false, order))
		if !slices.Equal(order, want) {
			t.Fatalf("the order is %v, want %v", order, want)
		}
		copy(got, values)
		Must(t, table.Sort(Column(got), false, mem.Bytes(got)))
		expectFloats(t, "sorted in place", got, Fill(n, func(i int) float64 { return values[want[i]] }))
	}
}

func TestBadRankingsAreRefused(t *testing.T) {
	s, in, out := SorterWith(t, OneThread), Column([]float64{2, 1}), make([]float64, 2)
	for name, err := range map[string]error{
		"negative tie rule":    s.RankAs(in, sorter.Ranking{Ties: -1}, out),
		"unknown missing rule": s.RankAs(in, sorter.Ranking{Missing: sorter.Last + 1}, out),
		"short output":         s.RankAs(in, sorter.Ranking{}, out[:1]),
		"output on the input":  s.RankAs(in, sorter.Ranking{}, mem.View[float64](in.Data)),
		"no bins":              s.QuantileBins(in, 0, out),
		"too many bins":        s.QuantileBins(in, sorter.MaxBins+1, out),
	} {
		if !errors.Is(err, core.ErrInvalid) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
