package sorter

import (
	"math"
	"math/bits"

	"selfimprove/core"
	"selfimprove/core/internal/mem"
)

// Ties is a rule for the ranks of equal values. The numbers are those of the C interface.
type Ties int

const (
	Average Ties = iota // the mean of the ranks that they span
	Min                 // the first of those
	Max                 // the last
	Dense               // one more than the rank of the value before
	Ordinal             // all of them, in input order
	tieRules
)

// Missing is a rule for the ranks of NaN and NaT. Where they get ranks, they tie with each other.
type Missing int

const (
	Keep  Missing = iota // they get NaN
	First                // they get the lowest ranks, in either direction
	Last                 // the highest
	missingRules
)

// A Ranking says how places in an order become ranks. The zero value is the usual way.
type Ranking struct {
	Descending bool
	Ties       Ties
	Missing    Missing
	// Percent divides each rank by the number of values that get one, or if Dense by the highest.
	Percent bool
}

// MaxBins is the most quantile bins: their number times a place fits in a word.
const MaxBins = math.MaxInt32

// Rank writes each value's place in the order of its instance, from 1 on. NaN and NaT get NaN.
func (s *Sorter) Rank(in Stack, descending bool, ties Ties, out []float64) error {
	return s.RankAs(in, Ranking{Descending: descending, Ties: ties}, out)
}

// RankAs is Rank with more choices.
func (s *Sorter) RankAs(in Stack, how Ranking, out []float64) error {
	switch {
	case how.Ties < 0 || how.Ties >= tieRules:
		return core.Errorf(core.ErrInvalid, "unknown rule for ties, %d", how.Ties)
	case how.Missing < 0 || how.Missing >= missingRules:
		return core.Errorf(core.ErrInvalid, "unknown rule for missing values, %d", how.Missing)
	}
	return s.rank(in, how, 0, out)
}

// QuantileBins writes each value's bin, from 0 on, among that many that part its instance at evenly
// spaced quantiles. A value on an edge is in the lower bin, but +∞ is in the last. NaN and NaT get NaN.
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
	j.Ranking, j.bins = how, bins
	if j.ranks, err = output(out, in.Rounds*in.Items, "ranks"); err != nil {
		return err
	}
	if err = j.checkApart(mem.Bytes(j.ranks), false); err != nil {
		return err
	}
	return s.solve(&j)
}

// rank turns the order of an instance into ranks.
func (in *instance) rank(j *job, ranks []float64) (comparisons int) {
	comparisons = in.findTies(j, ranks)
	clear(ranks) // brings them into the cache faster than the scattered writes would
	order, absent := in.order[:in.ranked], in.order[in.ranked:]
	if j.bins > 0 {
		bin(ranks, order, in.tied, j.bins)
		assign(ranks, in.infinite(j, order), float64(j.bins-1))
		assign(ranks, absent, math.NaN())
		return comparisons
	}

	repeats := 0
	for _, ties := range in.tied {
		repeats += bits.OnesCount64(ties)
	}
	// These are the ranks that the present and the absent take up.
	ofPresent, ofAbsent := len(order), len(absent)
	if j.Ties == Dense {
		ofPresent, ofAbsent = ofPresent-repeats, min(ofAbsent, 1)
	}
	s, ahead := scale{ranks: ranks, rule: j.Ties}, ofPresent
	switch j.Missing {
	case Keep:
		ofAbsent = 0
	case First:
		s.ahead, ahead = ofAbsent, 0
	}
	if j.Percent {
		s.total = float64(ofPresent + ofAbsent)
	}

	switch {
	case j.Ties == Ordinal || repeats == 0:
		s.count(order)
	case j.Ties == Dense:
		s.countRuns(order, in.tied)
	case repeats < len(order)/fewTies:
		s.count(order)
		s.amend(order, in.tied)
	default:
		in.runs = mem.Sized(in.runs, len(order))
		s.spread(order, in.tied, in.runs)
	}
	switch s.ahead = ahead; {
	case j.Missing == Keep:
		assign(ranks, absent, math.NaN())
	case j.Ties == Ordinal:
		s.count(absent)
	default:
		assign(ranks, absent, s.ofRun(0, ofAbsent))
	}
	return comparisons
}

