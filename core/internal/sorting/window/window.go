// Package window sorts words whose order is well predicted.
//
// It gathers blocks in that order, sorts them, and takes their medians as splitters. What belongs
// between two splitters is the upper half of one block and the lower half of the next, so one short
// merge finishes it:
//
//	blocks   |    a    :    b    |    c    :    d    |    e    :    f    |
//	result   |    a    :   merge(b, c)     :   merge(d, e)     :    f    |
//
// A word that belongs beyond the splitter of a neighbouring block is an outlier. Outliers are sorted
// separately, and merged back. The width is the number of words in a block.
package window

import (
	"slices"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/parallel"
	"selfimprove/core/internal/sorting/vsort"
)

// maxWidth is the width beyond which blocks save too few partitions to repay the gather.
const maxWidth = 512

// A Sorter holds scratch space. The zero value is ready to use.
type Sorter[W kernel.Word] struct {
	prediction Prediction[W]
	parts      []part[W]
}

// A part is the share of one thread.
type part[W kernel.Word] struct {
	out              []W // a sorted run at its start, and the outliers at its end
	sorted, outliers int
	gaveUp           bool
	stage            [4][maxWidth]W
}

// Sort writes the present words of a prediction to the start of dst, ascending, and counts the outliers.
// It gives up when a third of the words are outliers, and has then changed nothing but dst. Its last step
// overwrites spare, which may be the prediction's words. Both buffers must be able to hold the present words.
func (s *Sorter[W]) Sort(dst, spare []W, p Prediction[W], width, threads int) (outliers int, done bool) {
	_ = p.Words[len(p.Order):]   // a bounds check, which the gather kernel does not make
	if len(dst) < len(p.Words) { // each thread would need space for all its words, present or not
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
		outliers += s.parts[i].outliers
		if s.parts[i].gaveUp {
			return outliers, false
		}
	}
	if threads == 1 {
		s.parts[0].finish(spare)
	} else {
		s.finishInParallel(dst, spare)
	}
	return outliers, true
}

// release drops the references to the caller's memory.
func (s *Sorter[W]) release() {
	s.prediction = Prediction[W]{}
	for i := range s.parts {
		s.parts[i].out = nil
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
		starts[i+1] = starts[i] + s.parts[i].sorted + s.parts[i].outliers
	}
	parallel.Each(len(s.parts), func(i int) { s.parts[i].finish(spare[starts[i]:]) })
	for i := 1; i < len(s.parts); i++ {
		if run := s.parts[i].out[:starts[i+1]-starts[i]]; len(run) > 0 && &run[0] != &dst[starts[i]] {
			copy(dst[starts[i]:], run)
		}
	}
	for step := 1; step < len(s.parts); step *= 2 {
		for i := 0; i+step < len(s.parts); i += 2 * step {
			join(dst[starts[i]:starts[min(i+2*step, len(s.parts))]], starts[i+step]-starts[i], spare)
		}
	}
}

// sweep sorts the words of the predicted ranks from up to to, and sets the outliers aside at the end of out.
// The part that has the last rank also takes the words that have no predicted rank.
func (t *part[W]) sweep(out []W, p *Prediction[W], from, to, width int) {
	f := feed[W]{Prediction: p, from: from, to: to, stage: t.stage[3][:4*lookAhead]}
	var upper []W // the words of the last block from its splitter on
	splitter, done, aside := ^kernel.Largest[W](), 0, len(out)
	setAside := func(outliers []W) {
		aside -= len(outliers)
		copy(out[aside:], outliers)
	}
	for turn, last := 0, false; !last && aside >= len(out)-len(out)/3; turn ^= 1 {
		block := f.next(t.stage[turn][:width])
		if len(block) == kernel.NetworkSize[W]() {
			kernel.SortFull(block)
		} else {
			vsort.Sort(block, block, t.stage[2][:len(block)])
		}
		first := 0
		for first < len(block) && block[first] < splitter {
			first++
		}
		middle := max(first, len(block)/2)
		last = len(block) < width
		if last {
			splitter, middle = kernel.Largest[W](), len(block)
		} else {
			splitter = max(splitter, block[len(block)/2])
		}
		end := len(upper)
		for end > 0 && upper[end-1] > splitter {
			end--
		}
		if first > 0 || end < len(upper) {
			setAside(block[:first])
			setAside(upper[end:])
		}
		merge(out[done:], upper[:end], block[first:middle])
		upper, done = block[middle:], done+end+middle-first
	}
	t.gaveUp = aside < len(out)-len(out)/3
	if to == len(p.Order) && !t.gaveUp {
		for i, word := range p.Words[to:] {
			if word != kernel.Largest[W]() {
				setAside(p.Words[to+i:][:1])
			}
		}
	}
	t.out, t.sorted, t.outliers = out, done, len(out)-aside
}

// merge is kernel.Merge with a fast path. With a good prediction the runs overlap by only a few words, and
// it then sorts just those.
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

// finish merges the outliers into the run.
func (t *part[W]) finish(spare []W) {
	if t.outliers == 0 {
		return
	}
	run := t.out[:t.sorted+t.outliers]
	outliers := run[t.sorted:]
	copy(outliers, t.out[len(t.out)-t.outliers:])
	vsort.Sort(outliers, outliers, spare[:t.outliers])
	join(run, t.sorted, spare)
}

// join merges the two sorted runs that meet in the middle of some words. It moves only the
// range in which they overlap.
func join[W kernel.Word](words []W, middle int, spare []W) {
	if middle == 0 || middle == len(words) {
		return
	}
	from, _ := slices.BinarySearch(words[:middle], words[middle])
	to, _ := slices.BinarySearch(words[middle:], words[middle-1])
	kernel.Merge(words[from:], append(spare[:0], words[from:middle]...), words[middle:][:to])
}
