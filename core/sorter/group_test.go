package sorter

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/lifecycle"
)

func column(values []float64) Stack {
	return Stack{Shape: lifecycle.Shape{Rounds: 1, Items: len(values)}, Type: Float64, Data: mem.Bytes(values)}
}

func grouped(t *testing.T, threads int, keys ...[]float64) lifecycle.Groups {
	t.Helper()
	var columns []Stack
	for _, key := range keys {
		columns = append(columns, column(key))
	}
	n := len(keys[0])
	groups, err := Group(columns, threads, lifecycle.Groups{Offsets: make([]int64, n+1), Rows: make([]int64, n)})
	must(t, err)
	return groups
}

func TestGroupsAreThoseOfAStableSortOnAnyThreads(t *testing.T) {
	random := seeded(1)
	for range kernel.Levels {
		for _, n := range []int{0, 1, 2, 63, 64, 65, scanned, scanned + 1, 2*scanned + 1, 2*partSize + 5} {
			first := spoiled(random, func() []float64 { return fill(n, func(i int) float64 { return float64(i / 50) }) }, 0.01*float64(n%2), math.NaN)()
			second := fill(n, func(int) float64 { return float64(random.IntN(4)) })
			compare := func(a, b int) int { return cmp.Or(cmp.Compare(first[a], first[b]), cmp.Compare(second[a], second[b])) }
			var rows, left []int
			for row, key := range first {
				if key == key {
					rows = append(rows, row)
				} else {
					left = append(left, row)
				}
			}
			slices.SortStableFunc(rows, compare)
			offsets := []int64{0}
			for i := range rows {
				if i+1 == len(rows) || compare(rows[i], rows[i+1]) != 0 {
					offsets = append(offsets, int64(i+1))
				}
			}
			groups := grouped(t, 3, first, second)
			if !slices.Equal(groups.Offsets, offsets) {
				t.Fatalf("%d rows: wrong offsets", n)
			}
			for place, row := range append(rows, left...) {
				if groups.Row(place) != row {
					t.Fatalf("%d rows: place %d has row %d, not %d", n, place, groups.Row(place), row)
				}
			}
		}
	}
}

func TestATableInOrderIsNotSorted(t *testing.T) {
	nan := math.NaN()
	if groups := grouped(t, 1, []float64{1, 1, 1, 4, nan}, []float64{2, 2, 3, 0, 0}); groups.Rows != nil || !slices.Equal(groups.Offsets, []int64{0, 2, 3, 4}) {
		t.Errorf("got %v", groups)
	}
}

func TestThreadsShareAHugeGroupAmongSmallOnes(t *testing.T) {
	const n = 3 * partSize
	values := iid(seeded(2), n)()
	groups := grouped(t, 4, fill(n, func(i int) float64 { return float64((min(i, 5000) + max(i, n-5000)) / 7) }))
	var ranks [2][]float64
	for i, threads := range []int{1, 4} {
		table := sorterWith(t, lifecycle.Options{Threads: threads}).By(groups)
		ranks[i] = make([]float64, n)
		must(t, table.Rank(column(values), false, Average, ranks[i]))
		if rounds := table.Report().Rounds; int(rounds) != len(groups.Offsets)-1 {
			t.Errorf("%d threads did %d rounds of %d", threads, rounds, len(groups.Offsets)-1)
		}
	}
	if !slices.Equal(ranks[0], ranks[1]) || slices.Max(ranks[0]) < n-10_000 {
		t.Error("the ranks depend on the threads, or the huge group was cut")
	}
}
