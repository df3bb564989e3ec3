package sorter

import (
	"math"

	"selfimprove/core"
	"selfimprove/core/internal/kernel"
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

	repeats := in.tied.count()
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
	case j.Ties != Dense && repeats < len(order)/fewTies:
		s.count(order)
		s.amend(order, in.tied)
	default:
		in.runs, in.counts = mem.Sized(in.runs, len(order)-repeats), mem.Sized(in.counts, 1+64*len(in.tied))
		s.listRuns(in.runs, in.tied, in.counts)
		spread(ranks, order, in.tied, in.runs)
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
const fewTies = 16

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

// amend corrects count where there are ties.
func (s *scale) amend(order []int64, tied tieSet) {
	for start, end := range tied.runs {
		assign(s.ranks, order[start:end], s.ofRun(start, end))
	}
}

// listRuns writes the rank of each run of ties. It overwrites ends, which is longer than tied has bits.
func (s *scale) listRuns(ranks []float64, tied tieSet, ends []int32) {
	ahead, total := s.ahead, s.total
	if s.rule == Dense {
		for run := range ranks {
			ranks[run] = share(float64(ahead+run+1), total)
		}
		return
	}
	// Each rank is a blend of the run's first, which is one more than the end before, and its last.
	ends[0] = 0
	kernel.Zeros(ends[1:], tied, 1)
	toLast := 0.5 * float64(halves[s.rule])
	kernel.Blend(ranks, ends, 1-toLast, toLast, float64(ahead)+1-toLast, max(total, 1))
}

// spread gives each item the rank of its run. Ties come at random, so the loop does not branch on them.
//
//go:noinline
func spread(ranks []float64, order []int64, tied tieSet, ofRuns []float64) {
	run := uint64(0)
	for word, ties := range tied {
		ends := ^ties
		for _, item := range order[64*word : min(64*word+64, len(order))] {
			ranks[item] = ofRuns[run]
			run, ends = run+ends&1, ends>>1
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
