package solve

import (
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/model"
	"selfimprove/core/internal/sorting/vsort"
	"selfimprove/core/internal/sorting/window"
	"selfimprove/core/internal/sources"
)

// A wordBuffer holds the words of an instance, either wide (64 bits) or narrow (32 bits). A vector holds
// twice as many narrow words, so they are used whenever they fit.
type wordBuffer[W kernel.Word] struct {
	words, spare []W   // one entry for each item, and after the sort one for each present item
	origin       int64 // the wide word that the narrow word 0 stands for
	window       *window.Sorter[W]
}

func (in *Instance) wide() wordBuffer[int64] {
	return wordBuffer[int64]{in.words, in.spare, 0, &in.window64}
}

// narrow converts the words in place. The half of their memory that this frees becomes the spare buffer.
func (in *Instance) narrow(origin int64) wordBuffer[int32] {
	both, n := mem.View[int32](in.words), len(in.words)
	kernel.Narrow(both, in.words, origin)
	return wordBuffer[int32]{both[:n:n], both[n:], origin, &in.window32}
}

// widen undoes narrow, once the words are sorted.
func (in *Instance) widen(sorted wordBuffer[int32]) {
	in.words, in.spare = in.spare[:in.present], in.words[:in.present]
	kernel.Widen(in.words, sorted.words, sorted.origin)
}

// encodeNarrow makes narrow words straight from values of 32 bits, for a sort without indices.
func (in *Instance) encodeNarrow() wordBuffer[int32] {
	in.first = mem.Sized(in.first, (in.Items+1)/2)
	b := wordBuffer[int32]{words: mem.View[int32](in.sorted), spare: mem.View[int32](in.first)[:in.Items], window: &in.window32}
	packing, absent := in.format.EncodeNarrow(b.words, in.Values)
	in.packing, in.present = packing, in.Items-absent
	return b
}

// sort leaves the words of the present items in b.words, ascending.
func (b *wordBuffer[W]) sort(in *Instance, hint *Hint) (result Result) {
	if hint.TryWindow {
		passes, done := b.sortByWindow(in, hint)
		result = Result{Work: int(passes * float64(in.present)), WindowCost: passes, ScalarCost: window.Scalar[W](1)}
		if done {
			result.Strategy, result.WindowSaved = model.Window, vsort.Passes[W](in.present)-passes
			return result
		}
	}
	if in.present < len(b.words) {
		kernel.Compact(b.words)
	}
	b.words, b.spare = b.words[:in.present], b.spare[:in.present]
	result.Work += vsort.SortInParallel(in.threads, b.words, b.words, b.spare)
	return result
}

// sortByWindow corrects the predicted order, if that looks cheaper than sorting from scratch. Whether or not
// it succeeds, it returns the passes that it took for each present item.
func (b *wordBuffer[W]) sortByWindow(in *Instance, hint *Hint) (passes float64, done bool) {
	p := window.Prediction[W]{
		Words: b.bySlot(in, hint.Slots, hint.Sources), Present: in.present,
		Order: hint.Order, Descending: in.format.IsDescending(),
	}
	width := window.Choose(&p)
	if width == 0 {
		return 0, false
	}
	outliers, done := b.window.Sort(b.spare, b.words, p, width, in.threads)
	if done {
		b.words, b.spare = b.spare[:in.present], b.words[:in.present]
	}
	return window.Passes[W](len(p.Words), in.present, width, outliers), done
}

// bySlot returns a word for each of slotCount slots, followed by the words of the sources that have no slot.
// A slot without an item gets the word of an absent item.
func (b *wordBuffer[W]) bySlot(in *Instance, slots []int32, slotCount int) []W {
	if slots == nil && len(b.words) >= slotCount {
		return b.words
	}
	in.bySlot = mem.Sized(in.bySlot, slotCount+len(b.words))
	bySlot := mem.View[W](in.bySlot)[:slotCount]
	for slot := range bySlot {
		bySlot[slot] = kernel.Largest[W]()
	}
	if slots == nil {
		copy(bySlot, b.words)
	}
	for item, slot := range slots {
		if slot == sources.Unknown {
			bySlot = append(bySlot, b.words[item])
		} else {
			bySlot[slot] = b.words[item]
		}
	}
	return bySlot
}

// A narrow sort of at most minNarrowNetworks sorting networks is too quick for learning to pay.
const minNarrowNetworks = 32

type canPayQuestion struct {
	sources, items, networkSize int
	narrow                      bool
}

type canPayAnswer struct {
	question canPayQuestion
	canPay   bool
}

// WindowCanPay reports whether a perfect prediction of the order of that many sources would save any work.
// It caches its last answer, because computing it would slow a short round by a few percent.
func (in *Instance) WindowCanPay(j *Job, sources int) bool {
	q := canPayQuestion{sources, in.Items, kernel.NetworkSize[int64](), j.IsNarrowSort()}
	switch {
	case q == in.lastCanPay.question:
	case q.narrow:
		isLarge := in.Items > minNarrowNetworks*kernel.NetworkSize[int32]()
		in.lastCanPay = canPayAnswer{q, isLarge && window.CanPay[int32](sources, in.Items)}
	default:
		in.lastCanPay = canPayAnswer{q, window.CanPay[int64](sources, in.Items)}
	}
	return in.lastCanPay.canPay
}
