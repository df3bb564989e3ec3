package sorter

import (
	"cmp"
	"math"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"testing"

	"selfimprove/core/internal/mem"
	"selfimprove/core/lifecycle"
)

var byEntropy = lifecycle.Options{Method: lifecycle.Entropy, Threads: 1}

// A counter is a sorter of floats that sees them only through a comparison function.
type counter struct {
	*Sorter
	calls int
}

func newCounter(t *testing.T, options lifecycle.Options) *counter {
	c := new(counter)
	var err error
	c.Sorter, err = NewForRecords(options, Records{8, func(a, b []byte) int {
		c.calls++
		return cmp.Compare(mem.View[float64](a)[0], mem.View[float64](b)[0])
	}})
	must(t, err)
	return c
}

func asRecords(in Stack) Stack {
	in.Type, in.Size = Record, 8
	return in
}

func (c *counter) train(t *testing.T, next feed) *counter {
	for c.Report().Phase == lifecycle.Training {
		must(t, c.TrainAdd(asRecords(next.stack(1))))
	}
	return c
}

// sort checks some rounds, and returns the comparisons made for each item.
func (c *counter) sort(t *testing.T, next feed, rounds int) float64 {
	t.Helper()
	in, before := next.stack(rounds), c.calls
	order := make([]int64, rounds*in.Items)
	must(t, c.Argsort(asRecords(in), false, order))
	if last := (rounds - 1) * in.Items; !slices.Equal(order[last:], oracle(in, in.Data[8*last:], false)) {
		t.Fatal("the order is wrong")
	}
	made := float64(c.calls-before) / float64(len(order))
	if r := c.Report(); r.Work != int64(c.calls-before) || r.Epsilon > 0 && r.Comparisons != made {
		t.Fatalf("%.3f comparisons were made, but the report is %+v", made, r)
	}
	return made
}

