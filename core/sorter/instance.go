package sorter

import (
	"sync/atomic"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/paper/vlist"
	"selfimprove/core/internal/parallel"
	"selfimprove/core/internal/sorting/forecast"
	"selfimprove/core/internal/sorting/keys"
	"selfimprove/core/internal/sorting/splice"
	"selfimprove/core/internal/sorting/widesort"
	"selfimprove/core/internal/sorting/window"
)

// An instance takes one round from values to words, and from sorted words to the answer.
// Strategies work between the two, on words and spare.
type instance struct {
	format keys.Format
	values []byte
	order  []int64 // where the indices go; nil if only values are wanted
	sorted []byte  // where the values go; nil if only indices are wanted

	loaded       bool // the words have been given the keys, of which this is the summary
	summary      kernel.Summary
	packing      keys.Packing
	words, spare []int64 // one for each item
	present      int
	ranked       int // the items that get a rank
	threads      int // that this instance is worth

	buffers
}

// buffers outlast a call, so that a warm one allocates nothing.
type buffers struct {
	first, second, kept, absent, positions, bySlot, pivots, block []int64
	slots, counts                                                 []int32
	tied                                                          tieSet
	runs, ranks                                                   []float64
	wideWindow                                                    window.Sorter[int64]
	narrowWindow                                                  window.Sorter[int32]
	asked                                                         question
	pays                                                          bool
	earlier                                                       keySample
	changes                                                       splice.Changes
	spliced                                                       splice.List
	adaptive                                                      widesort.Adaptive
	ranking                                                       forecast.Scratch
	entropy                                                       vlist.Scratch
	views                                                         [][]byte
}

// partSize is the least part of an instance that repays waking a thread for each of its steps.
const partSize = 1 << 17

// reserve finds room for the words of numbers. They carry their indices if the job or the caller wants them.
func (in *instance) reserve(j *job, indexed bool) {
	in.first = mem.Sized(in.first, j.Items)
	in.words = in.first
	switch { // the output doubles as working space where it is wide enough
	case in.order != nil:
		in.spare = in.order
	case in.sorted != nil && in.format.Width() == 8 && !indexed:
		in.spare = mem.View[int64](in.sorted)
	default:
		in.second = mem.Sized(in.second, j.Items)
		if in.spare = in.second; indexed {
			in.order = in.second
		}
	}
}

// load puts the keys in the words, unless they are there.
func (in *instance) load(j *job) {
	if !in.loaded {
		in.summary, in.loaded = in.encode(), true
	}
	in.present, in.packing = j.Items-in.summary.Absent, keys.Bare(in.summary)
	if in.order != nil {
		in.packing = keys.NewPacking(in.summary, j.Items)
	}
}

// loadNarrow makes narrow words straight from values of 32 bits, for a sort without indices.
func (in *instance) loadNarrow(j *job) wordBatch[int32] {
	in.first = mem.Sized(in.first, (j.Items+1)/2)
	b := wordBatch[int32]{words: mem.View[int32](in.sorted), spare: mem.View[int32](in.first)[:j.Items], window: &in.narrowWindow}
	packing, absent := in.format.EncodeNarrow(b.words, in.values)
	in.packing, in.present = packing, j.Items-absent
	b.origin, _ = packing.Narrow()
	return b
}

// exact is the packing of keys that are not cut.
var exact keys.Packing

func (in *instance) listAbsent() {
	if in.order != nil {
		in.absent = mem.Sized(in.absent, in.summary.Absent)
		keys.ListAbsent(in.absent, in.words, 0)
	}
}

// allRanked tells whether the present words are those of all items that get a rank by their place.
func (in *instance) allRanked(j *job) bool { return j.Type.hasAbsent() || in.present == j.Items }

func (in *instance) encode() kernel.Summary {
	if in.threads == 1 {
		return in.format.Encode(in.words, in.values)
	}
	parts := make([]kernel.Summary, in.threads)
	parallel.Split(in.threads, len(in.words), func(part, from, to int) {
		parts[part] = in.format.Encode(in.words[from:to], in.values[from*in.format.Width():])
	})
	for _, part := range parts[1:] {
		parts[0] = kernel.Join(parts[0], part)
	}
	return parts[0]
}

// pack turns the keys into words.
func (in *instance) pack() {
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

// answer writes the output, once words is sorted.
func (in *instance) answer() (work int) {
	if in.order == nil {
		in.format.Decode(in.sorted, in.words, in.values)
		return 0
	}
	if in.threads == 1 {
		work = in.finish(0, in.present)
	} else {
		work = in.finishInParallel()
	}
	in.answerByOrder()
	return work
}

// answerByOrder completes the output, once order has the present items.
func (in *instance) answerByOrder() {
	copy(in.order[in.present:], in.absent)
	if in.sorted != nil {
		in.format.Take(in.sorted, in.values, in.order)
	}
}

func (in *instance) finish(from, to int) (work int) {
	return in.packing.Finish(in.order[from:to], in.words[from:to], in.spare[from:to], in.format, in.values)
}

func (in *instance) finishInParallel() (work int) {
	seams := make([]int, in.threads+1)
	for i := 1; i < len(seams); i++ {
		seams[i] = in.packing.Seam(in.words, max(in.present*i/in.threads, seams[i-1]))
	}
	var total atomic.Int64
	parallel.Each(in.threads, func(i int) { total.Add(int64(in.finish(seams[i], seams[i+1]))) })
	return int(total.Load())
}
