package triangulator

import (
	"cmp"
	"fmt"
	"math"
	"sync/atomic"

	"selfimprove/core"
	"selfimprove/core/internal/guard"
	"selfimprove/core/internal/parallel"
	"selfimprove/core/lifecycle"
)

// InterpolateStack is Interpolate at the same queries for each round of what Triangulate wrote, which
// takes the place of the inquiry's mesh. The fields have a row for each point of each round, and the
// results one for each query of each round.
func (m Inquiry) InterpolateStack(stack Stack, meshes Meshes, in Queries, fields Fields, results []float64) error {
	if err := cmp.Or(stack.Check(MaxPoints, len(stack.Points)), in.check(), m.checkOptions()); err != nil {
		return err
	}
	rounds, stride := stack.Rounds, MaxTriangles(stack.Items)
	if rounds > math.MaxInt/max(len(in.Points)+stack.Items, 1) {
		return core.Errorf(core.ErrInvalid, "%d rounds of %d queries are too many to be in memory", rounds, len(in.Points))
	}
	err := cmp.Or(checkRoom("triangles", len(meshes.Triangles), rounds*stride), checkRoom("counts", len(meshes.Counts), rounds),
		checkOptional("neighbors", meshes.Neighbors, rounds*stride), fields.check(len(stack.Points), rounds*len(in.Points), results))
	if err != nil || rounds == 0 {
		return err
	}
	threads := in.threads(rounds * (len(in.Points) + stack.Items))
	workers := min(threads, rounds)
	in.Threads = threads / workers
	one := func(r int) error {
		count := meshes.Counts[r]
		if count < 0 || count > int64(stride) {
			return core.Errorf(core.ErrInvalid, "%d points cannot have %d triangles", stack.Items, count)
		}
		round, values := m, fields
		round.Mesh = Mesh{Points: stack.Points[r*stack.Items:][:stack.Items], Triangles: meshes.Triangles[r*stride:][:count]}
		if meshes.Neighbors != nil {
			round.Neighbors = meshes.Neighbors[r*stride:][:count]
		}
		values.Values = fields.Values[r*stack.Items*fields.Count:][:stack.Items*fields.Count]
		return round.Interpolate(in, values, results[r*len(in.Points)*fields.Count:])
	}
	progress := cmp.Or(stack.Progress, new(lifecycle.Progress))
	var taken atomic.Int64 // rounds differ in cost, so each thread takes the next
	return guard.Call(func() error {
		return parallel.Check(workers, workers, func(_, _ int) error {
			for r := int(taken.Add(1)) - 1; r < rounds; r = int(taken.Add(1)) - 1 {
				if progress.Stop.Load() != 0 {
					return lifecycle.ErrStopped
				}
				if err := one(r); err != nil {
					taken.Store(int64(rounds))
					return fmt.Errorf("round %d: %w", r, err)
				}
				progress.Rounds.Add(1)
			}
			return nil
		})
	})
}
