package sorter

import (
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/sorting/keys"
	"selfimprove/core/internal/sorting/vsort"
)

// A short round of numbers fits one sorting network, so there is nothing to learn of it, and the
// steps around the sort cost more than that does. Short rounds share those steps, a block at a time.

// blockSize is the most values of a block. They stay in the first cache.
const blockSize = 1024

// shortRounds returns the end of the block of short rounds from first on, which is at most last.
func shortRounds(j *job, first, last int) (end int) {
	l, network := &j.layout, kernel.NetworkSize[int64]()
	if l.Offsets == nil && l.Items <= network {
		return min(first+blockSize/l.Items, last)
	}
	for end = first; end < last && l.Start(end+1)-l.Start(end) <= network && l.Start(end+1)-l.Start(first) <= blockSize; {
		end++
	}
	return end
}

// sortShort answers for a block of short rounds.
func (in *instance) sortShort(j *job, first, end int) (work int) {
	l := &j.layout
	start, stop := l.Start(first), l.Start(end)
	if j.Items, in.threads = stop-start, 1; j.training() {
		return 0
	}
	in.open(j, start, stop)
	in.first, in.block = mem.Sized(in.first, j.Items), mem.Sized(in.block, j.Items)
	words, sorted := in.first, in.block
	summary := in.format.Encode(words, in.values)
	if in.order != nil {
		in.packing = keys.NewPacking(summary, j.Items)
		in.packing.Pack(words, 0)
	}
	for round, from := first, 0; round < end; round++ {
		to := l.Start(round+1) - start
		kernel.SortSmall(sorted[from:to], words[from:to])
		from = to
	}
	work = vsort.NetworkPasses * j.Items
	if in.order == nil {
		in.decodeShort(j, first, end, summary.Absent > 0)
		return work
	}

	// Where no words tie and none is absent, their indices are the answer.
	in.markTies(sorted, in.packing.IndexMask())
	plain := summary.Absent == 0 && (in.packing.IsExact() || in.tied.count() == 0)
	order, values, width := in.order, in.values, j.Width()
	if plain && j.ranks == nil && l.Offsets == nil {
		countFromRounds(order, sorted, in.packing.IndexMask(), l.Items)
		return work
	}
	for round, from := first, 0; round < end; round++ {
		to := l.Start(round+1) - start
		row, present := sorted[from:to], to-from
		for !plain && present > 0 && row[present-1] == kernel.Absent {
			present--
		}
		if j.ranks != nil {
			if in.ranked = unranked; j.Type.hasAbsent() || present == len(row) {
				in.markTies(row[:present], in.packing.IndexMask())
			}
		}
		if !plain {
			keys.ListAbsent(order[from+present:to], words[from:to], 0)
			work += in.packing.Finish(row[:present], row[:present], words[from:to], in.format, values)
		}
		for i, word := range row[:present] {
			order[from+i] = word&in.packing.IndexMask() - int64(from)
		}
		if j.ranks != nil || l.Offsets != nil {
			in.order, in.values = order[from:to], values[from*width:to*width]
			work += in.close(j, start+from, start+to)
		}
		from = to
	}
	return work
}

// countFromRounds writes the indices of words, which count from the start of a block, as from that of
// their round of n.
func countFromRounds(order, words []int64, indexMask int64, n int) {
	for start := 0; start < len(words); start += n {
		round := order[start : start+n]
		for i, word := range words[start:][:len(round)] {
			round[i] = word&indexMask - int64(start)
		}
	}
}

// decodeShort decodes the block as one, unless some keys do not tell their values.
func (in *instance) decodeShort(j *job, first, end int, anyAbsent bool) {
	if !anyAbsent && in.format.DecodePlain(in.sorted, in.block) {
		return
	}
	start, width := j.layout.Start(first), j.Width()
	for round := first; round < end; round++ {
		from, to := j.layout.Start(round)-start, j.layout.Start(round+1)-start
		row := in.block[from:to]
		for len(row) > 0 && row[len(row)-1] == kernel.Absent {
			row = row[:len(row)-1]
		}
		in.format.Decode(in.sorted[from*width:to*width], row, in.values[from*width:to*width])
	}
}
