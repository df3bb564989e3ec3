package sorter

import (
	"slices"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/paper/vlist"
	"selfimprove/core/internal/sorting/widesort"
	"selfimprove/core/lifecycle"
)

// Wide values are those that no key stands for: strings and records.

// solveStrings sorts the heads of the strings as it would any numbers, and so learns from them.
func (a *auto) solveStrings(in *instance, j *job, round int, learn bool) (lifecycle.Strategy, int) {
	if j.Type == Bytes {
		return sortStrings(a, in, j, in.values, round, learn)
	}
	return sortStrings(a, in, j, mem.View[uint32](in.values), round, learn)
}

func sortStrings[C widesort.Char](a *auto, in *instance, j *job, chars []C, round int, learn bool) (strategy lifecycle.Strategy, work int) {
	order := in.indices(j)
	in.first = mem.Sized(in.first, j.Items)
	strings := widesort.Heads(in.first, order, chars, j.Descending)

	numbers := job{Stack: Stack{Shape: j.Shape, Type: Int64}, layout: j.layout, heads: true}
	if in.format = formats[Int64]; j.Descending {
		in.format = in.format.Descending()
	}
	if !j.training() {
		numbers.order = order
	}
	values, sorted := in.values, in.sorted
	in.values, in.order, in.sorted = mem.Bytes(in.first), order, nil // no head is cut, so the words may take their place
	strategy, work = a.solve(in, &numbers, round, learn)
	in.values, in.sorted, in.ranked = values, sorted, unranked
	if j.training() {
		return strategy, work
	}
	for start, end := range in.tied.runs {
		work += strings.Refine(order[start:end], in.first[start:end])
	}
	in.answerWide(j, order)
	return strategy, work
}

// directed returns the comparison of wide values in the wanted direction.
func (j *job) directed() func(a, b []byte) int {
	compare := j.compare
	if j.Descending {
		return func(a, b []byte) int { return compare(b, a) }
	}
	return compare
}

func (in *instance) value(j *job, item int) []byte { return in.values[item*j.Size:][:j.Size] }

// roomForOrder returns the output for indices, or scratch if there is none.
func (in *instance) roomForOrder(j *job) []int64 {
	if in.order != nil {
		return in.order
	}
	in.second = mem.Sized(in.second, j.Items)
	return in.second
}

// indices returns 0, 1, 2, … in the room for the order.
func (in *instance) indices(j *job) []int64 {
	order := in.roomForOrder(j)
	kernel.Series(order, 0, 1)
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
			copy(in.sorted[rank*j.Size:], in.value(j, int(item)))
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
