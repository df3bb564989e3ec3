// Package window sorts words whose order is well predicted.
//
// It gathers blocks in that order, sorts them, and takes their medians as fences. What belongs
// between two fences is the upper half of one block and the lower half of the next, so one short
// merge finishes it:
//
//	blocks   |    a    :    b    |    c    :    d    |    e    :    f    |
//	result   |    a    :   merge(b, c)     :   merge(d, e)     :    f    |
//
// A word beyond a neighbour's fence is a stray. Strays are sorted apart, and merged back.
package window

import (
	"slices"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/parallel"
	"selfimprove/core/internal/sorting/vsort"
)

// widest is the width beyond which blocks save too few partitions to repay the gather.
const widest = 512

// A Sorter holds scratch space. The zero value is ready.
type Sorter[W kernel.Word] struct {
	prediction Prediction[W]
	parts      []part[W]
}

// A part is the share of one thread.
type part[W kernel.Word] struct {
	room           []W // a sorted run at its start, and the strays at its end
	sorted, strays int
	gaveUp         bool
	stage          [4][widest]W
}

// Sort writes the present words of a prediction to the start of dst, ascending, and counts the
// strays. It gives up when a third of the words stray, and has then changed nothing but dst. To
// finish it uses spare, which may be the prediction's words. Both need room for the present words.
func (s *Sorter[W]) Sort(dst, spare []W, p Prediction[W], width, threads int) (strays int, done bool) {
	_ = p.Words[len(p.Order):]   // the gather checks no position
	if len(dst) < len(p.Words) { // nobody knows how many of a thread's share are present
		threads = 1
	}
	s.prediction, s.parts = p, mem.Sized(s.parts, threads)
	defer s.release()
	if threads == 1 {
		s.parts[0].sweep(dst[:p.Present], &s.prediction, 0, len(p.Order), width)
	} else {
		s.sweepInParallel(dst, &s.prediction, width)
	}
	for i := range s.parts {
		if strays += s.parts[i].strays; s.parts[i].gaveUp {
			return strays, false
		}
	}
	if threads == 1 {
		s.parts[0].finish(spare)
	} else {
		s.finishInParallel(dst, spare)
	}
	return strays, true
}

// release lets go of the caller's memory.
func (s *Sorter[W]) release() {
	s.prediction = Prediction[W]{}
	for i := range s.parts {
		s.parts[i].room = nil
	}
}

func (s *Sorter[W]) sweepInParallel(dst []W, p *Prediction[W], width int) {
	parallel.Split(len(s.parts), len(p.Order), func(i, from, to int) {
		end := to
		if to == len(p.Order) {
			end = len(p.Words)
		}
		s.parts[i].sweep(dst[from:end], p, from, to, width)
	})
}

func (s *Sorter[W]) finishInParallel(dst, spare []W) {
	starts := make([]int, len(s.parts)+1)
	for i := range s.parts {
		starts[i+1] = starts[i] + s.parts[i].sorted + s.parts[i].strays
	}
	parallel.Each(len(s.parts), func(i int) { s.parts[i].finish(spare[starts[i]:]) })
	for i := 1; i < len(s.parts); i++ {
		if run := s.parts[i].room[:starts[i+1]-starts[i]]; len(run) > 0 && &run[0] != &dst[starts[i]] {
			copy(dst[starts[i]:], run)
		}
	}
	for step := 1; step < len(s.parts); step *= 2 {
		for i := 0; i+step < len(s.parts); i += 2 * step {
			join(dst[starts[i]:starts[min(i+2*step, len(s.parts))]], starts[i+step]-starts[i], spare)
		}
	}
}

// sweep sorts the words of some ranks into its room, but for the strays. The part that has the
// last rank takes the words that have none.
func (t *part[W]) sweep(room []W, p *Prediction[W], from, to, width int) {
	f := feed[W]{Prediction: p, from: from, to: to, stage: t.stage[3][:4*lookAhead]}
	var upper []W // the words of the last block from its fence on
	fence, done, aside := ^kernel.Largest[W](), 0, len(room)
	setAside := func(strays []W) {
		aside -= len(strays)
		copy(room[aside:], strays)
	}
	for turn, last := 0, false; !last && aside >= len(room)-len(room)/3; turn ^= 1 {
		block := f.next(t.stage[turn][:width])
		if len(block) == kernel.NetworkSize[W]() {
			kernel.SortFull(block)
		} else {
			vsort.Sort(block, block, t.stage[2][:len(block)])
		}
		first := 0
		for first < len(block) && block[first] < fence {
			first++
		}
		middle := max(first, len(block)/2)
		if last = len(block) < width; last {
			fence, middle = kernel.Largest[W](), len(block)
		} else {
			fence = max(fence, block[len(block)/2])
		}
		end := len(upper)
		for end > 0 && upper[end-1] > fence {
			end--
		}
		if first > 0 || end < len(upper) {
			setAside(block[:first])
			setAside(upper[end:])
		}
		merge(room[done:], upper[:end], block[first:middle])
		upper, done = block[middle:], done+end+middle-first
	}
	t.gaveUp = aside < len(room)-len(room)/3
	if to == len(p.Order) && !t.gaveUp {
		for i, word := range p.Words[to:] {
			if word != kernel.Largest[W]() {
				setAside(p.Words[to+i:][:1])
			}
		}
	}
	t.room, t.sorted, t.strays = room, done, len(room)-aside
}

// merge is kernel.Merge, and quicker where the runs overlap by a few words, as a good prediction
// has them. It then sorts those alone.
func merge[W kernel.Word](dst, a, b []W) {
	network := kernel.NetworkSize[W]()
	for reach := network / 8; reach <= network/4 && reach < min(len(a), len(b)); reach *= 2 {
		if a[len(a)-1-reach] <= b[0] && a[len(a)-1] <= b[reach] {
			copy(dst[copy(dst, a):], b)
			seam := dst[len(a)-reach : len(a)+reach]
			kernel.SortSmall(seam, seam)
			return
		}
	}
	kernel.Merge(dst, a, b)
}

// finish merges the strays into the run.
func (t *part[W]) finish(spare []W) {
	if t.strays == 0 {
		return
	}
	run := t.room[:t.sorted+t.strays]
	strays := run[t.sorted:]
	copy(strays, t.room[len(t.room)-t.strays:])
	vsort.Sort(strays, strays, spare[:t.strays])
	join(run, t.sorted, spare)
}

// join merges the two sorted runs that meet in the middle of some words. It moves only the
// stretch in which they overlap.
func join[W kernel.Word](words []W, middle int, spare []W) {
	if middle == 0 || middle == len(words) {
		return
	}
	from, _ := slices.BinarySearch(words[:middle], words[middle])
	to, _ := slices.BinarySearch(words[middle:], words[middle-1])
	kernel.Merge(words[from:], append(spare[:0], words[from:middle]...), words[middle:][:to])
}
