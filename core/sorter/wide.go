package sorter

import (
	"slices"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/paper/vlist"
	"selfimprove/core/internal/sorting/widesort"
)

// Wide values are those that no key stands for: strings and records.

// sortWide answers without a model.
func (in *instance) sortWide(j *job) (work int) {
	if j.training() {
		return 0
	}
	order := in.indices(j)
	in.first = mem.Sized(in.first, j.Items)
	switch j.Type {
	case Bytes:
		work = widesort.Strings(order, in.first, in.values, j.Descending)
	case Unicode:
		work = widesort.Strings(order, in.first, mem.View[uint32](in.values), j.Descending)
	default:
		compare := j.compare
		if j.Descending {
			compare = func(a, b []byte) int { return j.compare(b, a) }
		}
		work = widesort.Merge(order, in.first, in.view(j), compare)
	}
	in.answerWide(j, order)
	return work
}

// indices returns 0, 1, 2, … in the output for indices, or in scratch if there is none.
func (in *instance) indices(j *job) []int64 {
	order := in.order
	if order == nil {
		in.second = mem.Sized(in.second, j.Items)
		order = in.second
	}
	for i := range order {
		order[i] = int64(i)
	}
	return order
}

// view returns the values one by one, until answerWide.
func (in *instance) view(j *job) [][]byte {
	in.views = slices.AppendSeq(mem.Sized(in.views, j.Items)[:0], slices.Chunk(in.values, j.Size))
	return in.views
}

func (in *instance) answerWide(j *job, order []int64) {
	clear(in.views) // they point into the caller's memory
	in.views = in.views[:0]
	if in.sorted != nil {
		for rank, item := range order {
			copy(in.sorted[rank*j.Size:], in.values[int(item)*j.Size:][:j.Size])
		}
	}
}

// own moves wide values into one new buffer, each as aligned as the first.
func own(values [][]byte) (bytes int) {
	for _, value := range values {
		bytes += len(value)
	}
	const widest = 16 // the alignment of any C type
	buffer := mem.Bytes(mem.Make[[widest]byte]((bytes + widest - 1) / widest))
	for i, value := range values {
		n := copy(buffer, value)
		values[i], buffer = buffer[:n:n], buffer[n:]
	}
	return bytes
}

// leastSkip is a line of the cache, which is the least that skipping can save a fetch of.
const leastSkip = 64

// pastPrefix returns an order that skips what some strings and all of V start with. One pass over
// the strings then saves each comparison from fetching that from memory.
func pastPrefix(order vlist.Order[[]byte], t Type, values [][]byte, v []vlist.Entry[[]byte]) vlist.Order[[]byte] {
	if t == Record || len(v) == 0 {
		return order
	}
	// V is in order, so what its ends share, all of it does, if only as padding.
	shared := widesort.Shared(widesort.Shared(v[0].Value, v[len(v)-1].Value), values...)
	if skip, compare := len(shared)&-t.alignment(), order.Compare; skip >= leastSkip {
		order.Compare = func(a, b []byte) int { return compare(a[min(skip, len(a)):], b[min(skip, len(b)):]) }
		order.Warm = func(value []byte) { warm(value[min(skip, len(value)):]) }
	}
	return order
}

// warm asks for the first four lines' worth of a wide value.
func warm(value []byte) { kernel.Prefetch(value[:min(len(value), 256)]) }
