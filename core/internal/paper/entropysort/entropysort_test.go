package entropysort_test

import (
	"math"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"testing"

	"selfimprove/core/internal/mem"
	. "selfimprove/core/internal/sorting/sorttest"
	"selfimprove/core/lifecycle"
	"selfimprove/core/sorter"
)

// The same bounds at 100,000 sources take a minute of training, and are checked from C.
func TestComparisonsAfterTraining(t *testing.T) {
	for _, n := range []int{1000, 8000} {
		log := math.Log2(float64(n))
		for name, w := range map[string]struct {
			feed       func(*rand.Rand, int) Feed
			most, bits float64
		}{"two-valued": {TwoValued, 3.3, 1}, "steady": {Steady, 4.3, 3.1}, "iid": {IID, log + 2, log}} {
			next := w.feed(Seeded(1), n)
			c := NewCounter(t, ByEntropy).Train(t, next)
			made, r := c.Sort(t, next, 5), c.Report()
			if made > w.most || r.Strategy != lifecycle.EntropyStrategy || math.Abs(r.EntropyBits-w.bits) > 0.3 {
				t.Errorf("%s at %d: %.2f comparisons, and %+v", name, n, made, r)
			}
		}
	}
}

// In groups of g sources that share a range, the answer has log₂(g!) bits for each group.
func TestComparisonsFollowAKnownEntropyAndNeverBeatIt(t *testing.T) {
	const n = 2048
	for _, g := range []int{1, 2, 8, 64, 512, n} {
		random := Seeded(2)
		next := Feed(func() []float64 { return Fill(n, func(i int) float64 { return float64(i%(n/g)) + random.Float64() }) })
		logFactorial, _ := math.Lgamma(float64(g + 1))
		entropy := logFactorial / math.Ln2 / float64(g)
		if made := NewCounter(t, ByEntropy).Train(t, next).Sort(t, next, 5); made < entropy || made > entropy+3.5 {
			t.Errorf("%.2f comparisons for %.2f bits", made, entropy)
		}
	}
}

func TestComparisonsAreForEachItemPresent(t *testing.T) {
	for kind, c := range map[sorter.Type]struct {
		last    int64
		present float64
	}{sorter.Time: {math.MinInt64, 2}, sorter.Int64: {math.MaxInt64, 4}} {
		in := sorter.Stack{Shape: lifecycle.Shape{Rounds: 1, Items: 4}, Type: kind, Data: mem.Bytes([]int64{c.last, 2, c.last, 1})}
		if r := (Call{}).Check(t, SorterWith(t, ByEntropy), in); r.Work == 0 || r.Comparisons != float64(r.Work)/c.present {
			t.Errorf("type %d: %+v", kind, r)
		}
	}
}

func TestTiedDataDoesNotPileIntoOneBucket(t *testing.T) {
	next := Feed(func() []float64 { return Fill(3000, func(i int) float64 { return float64(i % 3) }) })
	if made := NewCounter(t, ByEntropy).Train(t, next).Sort(t, next, 2); made > 2.01 {
		t.Errorf("%.2f comparisons", made)
	}
}

func TestSizeFollowsEpsilon(t *testing.T) {
	size := func(n int, epsilon float64) float64 {
		options := ByEntropy
		options.Epsilon = epsilon
		// Sources wide enough that counts seldom repeat, and narrow enough that trees pay.
		random, s := Seeded(3), SorterWith(t, options)
		for next := Around(random, n, float64(n)/20); s.Report().Phase == lifecycle.Training; {
			Must(t, s.TrainAdd(next.Stack(1)))
		}
		return float64(s.Report().ModelBytes)
	}
	exponent := func(epsilon float64) float64 { return math.Log(size(8000, epsilon)/size(1000, epsilon)) / math.Log(8) }
	// The ranges lie apart, so that no one ε passes for both. Counts repeat less at the larger n,
	// which adds to the exponent.
	for _, epsilon := range []float64{0.05, 0.25} {
		if got := exponent(epsilon); got < 1+epsilon || got > 1+epsilon+0.12 {
			t.Errorf("at ε = %v the size grows as n^%.2f", epsilon, got)
		}
	}
}

func TestMemoryLimitLowersEpsilon(t *testing.T) {
	const n = 2000
	for _, limit := range []int{10, 60 * n, 300 * n, 1000 * n, 1 << 30} {
		options := ByEntropy
		options.MemoryLimit = limit
		next, s := Loose(Seeded(4), n), SorterWith(t, options)
		for range 110 {
			Must(t, s.TrainAdd(next.Stack(1)))
			if s.Report().ModelBytes > limit {
				t.Fatalf("over the limit of %d: %+v", limit, s.Report())
			}
		}
		r, tight := Call{}.Check(t, s, next.Stack(1)), limit < 1<<30
		if r.MemoryLimited != tight || (r.Epsilon < lifecycle.DefaultEpsilon) != tight || (r.Phase == lifecycle.Limiting) != (limit > 10) {
			t.Errorf("under a limit of %d: %+v", limit, r)
		}
	}
}

func TestEarlyFreezeUsesWhatItHas(t *testing.T) {
	const n = 4000
	for rounds, most := range map[int]float64{0: 11, 1: 14, 8: 7.5, 30: 5} {
		next, c := Steady(Seeded(5), n), NewCounter(t, ByEntropy)
		for range rounds {
			Must(t, c.TrainAdd(AsRecords(next.Stack(1))))
		}
		Must(t, c.Freeze())
		if made := c.Sort(t, next, 3); made > most || (c.Report().Strategy == lifecycle.EntropyStrategy) != (rounds > 0) {
			t.Errorf("after %d rounds: %.2f comparisons, %+v", rounds, made, c.Report())
		}
	}
}

