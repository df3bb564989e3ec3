package solve

import (
	"slices"

	"selfimprove/core/internal/batch"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/sorting/forecast"
	"selfimprove/core/internal/sorting/keys"
	"selfimprove/core/internal/sorting/rank"
	"selfimprove/core/internal/sorting/splice"
	"selfimprove/core/internal/sorting/widesort"
	"selfimprove/core/internal/sorting/window"
)

// MinItemsPerThread is the smallest part of an instance that is worth waking a thread for each of its steps.
const MinItemsPerThread = 1 << 17

// An Instance is the round that is being sorted, with the scratch space to sort it.
type Instance struct {
	Items  int
	Values []byte

	format  keys.Format // in the direction of the job
	order   []int64     // receives the indices; nil if only values are wanted
	sorted  []byte      // receives the values; nil if only indices are wanted
	threads int         // how many this instance uses

	words, spare []int64        // one entry for each item
	hasKeys      bool           // words holds the keys already
	summary      kernel.Summary // of those keys
	packing      keys.Packing
	present      int // the number of items that are not absent
	ranked       int // the number of items that tied covers, or tiesUnknown

	scratch
}

// scratch is reused from call to call, so that a warm call allocates nothing.
type scratch struct {
	// These two are for the learner.
	SlotBuffer []int32
	Forecast   forecast.Scratch

	first, second []int64 // general buffers, with about one entry for each item
	block         []int64 // a buffer that fits in the L1 cache
	valuesCopy    []int64
	absent        []int64   // the absent items, ascending
	localOrder    []int64   // the order, where it cannot go straight to the output
	localRanks    []float64 // the ranks of a group, before they go to its rows
	bySlot        []int64
	counts        []int32
	views         [][]byte

	tied       rank.TieSet
	ranker     rank.Ranker
	window64   window.Sorter[int64]
	window32   window.Sorter[int32]
	lastCanPay canPayAnswer
	changes    splice.Changes
	spliced    splice.List // the copy that a frozen model edits
	adaptive   widesort.Adaptive
}

// OrderBuffer returns the output for indices, or scratch space if the job wants none.
func (in *Instance) OrderBuffer() []int64 {
	if in.order != nil {
		return in.order
	}
	in.second = mem.Sized(in.second, in.Items)
	return in.second
}

// IdentityOrder fills the OrderBuffer with 0, 1, 2, … and returns it.
func (in *Instance) IdentityOrder() []int64 {
	order := in.OrderBuffer()
	kernel.Series(order, 0, 1)
	return order
}

// Buffers returns two buffers of n entries, for use once the answer is written. They may hold the PresentOrder.
func (in *Instance) Buffers(n int) (first, second []int64) {
	in.first, in.second = mem.Sized(in.first, n), mem.Sized(in.second, n)
	return in.first, in.second
}

// Block returns a small buffer of n entries, for use before the sort starts.
func (in *Instance) Block(n int) []int64 {
	in.block = mem.Sized(in.block, n)
	return in.block
}

// Value returns the bytes of one item.
func (in *Instance) Value(j *Job, item int) []byte { return in.Values[item*j.Width:][:j.Width] }

// Views returns the bytes of every item. The result is valid until WriteValues.
func (in *Instance) Views(j *Job) [][]byte {
	in.views = slices.AppendSeq(mem.Sized(in.views, in.Items)[:0], slices.Chunk(in.Values, j.Width))
	return in.views
}

// WriteValues writes the values in the given order, if the job wants sorted values.
func (in *Instance) WriteValues(j *Job, order []int64) {
	clear(in.views) // they point to the caller's memory
	in.views = in.views[:0]
	switch {
	case in.sorted == nil:
	case j.Kind == Numbers:
		in.format.Take(in.sorted, in.Values, order)
	default:
		batch.GatherWide(in.sorted, in.Values, j.Width, order)
	}
}
