package learn_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"selfimprove/core/internal/mem"
	. "selfimprove/core/internal/sorting/sorttest"
	"selfimprove/core/lifecycle"
	"selfimprove/core/sorter"
)

func TestRecordsTakeTheWayOfFewestComparisons(t *testing.T) {
	const n = 1000
	for name, w := range map[string]struct {
		feed func(*rand.Rand, int) Feed
		want lifecycle.Strategy
		most float64
	}{
		"ticking":    {Ticking, lifecycle.Window, 2.2},
		"steady":     {Steady, lifecycle.Window, 3.2},
		"two-valued": {TwoValued, lifecycle.EntropyStrategy, 3.6},
		"iid":        {IID, lifecycle.Window, 1.02 * (math.Log2(n) - 1.25)},
	} {
		next, c := w.feed(Seeded(1), n), NewCounter(t, OneThread)
		c.Sort(t, next, 130)
		if made := c.Sort(t, next, 40); made > w.most || c.Report().Strategy != w.want {
			t.Errorf("%s: %.2f comparisons by %v", name, made, c.Report().Strategy)
		}
		Must(t, c.Freeze())
		c.Sort(t, next, 1)
		if c.Report().Strategy != w.want {
			t.Errorf("%s: frozen, it uses %v", name, c.Report().Strategy)
		}
		if made := c.Sort(t, IID(Seeded(2), n+50), 1); made > 2*math.Log2(n) {
			t.Errorf("%s: misled, it makes %.2f comparisons", name, made)
		}
	}
}

func TestRecordsLeaveEntropyWhenTheLastOrderIsBetter(t *testing.T) {
	next, c := TwoValued(Seeded(1), 500), NewCounter(t, OneThread)
	c.Sort(t, next, 100)
	c.Sort(t, next, 5)
	ExpectStrategy(t, c.Report(), lifecycle.EntropyStrategy)
	last := next()
	still := Feed(func() []float64 { return last })
	c.Sort(t, still, 80)
	if made := c.Sort(t, still, 5); made > 1.1 {
		t.Errorf("%.2f comparisons", made)
	}
}

func TestRecordsThatTieComeAndGo(t *testing.T) {
	random, c := Seeded(2), NewCounter(t, OneThread)
	for turn := range 30 {
		if turn == 25 {
			Must(t, c.Freeze())
		}
		in := ShuffledRound(random, 10*turn, 1200+random.IntN(50), func(source int) int64 { return int64(source) << 33 })
		for i, value := range mem.View[float64](in.Data) {
			mem.View[float64](in.Data)[i] = math.Floor(value / 4)
		}
		descending, order := turn%3 == 0, make([]int64, in.Items)
		Must(t, c.Argsort(AsRecords(in), descending, order))
		if !slices.Equal(order, Oracle(in, in.Data, descending)) {
			t.Fatalf("turn %d is wrong", turn)
		}
	}
}

func TestStringsAreLearnedByTheirHeads(t *testing.T) {
	for few, next := range map[bool]Feed{false: Steady(Seeded(1), 8000), true: Ticking(Seeded(1), 8000)} {
		s := SorterWith(t, OneThread)
		for turn := range 7 {
			in := sorter.Stack{Shape: lifecycle.Shape{Rounds: 1, Items: 8000}, Type: sorter.Bytes, Size: 24}
			for _, value := range next() {
				in.Data = fmt.Appendf(in.Data, "station/%016.9f", value+100)
			}
			if r := Calls[turn%len(Calls)].Check(t, s, in); turn > 1 {
				ExpectStrategy(t, r, lifecycle.Window)
				if spliced(t, s) != few {
					t.Errorf("turn %d: few change is %v, but the report is %+v", turn, few, r)
				}
			}
		}
	}
}
