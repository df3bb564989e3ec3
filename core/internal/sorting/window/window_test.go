package window

import (
	"math/rand/v2"
	"slices"
	"testing"

	"selfimprove/core/internal/kernel"
)

// predicted returns words that lie up to reach from their predicted ranks. Of those, one share
// jumps anywhere, and one is absent. A few more have no rank.
func predicted[W kernel.Word](random *rand.Rand, n, reach int, jumps, absent float64) Prediction[W] {
	p := Prediction[W]{Words: make([]W, n+random.IntN(2)*n/50), Descending: random.IntN(2) == 0}
	for i := range p.Words {
		p.Words[i] = W(random.IntN(n))
	}
	for rank, position := range random.Perm(n) {
		p.Order = append(p.Order, int32(position))
		if random.Float64() >= jumps {
			p.Words[position] = W(rank + random.IntN(reach))
		}
	}
	for i := range p.Words {
		p.Present++
		if random.Float64() < absent {
			p.Words[i], p.Present = kernel.Largest[W](), p.Present-1
		}
	}
	if p.Descending {
		slices.Reverse(p.Order)
	}
	return p
}

func sortsOrChangesNothing[W kernel.Word](t *testing.T) {
	random, finished := rand.New(rand.NewPCG(1, 1)), 0
	var s Sorter[W]
	for range 300 {
		p := predicted[W](random, random.IntN(3000), 1<<random.IntN(10), float64(random.IntN(4))/6, float64(random.IntN(3))/3)
		before, dst := slices.Clone(p.Words), make([]W, len(p.Words))
		if _, done := s.Sort(dst, p.Words, p, 16<<random.IntN(6), 1+random.IntN(4)); !done {
			if !slices.Equal(p.Words, before) {
				t.Fatal("it gave up, and changed the words")
			}
			continue
		}
		finished++
		if !slices.Equal(dst[:p.Present], slices.Sorted(slices.Values(before))[:p.Present]) {
			t.Fatalf("wrong at level %v for %d words of %T", kernel.Current(), len(before), W(0))
		}
	}
	if finished < 100 || finished > 285 {
		t.Errorf("%d of 300 finished, so one outcome went almost untested", finished)
	}
}

func TestSortsOrChangesNothing(t *testing.T) {
	for range kernel.Levels {
		sortsOrChangesNothing[int64](t)
		sortsOrChangesNothing[int32](t)
	}
}

func TestChosenWidthFollowsTheDisorder(t *testing.T) {
	const n = 100_000
	random := rand.New(rand.NewPCG(2, 2))
	for _, reach := range []int{8, 100} {
		p := predicted[int64](random, n, reach, 0.01, 0.1)
		width := Choose(&p)
		if width == 0 || width > max(2*reach, 128) {
			t.Fatalf("reach %d: width %d", reach, width)
		}
		if outliers, _ := new(Sorter[int64]).Sort(make([]int64, 2*n), p.Words, p, width, 1); outliers > n/10 {
			t.Errorf("reach %d: width %d, with %d outliers", reach, width, outliers)
		}
	}
	if p := predicted[int64](random, n, 1, 1, 0); Choose(&p) != 0 {
		t.Errorf("random words get width %d", Choose(&p))
	}
}
