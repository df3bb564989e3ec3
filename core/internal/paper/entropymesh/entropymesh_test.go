package entropymesh

import (
	"testing"

	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/internal/model"
	"selfimprove/core/internal/paper/trapezoids"
)

func TestTheDefaultPlanTakesAtMost4kBASource(t *testing.T) {
	const n = 100_000
	if plan := New(model.Options{MemoryLimit: 4000 * n}).PlanFor(n); plan.Limited {
		t.Errorf("the default plan does not fit: %+v", plan)
	}
}

func TestLocationStopsAtItsLimit(t *testing.T) {
	const n, limit = 1000, 2000
	points := geotest.Uniform(geotest.Random(1), n)
	l := Learner{training: training{Stage: limiting}}
	l.net, _ = trapezoids.NewMap(points, 1)
	if work, done := new(finder).find(&l, geotest.Jittered(geotest.Random(2), points, 1), nil, limit); done || work > limit+100 {
		t.Errorf("went on for %d predicates", work)
	}
}