// The same bounds at 100,000 sources take a minute of training, and are checked from C.
func TestComparisonsAfterTraining(t *testing.T) {
	for _, n := range []int{1000, 8000} {
		log := math.Log2(float64(n))
		for name, w := range map[string]struct {
			feed       func(*rand.Rand, int) feed
			most, bits float64
		}{"two-valued": {twoValued, 3.3, 1}, "steady": {steady, 4.3, 3.1}, "iid": {iid, log + 2, log}} {
			next := w.feed(seeded(1), n)
			c := newCounter(t, byEntropy).train(t, next)
			made, r := c.sort(t, next, 5), c.Report()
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
		random := seeded(2)
		next := feed(func() []float64 { return fill(n, func(i int) float64 { return float64(i%(n/g)) + random.Float64() }) })
		logFactorial, _ := math.Lgamma(float64(g + 1))
		entropy := logFactorial / math.Ln2 / float64(g)
		if made := newCounter(t, byEntropy).train(t, next).sort(t, next, 5); made < entropy || made > entropy+3.5 {
			t.Errorf("%.2f comparisons for %.2f bits", made, entropy)
		}
	}
}

func TestComparisonsAreForEachItemPresent(t *testing.T) {
	for kind, c := range map[Type]struct {
		last    int64
		present float64
	}{Time: {math.MinInt64, 2}, Int64: {math.MaxInt64, 4}} {
		in := Stack{Shape: lifecycle.Shape{Rounds: 1, Items: 4}, Type: kind, Data: mem.Bytes([]int64{c.last, 2, c.last, 1})}
		if r := (call{}).check(t, sorterWith(t, byEntropy), in); r.Work == 0 || r.Comparisons != float64(r.Work)/c.present {
			t.Errorf("type %d: %+v", kind, r)
		}
	}
}

func TestTiedDataDoesNotPileIntoOneBucket(t *testing.T) {
	next := feed(func() []float64 { return fill(3000, func(i int) float64 { return float64(i % 3) }) })
	if made := newCounter(t, byEntropy).train(t, next).sort(t, next, 2); made > 2.01 {
		t.Errorf("%.2f comparisons", made)
	}
}

func TestSizeFollowsEpsilon(t *testing.T) {
	size := func(n int, epsilon float64) float64 {
		options := byEntropy
		options.Epsilon = epsilon
		// Sources wide enough that counts seldom repeat, and narrow enough that trees pay.
		random, s := seeded(3), sorterWith(t, options)
		for next := around(random, n, float64(n)/20); s.Report().Phase == lifecycle.Training; {
			must(t, s.TrainAdd(next.stack(1)))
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
		options := byEntropy
		options.MemoryLimit = limit
		next, s := loose(seeded(4), n), sorterWith(t, options)
		for range 110 {
			if must(t, s.TrainAdd(next.stack(1))); s.Report().ModelBytes > limit {
				t.Fatalf("over the limit of %d: %+v", limit, s.Report())
			}
		}
		r, tight := call{}.check(t, s, next.stack(1)), limit < 1<<30
		if r.MemoryLimited != tight || (r.Epsilon < lifecycle.DefaultEpsilon) != tight || (r.Phase == lifecycle.Limiting) != (limit > 10) {
			t.Errorf("under a limit of %d: %+v", limit, r)
		}
	}
}

func TestEarlyFreezeUsesWhatItHas(t *testing.T) {
	const n = 4000
	for rounds, most := range map[int]float64{0: 11, 1: 14, 8: 7.5, 30: 5} {
		next, c := steady(seeded(5), n), newCounter(t, byEntropy)
		for range rounds {
			must(t, c.TrainAdd(asRecords(next.stack(1))))
		}
		must(t, c.Freeze())
		if made := c.sort(t, next, 3); made > most || (c.Report().Strategy == lifecycle.EntropyStrategy) != (rounds > 0) {
			t.Errorf("after %d rounds: %.2f comparisons, %+v", rounds, made, c.Report())
		}
	}
}

func TestEveryRoundStaysWithinNLogN(t *testing.T) {
	const n = 4000
	random, bound := seeded(6), 3*math.Log2(n)
	fitting, c := steady(random, n), newCounter(t, byEntropy)
	for c.Report().Phase == lifecycle.Training {
		if made := c.sort(t, fitting, 1); made > bound {
			t.Fatalf("%.1f comparisons in round %d", made, c.Report().Rounds)
		}
	}
	must(t, c.Freeze())
	for name, misleading := range map[string]feed{"other ranks": steady(random, n), "one bucket": iid(random, n), "few": iid(random, 50)} {
		if made := c.sort(t, misleading, 2); made > bound {
			t.Errorf("%s: %.1f comparisons", name, made)
		}
	}
}

func TestRetrainsOnlyWhenItMust(t *testing.T) {
	const n = 2000
	random := seeded(7)
	all, c := steady(random, 2*n), newCounter(t, byEntropy)
	first := func(n int) feed { return func() []float64 { return all()[:n] } }
	c.train(t, first(n))
	for _, step := range []struct {
		name    string
		next    feed
		retrain bool
	}{
		{"inactive sources", first(n / 2), false},
		{"a few new sources", first(n + 40), false},
		{"many new sources", first(n + n/4), true},
		{"other ranks", steady(random, n+n/4), true},
	} {
		c.sort(t, step.next, 10)
		if retrains := c.Report().Phase == lifecycle.Training; retrains != step.retrain {
			t.Errorf("%s: retraining is %v", step.name, retrains)
		}
		if made := c.train(t, step.next).sort(t, step.next, 2); made > 4.3 {
			t.Errorf("%s: %.2f comparisons", step.name, made)
		}
	}
}

func TestNoticesWhenThereIsMoreToLearn(t *testing.T) {
	const n = 300
	random := seeded(8)
	c, ranks := newCounter(t, byEntropy).train(t, iid(random, n)), steady(random, n)
	next := feed(func() []float64 { r := ranks(); return fill(n, func(i int) float64 { return r[i] / n }) })
	if c.sort(t, next, 600); c.sort(t, next, 3) > 4.3 {
		t.Errorf("the report is still %+v", c.Report())
	}
}

func TestAbsentSourcesAndIDsKeepTheirTrees(t *testing.T) {
	const n = 2000
	random, s := seeded(9), sorterWith(t, byEntropy)
	for s.Report().Phase == lifecycle.Training || s.Report().Rounds < 130 {
		in := sample(random, 0, n, func(source int) int64 { return int64(source) << 33 })
		mem.View[float64](in.Data)[random.IntN(n)] = math.NaN()
		if r := (call{}).check(t, s, in); r.Rounds > 120 && r.Comparisons > 4 {
			t.Fatalf("the report is %+v", r)
		}
	}
}

func TestThreadsDoNotShareOutTheTraining(t *testing.T) {
	s := sorterWith(t, lifecycle.Options{Method: lifecycle.Entropy, Threads: 4})
	next := steady(seeded(10), 1000)
	call{}.check(t, s, next.stack(100))
	if r := (call{descending: true}).check(t, s, next.stack(80)); r.Phase != lifecycle.Limiting || r.Comparisons > 5.3 {
		t.Errorf("the report is %+v", r)
	}

	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	in, out := next.stack(1), make([]int64, 1000)
	if allocations := testing.AllocsPerRun(3, func() { must(t, s.Argsort(in, false, out)) }); allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func TestInconsistentComparisonGivesAPermutation(t *testing.T) {
	random := seeded(11)
	for _, method := range []lifecycle.Method{lifecycle.General, lifecycle.Entropy} {
		for _, compare := range []func(a, b []byte) int{
			func(_, _ []byte) int { return random.IntN(3) - 1 },
			func(_, _ []byte) int { return math.MinInt },
			func(_, _ []byte) int { return math.MaxInt },
		} {
			s, err := NewForRecords(lifecycle.Options{Method: method}, Records{8, compare})
			must(t, err)
			const n, rounds = 200, 80
			out := make([]int64, n*rounds)
			must(t, s.Argsort(asRecords(iid(random, n).stack(rounds)), random.IntN(2) == 0, out))
			for order := range slices.Chunk(out, n) {
				if slices.Sort(order); order[0] != 0 || order[n-1] != n-1 || len(slices.Compact(order)) != n {
					t.Fatal("not a permutation")
				}
			}
		}
	}
}
