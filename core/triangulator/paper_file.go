package triangulator

import (
	"selfimprove/core/internal/file/container"
	"selfimprove/core/internal/file/schema"
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/paper/net"
	"selfimprove/core/internal/paper/schedule"
	"selfimprove/core/internal/paper/trapezoids"
	"selfimprove/core/internal/sources"
)

// save stores the lessons and V. The maps are built again from those.
func (p *paper) save(w *container.Writer) *schema.EntropyTriangulatorT {
	s := &schema.EntropyTriangulatorT{Sources: p.Sources.Save(w), Plan: p.Plan.Save(), Stage: schema.Stage(p.Stage), Rounds: int64(p.Rounds)}
	s.Watch = p.Watch.Save(w)
	if p.Stage == sampling {
		n, sample := container.Padded(p.Samples, p.Sources.Len(), mesh.Nowhere)
		samples := mem.Make[Point](n)
		for i := range samples {
			samples[i] = sample(i)
		}
		s.Samples = container.PutPoints(w, samples)
		return s
	}
	names := p.net.Names()
	n, count := container.Padded(p.Counts, p.Sources.Len(), trapezoids.None)
	s.Net = p.net.Save(w)
	s.Counts = container.PutEach(w, n, container.Packed, func(i int) int32 { return names.Of(count(i)) })
	s.Habits, s.EntropyBits = p.Habits.Save(w, names), p.Bits
	return s
}

func (p *paper) restore(r *container.Reader, s schema.EntropyTriangulatorT) {
	r.Require(s.Stage <= schema.StageTrained, "its stage of training is unknown")
	p.Sources, p.Plan, p.Stage = sources.Restore(r, s.Sources), schedule.RestorePlan(s.Plan), stage(s.Stage)
	p.Watch = schedule.RestoreWatch(r, s.Watch)
	if p.Stage == sampling {
		p.Samples = container.Rounds(r, container.GetPoints(r, s.Samples), p.Sources.Len())
		p.Rounds = len(p.Samples)
		r.Require(p.Rounds <= schedule.MostSampling && (p.Rounds == 0 || p.Sources.Len() <= mostSources), "it has too many samples")
		for _, round := range p.Samples {
			present := countPresent(round)
			r.Require(present > 0, "a round of samples is empty")
			p.Sampled += present
		}
		return
	}

	p.Rounds = int(container.Within(s.Rounds, 0, container.Plenty))
	p.net = trapezoids.RestoreMap(r, s.Net, (net.Largest+1)*mostSources, p.seed)
	if p.Stage == counting {
		p.Counts = container.Rounds(r, p.net.Names().Restore(r, s.Counts), p.Sources.Len())
		return
	}
	p.Habits = trapezoids.RestoreHabits(r, s.Habits, p.net.Names())
	p.forest, _ = trapezoids.NewForest(p.net.Mesh, &p.Habits, p.seed)
	p.Bits = container.Within(s.EntropyBits, 0, 64)
}
