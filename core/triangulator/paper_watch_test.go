package triangulator

import (
	"fmt"
	"math"
	"testing"

	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/lifecycle"
)

// A census gives the points of those sources that are present.
type census struct {
	next    func() []Point
	present func(source int) bool
	named   bool // the absent are left out, where otherwise they are NaN
}

func (c census) round() (in Stack) {
	for source, point := range c.next() {
		switch present := c.present(source); {
		case present && c.named:
			in.Points, in.Sources = append(in.Points, point), append(in.Sources, int64(source)<<20)
		case present:
			in.Points = append(in.Points, point)
		case !c.named:
			in.Points = append(in.Points, geotest.Absent)
		}
	}
	in.Rounds, in.Items = 1, len(in.Points)
	return in
}

// reaches tells whether the model comes to a phase within that many rounds.
func (c census) reaches(t *testing.T, model *Triangulator, phase lifecycle.Phase, rounds int) bool {
	for range rounds {
		solveStack(t, model, c.round())
		if model.Report().Phase == phase {
			return true
		}
	}
	return false
}

func TestEntropyEndsTrainingOnRareSourcesUntilTheyChange(t *testing.T) {
	const n = 1000
	for _, w := range []struct {
		name   string
		always int
	}{{"jitter", 0}, {"iid", 0}, {"jitter", 20}} {
		for _, named := range []bool{false, true} {
			t.Run(fmt.Sprint(w, named), func(t *testing.T) {
				random, model, next := geotest.Random(2), entropyModel(t, lifecycle.Options{}), feedOf(w.name, n)
				c := census{next, func(source int) bool { return source < w.always || random.IntN(100) <= source%3 }, named}
				if !c.reaches(t, model, lifecycle.Limiting, 50) || c.reaches(t, model, lifecycle.Training, 400) {
					t.Fatalf("it is training: %+v", model.Report())
				}
				// All in one triangle, the points are quick to locate and stay within the budget.
				c.next = func() []Point {
					return geotest.Mapped(next(), func(x, y float64) (float64, float64) { return 9 + x/n, 9 + y/n })
				}
				if !c.reaches(t, model, lifecycle.Training, 40) || !c.reaches(t, model, lifecycle.Limiting, 50) {
					t.Errorf("it missed that they drew together: %+v", model.Report())
				}
			})
		}
	}
}

func TestEntropyLearnsRareSourcesThatStay(t *testing.T) {
	const n = 2000
	random, model := geotest.Random(2), entropyModel(t, lifecycle.Options{})
	c := census{feedOf("jitter", n), func(int) bool { return random.IntN(50) == 0 }, true}
	c.reaches(t, model, lifecycle.Limiting, 50)
	c.present = func(source int) bool { return source < n/50 }
	if !c.reaches(t, model, lifecycle.Training, 40) || !c.reaches(t, model, lifecycle.Limiting, 50) || model.Report().EntropyBits > 3 {
		t.Errorf("it missed the change: %+v", model.Report())
	}
}

func TestEntropyChargesNoSmallInstanceForALargeModel(t *testing.T) {
	const large, small = 2000, 30
	for _, rounds := range []int{1, 10, 15} {
		model, next := entropyModel(t, lifecycle.Options{}), feedOf("jitter", small)
		must(t, model.TrainAdd(stackOf(frames(feedOf("jitter", large), rounds)...)))
		for range 50 {
			check(t, model, next(), nil)
			if model.Report().Comparisons > 12*math.Pow(math.Log2(small), 2) {
				t.Fatalf("after %d large rounds: %+v", rounds, model.Report())
			}
		}
		if r := model.Report(); r.Phase != lifecycle.Limiting || r.Sources != small {
			t.Errorf("after %d large rounds, it has not learned the small ones: %+v", rounds, r)
		}
	}
}
