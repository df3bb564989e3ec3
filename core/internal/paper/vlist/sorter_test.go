package vlist

import (
	"math/rand/v2"
	"slices"
	"testing"

	"selfimprove/core/internal/paper/schedule"
)

// A version stands for any type with a comparison function.
type version struct{ major, minor int }

var byVersion = Order[version]{Compare: func(a, b version) int {
	return slices.Compare([]int{a.major, a.minor}, []int{b.major, b.minor})
}}

// Lemma 3.2: buckets have a constant second moment, whatever n and the sources are.
func TestSecondMomentOfBucketsIsConstant(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for name, source := range map[string]func(i int) version{
		"uniform": func(int) version { return version{0, random.Int()} },
		"narrow":  func(i int) version { return version{i + random.IntN(5), random.Int()} },
		"skewed":  func(i int) version { return version{int(random.ExpFloat64() * float64(i%7)), random.IntN(2)} },
	} {
		for _, n := range []int{300, 3000, 30_000} {
			var s Sorter[version]
			var w Scratch
			for served := false; !served; {
				in := Instance[version]{Values: make([]version, n), Items: make([]int64, n)}
				for i := range n {
					in.Values[i], in.Items[i] = source(i), int64(i)
				}
				_, served = s.Sort(in, byVersion, &schedule.Budget{Epsilon: 0.25}, &w)
				if !slices.IsSortedFunc(in.Items, func(i, j int64) int { return byVersion.Compare(in.Values[i], in.Values[j]) }) {
					t.Fatal("not sorted")
				}
			}
			squares := 0
			for bucket, end := range w.ends[1:] {
				size := int(end - w.ends[bucket])
				squares += size * size
			}
			if moment := float64(squares) / float64(n); len(s.V) > n || moment < 1 || moment > 2.5 {
				t.Errorf("%s at %d: V has %d entries, and the second moment is %.2f", name, n, len(s.V), moment)
			}
		}
	}
}