func TestEveryRoundStaysWithinNLogN(t *testing.T) {
	const n = 4000
	random, bound := Seeded(6), 3*math.Log2(n)
	fitting, c := Steady(random, n), NewCounter(t, ByEntropy)
	for c.Report().Phase == lifecycle.Training {
		if made := c.Sort(t, fitting, 1); made > bound {
			t.Fatalf("%.1f comparisons in round %d", made, c.Report().Rounds)
		}
	}
	Must(t, c.Freeze())
	for name, misleading := range map[string]Feed{"other ranks": Steady(random, n), "one bucket": IID(random, n), "few": IID(random, 50)} {
		if made := c.Sort(t, misleading, 2); made > bound {
			t.Errorf("%s: %.1f comparisons", name, made)
		}
	}
}

func TestRetrainsOnlyWhenItMust(t *testing.T) {
	const n = 2000
	random := Seeded(7)
	all, c := Steady(random, 2*n), NewCounter(t, ByEntropy)
	first := func(n int) Feed { return func() []float64 { return all()[:n] } }
	c.Train(t, first(n))
	for _, step := range []struct {
		name    string
		next    Feed
		retrain bool
	}{
		{"inactive sources", first(n / 2), false},
		{"a few new sources", first(n + 40), false},
		{"many new sources", first(n + n/4), true},
		{"other ranks", Steady(random, n+n/4), true},
	} {
		c.Sort(t, step.next, 10)
		if retrains := c.Report().Phase == lifecycle.Training; retrains != step.retrain {
			t.Errorf("%s: retraining is %v", step.name, retrains)
		}
		if made := c.Train(t, step.next).Sort(t, step.next, 2); made > 4.3 {
			t.Errorf("%s: %.2f comparisons", step.name, made)
		}
	}
}

func TestNoticesWhenThereIsMoreToLearn(t *testing.T) {
	const n = 300
	random := Seeded(8)
	c, ranks := NewCounter(t, ByEntropy).Train(t, IID(random, n)), Steady(random, n)
	next := Feed(func() []float64 { r := ranks(); return Fill(n, func(i int) float64 { return r[i] / n }) })
	c.Sort(t, next, 600)
	if c.Sort(t, next, 3) > 4.3 {
		t.Errorf("the report is still %+v", c.Report())
	}
}

func TestAbsentSourcesAndIDsKeepTheirTrees(t *testing.T) {
	const n = 2000
	random, s := Seeded(9), SorterWith(t, ByEntropy)
	for s.Report().Phase == lifecycle.Training || s.Report().Rounds < 130 {
		in := ShuffledRound(random, 0, n, func(source int) int64 { return int64(source) << 33 })
		mem.View[float64](in.Data)[random.IntN(n)] = math.NaN()
		if r := (Call{}).Check(t, s, in); r.Rounds > 120 && r.Comparisons > 4 {
			t.Fatalf("the report is %+v", r)
		}
	}
}

func TestThreadsDoNotShareOutTheTraining(t *testing.T) {
	s := SorterWith(t, lifecycle.Options{Method: lifecycle.Entropy, Threads: 4})
	next := Steady(Seeded(10), 1000)
	Call{}.Check(t, s, next.Stack(100))
	if r := (Call{Descending: true}).Check(t, s, next.Stack(80)); r.Phase != lifecycle.Limiting || r.Comparisons > 5.3 {
		t.Errorf("the report is %+v", r)
	}

	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	in, out := next.Stack(1), make([]int64, 1000)
	if allocations := testing.AllocsPerRun(3, func() { Must(t, s.Argsort(in, false, out)) }); allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func TestInconsistentComparisonGivesAPermutation(t *testing.T) {
	random := Seeded(11)
	for _, method := range []lifecycle.Method{lifecycle.General, lifecycle.Entropy} {
		for _, compare := range []func(a, b []byte) int{
			func(_, _ []byte) int { return random.IntN(3) - 1 },
			func(_, _ []byte) int { return math.MinInt },
			func(_, _ []byte) int { return math.MaxInt },
		} {
			s, err := sorter.NewForRecords(lifecycle.Options{Method: method}, sorter.Records{Size: 8, Compare: compare})
			Must(t, err)
			const n, rounds = 200, 80
			out := make([]int64, n*rounds)
			Must(t, s.Argsort(AsRecords(IID(random, n).Stack(rounds)), random.IntN(2) == 0, out))
			for order := range slices.Chunk(out, n) {
				slices.Sort(order)
				if order[0] != 0 || order[n-1] != n-1 || len(slices.Compact(order)) != n {
					t.Fatal("not a permutation")
				}
			}
		}
	}
}

func TestModelKeepsItsOwnStrings(t *testing.T) {
	in, s := RandomStrings(Seeded(2), sorter.Bytes, 40, 200, 12), SorterWith(t, ByEntropy)
	lent := in
	lent.Data = slices.Clone(in.Data)
	Must(t, s.TrainAdd(lent))
	slices.Reverse(lent.Data)
	ExpectStrategy(t, Call{}.Check(t, s, in), lifecycle.EntropyStrategy)
}
