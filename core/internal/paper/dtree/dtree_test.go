package dtree

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestDepthFollowsFrequency(t *testing.T) {
	const last, rounds = 100_000, 500
	random := rand.New(rand.NewPCG(1, 1))
	for _, spread := range []float64{0.3, 3, 300} {
		buckets, counts := make([]int32, rounds), map[int32]float64{}
		for i := range buckets {
			buckets[i] = int32(random.ExpFloat64()*spread) * 3
			counts[buckets[i]]++
		}
		slices.Sort(buckets)
		tree := new(builder).build(buckets, last)
		for bucket, count := range counts {
			if got := depth(tree, bucket, last); float64(got) > math.Log2(rounds/count)+3 {
				t.Errorf("a bucket seen %v times of %d lies at depth %d", count, rounds, got)
			}
		}
		for _, miss := range []int32{1, 5, last / 2, last} {
			if got := depth(tree, miss, last); float64(got) > math.Log2(rounds*last)+8 {
				t.Errorf("a miss takes %d comparisons", got)
			}
		}
	}
}

func TestTreesThatPredictBadlyAreDropped(t *testing.T) {
	const last = 1<<16 - 1
	random := rand.New(rand.NewPCG(2, 2))
	var rounds [][]int32
	for round := range int32(100) {
		changed := 500 + round/80*random.Int32N(last-500) // just as the trial begins
		rounds = append(rounds, []int32{7, random.Int32N(last), changed, Absent})
	}
	f, verdict := Build(rounds, 5, last)
	if !slices.Equal(f.Starts, []int64{0, 2, 2, 2, 2, 2}) || !slices.Equal(f.Known, []bool{true, true, true, false, false}) {
		t.Errorf("the forest is %+v", f)
	}
	// An estimate from the rounds built on could not pass log₂80 for any source.
	if math.Abs(verdict.Bits-32.0/3) > 0.1 || verdict.Comparisons != 34.0/3 {
		t.Errorf("the verdict is %+v", verdict)
	}
}
