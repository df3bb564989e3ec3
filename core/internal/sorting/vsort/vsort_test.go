package vsort

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"selfimprove/core/internal/kernel"
)

func TestShapesSortInAboutTheExpectedWork(t *testing.T) {
	const n = 30_000
	random := rand.New(rand.NewPCG(1, 1))
	for level := range kernel.Levels {
		for name, word := range map[string]func(i int64) int64{
			"random":     func(int64) int64 { return int64(random.Uint64()) },
			"sorted":     func(i int64) int64 { return i },
			"reversed":   func(i int64) int64 { return -i },
			"organ pipe": func(i int64) int64 { return min(i, n-i) },
			"saw":        func(i int64) int64 { return i % (n / sampleSize) },
			"extremes":   func(i int64) int64 { return math.MaxInt64 + i%2 },
		} {
			src, dst := make([]int64, n), make([]int64, n)
			for i := range src {
				src[i] = word(int64(i))
			}
			want := slices.Sorted(slices.Values(src))
			if work := Sort(dst, src, dst); !slices.Equal(dst, want) || float64(work) > 1.25*n*Passes[int64](n) {
				t.Errorf("%s at level %v: sorted %v, in %.1f passes", name, level, slices.Equal(dst, want), float64(work)/n)
			}
		}
	}
}

func TestSortsPastTheDepthLimit(t *testing.T) {
	src, dst := make([]int64, 5000), make([]int64, 5000)
	for i := range src {
		src[i] = int64(i * 7919 % 5000)
	}
	quicksort(dst, src, dst, 2)
	for i, word := range dst {
		if word != int64(i) {
			t.Fatalf("word %d is %d", i, word)
		}
	}
}

func TestSortInParallelMergesTiedRuns(t *testing.T) {
	for threads := 1; threads <= 5; threads++ {
		src, spare := make([]int64, 1000), make([]int64, 1000)
		for i := range src {
			src[i] = int64(i * i % 7)
		}
		want := slices.Sorted(slices.Values(src))
		SortInParallel(threads, src, src, spare)
		if !slices.Equal(src, want) {
			t.Errorf("wrong on %d threads", threads)
		}
	}
}
