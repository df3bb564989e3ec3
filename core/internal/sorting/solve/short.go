package solve

import (
	"selfimprove/core/internal/batch"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/sorting/keys"
	"selfimprove/core/internal/sorting/vsort"
)

// A round of numbers is short if it fits in one sorting network. No model can help it, and encoding and
// packing it would cost more than the sort. So a block of short rounds is encoded and packed as one.

// blockSize is a number of keys that stay in the L1 cache.
const blockSize = 1024

// endOfShortBlock returns the end of the block of short rounds that starts at first. The end is at most last.
func endOfShortBlock(l *batch.Layout, first, last int) (end int) {
	network := kernel.NetworkSize[int64]()
	if l.Offsets == nil && l.Items <= network {
		return min(first+blockSize/l.Items, last)
	}
	for end = first; end < last && l.Start(end+1)-l.Start(end) <= network && l.Start(end+1)-l.Start(first) <= blockSize; {
		end++
	}
	return end
}

// sortShortBlock sorts the short rounds from first up to end, and writes their answers.
func (in *Instance) sortShortBlock(j *Job, first, end int) (work int) {
	l := &j.Layout
	start, stop := l.Start(first), l.Start(end)
	if j.IsTraining() {
		return 0
	}
	in.open(j, start, stop)
	in.threads = 1
	in.first, in.block = mem.Sized(in.first, in.Items), mem.Sized(in.block, in.Items)
	words, sorted := in.first, in.block
	summary := in.format.Encode(words, in.Values)
	if in.order != nil {
		in.packing = keys.NewPacking(summary, in.Items)
		in.packing.Pack(words, 0)
	}
	for round, from := first, 0; round < end; round++ {
		to := l.Start(round+1) - start
		kernel.SortSmall(sorted[from:to], words[from:to])
		from = to
	}
	work = vsort.NetworkPasses * in.Items
	if in.order == nil {
		in.decodeShortBlock(j, first, end, summary.Absent > 0)
		return work
	}

	// If no item is absent and no truncated keys tie, the indices in the words are the answer.
	in.markTies(sorted, in.packing.IndexMask())
	simple := summary.Absent == 0 && (in.packing.IsExact() || in.tied.Count() == 0)
	order, values, width := in.order, in.Values, j.Width
	if simple && j.Ranks == nil && l.Offsets == nil {
		writeIndices(order, sorted, in.packing.IndexMask(), l.Items)
		return work
	}
	for round, from := first, 0; round < end; round++ {
		to := l.Start(round+1) - start
		row, present := sorted[from:to], to-from
		for !simple && present > 0 && row[present-1] == kernel.Absent {
			present--
		}
		if j.Ranks != nil {
			in.ranked = tiesUnknown
			if j.Format.HasNaN() || present == len(row) {
				in.markTies(row[:present], in.packing.IndexMask())
			}
		}
		if !simple {
			keys.ListAbsent(order[from+present:to], words[from:to], 0)
			work += in.packing.Unpack(row[:present], row[:present], words[from:to], in.format, values)
		}
		for i, word := range row[:present] {
			order[from+i] = word&in.packing.IndexMask() - int64(from)
		}
		if j.Ranks != nil || l.Offsets != nil {
			in.order, in.Values = order[from:to], values[from*width:to*width]
			work += in.close(j, start+from, start+to)
		}
		from = to
	}
	return work
}

// writeIndices writes the indices in the words, for rounds of n items. In a word, an index counts from
// the start of the block. In the order, it counts from the start of its round.
func writeIndices(order, words []int64, indexMask int64, n int) {
	for start := 0; start < len(words); start += n {
		round := order[start : start+n]
		for i, word := range words[start:][:len(round)] {
			round[i] = word&indexMask - int64(start)
		}
	}
}

// decodeShortBlock decodes the whole block at once, unless it has NaNs or zeros, whose keys lose some of their bits.
func (in *Instance) decodeShortBlock(j *Job, first, end int, anyAbsent bool) {
	if !anyAbsent && in.format.DecodePlain(in.sorted, in.block) {
		return
	}
	start, width := j.Layout.Start(first), j.Width
	for round := first; round < end; round++ {
		from, to := j.Layout.Start(round)-start, j.Layout.Start(round+1)-start
		row := in.block[from:to]
		for len(row) > 0 && row[len(row)-1] == kernel.Absent {
			row = row[:len(row)-1]
		}
		in.format.Decode(in.sorted[from*width:to*width], row, in.Values[from*width:to*width])
	}
}
