// Package group finds the groups of a long table: the rows that agree in every key column.
//
// It starts from one group of all rows, and splits the groups by each key in turn. It sorts and never hashes,
// so no choice of keys makes it slow, and a later key is sorted within groups that fit in the cache.
// A position is an index into the rows as they are ordered so far.
package group

import (
	"math/bits"
	"slices"
	"sync/atomic"

	"selfimprove/core/internal/batch"
	"selfimprove/core/internal/guard"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/model"
	"selfimprove/core/internal/parallel"
	"selfimprove/core/internal/sorting/rank"
	"selfimprove/core/internal/sorting/solve"
	"selfimprove/core/internal/sorting/vsort"
)

// Find returns the groups of a table of n rows, and stores them in buffer, which has n rows and n + 1 offsets.
// Each key is an ascending job of one round, without an output. sorter does the sorting.
func Find(sorter *model.Model[solve.Job], keys []solve.Job, buffer batch.Groups) (batch.Groups, error) {
	g := grouping{sorter: sorter, keys: keys, buffer: buffer, rows: len(buffer.Rows)}
	err := guard.Call(g.run)
	return g.Groups, err
}

type grouping struct {
	batch.Groups // by the keys so far
	sorter       *model.Model[solve.Job]
	keys         []solve.Job
	buffer       batch.Groups
	rows         int
	tied         rank.TieSet // the positions that agree with the next position in all keys so far
	refined      rank.TieSet // those that agree in the current key too
}

func (g *grouping) run() error {
	g.tied, g.refined = mem.Make[uint64]((g.rows+63)/64), mem.Make[uint64]((g.rows+63)/64)
	for i := range g.tied {
		g.tied[i] = 1<<min(64, g.rows-1-64*i) - 1
	}
	g.listOffsets()
	for _, key := range g.keys {
		if !g.refine(&key) {
			key.Order = g.buffer.Rows
			key.Layout.Groups, key.Layout.Rounds = g.Groups, len(g.Offsets)-1
			if err := g.sorter.SolveIn(key, key.Layout); err != nil {
				return err
			}
			g.Rows = key.Order
			g.refine(&key)
		}
		g.tied, g.refined = g.refined, g.tied
		g.listOffsets()
	}
	g.dropMissing()
	return nil
}

// listOffsets ends a group at each position that does not tie with the next.
func (g *grouping) listOffsets() {
	g.Offsets = append(g.buffer.Offsets[:0], 0)
	for word, ties := range g.tied {
		for ends := ^ties; ends != 0; ends &= ends - 1 {
			if end := 64*word + bits.TrailingZeros64(ends) + 1; end <= g.rows {
				g.Offsets = append(g.Offsets, int64(end))
			}
		}
	}
}

// blockSize is how many positions are compared at a time, so that their keys stay in the L1 cache.
const blockSize = 16 * kernel.TiedSpan

// refine fills g.refined for one more key. It returns false if the key does not ascend within every group, and
// the groups must then be sorted by it.
func (g *grouping) refine(key *solve.Job) (ascends bool) {
	var descends atomic.Bool
	threads := g.sorter.Checkers(batch.Shape{Rounds: 1, Items: g.rows})
	parallel.Split(threads, (g.rows+blockSize-1)/blockSize, func(_, from, to int) {
		var raw, encoded [blockSize + 1]int64
		for start := from * blockSize; start < to*blockSize && !descends.Load(); start += blockSize {
			end := min(start+blockSize+1, g.rows)
			if key.Kind == solve.Numbers {
				values := key.Data[start*key.Width:]
				if g.Rows != nil {
					values = mem.Bytes(raw[:])
					key.Gather(values, g.Rows[start:end])
				}
				key.Format.Encode(encoded[:end-start], values)
			} else {
				g.encodeStrings(encoded[:end-start], key, start)
			}
			if !g.refineBy(encoded[:end-start], start) {
				descends.Store(true)
			}
		}
	})
	return !descends.Load()
}

// encodeStrings writes words that rise and fall from each position to the next as the strings do.
func (g *grouping) encodeStrings(words []int64, key *solve.Job, start int) {
	value := func(i int) []byte { return key.Data[g.Row(start+i)*key.Width:][:key.Width] }
	words[0] = 0
	for i := 1; i < len(words); i++ {
		words[i] = words[i-1]
		if string(value(i)) != string(value(i-1)) {
			words[i] += int64(key.Compare(value(i), value(i-1)))
		}
	}
}

// refineBy is refine for one block of keys, which starts at the given position.
func (g *grouping) refineBy(words []int64, start int) (ascends bool) {
	for i := 0; i < min(len(words), blockSize); i += kernel.TiedSpan {
		before, ties := g.tied[(start+i)/64], kernel.Tied(words[i:], 0)
		g.refined[(start+i)/64] = before & ties
		for splits := before &^ ties; splits != 0; splits &= splits - 1 {
			if at := i + bits.TrailingZeros64(splits); words[at] > words[at+1] {
				return false
			}
		}
	}
	return true
}

// dropMissing removes the groups that have NaN or NaT in a key, and puts their rows last, in ascending order.
func (g *grouping) dropMissing() {
	missing := g.missingGroups()
	first := slices.Index(missing, true)
	if first < 0 {
		return
	}
	if g.Rows == nil && !slices.Contains(missing[first:], false) {
		g.Offsets = g.Offsets[:first+1]
		return
	}
	for position := range len(g.buffer.Rows) - len(g.Rows) {
		g.buffer.Rows[position] = int64(position)
	}
	g.Rows = g.buffer.Rows
	var ungrouped []int64
	offsets, from := g.Offsets[:first+1], g.Offsets[first]
	for group, to := range g.Offsets[first+1:] {
		rows, end := g.Rows[from:to], offsets[len(offsets)-1]
		from = to
		if missing[first+group] {
			ungrouped = mem.Grow(ungrouped, len(ungrouped)+len(rows))
			copy(ungrouped[len(ungrouped)-len(rows):], rows)
		} else {
			offsets = append(offsets, end+int64(copy(g.Rows[end:], rows)))
		}
	}
	g.Offsets = offsets
	last := g.Rows[g.rows-len(ungrouped):]
	vsort.Sort(last, ungrouped, last)
}

// missingGroups reports for each group whether it has NaN or NaT in a key. It returns nil if no key has a type with those.
func (g *grouping) missingGroups() (missing []bool) {
	var words, raw [blockSize]int64
	for _, key := range g.keys {
		if !key.Format.HasNaN() {
			continue
		}
		missing = mem.Grow(missing, len(g.Offsets)-1)
		for from := 0; from < len(missing); from += blockSize {
			words := words[:min(blockSize, len(missing)-from)]
			for i := range words {
				words[i] = int64(g.Row(int(g.Offsets[from+i])))
			}
			key.Gather(mem.Bytes(raw[:]), words)
			key.Format.Encode(words, mem.Bytes(raw[:]))
			for i, word := range words {
				missing[from+i] = missing[from+i] || word == kernel.Absent
			}
		}
	}
	return missing
}
