package schedule

import (
	"math"

	"selfimprove/core/internal/file/container"
	"selfimprove/core/internal/file/schema"
)

// Save returns the plan in the form that a model file stores.
func (p Plan) Save() *schema.PlanT {
	return &schema.PlanT{Sampling: int64(p.Sampling), Counting: int64(p.Counting), Epsilon: p.Epsilon, MemoryLimited: p.Limited}
}

// RestorePlan returns the plan that was saved.
func RestorePlan(saved *schema.PlanT) Plan {
	s := container.Fields(saved)
	return Plan{
		Sampling: int(container.Within(s.Sampling, 0, MostSampling)),
		Counting: int(container.Within(s.Counting, 0, math.MaxInt32)),
		Epsilon:  container.Within(s.Epsilon, 0, 1),
		Limited:  s.MemoryLimited,
	}
}

// MostSampling is λ for the most sources that there can be.
const MostSampling = 31

// Save returns the watch in the form that a model file stores.
func (w Watch) Save(out *container.Writer) *schema.WatchT {
	leads := container.PutEach(out, len(w.credits), container.Bytewise, func(slot int) int64 { return max(w.credits[slot]-w.Age, 0) })
	return &schema.WatchT{Expected: w.Expected, Idle: w.Idle, Age: w.Age, Strikes: w.Strikes, Leads: leads}
}

// RestoreWatch returns the watch that was saved.
func RestoreWatch(r *container.Reader, saved *schema.WatchT) Watch {
	s := container.Fields(saved)
	w := Watch{
		Expected: container.Within(s.Expected, 0, container.Plenty),
		Idle:     s.Idle,
		Age:      container.Within(s.Age, 0, container.Plenty),
		Strikes:  container.Within(s.Strikes, 0, patience+evidence),
		credits:  container.Get[int64](r, s.Leads),
	}
	for slot, lead := range w.credits {
		w.credits[slot] = w.Age + container.Within(lead, 0, container.Plenty)
	}
	return w
}
