// Package sorter sorts values from the same sources again and again, and gets faster as it
// learns how they behave. Whatever it has learned, the answer is that of a stable sort in which
// −0 ties with 0, and NaN and NaT go last in both directions.
package sorter

import (
	"cmp"
	"math"

	"selfimprove/core"
	"selfimprove/core/internal/guard"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/model"
	"selfimprove/core/internal/paper/schedule"
	"selfimprove/core/lifecycle"
)

// MaxItems is the most values in an instance: an index and the bits cut from a key share a word.
const MaxItems = math.MaxInt32

// grain is the number of values that take about as long to sort as ten threads take to wake.
const grain = 1 << 15

// A Stack holds instances one after the other.
type Stack struct {
	lifecycle.Shape
	Type Type
	Data []byte // in the machine's byte order
	Size int    // the bytes of a string or a record; unused for numbers
}

// Width returns the bytes of a value.
func (in Stack) Width() int { return cmp.Or(in.Type.Width(), in.Size) }

// A Sorter is a model of the sources. It is safe for use by many threads.
type Sorter struct {
	model   *model.Model[job]
	records Records
	groups  lifecycle.Groups
}

// Records describes values that only the caller can compare.
type Records struct {
	Size int // bytes
	// Compare is negative, zero or positive as a goes before, ties with or goes after b. The
	// model keeps copies of some records, which must compare the same for as long as it lives.
	// If Compare is inconsistent, the answer is some permutation.
	Compare func(a, b []byte) int
}

// New returns a live sorter of numbers and strings.
func New(options lifecycle.Options) (*Sorter, error) { return newSorter(options, Records{}) }

// NewForRecords returns a live sorter that takes stacks of type Record too. Unless options ask for
// threads, Compare runs on the caller's alone.
func NewForRecords(options lifecycle.Options, records Records) (*Sorter, error) {
	if records.Size <= 0 || records.Compare == nil {
		return nil, core.Errorf(core.ErrInvalid, "records need a positive size and a comparison function")
	}
	options.Threads = cmp.Or(options.Threads, 1)
	return newSorter(options, records)
}

func newSorter(options lifecycle.Options, records Records) (*Sorter, error) {
	model, err := model.New(options, grain, func() model.Learner[job] {
		switch options.Method {
		case lifecycle.General:
			return new(general)
		case lifecycle.Entropy:
			return &paper{budget: schedule.BudgetOf(options), records: records}
		}
		return new(auto)
	})
	if err != nil {
		return nil, err
	}
	return &Sorter{model: model, records: records}, nil
}

// By returns the same model for a long table, which its methods take as a stack of one round. The
// groups are then the rounds. Ranks and bins keep to the rows of the table. Sort writes one group after
// another, and Argsort the rows in that order. Rows that are in no group get NaN, or are sorted last.
func (s *Sorter) By(groups lifecycle.Groups) Sorter { return Sorter{s.model, s.records, groups} }

// Threads returns the most that a call may use.
func (s *Sorter) Threads() int { return s.model.Threads() }

func (s *Sorter) solve(j *job) error {
	err := s.model.SolveIn(*j, j.layout)
	if from, to := j.layout.Start(j.layout.Rounds), j.Rounds*j.Items; err == nil && from < to {
		return guard.Run(func() { j.answerUngrouped(from, to, s.Threads()) })
	}
	return err
}

// Argsort writes, for each instance, the indices that put it in order.
func (s *Sorter) Argsort(in Stack, descending bool, out []int64) error {
	j, err := s.newJob(in, descending)
	if err != nil {
		return err
	}
	if j.order, err = output(out, in.Rounds*in.Items, "indices"); err != nil {
		return err
	}
	if err = j.checkApart(mem.Bytes(j.order), false); err != nil {
		return err
	}
	return s.solve(&j)
}

// Sort writes the values of each instance in order. To sort in place, pass in.Data as out.
func (s *Sorter) Sort(in Stack, descending bool, out []byte) error {
	j, err := s.newJob(in, descending)
	if err != nil {
		return err
	}
	if j.sorted, err = output(out, len(in.Data), "bytes"); err != nil {
		return err
	}
	if err = j.checkApart(j.sorted, true); err != nil {
		return err
	}
	if !mem.Aligned(j.sorted, in.Type.alignment()) {
		return core.Errorf(core.ErrInvalid, "the output is not aligned to %d bytes", in.Type.alignment())
	}
	if j.layout.Rows != nil && mem.Overlap(j.sorted, j.Data) { // one group would overwrite the rows of others
		if err = guard.Run(func() { j.Data = mem.Bytes(mem.Make[int64]((len(in.Data) + 7) / 8))[:len(in.Data)] }); err != nil {
			return err
		}
		copy(j.Data, in.Data)
	}
	return s.solve(&j)
}

// TrainAdd learns from a stack, more thoroughly than sorting it would.
func (s *Sorter) TrainAdd(in Stack) error {
	j, err := s.newJob(in, false)
	if err != nil {
		return err
	}
	return s.model.TrainIn(j, j.layout)
}

// Freeze makes the model read-only, so that threads use it in parallel.
func (s *Sorter) Freeze() error { return s.model.Freeze() }

// Report describes the model. Its work is in comparisons for records and for the method Entropy,
// and otherwise in passes: one value through one vector partition.
func (s *Sorter) Report() lifecycle.Report { return s.model.Report() }
