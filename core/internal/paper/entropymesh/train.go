package entropymesh

import (
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/geometry/solve"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/paper/net"
	"selfimprove/core/internal/paper/schedule"
	"selfimprove/core/internal/paper/trapezoids"
)

const (
	// countsFactor is the paper's c in M = c·n^ε. More rounds save under one comparison a point.
	countsFactor = 4
	// maxSources keeps the samples, the nodes of a map and the conflicts countable in an int32.
	maxSources = 1 << 24
)

// PlanFor returns the schedule for the sources known, or for that many if they are more.
func (l *Learner) PlanFor(sources int) schedule.Plan {
	sources = max(sources, l.Sources.Len())
	if sources > maxSources {
		return schedule.Plan{Limited: true}
	}
	return l.budget.Plan(sources, schedule.Needs{
		C:        countsFactor,
		Sampling: mem.Size(make([]Point, 1)),
		Fixed:    net.Largest*trapezoids.BytesPerVertex + trapezoids.BytesPerSource,
		Counting: trapezoids.BytesPerCount,
	})
}

// bySource returns a copy of values in the order of the slots. Nil slots are the positions.
func bySource[T any](values []T, slots []int32, sources int, absent T) []T {
	round := mem.Make[T](sources)
	for slot := range round {
		round[slot] = absent
	}
	for item, value := range values {
		round[solve.SlotOf(slots, int32(item))] = value
	}
	return round
}

// train advances the training by a round that has been solved, and returns the predicates that this took.
func (l *Learner) train(r *round) (work int64) {
	l.Rounds, l.Plan = l.Rounds+1, l.PlanFor(0)
	if l.Stage == counting {
		if r.located && l.Rounds <= l.Plan.Counting {
			l.Counts = append(l.Counts, bySource(r.triangles, r.slots, l.Sources.Len(), trapezoids.None))
		}
		if l.Rounds >= l.Plan.Counting {
			return l.endCounting()
		}
		return 0
	}
	if l.Rounds <= l.Plan.Sampling {
		l.Samples = append(l.Samples, bySource(r.workspace.Points, r.slots, l.Sources.Len(), mesh.Nowhere))
		l.Sampled += r.present
	}
	if l.Rounds >= l.Plan.Sampling {
		return l.endSampling()
	}
	return 0
}

// endSampling makes V of the samples, and then counts them as the first rounds.
func (l *Learner) endSampling() (work int64) {
	rounds, samples := l.Samples, mem.Make[Point](l.Sampled)[:0]
	l.Samples, l.Sampled, l.Rounds = nil, 0, 0
	if len(rounds) == 0 {
		return 0
	}
	for _, round := range rounds {
		for _, point := range round {
			if !predicate.Absent(point) {
				samples = append(samples, point)
			}
		}
	}
	v, choosing := net.Choose(samples, len(rounds), l.seed)
	l.net, work = trapezoids.NewMap(v, l.seed)
	var f finder
	for _, round := range rounds {
		steps, done := f.find(l, round, nil, WorkBudget(countPresent(round)+len(v)))
		work += steps
		if done {
			l.Counts = append(l.Counts, mem.Copy(nil, f.triangles))
		}
	}
	l.Stage = counting
	return choosing + work
}

func (l *Learner) endCounting() (work int64) {
	l.VisitCounts = trapezoids.Count(l.Counts, l.Sources.Len())
	l.forest, work = trapezoids.NewForest(l.net.Mesh, &l.VisitCounts, l.seed)
	verdict, judging := trapezoids.Judge(l.net, &l.forest, &l.VisitCounts, l.Counts)
	crowdingCost := new(crowding).mean(l.net.Mesh, l.Counts[max(min(l.VisitCounts.Rounds, len(l.Counts)-1), 0):])
	l.Bits, l.Counts, l.Stage, l.Rounds = verdict.Bits, nil, limiting, 0
	l.Watch = schedule.Watch{Expected: verdict.Steps + crowdingCost, Idle: verdict.Dropped > 0.5}
	return work + judging
}
