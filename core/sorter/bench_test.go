package sorter_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"selfimprove/core/internal/mem"
	. "selfimprove/core/internal/sorting/sorttest"
	"selfimprove/core/lifecycle"
	"selfimprove/core/sorter"
)

// BenchmarkSorter is for profiles. It goes through some rounds forwards and backwards, so that each
// is like the one before.
func BenchmarkSorter(b *testing.B) {
	const rounds = 16
	for _, n := range []int{300, 3000, 100_000, 1_000_000} {
		for _, w := range []struct {
			name string
			feed func(*rand.Rand, int) Feed
		}{{"steady", Steady}, {"drifting", Drifting}, {"ticking", Ticking}, {"loose", Loose}, {"iid", IID}} {
			for _, kind := range []string{"argsort", "sort", "sort32"} {
				for method, name := range []string{lifecycle.Auto: "auto", lifecycle.General: "general"} {
					b.Run(fmt.Sprintf("%d/%s/%s/%s", n, w.name, kind, name), func(b *testing.B) {
						s := SorterWith(b, lifecycle.Options{Method: lifecycle.Method(method), Threads: 1})
						benchmark(b, s, w.feed(Seeded(1), n).Stack(max(rounds, 1_000_000/n)), kind)
					})
				}
			}
		}
	}
}

func benchmark(b *testing.B, s *sorter.Sorter, all sorter.Stack, kind string) {
	if kind == "sort32" {
		narrow := make([]float32, len(all.Data)/8)
		for i, value := range mem.View[float64](all.Data) {
			narrow[i] = float32(value)
		}
		all.Type, all.Data = sorter.Float32, mem.Bytes(narrow)
	}
	n, round := all.Items, 0
	out := mem.Make[int64](n)
	for b.Loop() {
		turn := round % (2 * all.Rounds)
		data := all.Data[min(turn, 2*all.Rounds-1-turn)*n*all.Width():][:n*all.Width()]
		in := sorter.Stack{Shape: lifecycle.Shape{Rounds: 1, Items: n}, Type: all.Type, Data: data}
		var err error
		round++
		if kind == "argsort" {
			err = s.Argsort(in, false, out)
		} else {
			err = s.Sort(in, false, mem.Bytes(out))
		}
		if err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(round*n), "ns/item")
	b.ReportMetric(float64(s.Report().Work)/float64(n), s.Report().Strategy.String()+"-passes/item")
}
