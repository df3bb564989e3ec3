package sorter

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"selfimprove/core/internal/mem"
	"selfimprove/core/lifecycle"
)

func TestRecordsTakeTheWayOfFewestComparisons(t *testing.T) {
	const n = 1000
	for name, w := range map[string]struct {
		feed func(*rand.Rand, int) feed
		want lifecycle.Strategy
		most float64
	}{
		"ticking":    {ticking, lifecycle.Window, 2.2},
		"steady":     {steady, lifecycle.Window, 3.2},
		"two-valued": {twoValued, lifecycle.EntropyStrategy, 3.6},
		"iid":        {iid, lifecycle.Window, 1.02 * (math.Log2(n) - 1.25)},
	} {
		next, c := w.feed(seeded(1), n), newCounter(t, oneThread)
		c.sort(t, next, 130)
		if made := c.sort(t, next, 40); made > w.most || c.Report().Strategy != w.want {
			t.Errorf("%s: %.2f comparisons by %v", name, made, c.Report().Strategy)
		}
		must(t, c.Freeze())
		if c.sort(t, next, 1); c.Report().Strategy != w.want {
			t.Errorf("%s: frozen, it uses %v", name, c.Report().Strategy)
		}
		if made := c.sort(t, iid(seeded(2), n+50), 1); made > 2*math.Log2(n) {
			t.Errorf("%s: misled, it makes %.2f comparisons", name, made)
		}
	}
}

func TestRecordsLeaveEntropyWhenTheLastOrderIsBetter(t *testing.T) {
	next, c := twoValued(seeded(1), 500), newCounter(t, oneThread)
	c.sort(t, next, 100)
	c.sort(t, next, 5)
	expectStrategy(t, c.Report(), lifecycle.EntropyStrategy)
	last := next()
	still := feed(func() []float64 { return last })
	c.sort(t, still, 80)
	if made := c.sort(t, still, 5); made > 1.1 {
		t.Errorf("%.2f comparisons", made)
	}
}

func TestRecordsThatTieComeAndGo(t *testing.T) {
	random, c := seeded(2), newCounter(t, oneThread)
	for turn := range 30 {
		if turn == 25 {
			must(t, c.Freeze())
		}
		in := sample(random, 10*turn, 1200+random.IntN(50), func(source int) int64 { return int64(source) << 33 })
		for i, value := range mem.View[float64](in.Data) {
			mem.View[float64](in.Data)[i] = math.Floor(value / 4)
		}
		descending, order := turn%3 == 0, make([]int64, in.Items)
		if must(t, c.Argsort(asRecords(in), descending, order)); !slices.Equal(order, oracle(in, in.Data, descending)) {
			t.Fatalf("turn %d is wrong", turn)
		}
	}
}

func TestStringsAreLearnedByTheirHeads(t *testing.T) {
	for few, next := range map[bool]feed{false: steady(seeded(1), 8000), true: ticking(seeded(1), 8000)} {
		s := sorterWith(t, oneThread)
		for turn := range 7 {
			in := Stack{Shape: lifecycle.Shape{Rounds: 1, Items: 8000}, Type: Bytes, Size: 24}
			for _, value := range next() {
				in.Data = fmt.Appendf(in.Data, "station/%016.9f", value+100)
			}
			if r := calls[turn%len(calls)].check(t, s, in); turn > 1 {
				if expectStrategy(t, r, lifecycle.Window); spliced(t, s) != few {
					t.Errorf("turn %d: few change is %v, but the report is %+v", turn, few, r)
				}
			}
		}
	}
}
