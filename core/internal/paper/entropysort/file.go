package entropysort

import (
	"slices"

	"selfimprove/core/internal/file/container"
	"selfimprove/core/internal/file/schema"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/paper/vlist"
	"selfimprove/core/internal/sorting/solve"
)

// kinds translates the kinds of value in a model file.
var kinds = []solve.Kind{
	schema.ValueKindNumbers: solve.Numbers, schema.ValueKindBytes: solve.Bytes,
	schema.ValueKindUnicode: solve.Unicode, schema.ValueKindRecords: solve.Records,
}

// Save stores the learner's arrays in a model file, and returns its table.
func (l *Learner) Save(w *container.Writer) *schema.EntropySorterT {
	if l.kind == solve.Numbers {
		s, keys := l.numbers.Save(w)
		s.Values = container.Put(w, keys, container.Steps)
		return s
	}
	s, values := l.others.Save(w)
	s.Kind = schema.ValueKind(slices.Index(kinds, l.kind))
	s.Lengths = container.PutEach(w, len(values), container.Packed, func(i int) int64 { return int64(len(values[i]) / l.kind.CharSize()) })
	var joined []byte
	for _, value := range values {
		joined = append(mem.Grow(joined, len(joined)+len(value))[:len(joined)], value...)
	}
	if l.kind == solve.Unicode { // stored as integers, so that the file does not depend on the byte order of the machine
		s.Values = container.Put(w, mem.View[int32](joined), container.Bytewise)
	} else {
		s.Values = container.Put(w, mem.View[int8](joined), container.Bytewise)
	}
	return s
}

// Restore loads a new learner from its table in a model file.
func (l *Learner) Restore(r *container.Reader, s schema.EntropySorterT) {
	r.Require(int(s.Kind) < len(kinds), "its kind of value is unknown")
	var joined []byte
	l.kind = kinds[s.Kind]
	switch l.kind {
	case solve.Numbers:
		l.numbers = vlist.Restore(r, &s, container.Get[int64](r, s.Values), keyOrder)
		return
	case solve.Unicode:
		joined = mem.Bytes(container.Get[int32](r, s.Values))
	default:
		joined = mem.Bytes(container.Get[int8](r, s.Values))
	}
	lengths, unit := container.Get[int64](r, s.Lengths), int64(l.kind.CharSize())
	values := mem.Make[[]byte](len(lengths))
	for i, length := range lengths {
		r.Require(length > 0 && length <= int64(len(joined))/unit, "a value has an impossible length")
		r.Require(l.kind != solve.Records || length == int64(l.recordSize), "a record has the wrong size")
		values[i], joined = joined[:length*unit], joined[length*unit:]
	}
	r.Require(len(joined) == 0, "the values are longer than they declare")
	l.others = vlist.Restore(r, &s, values, l.orderOf(l.kind))
}
