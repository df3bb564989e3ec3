package batch

import "selfimprove/core/internal/mem"

// A model solves a table in the order of its groups. These functions move a column into that order, and
// move the answer back to the rows.

// Gather sets dst[i] to column[rows[i]] for each i. dst may be the same slice as rows.
func Gather[T any](dst, column []T, rows []int64) {
	dst = dst[:len(rows)]
	for i, row := range rows {
		dst[i] = column[row]
	}
}

// GatherWide gathers from a column that has width entries in each row.
func GatherWide[T any](dst, column []T, width int, rows []int64) {
	for i, row := range rows {
		copy(dst[i*width:], column[int(row)*width:][:width])
	}
}

// Scatter sets column[rows[i]] to values[i] for each i. It is the inverse of Gather.
func Scatter[T any](column, values []T, rows []int64) {
	values = values[:len(rows)]
	for i, row := range rows {
		column[row] = values[i]
	}
}

// FillUngrouped writes blank to the rows that are in no group. The column has one value for each row.
func FillUngrouped[T any](l *Layout, column []T, blank T) {
	for position := l.Start(l.Rounds); position < len(column); position++ {
		column[l.Row(position)] = blank
	}
}

// RowsOf returns the part of a column that belongs to one round, where each row has that many entries.
// It is a copy if the round is a group whose rows are scattered.
func RowsOf[T any](l *Layout, round int, column []T, width int) []T {
	from, to := l.Start(round), l.Start(round+1)
	if l.Rows == nil {
		return column[from*width : to*width]
	}
	gathered := mem.Make[T]((to - from) * width)
	GatherWide(gathered, column, width, l.Rows[from:to])
	return gathered
}
