package tessellate

import (
	"selfimprove/core/internal/batch"
	"selfimprove/core/internal/mem"
)

// A long table is solved in the order of its groups. Meshes stay in that order, and the results for
// cells go back to the order of the rows.

// groupedBuffer returns a buffer for a column of results in the order of the groups. That is the column
// itself if it is nil, or if the rows are in that order already.
func groupedBuffer[T any](j *job, column []T) []T {
	if column == nil || j.layout.Rows == nil {
		return column
	}
	return mem.Make[T](len(j.in.Points))
}

// toRows fills a column from its groupedBuffer. The rows that are in no group get a blank.
func toRows[T any](j *job, column, grouped []T, blank T) {
	if column == nil {
		return
	}
	batch.Scatter(column, grouped, j.layout.Rows)
	batch.FillUngrouped(&j.layout, column[:len(j.in.Points)], blank)
}

// A member says which group a row is in, and at which position within it.
type member struct{ group, position int32 }

const noGroup = -1

// members returns a member for each row.
func (j *job) members() []member {
	members := mem.Make[member](len(j.in.Points))
	for row := range members {
		members[row].group = noGroup
	}
	for group := range j.layout.Rounds {
		for position := range j.Points(group) {
			members[j.layout.Row(j.layout.Start(group)+position)] = member{int32(group), int32(position)}
		}
	}
	return members
}
