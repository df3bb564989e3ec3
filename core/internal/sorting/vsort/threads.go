package vsort

import (
	"sort"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/parallel"
)

// SortInParallel is Sort on several threads. Each sorts a part, and then they merge the parts together.
func SortInParallel[W kernel.Word](threads int, dst, src, spare []W) (work int) {
	if threads == 1 {
		return Sort(dst, src, spare)
	}
	runs := src
	if mem.Overlap(dst, src) {
		runs = spare
	}
	shares := [2]int{threads / 2, threads - threads/2}
	bounds := [3]int{0, len(src) * shares[0] / threads, len(src)}
	var works [2]int
	parallel.Each(2, func(i int) {
		from, to := bounds[i], bounds[i+1]
		works[i] = SortInParallel(shares[i], runs[from:to], src[from:to], spare[from:to])
	})
	a, b := runs[:bounds[1]], runs[bounds[1]:]
	parallel.Split(threads, len(dst), func(_, from, to int) {
		first, last := fromFirst(a, b, from), fromFirst(a, b, to)
		kernel.Merge(dst[from:to], a[first:last], b[from-first:to-last])
	})
	return works[0] + works[1]
}

// fromFirst returns how many of the n smallest words of two runs lie in the first.
func fromFirst[W kernel.Word](a, b []W, n int) int {
	least := max(n-len(b), 0)
	return least + sort.Search(min(n, len(a))-least, func(i int) bool { return a[least+i] > b[n-least-i-1] })
}