// fewTies is the share of the values, one in so many, up to which it is quicker to branch on each tie.
const fewTies = 10

// A scale gives ranks to some items that follow each other in an order.
type scale struct {
	ranks []float64
	rule  Ties
	ahead int     // the ranks that go before theirs
	total float64 // what a rank is divided by, or 0
}

func share(rank, total float64) float64 {
	if total == 0 {
		return rank
	}
	return rank / total
}

// halves is how far the rank of a run of ties lies along the way from its first to its last.
var halves = [tieRules]int{Average: 1, Max: 2}

// ofRun returns the rank of the ties from one place up to another.
func (s *scale) ofRun(start, end int) float64 {
	return share(0.5*float64(2*(s.ahead+start+1)+halves[s.rule]*(end-start-1)), s.total)
}

// count gives each item a rank of its own.
func (s *scale) count(order []int64) {
	ranks, rank, total := s.ranks, float64(s.ahead), s.total
	for _, item := range order {
		rank++
		ranks[item] = share(rank, total)
	}
}

// countRuns gives each run of ties the next rank.
func (s *scale) countRuns(order []int64, tied tieSet) {
	ranks, rank, total := s.ranks, s.ahead+1, s.total
	for i, item := range order {
		ranks[item] = share(float64(rank), total)
		rank += 1 - tied.at(i)
	}
}

// amend corrects count where there are ties.
func (s *scale) amend(order []int64, tied tieSet) {
	end := 0
	for word, ties := range tied {
		for ; ties != 0; ties &= ties - 1 {
			if start := 64*word + bits.TrailingZeros64(ties); start >= end {
				end = tied.end(start)
				assign(s.ranks, order[start:end], s.ofRun(start, end))
			}
		}
	}
}

// spread gives each run of ties its rank. They come at random, so no loop branches on them.
func (s *scale) spread(order []int64, tied tieSet, starts []int32) {
	starts = starts[:len(order)]
	start := 0
	for word, ties := range tied {
		for i := 64 * word; i < min(64*word+64, len(starts)); i, ties = i+1, ties>>1 {
			if starts[i] = int32(start); ties&1 == 0 {
				start = i + 1
			}
		}
	}
	ranks, total, first, along := s.ranks, s.total, 2*s.ahead+2, halves[s.rule]
	last := len(order) - 1
	for i := last; i >= 0; i-- {
		start := int(starts[i])
		ranks[order[i]] = share(0.5*float64(first+2*start+along*(last-start)), total)
		if start == i {
			last = i - 1
		}
	}
}

// bin needs no arithmetic on the values. Edge k lies at place k(n − 1)/bins of the order, between two
// values or on one. So it is below a value just if it is before the first place that has that value.
func bin(out []float64, order []int64, tied tieSet, bins int) {
	last, count := int64(len(order)-1), int64(bins)
	bin, edge := int64(0), last // the upper edge of the bin, times bins
	for i, item := range order {
		out[item] = float64(bin)
		if next := int64(i+1) * count; next > edge && tied.at(i) == 0 && last > 0 {
			bin = (next - 1) / last
			edge = (bin + 1) * last
		}
	}
}

// infinite returns the end of an ascending order that is +∞, and so beyond every edge.
func (in *instance) infinite(j *job, order []int64) []int64 {
	first := len(order) - 1
	if first < 0 || !j.Type.isNumber() || !in.format.IsInfinity(in.values[int(order[first])*j.Width():]) {
		return nil
	}
	for first > 0 && in.tied.at(first-1) != 0 {
		first--
	}
	return order[first:]
}

func assign(ranks []float64, items []int64, rank float64) {
	for _, item := range items {
		ranks[item] = rank
	}
}
