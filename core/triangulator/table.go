package triangulator

import (
	"cmp"
	"math"

	"selfimprove/core"
	"selfimprove/core/internal/batch"
	"selfimprove/core/internal/guard"
	"selfimprove/core/internal/mem"
)

// A long table is solved in the order of its groups, where each row has a place. Meshes stay in that
// order. Cells go back to the rows.

func (f Frames) isTable() bool { return f.Groups.Offsets != nil }

// Instances returns the number of rounds, or of a table's groups.
func (f Frames) Instances() int {
	if f.isTable() {
		return max(len(f.Groups.Offsets)-1, 0)
	}
	return f.Rounds
}

// arrange checks the frames, on that many threads, and returns a job that has their points in places.
func (f Frames) arrange(threads int) (j job, err error) {
	if err = f.Check(MaxPoints, len(f.Points)); err != nil {
		return j, err
	}
	j.Frames = f
	if j.layout, err = batch.Arrange(f.Shape, f.Groups); err != nil {
		return j, err
	}
	largest := j.layout.Items
	for group := 1; group < len(f.Groups.Offsets); group++ {
		largest = max(largest, j.layout.Start(group)-j.layout.Start(group-1))
	}
	if err = cmp.Or(f.checkPeriods(largest), f.checkAllPoints(threads)); err != nil {
		return j, err
	}
	err = guard.Run(func() { j.Points = batch.InGroupOrder(f.Groups, f.Points) })
	return j, err
}

// placesOf returns one round's part of a buffer that has an entry for each place, or nil of nil.
func placesOf[T any](all []T, j *job, round int) []T {
	if all == nil {
		return nil
	}
	return all[j.layout.Start(round):j.layout.Start(round+1)]
}

// roomOf is placesOf for a buffer that is laid out as the triangles are.
func roomOf[T any](all []T, j *job, round int) []T {
	if all == nil || !j.isTable() {
		return rowsOf(all, round, j.Stride())
	}
	return all[2*j.layout.Start(round) : 2*j.layout.Start(round+1)]
}

// byPlace returns room for a column of the answer in the order of the places. That may be the column.
func byPlace[T any](j *job, column []T) []T {
	if column == nil || j.layout.Rows == nil {
		return column
	}
	return mem.Make[T](len(j.Points))
}

// toRows completes a column from its room. The rows that are in no group get a blank.
func toRows[T any](j *job, column, placed []T, blank T) {
	if column == nil {
		return
	}
	for place := j.layout.Start(j.layout.Rounds); place < len(j.Points); place++ {
		placed[place] = blank
	}
	for place, row := range j.layout.Rows {
		column[row] = placed[place]
	}
}

var nowhere = Point{X: math.NaN(), Y: math.NaN()}

func (j *job) roomForCells(out Cells) Cells {
	return Cells{
		byPlace(j, out.Areas), byPlace(j, out.Perimeters), byPlace(j, out.Sides), byPlace(j, out.Centroids),
		Wrapped{byPlace(j, out.Points), out.Periods},
	}
}

// cellsToRows takes the cells of a solved table from the places to the rows.
func (j *job) cellsToRows(out Cells) {
	toRows(j, out.Areas, j.cells.Areas, math.NaN())
	toRows(j, out.Perimeters, j.cells.Perimeters, math.NaN())
	toRows(j, out.Sides, j.cells.Sides, math.NaN())
	toRows(j, out.Centroids, j.cells.Centroids, nowhere)
	toRows(j, out.Points, j.cells.Points, nowhere)
	for group, ridges := range j.lists.Ridges {
		first := j.layout.Start(group)
		for i, pair := range ridges.Pairs {
			ridges.Pairs[i] = [2]int32{int32(j.layout.Row(first + int(pair[0]))), int32(j.layout.Row(first + int(pair[1])))}
		}
	}
	if j.lists.Polygons != nil {
		j.lists.Polygons = []Polygons{j.polygonsByRow()}
	}
}

// A seat is where a row is solved. Its group is −1 if it is in none.
type seat struct{ group, position int32 }

func (j *job) seats() []seat {
	seats := mem.Make[seat](len(j.Points))
	for row := range seats {
		seats[row].group = -1
	}
	for group := range j.layout.Rounds {
		for position := range placesOf(j.Points, j, group) {
			seats[j.layout.Row(j.layout.Start(group)+position)] = seat{int32(group), int32(position)}
		}
	}
	return seats
}

func (j *job) polygonsByRow() Polygons {
	vertices, rings := 0, 0
	for _, p := range j.lists.Polygons {
		vertices, rings = vertices+len(p.Vertices), rings+len(p.Rings)-1
	}
	all := Polygons{Vertices: mem.Make[Point](vertices)[:0], Rings: mem.Make[int64](rings + 1)[:1], Cells: mem.Make[int64](len(j.Points) + 1)}
	for row, s := range j.seats() {
		if s.group >= 0 {
			p := &j.lists.Polygons[s.group]
			for ring := p.Cells[s.position]; ring < p.Cells[s.position+1]; ring++ {
				all.Vertices = append(all.Vertices, p.Vertices[p.Rings[ring]:p.Rings[ring+1]]...)
				all.Rings = append(all.Rings, int64(len(all.Vertices)))
			}
		}
		all.Cells[row+1] = int64(len(all.Rings) - 1)
	}
	return all
}

// inGroup turns pairs of rows into pairs of positions in a group, in the space of buffer.
func inGroup(buffer, pairs [][2]int32, seats []seat, group int) ([][2]int32, error) {
	buffer = mem.Sized(buffer, len(pairs))
	for i, pair := range pairs {
		a, b := seats[pair[0]], seats[pair[1]]
		if int(a.group) != group || int(b.group) != group {
			return nil, core.Errorf(core.ErrInvalid, "a ridge of group %d is between the rows %v, which are not both in it", group, pair)
		}
		buffer[i] = [2]int32{a.position, b.position}
	}
	return buffer, nil
}
