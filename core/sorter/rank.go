package sorter

import (
	"math"

	"selfimprove/core"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/sorting/rank"
)

// Ties is a rule for the ranks of equal values. The numbers are those of the C interface.
type Ties int

const (
	Average = Ties(rank.Average) // they all get the mean of the ranks that they span
	Min     = Ties(rank.Min)     // they all get the first of those ranks
	Max     = Ties(rank.Max)     // they all get the last of those ranks
	Dense   = Ties(rank.Dense)   // they all get one more than the rank of the value before them
	Ordinal = Ties(rank.Ordinal) // each gets a rank of its own, in input order
)

// Missing is a rule for the ranks of NaN and NaT. Where they get ranks, they tie with each other.
type Missing int

const (
	Keep  = Missing(rank.Keep)  // they get NaN
	First = Missing(rank.First) // they get the lowest ranks, in either direction
	Last  = Missing(rank.Last)  // they get the highest ranks, in either direction
)

// A Ranking says how sorted positions become ranks. The zero value gives ascending, average ranks.
type Ranking struct {
	Descending bool
	Ties       Ties
	Missing    Missing
	// Percent divides each rank by the number of values that get one, or for Dense by the highest rank.
	Percent bool
}

// MaxBins is the largest number of quantile bins. Multiplied by a position, it must fit in 64 bits.
const MaxBins = math.MaxInt32

// Rank writes the position of each value in the sorted order of its instance, counting from 1. NaN and NaT get NaN.
func (s *Sorter) Rank(in Stack, descending bool, ties Ties, out []float64) error {
	return s.RankAs(in, Ranking{Descending: descending, Ties: ties}, out)
}

// RankAs is Rank with a choice of ranks for missing values, and of percentiles.
func (s *Sorter) RankAs(in Stack, how Ranking, out []float64) error {
	switch {
	case how.Ties < Average || how.Ties > Ordinal:
		return core.Errorf(core.ErrInvalid, "unknown rule for ties, %d", how.Ties)
	case how.Missing < Keep || how.Missing > Last:
		return core.Errorf(core.ErrInvalid, "unknown rule for missing values, %d", how.Missing)
	}
	return s.rank(in, how, 0, out)
}

// QuantileBins divides each instance into bins at evenly spaced quantiles, and writes the bin of each value,
// counting from 0. A value on an edge is in the lower bin, but +∞ is always in the last. NaN and NaT get NaN.
func (s *Sorter) QuantileBins(in Stack, bins int, out []float64) error {
	if bins < 1 || bins > MaxBins {
		return core.Errorf(core.ErrInvalid, "the number of bins must be from 1 to %d, not %d", MaxBins, bins)
	}
	return s.rank(in, Ranking{Ties: Min}, bins, out)
}

func (s *Sorter) rank(in Stack, how Ranking, bins int, out []float64) error {
	j, err := s.newJob(in, how.Descending)
	if err != nil {
		return err
	}
	j.Rules, j.Bins = rank.Rules{Ties: rank.Ties(how.Ties), Missing: rank.Missing(how.Missing), Percent: how.Percent}, bins
	j.Ranks, err = output(out, in.Rounds*in.Items, "ranks")
	if err != nil {
		return err
	}
	if err := s.checkOverlap(in, mem.Bytes(j.Ranks), false); err != nil {
		return err
	}
	return s.run(&j, in)
}
