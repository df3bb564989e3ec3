package sorter

import (
	"selfimprove/core"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/sorting/group"
	"selfimprove/core/internal/sorting/solve"
	"selfimprove/core/lifecycle"
)

// MaxKeys is the largest number of key columns of a table.
const MaxKeys = 64

// Group finds the groups of a long table: the rows that agree in every key. Each key is a column of
// numbers or strings, given as a stack of one round. The groups ascend by the first key, then by the second,
// and so on, and each has its rows in the table's order. A row with NaN or NaT in a key is in no group.
//
// The result is stored in buffer. For a table of n rows, that needs n rows and n + 1 offsets. The result's Rows
// is nil if the table is in order already. threads is the most to use, or 0 for every core.
func Group(keys []Stack, threads int, buffer lifecycle.Groups) (lifecycle.Groups, error) {
	s, err := New(lifecycle.Options{Method: lifecycle.General, Threads: threads})
	if err != nil {
		return lifecycle.Groups{}, err
	}
	columns, err := s.keyColumns(keys)
	if err != nil {
		return lifecycle.Groups{}, err
	}
	buffer, err = groupsOutput(keys, buffer)
	if err != nil {
		return lifecycle.Groups{}, err
	}
	return group.Find(s.model, columns, buffer)
}

// keyColumns checks the keys, and returns a job for each.
func (s *Sorter) keyColumns(keys []Stack) (columns []solve.Job, err error) {
	if len(keys) < 1 || len(keys) > MaxKeys {
		return nil, core.Errorf(core.ErrInvalid, "a table needs from 1 to %d key columns, not %d", MaxKeys, len(keys))
	}
	for i, key := range keys {
		key.Sources, key.Progress = nil, nil
		j, err := s.newJob(key, false)
		if err != nil {
			return nil, err
		}
		if rows := keys[0].Items; key.Rounds != 1 || key.Items != rows {
			return nil, core.Errorf(core.ErrInvalid, "key %d has %d rounds of %d rows, not one of %d", i, key.Rounds, key.Items, rows)
		}
		columns = append(columns, j)
	}
	return columns, nil
}

// groupsOutput checks the buffer of Group, and returns the part of it that the table needs.
func groupsOutput(keys []Stack, buffer lifecycle.Groups) (out lifecycle.Groups, err error) {
	out.Offsets, err = output(buffer.Offsets, keys[0].Items+1, "offsets")
	if err != nil {
		return out, err
	}
	out.Rows, err = output(buffer.Rows, keys[0].Items, "rows")
	if err != nil {
		return out, err
	}
	for _, key := range keys {
		if overlapsGroups(key.Data, out) || mem.Overlap(out.Offsets, out.Rows) {
			return out, errOverlap
		}
	}
	return out, nil
}
