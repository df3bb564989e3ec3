package sorter

import (
	"selfimprove/core"
	"selfimprove/core/internal/batch"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/sorting/keys"
	"selfimprove/core/internal/sorting/widesort"
)

// A job is a checked stack, with the output that it wants. Training wants none.
type job struct {
	Stack
	layout  batch.Layout
	Ranking                       // of which a sort heeds the direction
	format  keys.Format           // of numbers
	compare func(a, b []byte) int // of all else
	order   []int64
	sorted  []byte
	ranks   []float64
	bins    int  // if the ranks are to be quantile bins
	heads   bool // the values stand for the heads of strings, and those that tie are sorted further
}

func (s *Sorter) newJob(in Stack, descending bool) (job, error) {
	j := job{Stack: in, Ranking: Ranking{Descending: descending}, compare: s.records.comparison(in.Type)}
	switch width := in.Width(); {
	case in.Type == Record && j.compare == nil:
		return j, core.Errorf(core.ErrType, "this sorter has no comparison function for records")
	case !in.Type.isNumber() && j.compare == nil:
		return j, core.Errorf(core.ErrType, "unknown value type %d", in.Type)
	case in.Type == Record && width != s.records.Size:
		return j, core.Errorf(core.ErrInvalid, "this sorter takes records of %d bytes, not %d", s.records.Size, width)
	case width <= 0 || width%in.Type.alignment() != 0:
		return j, core.Errorf(core.ErrInvalid, "a string of this type cannot have %d bytes", width)
	case len(in.Data)%width != 0 || !mem.Aligned(in.Data, in.Type.alignment()):
		return j, core.Errorf(core.ErrInvalid, "the data is not aligned to its %d-byte values", width)
	}
	if in.Type.isNumber() {
		if j.format = formats[in.Type]; descending {
			j.format = j.format.Descending()
		}
	}
	err := in.Check(MaxItems, len(in.Data)/in.Width())
	if err == nil {
		j.layout, err = batch.Arrange(in.Shape, s.groups)
	}
	return j, err
}

var errOverlap = core.Errorf(core.ErrInvalid, "the output overlaps the input")

// checkApart refuses an output that overlaps an input, unless it may be the data itself, and is.
func (j *job) checkApart(out []byte, inPlace bool) error {
	if mem.Overlap(out, j.Data) && !(inPlace && &out[0] == &j.Data[0]) || mem.Overlap(out, mem.Bytes(j.Sources)) {
		return errOverlap
	}
	return j.checkGroupsApart(out)
}

func (j *job) checkGroupsApart(other []byte) error {
	if mem.Overlap(other, mem.Bytes(j.layout.Offsets)) || mem.Overlap(other, mem.Bytes(j.layout.Rows)) {
		return errOverlap
	}
	return nil
}

// take fills dst with the values of some rows.
func (j *job) take(dst []byte, rows []int64) {
	if j.Type.isNumber() {
		j.format.Take(dst, j.Data, rows)
		return
	}
	for i, row := range rows {
		copy(dst[i*j.Size:], j.Data[int(row)*j.Size:][:j.Size])
	}
}

// comparison returns the function that orders a type, or nil for numbers.
func (r Records) comparison(t Type) func(a, b []byte) int {
	switch t {
	case Bytes:
		return widesort.CompareBytes
	case Unicode:
		return widesort.CompareCodePoints
	case Record:
		return r.Compare
	}
	return nil
}

func output[T any](out []T, needed int, unit string) ([]T, error) {
	if len(out) < needed {
		return nil, core.Errorf(core.ErrInvalid, "the output has room for %d %s, but needs %d", len(out), unit, needed)
	}
	return out[:needed], nil
}

func (j *job) training() bool { return j.order == nil && j.sorted == nil && j.ranks == nil }

func (j *job) wantsTies() bool { return j.ranks != nil || j.heads }

// following returns the values of the next round, if that has the same sources in the same places,
// and no answer can be written there meanwhile.
func (j *job) following(round int) []byte {
	size := j.Items * j.Width()
	if j.layout.Offsets != nil || len(j.Sources) > j.Items || len(j.Data) < (round+2)*size || mem.Overlap(j.Data, j.sorted) {
		return nil
	}
	return j.Data[(round+1)*size:][:size]
}
