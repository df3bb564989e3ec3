package rank_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"selfimprove/core"
	"selfimprove/core/internal/mem"
	. "selfimprove/core/internal/sorting/sorttest"
	"selfimprove/core/lifecycle"
	"selfimprove/core/sorter"
)

// rankByCounting returns the rank of each value under each rule, from the rule's definition.
func rankByCounting(values []float64, descending bool) (ranks [sorter.Ordinal + 1][]float64) {
	for i, v := range values {
		before, equal, earlier, distinct := 0.0, 0.0, 0.0, map[float64]bool{}
		for k, other := range values {
			if other == v {
				equal++
				if k < i {
					earlier++
				}
			} else if other == other && (other < v) != descending {
				before, distinct[other] = before+1, true
			}
		}
		for ties, rank := range [sorter.Ordinal + 1]float64{before + (equal+1)/2, before + 1, before + equal, float64(len(distinct) + 1), before + earlier + 1} {
			ranks[ties] = append(ranks[ties], rank+0*v) // NaN stays NaN
		}
	}
	return ranks
}

func TestRanksFollowTheirDefinitions(t *testing.T) {
	random := Seeded(1)
	for _, method := range []lifecycle.Method{lifecycle.Auto, lifecycle.General, lifecycle.Entropy} {
		s := SorterWith(t, lifecycle.Options{Method: method})
		for _, n := range []int{1, 2, 40, 300} {
			for _, absent := range []float64{0, 0.2, 1} {
				near := float64(random.IntN(2)) * 0x1p-48 // apart by less than a word keeps of a key
				tied := func() []float64 {
					return Fill(n, func(int) float64 { return math.Round(9*random.NormFloat64()) + near*float64(random.IntN(2)) })
				}
				in := Spoiled(random, tied, absent, math.NaN).Stack(2)
				for _, descending := range []bool{false, true} {
					for ties, want := range rankByCounting(mem.View[float64](in.Data)[n:], descending) {
						if got := RanksOf(t, s, in, descending, sorter.Ties(ties))[n:]; slices.Compare(got, want) != 0 {
							t.Fatalf("method %d, rule %d, descending %v: got %v, want %v", method, ties, descending, got, want)
						}
					}
				}
			}
		}
	}
}

func TestOnlyNaNAndNaTHaveNoRank(t *testing.T) {
	s, shape, nan := SorterWith(t, OneThread), lifecycle.Shape{Rounds: 1, Items: 4}, math.NaN()
	extremes := mem.Bytes([]int64{math.MaxInt64, math.MinInt64, math.MaxInt64, 0})
	for _, c := range []struct {
		in       sorter.Stack
		up, down []float64
	}{
		{sorter.Stack{Shape: shape, Type: sorter.Int64, Data: extremes}, []float64{3.5, 1, 3.5, 2}, []float64{1.5, 4, 1.5, 3}},
		{sorter.Stack{Shape: shape, Type: sorter.Time, Data: extremes}, []float64{2.5, nan, 2.5, 1}, []float64{1.5, nan, 1.5, 3}},
		{sorter.Stack{Shape: shape, Type: sorter.Bytes, Size: 2, Data: []byte("zza\x00zzab")}, []float64{3.5, 1, 3.5, 2}, []float64{1.5, 4, 1.5, 3}},
	} {
		if up, down := RanksOf(t, s, c.in, false, sorter.Average), RanksOf(t, s, c.in, true, sorter.Average); slices.Compare(up, c.up) != 0 || slices.Compare(down, c.down) != 0 {
			t.Errorf("type %d: ranks %v, and descending %v", c.in.Type, up, down)
		}
	}
}

func TestRankingLearns(t *testing.T) {
	s := SorterWith(t, OneThread)
	const n, rounds = 5000, 35 // long enough for the model to refine its typical order
	in := Steady(Seeded(2), n).Stack(rounds)
	ranks := RanksOf(t, s, in, false, sorter.Average)
	ExpectStrategy(t, s.Report(), lifecycle.Window)
	if !slices.Equal(ranks, RanksOf(t, SorterWith(t, lifecycle.Options{Method: lifecycle.General}), in, false, sorter.Average)) {
		t.Error("learning changed the ranks")
	}
	if err := s.Rank(in, false, sorter.Ordinal+1, ranks); !errors.Is(err, core.ErrInvalid) {
		t.Errorf("an unknown rule gives %v", err)
	}
}
