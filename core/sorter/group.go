package sorter

import (
	"cmp"
	"math/bits"
	"slices"
	"sync/atomic"

	"selfimprove/core"
	"selfimprove/core/internal/guard"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/parallel"
	"selfimprove/core/internal/sorting/vsort"
	"selfimprove/core/lifecycle"
)

// MaxKeys is the most key columns of a table.
const MaxKeys = 64

// Group finds the groups of a long table: the rows that agree in every key. Each key is a column of
// numbers or strings, as a stack of one round. The groups ascend by the first key, then the second,
// and so on, and each has its rows in the table's order. A row with NaN or NaT in a key is in no group.
//
// The result lies in room, which needs an offset more than the rows. Its Rows is nil if the table
// is in order already. threads is the most to use, or 0 for every core.
func Group(keys []Stack, threads int, room lifecycle.Groups) (lifecycle.Groups, error) {
	s, err := New(lifecycle.Options{Method: lifecycle.General, Threads: threads})
	if err != nil {
		return lifecycle.Groups{}, err
	}
	g := grouping{sorter: s}
	if err = g.prepare(keys, room); err != nil {
		return lifecycle.Groups{}, err
	}
	failure := guard.Run(func() { err = g.run() })
	return g.Groups, cmp.Or(failure, err)
}

// A grouping splits one group of all rows by each key in turn. It sorts and never hashes, so no
// choice of keys makes it slow, and a later key is sorted within groups that fit in the cache.
type grouping struct {
	lifecycle.Groups
	sorter  *Sorter
	keys    []job
	room    lifecycle.Groups
	rows    int
	tied    tieSet // of all the keys so far
	refined tieSet // and of the next
}

func (g *grouping) prepare(keys []Stack, room lifecycle.Groups) (err error) {
	if len(keys) < 1 || len(keys) > MaxKeys {
		return core.Errorf(core.ErrInvalid, "a table needs from 1 to %d key columns, not %d", MaxKeys, len(keys))
	}
	g.rows = keys[0].Items
	for i, key := range keys {
		key.Sources, key.Progress = nil, nil
		j, err := g.sorter.newJob(key, false)
		if err != nil {
			return err
		}
		if key.Rounds != 1 || key.Items != g.rows {
			return core.Errorf(core.ErrInvalid, "key %d has %d rounds of %d rows, not one of %d", i, key.Rounds, key.Items, g.rows)
		}
		g.keys = append(g.keys, j)
	}
	if g.room.Offsets, err = output(room.Offsets, g.rows+1, "offsets"); err != nil {
		return err
	}
	if g.room.Rows, err = output(room.Rows, g.rows, "rows"); err != nil {
		return err
	}
	for _, key := range g.keys {
		key.layout.Groups = g.room
		if err = cmp.Or(err, key.checkGroupsApart(key.Data)); mem.Overlap(g.room.Offsets, g.room.Rows) {
			err = errOverlap
		}
	}
	return err
}

func (g *grouping) run() error {
	g.tied, g.refined = mem.Make[uint64]((g.rows+63)/64), mem.Make[uint64]((g.rows+63)/64)
	for i := range g.tied {
		g.tied[i] = 1<<min(64, g.rows-1-64*i) - 1
	}
	g.listOffsets()
	for _, key := range g.keys {
		if !g.refine(&key) {
			key.order = g.room.Rows
			key.layout.Groups, key.layout.Rounds = g.Groups, len(g.Offsets)-1
			if err := g.sorter.model.SolveIn(key, key.layout); err != nil {
				return err
			}
			g.Rows = key.order
			g.refine(&key)
		}
		g.tied, g.refined = g.refined, g.tied
		g.listOffsets()
	}
	g.dropAbsent()
	return nil
}

