package tessellate

import (
	"cmp"

	"selfimprove/core/internal/geometry/solve"
	"selfimprove/core/internal/geometry/torus"
	"selfimprove/core/internal/guard"
)

// Meshes has the buffers for the triangulations of a call. Package triangulator documents the fields.
type Meshes struct {
	Triangles       [][3]int32
	Counts          []int64
	Neighbors       [][3]int32
	Hulls           []int32
	HullCounts      []int64
	Duplicates      [][2]int32
	DuplicateCounts []int64
	Images          [][3]torus.Image
	Wrapped
}

// Triangulate has the model solve each instance, and writes the meshes.
func Triangulate(m *Model, in Input, out Meshes) error {
	loan := jobs.Borrow()
	defer release(loan)
	j := &loan.Scratch
	if err := j.accept(in, m.Checkers(in.Shape)); err != nil {
		return err
	}
	triangles := in.Rounds * in.Stride()
	err := cmp.Or(
		guard.Capacity("triangles", len(out.Triangles), triangles),
		guard.Capacity("counts", len(out.Counts), in.Instances()),
		checkOptional("neighbors", out.Neighbors, triangles),
		checkOptional("images", out.Images, triangles),
		j.domain.checkPeriodicBuffers(in, out.Wrapped, out.Images != nil),
		checkLists("hulls", out.Hulls, out.HullCounts, in),
		checkLists("duplicates", out.Duplicates, out.DuplicateCounts, in),
	)
	if err != nil {
		return err
	}
	j.write, j.meshes, j.wrapped = (*job).writeMesh, out, out.Wrapped
	return m.SolveIn(j, j.layout)
}

// checkLists checks an optional buffer that has a list for each round, and the buffer for their lengths.
func checkLists[T any](name string, lists []T, counts []int64, in Input) error {
	if lists == nil && counts == nil {
		return nil
	}
	return cmp.Or(guard.Capacity(name, len(lists), len(in.Points)), guard.Capacity("the counts of "+name, len(counts), in.Instances()))
}

func (j *job) writeMesh(w *solve.Workspace) {
	out, round := &j.meshes, w.Round
	count := w.Surface.Emit(trianglesOf(out.Triangles, j, round), trianglesOf(out.Neighbors, j, round), trianglesOf(out.Images, j, round))
	out.Counts[round] = int64(count)
	if out.HullCounts == nil && out.DuplicateCounts == nil {
		return
	}
	sites := scratchOf(w).Sites(w.Points, &w.Mesh, w.Surface.Originals())
	if out.HullCounts != nil {
		if hull := partOf(out.Hulls, j, round); w.Mesh.Empty() {
			out.HullCounts[round] = int64(copy(hull, sites.Line))
		} else {
			out.HullCounts[round] = int64(w.Surface.EmitHull(hull))
		}
	}
	if out.DuplicateCounts != nil {
		out.DuplicateCounts[round] = int64(copy(partOf(out.Duplicates, j, round), sites.Duplicates))
	}
}

// trianglesOf returns one round's part of a buffer that has an entry for each triangle, or nil if that is nil.
func trianglesOf[T any](buffer []T, j *job, round int) []T {
	switch {
	case buffer == nil:
		return nil
	case j.in.isTable():
		return buffer[2*j.layout.Start(round) : 2*j.layout.Start(round+1)]
	}
	stride := j.domain.MaxTriangles(j.layout.Items)
	return buffer[round*stride:][:stride]
}
