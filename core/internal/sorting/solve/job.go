// Package solve sorts the instances of one call, and writes their sorted values, indices or ranks. It
// carries out every strategy but entropy, and leaves the choice between them to package learn.
//
// An instance is one input, and a round is its index in the call. An item is one value of an instance, known
// by its index there. An item is absent if it has the key kernel.Absent, as NaN and NaT do, and otherwise
// present. A slot is the number that a model has given to a source, counting from 0.
//
// Numbers pass through these steps, of which package keys does all but the sort:
//
//	values → keys → words (key and index) → sorted words → indices or values → ranks
//
// Work is counted in the passes of package vsort, and for records in comparisons.
package solve

import (
	"selfimprove/core/internal/batch"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/sorting/keys"
	"selfimprove/core/internal/sorting/rank"
	"selfimprove/core/internal/sorting/widesort"
)

// A Kind is a class of values that are sorted in the same way.
type Kind int

const (
	Numbers Kind = iota // including booleans and times
	Bytes               // strings of bytes
	Unicode             // strings of 32-bit code points
	Records             // values that only the caller can compare
)

// CharSize returns the bytes of one character of a string. It is 1 for records.
func (k Kind) CharSize() int {
	if k == Unicode {
		return 4
	}
	return 1
}

// Comparison returns the function that orders values of this kind, or nil for numbers.
func (k Kind) Comparison(compareRecords func(a, b []byte) int) func(a, b []byte) int {
	switch k {
	case Bytes:
		return widesort.CompareBytes
	case Unicode:
		return widesort.CompareCodePoints
	case Records:
		return compareRecords
	}
	return nil
}

// A Job is the checked input of one call, with its output buffer.
type Job struct {
	Layout     batch.Layout
	Data       []byte
	Width      int // the bytes of one value
	Kind       Kind
	Format     keys.Format           // of numbers; it is always the ascending one
	Compare    func(a, b []byte) int // of strings and records; it is always ascending
	Descending bool

	// At most one output is set. A job with none trains the model.
	Order  []int64
	Sorted []byte
	Ranks  []float64

	Rules rank.Rules // for Ranks
	Bins  int        // if it is positive, Ranks receives quantile bins instead

	isPrefixes bool // the numbers stand for prefixes of strings, and those that tie will be sorted further
}

// IsTraining reports whether the job wants no answer.
func (j *Job) IsTraining() bool { return j.Order == nil && j.Sorted == nil && j.Ranks == nil }

// IsNarrowSort reports whether the job wants sorted values of at most 32 bits, whose words always fit in 32 bits.
func (j *Job) IsNarrowSort() bool { return j.Sorted != nil && j.Width <= 4 }

func (j *Job) needsTies() bool { return j.Ranks != nil || j.isPrefixes }

// Gather fills dst with the values of some rows of the input.
func (j *Job) Gather(dst []byte, rows []int64) {
	if j.Kind == Numbers {
		j.Format.Take(dst, j.Data, rows)
	} else {
		batch.GatherWide(dst, j.Data, j.Width, rows)
	}
}

// NextValues returns the values of the round after this one. It returns nil unless that round has the same
// sources in the same positions, and no other thread can be overwriting it with its answer.
func (j *Job) NextValues(round int) []byte {
	l := &j.Layout
	size := l.Items * j.Width
	if l.Offsets != nil || len(l.Sources) > l.Items || len(j.Data) < (round+2)*size || mem.Overlap(j.Data, j.Sorted) {
		return nil
	}
	return j.Data[(round+1)*size:][:size]
}

// directedFormat returns the format of numbers in the direction of the job.
func (j *Job) directedFormat() keys.Format {
	if j.Descending {
		return j.Format.Descending()
	}
	return j.Format
}

// DirectedCompare returns the comparison of strings or records in the direction of the job.
func (j *Job) DirectedCompare() func(a, b []byte) int {
	compare := j.Compare
	if j.Descending {
		return func(a, b []byte) int { return compare(b, a) }
	}
	return compare
}
