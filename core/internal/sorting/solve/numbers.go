package solve

import (
	"sync/atomic"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/model"
	"selfimprove/core/internal/parallel"
	"selfimprove/core/internal/sorting/keys"
)

// A Hint is what a model knows about an instance of numbers. The answer is right whatever the hint says.
// The zero value gives the strategy general.
type Hint struct {
	TryWindow bool    // try to correct Order, before sorting from scratch
	Order     []int32 // the slots, in their predicted ascending order
	Slots     []int32 // the slot of each item, or nil if that is its index
	Sources   int     // the number of slots
	KeepOrder bool    // find the PresentOrder even if the job wants only values
}

// A Result says how an instance of numbers was sorted.
type Result struct {
	Strategy model.Strategy
	Work     int

	// If the window was tried, these are in passes for each present item.
	WindowCost  float64 // what the attempt took, even if it failed
	WindowSaved float64 // compared with the strategy general; 0 if it failed
	ScalarCost  float64 // what one pass of scalar code costs: more, if the words were narrow
}

// SortNumbers sorts the instance, and writes its indices or values.
func (in *Instance) SortNumbers(j *Job, hint *Hint) (result Result) {
	if j.Width == 4 && in.order == nil && !hint.KeepOrder && in.threads == 1 {
		words := in.encodeNarrow()
		result = words.sort(in, hint)
		in.format.DecodeNarrow(in.sorted, words.words, in.Values)
		return result
	}
	in.chooseBuffers(hint.KeepOrder)
	in.loadKeys()
	in.pack()
	if origin, fits := in.packing.Narrow(); fits && in.Items > kernel.NetworkSize[int64]() {
		words := in.narrow(origin)
		result = words.sort(in, hint)
		in.widen(words)
	} else {
		words := in.wide()
		result = words.sort(in, hint)
		in.words, in.spare = words.words, words.spare
	}
	if j.needsTies() && in.onlyNaNIsAbsent(j) {
		in.markTies(in.words[:in.present], in.packing.IndexMask())
	}
	result.Work += in.writeAnswer()
	return result
}

// Present returns how many items of a sorted instance of numbers are not absent.
func (in *Instance) Present() int { return in.present }

// PresentOrder returns those items in sorted order. It returns nil if the sort did not need their indices.
func (in *Instance) PresentOrder() []int64 { return subslice(in.order, 0, in.present) }

// AscendingKeys returns the key of each item, in the ascending format whatever the direction of the job. It
// takes the IdentityOrder, moves the absent items to its end, and also returns the part before them.
func (in *Instance) AscendingKeys(order []int64) (itemKeys, present []int64) {
	in.first = mem.Sized(in.first, len(order))
	present = order[:len(order)-in.format.Encode(in.first, in.Values).Absent]
	if len(present) < len(order) {
		keys.ListAbsent(order[len(present):], in.first, 0)
		keys.ListPresent(present, in.first)
	}
	in.format.MakeAscending(in.first)
	return in.first, present
}

// chooseBuffers sets words and spare. The output serves as spare wherever its entries have 64 bits.
func (in *Instance) chooseBuffers(keepOrder bool) {
	in.first = mem.Sized(in.first, in.Items)
	in.words = in.first
	switch {
	case in.order != nil:
		in.spare = in.order
	case in.sorted != nil && in.format.Width() == 8 && !keepOrder:
		in.spare = mem.View[int64](in.sorted)
	default:
		in.second = mem.Sized(in.second, in.Items)
		in.spare = in.second
		if keepOrder {
			in.order = in.second
		}
	}
}

// loadKeys fills words with the keys, unless an earlier attempt has done so, and chooses their packing.
func (in *Instance) loadKeys() {
	if !in.hasKeys {
		in.summary, in.hasKeys = in.encode(), true
	}
	in.present, in.packing = in.Items-in.summary.Absent, keys.WithoutIndices(in.summary)
	if in.order != nil {
		in.packing = keys.NewPacking(in.summary, in.Items)
	}
}

func (in *Instance) encode() kernel.Summary {
	if in.threads == 1 {
		return in.format.Encode(in.words, in.Values)
	}
	parts := make([]kernel.Summary, in.threads)
	parallel.Split(in.threads, len(in.words), func(part, from, to int) {
		parts[part] = in.format.Encode(in.words[from:to], in.Values[from*in.format.Width():])
	})
	for _, part := range parts[1:] {
		parts[0] = kernel.Join(parts[0], part)
	}
	return parts[0]
}

func (in *Instance) listAbsent() {
	if in.order != nil {
		in.absent = mem.Sized(in.absent, in.summary.Absent)
		keys.ListAbsent(in.absent, in.words, 0)
	}
}

// onlyNaNIsAbsent reports whether every absent item is NaN or NaT. An integer of 64 bits can be absent too,
// if it has the largest key, and it must still get a rank.
func (in *Instance) onlyNaNIsAbsent(j *Job) bool { return j.Format.HasNaN() || in.present == in.Items }

// pack adds each item's index to its key, if the order is wanted.
func (in *Instance) pack() {
	if in.order == nil {
		return
	}
	in.listAbsent()
	if in.threads == 1 {
		in.packing.Pack(in.words, 0)
		return
	}
	parallel.Split(in.threads, len(in.words), func(_, from, to int) { in.packing.Pack(in.words[from:to], from) })
}

// writeAnswer writes the output from the sorted words.
func (in *Instance) writeAnswer() (work int) {
	if in.order == nil {
		in.format.Decode(in.sorted, in.words, in.Values)
		return 0
	}
	if in.threads == 1 {
		work = in.unpack(0, in.present)
	} else {
		work = in.unpackInParallel()
	}
	in.completeAnswer()
	return work
}

// completeAnswer appends the absent items to the order of the present ones, and writes the values if they are wanted.
func (in *Instance) completeAnswer() {
	copy(in.order[in.present:], in.absent)
	if in.sorted != nil {
		in.format.Take(in.sorted, in.Values, in.order)
	}
}

func (in *Instance) unpack(from, to int) (work int) {
	return in.packing.Unpack(in.order[from:to], in.words[from:to], in.spare[from:to], in.format, in.Values)
}

func (in *Instance) unpackInParallel() (work int) {
	bounds := make([]int, in.threads+1)
	for i := 1; i < len(bounds); i++ {
		bounds[i] = in.packing.NextBoundary(in.words, max(in.present*i/in.threads, bounds[i-1]))
	}
	var total atomic.Int64
	parallel.Each(in.threads, func(i int) { total.Add(int64(in.unpack(bounds[i], bounds[i+1]))) })
	return int(total.Load())
}
