package triangulator

import (
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/paper/net"
	"selfimprove/core/internal/paper/schedule"
	"selfimprove/core/internal/paper/trapezoids"
)

const (
	// countsFactor is the paper's c in M = c·n^ε. More rounds save under one comparison a point.
	countsFactor = 4
	// mostSources keeps the samples, the nodes of a map and the conflicts countable in an int32.
	mostSources = 1 << 24
)

// plan returns the schedule for the sources known, or for that many if they are more.
func (p *paper) plan(sources int) schedule.Plan {
	if sources = max(sources, p.Sources.Len()); sources > mostSources {
		return schedule.Plan{Limited: true}
	}
	return p.budget.Plan(sources, schedule.Needs{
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
		round[slotOf(slots, int32(item))] = value
	}
	return round
}

// train takes the training on by a round that has been solved, and returns the predicates that this took.
func (p *paper) train(r *paperRound) (work int64) {
	p.Rounds, p.Plan = p.Rounds+1, p.plan(0)
	if p.Stage == counting {
		if r.located && p.Rounds <= p.Plan.Counting {
			p.Counts = append(p.Counts, bySource(r.homes, r.slots, p.Sources.Len(), trapezoids.None))
		}
		if p.Rounds >= p.Plan.Counting {
			return p.endCounting()
		}
		return 0
	}
	if p.Rounds <= p.Plan.Sampling {
		p.Samples = append(p.Samples, bySource(r.points, r.slots, p.Sources.Len(), mesh.Nowhere))
		p.Sampled += r.present
	}
	if p.Rounds >= p.Plan.Sampling {
		return p.endSampling()
	}
	return 0
}

// endSampling makes V of the samples, and then counts them as the first rounds.
func (p *paper) endSampling() (work int64) {
	rounds, samples := p.Samples, mem.Make[Point](p.Sampled)[:0]
	if p.Samples, p.Sampled, p.Rounds = nil, 0, 0; len(rounds) == 0 {
		return 0
	}
	for _, round := range rounds {
		for _, point := range round {
			if !predicate.Absent(point) {
				samples = append(samples, point)
			}
		}
	}
	v, choosing := net.Choose(samples, len(rounds), p.seed)
	p.net, work = trapezoids.NewMap(v, p.seed)
	var f finder
	for _, round := range rounds {
		steps, done := f.find(p, round, nil, paperBudget(countPresent(round)+len(v)))
		if work += steps; done {
			p.Counts = append(p.Counts, mem.Copy(nil, f.homes))
		}
	}
	p.Stage = counting
	return choosing + work
}

func (p *paper) endCounting() (work int64) {
	p.Habits = trapezoids.Count(p.Counts, p.Sources.Len())
	p.forest, work = trapezoids.NewForest(p.net.Mesh, &p.Habits, p.seed)
	verdict, judging := trapezoids.Judge(p.net, &p.forest, &p.Habits, p.Counts)
	crowding := new(crowds).mean(p.net.Mesh, p.Counts[max(min(p.Habits.Rounds, len(p.Counts)-1), 0):])
	p.Bits, p.Counts, p.Stage, p.Rounds = verdict.Bits, nil, limiting, 0
	p.Watch = schedule.Watch{Expected: verdict.Steps + crowding, Idle: verdict.Dropped > 0.5}
	return work + judging
}
