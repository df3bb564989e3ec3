// Package sorter sorts values from the same sources again and again, and gets faster as it
// learns how they behave. Whatever it has learned, the answer is that of a stable sort in which
// −0 ties with 0, and NaN and NaT go last in both directions.
//
// An instance is one list of values to sort, such as the readings of all stations at one time. Every method
// takes a [Stack] of instances, and a round is the index of an instance in its stack.
//
//   - [Sorter.Sort] and [Sorter.Argsort] write the sorted values or their indices.
//   - [Sorter.Rank], [Sorter.RankAs] and [Sorter.QuantileBins] write a number for each value.
//   - [Group] and [Sorter.By] do the same within the groups of a long table.
//   - [Sorter.TrainAdd], [Sorter.Freeze] and [Sorter.Save] prepare a model for use elsewhere.
package sorter

import (
	"cmp"
	"math"

	"selfimprove/core"
	"selfimprove/core/internal/guard"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/model"
	"selfimprove/core/internal/paper/entropysort"
	"selfimprove/core/internal/sorting/learn"
	"selfimprove/core/internal/sorting/solve"
	"selfimprove/core/lifecycle"
)

// MaxItems is the largest number of values in an instance. An index must fit in half of a 64-bit word.
const MaxItems = math.MaxInt32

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
	model   *model.Model[solve.Job]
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

// New returns a sorter of numbers and strings. It learns from every call until it is frozen.
func New(options lifecycle.Options) (*Sorter, error) { return newSorter(options, Records{}) }

// NewForRecords returns a sorter that also takes stacks of type Record. Unless options ask for
// threads, Compare runs only on the calling thread.
func NewForRecords(options lifecycle.Options, records Records) (*Sorter, error) {
	if records.Size <= 0 || records.Compare == nil {
		return nil, core.Errorf(core.ErrInvalid, "records need a positive size and a comparison function")
	}
	options.Threads = cmp.Or(options.Threads, 1)
	return newSorter(options, records)
}

func newSorter(options lifecycle.Options, records Records) (*Sorter, error) {
	m, err := model.New(options, solve.Grain, func() model.Learner[solve.Job] {
		switch options.Method {
		case lifecycle.General:
			return solve.General{}
		case lifecycle.Entropy:
			return entropysort.New(options, solve.Numbers, records.Size, records.Compare)
		}
		return learn.New(func() learn.Entropy {
			return entropysort.New(lifecycle.Options{}, solve.Records, records.Size, records.Compare)
		})
	})
	if err != nil {
		return nil, err
	}
	return &Sorter{model: m, records: records}, nil
}

// By returns a view of the same model for a long table. Its methods take a column of the table as a stack of
// one round, and treat each group as an instance.
//
// Ranks and bins are written to the rows of their values. Sort writes one group after another, and Argsort
// writes the rows in that order. Rows that are in no group get NaN, or are sorted after all groups.
func (s *Sorter) By(groups lifecycle.Groups) Sorter { return Sorter{s.model, s.records, groups} }

// Threads returns the largest number of threads that a call may use.
func (s *Sorter) Threads() int { return s.model.Threads() }

// Argsort writes, for each instance, the indices that put it in order.
func (s *Sorter) Argsort(in Stack, descending bool, out []int64) error {
	j, err := s.newJob(in, descending)
	if err != nil {
		return err
	}
	j.Order, err = output(out, in.Rounds*in.Items, "indices")
	if err != nil {
		return err
	}
	if err := s.checkOverlap(in, mem.Bytes(j.Order), false); err != nil {
		return err
	}
	return s.run(&j, in)
}

// Sort writes the values of each instance in order. To sort in place, pass in.Data as out.
func (s *Sorter) Sort(in Stack, descending bool, out []byte) error {
	j, err := s.newJob(in, descending)
	if err != nil {
		return err
	}
	j.Sorted, err = output(out, len(in.Data), "bytes")
	if err != nil {
		return err
	}
	if err := s.checkOverlap(in, j.Sorted, true); err != nil {
		return err
	}
	if !mem.Aligned(j.Sorted, in.Type.alignment()) {
		return core.Errorf(core.ErrInvalid, "the output is not aligned to %d bytes", in.Type.alignment())
	}
	if j.Layout.Rows != nil && mem.Overlap(j.Sorted, j.Data) { // sort a copy, or one group would overwrite the rows of others
		err = guard.Run(func() { j.Data = mem.Bytes(mem.Make[int64]((len(in.Data) + 7) / 8))[:len(in.Data)] })
		if err != nil {
			return err
		}
		copy(j.Data, in.Data)
	}
	return s.run(&j, in)
}

// TrainAdd learns from a stack, more thoroughly than sorting it would.
func (s *Sorter) TrainAdd(in Stack) error {
	j, err := s.newJob(in, false)
	if err != nil {
		return err
	}
	return s.model.TrainIn(j, j.Layout)
}

// Freeze makes the model read-only, so that threads use it in parallel.
func (s *Sorter) Freeze() error { return s.model.Freeze() }

// Report describes the model. Its work is in comparisons for records and for the method Entropy.
// Otherwise it is in passes, where a pass takes one value through one vector partition.
func (s *Sorter) Report() lifecycle.Report { return s.model.Report() }
