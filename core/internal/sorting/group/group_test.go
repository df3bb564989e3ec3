package group_test

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/sorting/group"
	"selfimprove/core/internal/sorting/solve"
	. "selfimprove/core/internal/sorting/sorttest"
	"selfimprove/core/lifecycle"
	"selfimprove/core/sorter"
)

func TestGroupsAreThoseOfAStableSortOnAnyThreads(t *testing.T) {
	random := Seeded(1)
	for range kernel.Levels {
		for _, n := range []int{0, 1, 2, 63, 64, 65, group.BlockSize, group.BlockSize + 1, 2*group.BlockSize + 1, 2*solve.MinItemsPerThread + 5} {
			first := Spoiled(random, func() []float64 { return Fill(n, func(i int) float64 { return float64(i / 50) }) }, 0.01*float64(n%2), math.NaN)()
			second := Fill(n, func(int) float64 { return float64(random.IntN(4)) })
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
			groups := Grouped(t, 3, first, second)
			if !slices.Equal(groups.Offsets, offsets) {
				t.Fatalf("%d rows: wrong offsets", n)
			}
			for position, row := range append(rows, left...) {
				if groups.Row(position) != row {
					t.Fatalf("%d rows: position %d has row %d, not %d", n, position, groups.Row(position), row)
				}
			}
		}
	}
}

func TestATableInOrderIsNotSorted(t *testing.T) {
	nan := math.NaN()
	if groups := Grouped(t, 1, []float64{1, 1, 1, 4, nan}, []float64{2, 2, 3, 0, 0}); groups.Rows != nil || !slices.Equal(groups.Offsets, []int64{0, 2, 3, 4}) {
		t.Errorf("got %v", groups)
	}
}

func TestThreadsShareAHugeGroupAmongSmallOnes(t *testing.T) {
	const n = 3 * solve.MinItemsPerThread
	values := IID(Seeded(2), n)()
	groups := Grouped(t, 4, Fill(n, func(i int) float64 { return float64((min(i, 5000) + max(i, n-5000)) / 7) }))
	var ranks [2][]float64
	for i, threads := range []int{1, 4} {
		table := SorterWith(t, lifecycle.Options{Threads: threads}).By(groups)
		ranks[i] = make([]float64, n)
		Must(t, table.Rank(Column(values), false, sorter.Average, ranks[i]))
		if rounds := table.Report().Rounds; int(rounds) != len(groups.Offsets)-1 {
			t.Errorf("%d threads did %d rounds of %d", threads, rounds, len(groups.Offsets)-1)
		}
	}
	if !slices.Equal(ranks[0], ranks[1]) || slices.Max(ranks[0]) < n-10_000 {
		t.Error("the ranks depend on the threads, or the huge group was cut")
	}
}
