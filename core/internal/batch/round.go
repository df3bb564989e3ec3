package batch

import "selfimprove/core/internal/mem"

// RowsOf returns the part of a column that belongs to one round, where each row has that many entries.
// It is a copy if the round is a group whose rows are scattered.
func RowsOf[T any](l *Layout, round int, column []T, width int) []T {
	from, to := l.Start(round), l.Start(round+1)
	if l.Rows == nil {
		return column[from*width : to*width]
	}
	gathered := mem.Make[T]((to - from) * width)
	for i, row := range l.Rows[from:to] {
		copy(gathered[i*width:], column[int(row)*width:][:width])
	}
	return gathered
}
