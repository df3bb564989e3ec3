package triangulator

import (
	"cmp"

	"selfimprove/core"
	"selfimprove/core/internal/batch"
	"selfimprove/core/internal/guard"
	"selfimprove/core/internal/queries/interpolate"
)

// InterpolateFrames interpolates at the same queries in each instance of what Triangulate wrote, and ignores
// the inquiry's own mesh. The fields have a row for each point of the frames, and the results one for each
// query of each instance. Periodic frames need no meshes, as each is searched in its periodic padding.
func (m Inquiry) InterpolateFrames(frames Frames, meshes Meshes, in Queries, fields Fields, results []float64) error {
	if err := cmp.Or(frames.Check(MaxPoints, len(frames.Points)), m.plane().CheckOptions(), interpolate.CheckFields(fields, len(frames.Points))); err != nil {
		return err
	}
	layout, err := batch.Arrange(frames.Shape, frames.Groups)
	if err := cmp.Or(err, checkSolved(frames, meshes)); err != nil {
		return err
	}
	return interpolate.Stack(layout.Rounds, layout.Items, fields.Count, frames.Progress, in, results, func(r int, in Queries, results []float64) error {
		round, values := m, fields
		round.Mesh, values.Values = Mesh{Points: batch.RowsOf(&layout, r, frames.Points, 1)}, batch.RowsOf(&layout, r, fields.Values, fields.Count)
		if frames.Periods != nil {
			round.Torus = &Torus{Period: frames.Periods[min(r, len(frames.Periods)-1)]}
			return round.Interpolate(in, values, results)
		}
		first, count := r*frames.Stride(), meshes.Counts[r]
		if layout.Offsets != nil {
			first = 2 * layout.Start(r)
		}
		if count < 0 || count > int64(MaxTriangles(len(round.Points))) {
			return core.Errorf(core.ErrInvalid, "%d points cannot have %d triangles", len(round.Points), count)
		}
		round.Torus, round.Triangles = nil, meshes.Triangles[first:][:count]
		if meshes.Neighbors != nil {
			round.Neighbors = meshes.Neighbors[first:][:count]
		}
		return round.Interpolate(in, values, results)
	})
}

// checkSolved requires a mesh for each instance of the frames, or a periodic box.
func checkSolved(frames Frames, meshes Meshes) error {
	if frames.Periods != nil {
		return checkPeriods(frames.Periods, frames.Instances(), 0)
	}
	triangles := frames.Rounds * frames.Stride()
	err := cmp.Or(guard.Capacity("triangles", len(meshes.Triangles), triangles), guard.Capacity("counts", len(meshes.Counts), frames.Instances()))
	if err != nil || meshes.Neighbors == nil {
		return err
	}
	return guard.Capacity("neighbors", len(meshes.Neighbors), triangles)
}
