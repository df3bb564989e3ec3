package tessellate

import (
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/solve"
	"selfimprove/core/internal/guard"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/queries/voronoi"
)

// Lists are the results whose lengths are not known in advance, with an entry for each round.
type Lists struct {
	Ridges   []voronoi.Ridges
	Polygons []voronoi.Polygons
}

// Wanted says which Lists to make.
type Wanted struct{ Ridges, Polygons bool }

// Voronoi has the model solve each instance, and measures the cells within a clipping region.
func Voronoi(m *Model, in Input, within Region, out Cells, wanted Wanted) (Lists, error) {
	loan := jobs.Borrow()
	defer release(loan)
	j := &loan.Scratch
	if err := j.accept(in, m.Checkers(in.Shape)); err != nil {
		return Lists{}, err
	}
	if err := guard.Call(func() error { return j.prepareCells(within, out, wanted) }); err != nil {
		return Lists{}, err
	}
	err := m.SolveIn(j, j.layout)
	if err == nil && in.isTable() {
		err = guard.Run(j.cellsToRows)
	}
	return j.lists, err
}

func (j *job) prepareCells(within Region, out Cells, wanted Wanted) error {
	j.write, j.cells = (*job).writeCells, out
	for _, result := range cellResults {
		if err := result.check(j); err != nil {
			return err
		}
	}
	if err := j.domain.checkPeriodicBuffers(j.in, out.Wrapped, false); err != nil {
		return err
	}
	if err := j.domain.ClipTo(within, j.layout.Items); err != nil {
		return err
	}
	for _, result := range cellResults {
		result.prepare(j)
	}
	j.wrapped = Wrapped{groupedBuffer(j, out.Points), out.Periods}
	if wanted.Ridges {
		j.lists.Ridges = mem.Make[voronoi.Ridges](j.layout.Rounds)
	}
	if wanted.Polygons {
		j.lists.Polygons = mem.Make[voronoi.Polygons](j.layout.Rounds)
	}
	return nil
}

func (j *job) writeCells(w *solve.Workspace) {
	s := scratchOf(w)
	for _, result := range cellResults {
		result.selectRound(j, w.Round, &s.cells)
	}
	if j.lists.Ridges != nil {
		s.cells.Ridges = &j.lists.Ridges[w.Round]
	}
	if j.lists.Polygons != nil {
		s.cells.Polygons = &j.lists.Polygons[w.Round]
	}
	s.measurer.Measure(s.Sites(w.Points, &w.Mesh, w.Surface.Originals()), j.domain.Region(), s.cells)
	s.cells = voronoi.Cells{}
}

// cellsToRows moves the results of a table from the order of its groups to the order of its rows.
func (j *job) cellsToRows() {
	for _, result := range cellResults {
		result.finish(j)
	}
	toRows(j, j.cells.Points, j.wrapped.Points, mesh.Nowhere)
	for group, ridges := range j.lists.Ridges {
		first := j.layout.Start(group)
		for i, pair := range ridges.Pairs {
			ridges.Pairs[i] = [2]int32{int32(j.layout.Row(first + int(pair[0]))), int32(j.layout.Row(first + int(pair[1])))}
		}
	}
	if j.lists.Polygons != nil {
		j.lists.Polygons = []voronoi.Polygons{j.polygonsByRow()}
	}
}

// polygonsByRow joins the polygons of all groups into one list, in the order of the rows.
func (j *job) polygonsByRow() voronoi.Polygons {
	vertices, rings := 0, 0
	for _, p := range j.lists.Polygons {
		vertices, rings = vertices+len(p.Vertices), rings+len(p.Rings)-1
	}
	all := voronoi.Polygons{Vertices: mem.Make[Point](vertices)[:0], Rings: mem.Make[int64](rings + 1)[:1], Cells: mem.Make[int64](len(j.in.Points) + 1)}
	for row, member := range j.members() {
		if member.group != noGroup {
			p := &j.lists.Polygons[member.group]
			for ring := p.Cells[member.position]; ring < p.Cells[member.position+1]; ring++ {
				all.Vertices = append(all.Vertices, p.Vertices[p.Rings[ring]:p.Rings[ring+1]]...)
				all.Rings = append(all.Rings, int64(len(all.Vertices)))
			}
		}
		all.Cells[row+1] = int64(len(all.Rings) - 1)
	}
	return all
}
