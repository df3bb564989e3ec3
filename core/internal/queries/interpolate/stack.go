package interpolate

import (
	"cmp"
	"fmt"
	"math"
	"sync/atomic"

	"selfimprove/core"
	"selfimprove/core/internal/batch"
	"selfimprove/core/internal/guard"
	"selfimprove/core/internal/parallel"
)

// A Round gives the values of one instance of a stack at the queries.
type Round func(round int, in Queries, results []float64) error

// Stack shares the rounds of a stack, which have about that many points each, between threads. The
// results have a row of that many fields for each query of each round. The progress may be nil.
func Stack(rounds, points, fields int, progress *batch.Progress, in Queries, results []float64, one Round) error {
	if err := in.check(); err != nil || rounds == 0 {
		return err
	}
	if rounds > math.MaxInt/max(len(in.Points)+points, 1)/max(fields, 1) {
		return core.Errorf(core.ErrInvalid, "%d rounds of %d queries are too many to be in memory", rounds, len(in.Points))
	}
	size := len(in.Points) * fields
	if err := guard.Capacity("results", len(results), rounds*size); err != nil {
		return err
	}
	threads := in.threads(rounds * (len(in.Points) + points))
	workers := min(threads, rounds)
	in.Threads = threads / workers
	progress = cmp.Or(progress, new(batch.Progress))
	var taken atomic.Int64 // rounds differ in cost, so each thread takes the next
	return guard.Call(func() error {
		return parallel.Check(workers, workers, func(_, _ int) error {
			for r := int(taken.Add(1)) - 1; r < rounds; r = int(taken.Add(1)) - 1 {
				if batch.Stopped(progress) {
					return batch.ErrStopped
				}
				if err := one(r, in, results[r*size:][:size]); err != nil {
					taken.Store(int64(rounds))
					return fmt.Errorf("round %d: %w", r, err)
				}
				progress.Rounds.Add(1)
			}
			return nil
		})
	})
}
