package schedule

import (
	"math"

	"selfimprove/core/internal/file/container"
	"selfimprove/core/internal/file/schema"
)

// Save returns the plan as a file has it.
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

// Save returns the watch as a file has it.
func (w Watch) Save() *schema.WatchT {
	return &schema.WatchT{Expected: w.Expected, Idle: w.Idle, Age: w.Age, Strikes: w.Strikes}
}

// RestoreWatch returns the watch that was saved.
func RestoreWatch(saved *schema.WatchT) Watch {
	s := container.Fields(saved)
	return Watch{
		Expected: container.Within(s.Expected, 0, container.Plenty),
		Idle:     s.Idle,
		Age:      container.Within(s.Age, 0, container.Plenty),
		Strikes:  container.Within(s.Strikes, 0, patience),
	}
}
