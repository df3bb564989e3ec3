package triangulator

import (
	"slices"
	"testing"

	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/lifecycle"
)

// One model meets feeds that change at random in kind, size, motion, absence and ids.
func TestAnyHistoryGivesTheSameTriangles(t *testing.T) {
	const histories = 60
	solved := map[lifecycle.Strategy]int{}
	for seed := range uint64(histories) {
		random := geotest.Random(seed)
		oneOf := func(values ...float64) float64 { return values[random.IntN(len(values))] }
		model := newModel(t, lifecycle.Options{Seed: seed})
		var homes []Point
		for spell := range 8 {
			if spell == 0 || random.IntN(3) == 0 {
				cases := geotest.HardCases(random, int(oneOf(0, 4, 30, 200, 200)))
				homes = cases[random.IntN(2)*random.IntN(len(cases))].Points
			}
			if spell == 7 {
				must(t, model.Freeze())
			}
			sigma, absent, idStep := oneOf(0, 1e-14, 0.01, 0.1, 0.2, 2), oneOf(0, 0, 0.02, 0.5, 1), oneOf(0, 0, 1, 1e9)
			drifts := random.IntN(2) == 0
			for range 1 + random.IntN(20) {
				points := geotest.Jittered(random, homes, sigma)
				if drifts {
					homes = slices.Clone(points)
				}
				points = withAbsent(random, points, absent)
				var listed []Point
				var ids []int64
				for _, source := range random.Perm(len(points)) {
					if p := points[source]; p == p {
						listed, ids = append(listed, p), append(ids, int64(source)*int64(idStep))
					}
				}
				if idStep == 0 {
					listed, ids = points, nil
				}
				solved[check(t, model, listed, ids)]++
			}
		}
	}
	if min(solved[lifecycle.GeneralStrategy], solved[lifecycle.Repair]) < 5*histories {
		t.Errorf("some strategy was hardly tried: %v", solved)
	}
}