func (g *grouping) listOffsets() {
	g.Offsets = append(g.room.Offsets[:0], 0)
	for word, ties := range g.tied {
		for ends := ^ties; ends != 0; ends &= ends - 1 {
			if end := 64*word + bits.TrailingZeros64(ends) + 1; end <= g.rows {
				g.Offsets = append(g.Offsets, int64(end))
			}
		}
	}
}

// scanned is how many places are compared at a time, while their keys are in the first cache.
const scanned = 16 * kernel.TiedSpan

// refine finds the places that tie in one more key, unless that fails to ascend in some group.
func (g *grouping) refine(key *job) (ascends bool) {
	var descends atomic.Bool
	threads := g.sorter.model.Checkers(key.Shape)
	parallel.Split(threads, (g.rows+scanned-1)/scanned, func(_, from, to int) {
		var raw, encoded [scanned + 1]int64
		for start := from * scanned; start < to*scanned && !descends.Load(); start += scanned {
			end := min(start+scanned+1, g.rows)
			if key.Type.isNumber() {
				values := key.Data[start*key.Width():]
				if g.Rows != nil {
					values = mem.Bytes(raw[:])
					key.take(values, g.Rows[start:end])
				}
				key.format.Encode(encoded[:end-start], values)
			} else {
				g.encodeWide(encoded[:end-start], key, start)
			}
			if !g.refineBy(encoded[:end-start], start) {
				descends.Store(true)
			}
		}
	})
	return !descends.Load()
}

// encodeWide writes words that rise and fall from each place to the next as the strings do.
func (g *grouping) encodeWide(words []int64, key *job, start int) {
	value := func(i int) []byte { return key.Data[g.Row(start+i)*key.Size:][:key.Size] }
	words[0] = 0
	for i := 1; i < len(words); i++ {
		if words[i] = words[i-1]; string(value(i)) != string(value(i-1)) {
			words[i] += int64(key.compare(value(i), value(i-1)))
		}
	}
}

func (g *grouping) refineBy(words []int64, start int) (ascends bool) {
	for i := 0; i < min(len(words), scanned); i += kernel.TiedSpan {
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

// dropAbsent dissolves the groups that have an absent key, and puts their rows last, in order.
func (g *grouping) dropAbsent() {
	absent := g.absentGroups()
	first := slices.Index(absent, true)
	if first < 0 {
		return
	}
	if g.Rows == nil && !slices.Contains(absent[first:], false) {
		g.Offsets = g.Offsets[:first+1]
		return
	}
	for place := range len(g.room.Rows) - len(g.Rows) {
		g.room.Rows[place] = int64(place)
	}
	g.Rows = g.room.Rows
	var left []int64
	offsets, from := g.Offsets[:first+1], g.Offsets[first]
	for group, to := range g.Offsets[first+1:] {
		rows, end := g.Rows[from:to], offsets[len(offsets)-1]
		if from = to; absent[first+group] {
			left = mem.Grow(left, len(left)+len(rows))
			copy(left[len(left)-len(rows):], rows)
		} else {
			offsets = append(offsets, end+int64(copy(g.Rows[end:], rows)))
		}
	}
	g.Offsets = offsets
	last := g.Rows[g.rows-len(left):]
	vsort.Sort(last, left, last)
}

// absentGroups tells for each group whether it has an absent key, or returns nil if none can.
func (g *grouping) absentGroups() (absent []bool) {
	var words, raw [scanned]int64
	for _, key := range g.keys {
		if !key.Type.hasAbsent() {
			continue
		}
		absent = mem.Grow(absent, len(g.Offsets)-1)
		for from := 0; from < len(absent); from += scanned {
			words := words[:min(scanned, len(absent)-from)]
			for i := range words {
				words[i] = int64(g.Row(int(g.Offsets[from+i])))
			}
			key.take(mem.Bytes(raw[:]), words)
			key.format.Encode(words, mem.Bytes(raw[:]))
			for i, word := range words {
				absent[from+i] = absent[from+i] || word == kernel.Absent
			}
		}
	}
	return absent
}
