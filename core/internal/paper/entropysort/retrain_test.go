package entropysort_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"selfimprove/core/internal/mem"
	. "selfimprove/core/internal/sorting/sorttest"
	"selfimprove/core/lifecycle"
	"selfimprove/core/sorter"
)

// A census gives the values of those sources that are present.
type census struct {
	next    Feed
	present func(source int) bool
	named   bool // the absent are left out, where otherwise they are NaN
}

func (c census) round() sorter.Stack {
	var values []float64
	var ids []int64
	for source, value := range c.next() {
		switch present := c.present(source); {
		case present && c.named:
			values, ids = append(values, value), append(ids, int64(source)<<20)
		case present:
			values = append(values, value)
		case !c.named:
			values = append(values, math.NaN())
		}
	}
	return sorter.Stack{Shape: lifecycle.Shape{Rounds: 1, Items: len(values), Sources: ids}, Type: sorter.Float64, Data: mem.Bytes(values)}
}

// reaches reports whether the sorter comes to a phase within that many rounds.
func (c census) reaches(t *testing.T, s *sorter.Sorter, phase lifecycle.Phase, rounds int) bool {
	for range rounds {
		Must(t, s.TrainAdd(c.round()))
		if s.Report().Phase == phase {
			return true
		}
	}
	return false
}

func TestTrainingOnRareSourcesEndsUntilTheyChange(t *testing.T) {
	const n = 1000
	for name, w := range map[string]struct {
		feed   func(*rand.Rand, int) Feed
		always int
	}{"steady": {Steady, 0}, "iid": {IID, 0}, "mixed": {Steady, 20}} {
		for _, named := range []bool{false, true} {
			t.Run(fmt.Sprint(name, " ", named), func(t *testing.T) {
				random, s := Seeded(11), SorterWith(t, ByEntropy)
				c := census{w.feed(random, n), func(source int) bool {
					return source < w.always || random.IntN(100) <= source%3
				}, named}
				if !c.reaches(t, s, lifecycle.Limiting, 100) || c.reaches(t, s, lifecycle.Training, 800) {
					t.Fatalf("it is training: %+v", s.Report())
				}
				before := c.next
				c.next = func() []float64 { v := before(); return Fill(n, func(i int) float64 { return v[i] + 2*n }) }
				if !c.reaches(t, s, lifecycle.Training, 40) || !c.reaches(t, s, lifecycle.Limiting, 100) {
					t.Errorf("it missed a shift: %+v", s.Report())
				}
			})
		}
	}
}

// The comparisons cannot show this change, as the model had nothing to offer the rare sources either.
func TestRareSourcesThatStayAreLearned(t *testing.T) {
	const n = 2000
	random, s := Seeded(12), SorterWith(t, ByEntropy)
	c := census{Steady(random, n), func(int) bool { return random.IntN(50) == 0 }, true}
	c.reaches(t, s, lifecycle.Limiting, 100)
	c.present = func(source int) bool { return source < n/50 }
	if !c.reaches(t, s, lifecycle.Training, 60) || !c.reaches(t, s, lifecycle.Limiting, 100) {
		t.Fatalf("it missed the change: %+v", s.Report())
	}
	if r := (Call{}).Check(t, s, c.round()); r.Comparisons > 3.5 {
		t.Errorf("the report is %+v", r)
	}
}

func TestASmallInstanceDoesNotPayForALargeModel(t *testing.T) {
	const large, small = 4000, 30
	for _, rounds := range []int{1, 11, 20} {
		random, s := Seeded(13), SorterWith(t, ByEntropy)
		Must(t, s.TrainAdd(IID(random, large).Stack(rounds)))
		for range 80 {
			if r := (Call{}).Check(t, s, IID(random, small).Stack(1)); r.Comparisons > 3*math.Log2(small) {
				t.Fatalf("after %d large rounds: %+v", rounds, r)
			}
		}
		if r := s.Report(); r.Phase != lifecycle.Limiting || r.Sources != small {
			t.Errorf("after %d large rounds, it has not learned the small ones: %+v", rounds, r)
		}
	}
}
