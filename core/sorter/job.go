package sorter

import (
	"selfimprove/core"
	"selfimprove/core/internal/batch"
	"selfimprove/core/internal/guard"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/sorting/solve"
)

// newJob checks a stack, and returns it as a job that has no output yet.
func (s *Sorter) newJob(in Stack, descending bool) (solve.Job, error) {
	kind, width := in.Type.kind(), in.Width()
	j := solve.Job{Data: in.Data, Width: width, Kind: kind, Compare: kind.Comparison(s.records.Compare), Descending: descending}
	switch {
	case in.Type == Record && j.Compare == nil:
		return j, core.Errorf(core.ErrType, "this sorter has no comparison function for records")
	case !in.Type.isNumber() && j.Compare == nil:
		return j, core.Errorf(core.ErrType, "unknown value type %d", in.Type)
	case in.Type == Record && width != s.records.Size:
		return j, core.Errorf(core.ErrInvalid, "this sorter takes records of %d bytes, not %d", s.records.Size, width)
	case width <= 0 || width%in.Type.alignment() != 0:
		return j, core.Errorf(core.ErrInvalid, "a string of this type cannot have %d bytes", width)
	case len(in.Data)%width != 0 || !mem.Aligned(in.Data, in.Type.alignment()):
		return j, core.Errorf(core.ErrInvalid, "the data is not aligned to its %d-byte values", width)
	}
	if in.Type.isNumber() {
		j.Format = formats[in.Type]
	}
	err := in.Check(MaxItems, len(in.Data)/width)
	if err == nil {
		j.Layout, err = batch.Arrange(in.Shape, s.groups)
	}
	return j, err
}

// run solves a job whose output has been checked.
func (s *Sorter) run(j *solve.Job, in Stack) error {
	err := s.model.SolveIn(*j, j.Layout)
	if rows := in.Rounds * in.Items; err == nil && j.Layout.Start(j.Layout.Rounds) < rows {
		return guard.Run(func() { solve.Ungrouped(*j, rows, s.Threads()) })
	}
	return err
}

// output returns the first entries of an output buffer, or an error if it is too short.
func output[T any](out []T, needed int, unit string) ([]T, error) {
	if len(out) < needed {
		return nil, core.Errorf(core.ErrInvalid, "the output has a capacity of %d %s, but needs %d", len(out), unit, needed)
	}
	return out[:needed], nil
}

var errOverlap = core.Errorf(core.ErrInvalid, "the output overlaps the input")

// checkOverlap refuses an output that overlaps any input. If allowInPlace is set, it may be the data itself.
func (s *Sorter) checkOverlap(in Stack, out []byte, allowInPlace bool) error {
	overlapsData := mem.Overlap(out, in.Data) && !(allowInPlace && &out[0] == &in.Data[0])
	if overlapsData || mem.Overlap(out, mem.Bytes(in.Sources)) || s.groups.Offsets != nil && overlapsGroups(out, s.groups) {
		return errOverlap
	}
	return nil
}

func overlapsGroups(buffer []byte, groups batch.Groups) bool {
	return mem.Overlap(buffer, mem.Bytes(groups.Offsets)) || mem.Overlap(buffer, mem.Bytes(groups.Rows))
}
