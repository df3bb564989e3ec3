package sources

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSlotsAreDistinctStableAndBounded(t *testing.T) {
	const n = 200
	random := rand.New(rand.NewPCG(1, 1))
	var table Table
	var buffer []int32
	table.Slots(nil, n, true, &buffer)
	before := map[int64]int32{}
	for round := range 300 {
		ids := make([]int64, n)
		for i, offset := range random.Perm(2 * n)[:n] {
			ids[i] = int64(30*round+offset) << (round / 100 * 20)
		}
		now := map[int64]int32{}
		slots := table.Slots(ids, n, true, &buffer)
		for i, slot := range slots {
			if old, known := before[ids[i]]; known && old != slot {
				t.Fatalf("round %d: id %d moved from slot %d to %d", round, ids[i], old, slot)
			}
			now[ids[i]] = slot
		}
		distinct := slices.Compact(slices.Sorted(slices.Values(slots)))
		if len(distinct) != n || distinct[0] < 0 || int(distinct[n-1]) >= table.Len() || table.Len() > (2*headroom+1)*n {
			t.Fatalf("round %d: %d distinct slots of %d", round, len(distinct), table.Len())
		}
		before = now
	}
}

func TestReadingLearnsNothing(t *testing.T) {
	var table Table
	var buffer []int32
	table.Slots([]int64{-5, 1 << 60}, 2, true, &buffer)
	if got := table.Slots([]int64{1 << 60, 7, -5}, 3, false, &buffer); !slices.Equal(got, []int32{1, Unknown, 0}) || table.Len() != 2 {
		t.Errorf("slots %v, of %d", got, table.Len())
	}
}

func TestRepeated(t *testing.T) {
	for _, ids := range [][]int64{nil, {4}, {1, 2, 3}, {3, -1, 1 << 62, 0}} {
		if id, found := Repeated(ids); found {
			t.Errorf("%d is said to repeat in %v", id, ids)
		}
	}
	for _, ids := range [][]int64{{7, 7}, {1, 7, 7, 9}, {7, -1, 1 << 62, 7}} {
		if id, found := Repeated(ids); !found || id != 7 {
			t.Errorf("%v gives %d, %v", ids, id, found)
		}
	}
}

func TestIDsInPlaceAreThoseOfTheFirstSlots(t *testing.T) {
	var table Table
	ids := []int64{-5, 1 << 40, 7e9}
	if table.InPlace(ids, true) {
		t.Error("unknown ids are in place")
	}
	table.Slots(ids, len(ids), true, new([]int32))
	if !table.InPlace(ids, true) || !table.InPlace(ids[:2], false) || table.InPlace(ids[1:], true) || table.InPlace(nil, true) {
		t.Error("only the first ids in turn are in place")
	}
}
