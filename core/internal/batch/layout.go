package batch

import (
	"slices"

	"selfimprove/core"
	"selfimprove/core/internal/guard"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/parallel"
	"selfimprove/core/internal/sources"
)

// Groups split the rows of a long table into instances of any lengths. A position is an index into
// the rows when they are listed group by group. The zero value means that there is no table.
type Groups struct {
	// Group g has the positions from Offsets[g] up to Offsets[g+1], and Offsets[0] is 0. Rows that
	// are in no group come after the last group.
	Offsets []int64
	// Rows has the row at each position, each row once. When it is nil, the positions are the rows.
	Rows []int64
}

// A Layout says where each round of a checked call lies, in a stack or in a table.
type Layout struct {
	Shape // for a table, Items is the mean size of a group, and Sources is in group order
	Groups
}

// Arrange returns the layout of a checked shape. If there are groups, the shape must describe a
// long table: one round that has all the rows.
func Arrange(shape Shape, groups Groups) (Layout, error) {
	if groups.Offsets == nil {
		return Layout{Shape: shape}, nil
	}
	l := Layout{shape, groups}
	err := guard.Call(func() error {
		if err := l.check(); err != nil {
			return err
		}
		l.Sources = InGroupOrder(groups, shape.Sources)
		l.Rounds = len(l.Offsets) - 1
		l.Items = l.Start(l.Rounds) / max(l.Rounds, 1)
		return nil
	})
	return l, err
}

func (l *Layout) check() error {
	switch n := len(l.Offsets); {
	case l.Rounds != 1:
		return core.Errorf(core.ErrInvalid, "a table with groups is one round of all its rows, not %d rounds", l.Rounds)
	case n == 0 || l.Offsets[0] != 0 || !slices.IsSorted(l.Offsets) || l.Offsets[n-1] > int64(l.Items):
		return core.Errorf(core.ErrInvalid, "the offsets of the groups must rise from 0 to at most %d, the rows of the table", l.Items)
	case l.Rows != nil && len(l.Rows) != l.Items:
		return core.Errorf(core.ErrInvalid, "the groups list %d rows, but the table has %d", len(l.Rows), l.Items)
	}
	listed := mem.Make[bool](len(l.Rows))
	for _, row := range l.Rows {
		if uint64(row) >= uint64(len(listed)) || listed[row] {
			return core.Errorf(core.ErrInvalid, "the groups must list each of %d rows once, but row %d is repeated or out of range", len(listed), row)
		}
		listed[row] = true
	}
	return nil
}

// InGroupOrder returns a column of a table in the order of its groups. That may be the column itself.
func InGroupOrder[T any](g Groups, column []T) []T {
	if g.Rows == nil || column == nil {
		return column
	}
	grouped := mem.Make[T](len(g.Rows))
	Gather(grouped, column, g.Rows)
	return grouped
}

// Row returns the row at a position.
func (g Groups) Row(position int) int {
	if g.Rows == nil {
		return position
	}
	return int(g.Rows[position])
}

// Start returns the first position of a round. Start(l.Rounds) is the end of the last round.
func (l *Layout) Start(round int) int {
	if l.Offsets == nil {
		return round * l.Items
	}
	return int(l.Offsets[round])
}

// IDs returns the source ids of one round, or nil if they are the positions.
func (l *Layout) IDs(round int) []int64 {
	if l.Offsets == nil || l.Sources == nil {
		return l.Shape.IDs(round)
	}
	return l.Sources[l.Offsets[round]:l.Offsets[round+1]]
}

// A Span is some successive rounds, from From up to To.
type Span struct{ From, To int }

// Within returns the end of the longest prefix of a span that holds at most that many items.
func (l *Layout) Within(span Span, items int) int {
	if l.Offsets != nil {
		count, _ := slices.BinarySearch(l.Offsets[span.From+1:span.To+1], l.Offsets[span.From]+int64(items)+1)
		return span.From + count
	}
	if l.Items == 0 {
		return span.To
	}
	return span.From + min(items/l.Items, span.To-span.From)
}

// Part cuts a span into parts with about equal numbers of items, and returns part i.
func (l *Layout) Part(span Span, i, parts int) Span {
	items := l.Start(span.To) - l.Start(span.From)
	part := span
	if i > 0 {
		part.From = l.Within(span, items*i/parts)
	}
	part.To = l.Within(span, items*(i+1)/parts)
	return part
}

// CheckIDs returns an error if an instance has the same source id twice.
func (l *Layout) CheckIDs(threads int) error {
	if l.Sources == nil {
		return nil
	}
	all := Span{To: l.Rounds}
	if l.Offsets == nil {
		all.To = len(l.Sources) / max(l.Items, 1)
	}
	threads = min(threads, all.To)
	if threads <= 1 {
		return l.checkSpan(all)
	}
	shared := *l // so that only this path moves a layout to the heap
	return parallel.Check(threads, threads, func(i, _ int) error { return shared.checkSpan(shared.Part(all, i, threads)) })
}

func (l *Layout) checkSpan(span Span) error {
	for round := span.From; round < span.To && !Stopped(l.Progress); round++ {
		ids := l.IDs(round)
		id, found := sources.Repeated(ids)
		if !found {
			continue
		}
		if l.Offsets == nil {
			return core.Errorf(core.ErrInvalid, "source id %d is repeated in round %d", id, round)
		}
		first := slices.Index(ids, id)
		second := first + 1 + slices.Index(ids[first+1:], id)
		return core.Errorf(core.ErrInvalid, "source id %d is repeated in group %d, at rows %d and %d",
			id, round, l.Row(l.Start(round)+first), l.Row(l.Start(round)+second))
	}
	return nil
}
