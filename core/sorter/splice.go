package sorter

import (
	"slices"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/model"
	"selfimprove/core/internal/sorting/keys"
	"selfimprove/core/internal/sorting/splice"
	"selfimprove/core/internal/sorting/vsort"
	"selfimprove/core/internal/sources"
)

// A splicer keeps the last round for as long as few sources change from one to the next.
type splicer struct {
	last       splice.Round
	descending bool // the direction of its keys
	retry      model.Backoff
}

// fewestSpliced is the size below which the fixed costs of splicing outweigh a sort.
const fewestSpliced = 256

func (s *splicer) holds() bool { return len(s.last.BySlot) > 0 }

// start takes the instance as its first round, and answers for it.
func (s *splicer) start(in *instance, j *job, slots []int32, total int) (work int) {
	in.load(j)
	in.listAbsent()
	b := in.wide()
	s.descending, work = in.format.IsDescending(), s.last.Set(b.bySlot(in, slots, total), in.spare)
	return work + in.answerList(j, &s.last.Sorted, slots, total, false)
}

// sort answers for the instance, if few sources have changed.
func (s *splicer) sort(in *instance, j *job, p *plan, total int) (work int, done bool) {
	flipped, list := s.descending != in.format.IsDescending(), &s.last.Sorted
	in.changes.Reset(s.mostChanges(in, j))
	done = s.compare(in, j, p.slots, total, flipped) && in.changes.End(&s.last)
	if p.learn {
		s.retry.Record(done)
	}
	switch {
	case !done && p.learn:
		s.last = splice.Round{}
		fallthrough
	case !done:
		return j.Items, false
	case p.learn:
		in.changes.Record(&s.last)
	default:
		list = &in.spliced
		list.Copy(s.last.Sorted)
	}
	return in.changes.Apply(list) + in.answerList(j, list, p.slots, total, flipped), true
}

// mostChanges returns how many sources may change, before sorting afresh costs less.
func (s *splicer) mostChanges(in *instance, j *job) int {
	sorted := s.last.Sorted.Keys
	if len(sorted) == 0 {
		return 0
	}
	extremes := kernel.Summary{Min: sorted[0], End: sorted[len(sorted)-1] + 1}
	packing, n := keys.Bare(extremes), min(len(sorted), j.Items)
	if in.order != nil {
		packing = keys.NewPacking(extremes, j.Items)
	}
	passes := vsort.Passes[int64](n)
	if _, narrow := packing.Narrow(); narrow {
		passes = vsort.Passes[int32](n) / 2
	}
	return int((passes - splice.BasePasses) * float64(n) / splice.ChangePasses)
}

// compare finds the changes, and lists the absent items. Where items are their own slots it goes a
// block at a time, so that their keys never leave the first cache.
func (s *splicer) compare(in *instance, j *job, slots []int32, total int, flipped bool) (few bool) {
	if slots != nil {
		in.load(j)
		in.listAbsent()
		b := in.wide()
		bySlot := b.bySlot(in, slots, total)
		return (!flipped || flip(bySlot, j.Type)) && in.changes.Compare(&s.last, bySlot)
	}
	in.absent, in.block = in.absent[:0], mem.Sized(in.block, look)
	for from := 0; from < j.Items; from += look {
		block := in.block[:min(look, j.Items-from)]
		if absent := in.format.Encode(block, in.values[from*j.Width():]).Absent; absent > 0 && in.order != nil {
			in.absent = mem.Grow(in.absent, len(in.absent)+absent)
			keys.ListAbsent(in.absent[len(in.absent)-absent:], block, from)
		}
		if flipped && !flip(block, j.Type) || !in.changes.Compare(&s.last, block) {
			return false
		}
	}
	return true
}

// flip gives keys the other direction, unless one would turn into that of the absent.
func flip(keys []int64, t Type) (done bool) {
	var step int64
	if t == Time { // its ascending keys make room for NaT
		step = 1
	}
	for i, key := range keys {
		if key == kernel.Absent {
			continue
		}
		if keys[i] = ^(key + step); keys[i] == kernel.Absent {
			return false
		}
	}
	return true
}

// answerList writes the output, from a list by slot that may be in the other direction.
func (in *instance) answerList(j *job, list *splice.List, slots []int32, total int, flipped bool) (work int) {
	keys := list.Keys
	if in.present = len(keys); flipped {
		keys = append(in.words[:0], keys...)
		flip(keys, j.Type)
		slices.Reverse(keys)
	}
	if in.order == nil {
		in.format.Decode(in.sorted, keys, in.values)
		return 0
	}
	order, stable := in.order[:len(keys)], true
	if slots == nil {
		kernel.Widen(order, list.Slots, 0)
	} else {
		var items []int32
		items, stable = in.itemsBySlot(slots, total)
		for i, slot := range list.Slots {
			order[i] = int64(items[slot])
		}
	}
	if flipped {
		slices.Reverse(order)
	}
	if j.wantsTies() || flipped || !stable {
		in.markTies(keys, 0)
	}
	if flipped || !stable {
		for start, end := range in.tied.runs {
			work += vsort.Sort(order[start:end], order[start:end], in.words[:end-start])
		}
	}
	if in.packing = exact; !in.allRanked(j) {
		in.ranked = unranked
	}
	in.answerByOrder()
	return work
}

// itemsBySlot returns the item of each slot that has one, as bySlot numbers those of unknown sources,
// and whether the slots ascend with the items.
func (in *instance) itemsBySlot(slots []int32, total int) (items []int32, ascending bool) {
	in.bySlot = mem.Sized(in.bySlot, total+len(slots))
	items, ascending = mem.View[int32](in.bySlot), true
	last := int32(-1)
	for item, slot := range slots {
		if slot == sources.Unknown {
			slot, total = int32(total), total+1
		}
		items[slot], ascending, last = int32(item), ascending && slot > last, slot
	}
	return items, ascending
}
