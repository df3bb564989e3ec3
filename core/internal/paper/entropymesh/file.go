package entropymesh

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

// Save puts the training and V into a model file. The maps are built again from those when it is loaded.
func (l *Learner) Save(w *container.Writer) { w.Model.EntropyTriangulator = l.save(w) }

func (l *Learner) save(w *container.Writer) *schema.EntropyTriangulatorT {
	s := &schema.EntropyTriangulatorT{Sources: l.Sources.Save(w), Plan: l.Plan.Save(), Stage: schema.Stage(l.Stage), Rounds: int64(l.Rounds)}
	s.Watch = l.Watch.Save(w)
	if l.Stage == sampling {
		n, sample := container.Padded(l.Samples, l.Sources.Len(), mesh.Nowhere)
		samples := mem.Make[Point](n)
		for i := range samples {
			samples[i] = sample(i)
		}
		s.Samples = container.PutPoints(w, samples)
		return s
	}
	names := l.net.Names()
	n, count := container.Padded(l.Counts, l.Sources.Len(), trapezoids.None)
	s.Net = l.net.Save(w)
	s.Counts = container.PutEach(w, n, container.Packed, func(i int) int32 { return names.Of(count(i)) })
	s.Habits, s.EntropyBits = l.VisitCounts.Save(w, names), l.Bits
	return s
}

// Restore gives a new learner what a model file holds.
func (l *Learner) Restore(r *container.Reader) {
	s := container.Fields(r.Model.EntropyTriangulator)
	r.Require(s.Stage <= schema.StageTrained, "its stage of training is unknown")
	l.Sources, l.Plan, l.Stage = sources.Restore(r, s.Sources), schedule.RestorePlan(s.Plan), stage(s.Stage)
	l.Watch = schedule.RestoreWatch(r, s.Watch)
	if l.Stage == sampling {
		l.Samples = container.Rounds(r, container.GetPoints(r, s.Samples), l.Sources.Len())
		l.Rounds = len(l.Samples)
		r.Require(l.Rounds <= schedule.MostSampling && (l.Rounds == 0 || l.Sources.Len() <= maxSources), "it has too many samples")
		for _, round := range l.Samples {
			present := countPresent(round)
			r.Require(present > 0, "a round of samples is empty")
			l.Sampled += present
		}
		return
	}

	l.Rounds = int(container.Within(s.Rounds, 0, container.Plenty))
	l.net = trapezoids.RestoreMap(r, s.Net, (net.Largest+1)*maxSources, l.seed)
	if l.Stage == counting {
		l.Counts = container.Rounds(r, l.net.Names().Restore(r, s.Counts), l.Sources.Len())
		return
	}
	l.VisitCounts = trapezoids.RestoreVisitCounts(r, s.Habits, l.net.Names())
	l.forest, _ = trapezoids.NewForest(l.net.Mesh, &l.VisitCounts, l.seed)
	l.Bits = container.Within(s.EntropyBits, 0, 64)
}
