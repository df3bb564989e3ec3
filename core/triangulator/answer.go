package triangulator

import (
	"selfimprove/core/internal/batch"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/queries/region"
	"selfimprove/core/internal/queries/topology"
	"selfimprove/core/internal/queries/voronoi"
)

// A job is a stack and the room for its answer: meshes, or cells in a region. In training there is none.
type job struct {
	Frames  // with its points in places
	layout  batch.Layout
	wrapped Wrapped
	answers bool
	meshes  Meshes
	cells   Cells
	lists   Lists
	within  *region.Region
}

// answer hands on what the mesh of the workspace knows, while that is in the cache.
func (w *workspace) answer(in instance) {
	switch {
	case !in.job.answers:
	case in.job.within != nil:
		w.measurer.Measure(w.sitesOf(in), in.job.within, in.job.cellsOf(in.round))
	default:
		w.emit(in, &in.job.meshes)
	}
}

func (w *workspace) emit(in instance, out *Meshes) {
	m, j, round := &w.mesh, in.job, in.round
	triangles, neighbors := roomOf(out.Triangles, j, round), roomOf(out.Neighbors, j, round)
	if in.periodic() {
		out.Counts[round] = int64(w.tiling.Emit(m, triangles, neighbors, roomOf(out.Images, j, round)))
	} else if out.Counts[round] = int64(m.Emit(triangles)); neighbors != nil {
		m.EmitNeighbors(neighbors)
	}
	if out.HullCounts == nil && out.DuplicateCounts == nil {
		return
	}
	sites := w.sitesOf(in)
	if out.HullCounts != nil {
		switch hull := placesOf(out.Hulls, j, round); {
		case in.periodic():
			out.HullCounts[round] = 0
		case m.Empty():
			out.HullCounts[round] = int64(copy(hull, sites.Line))
		default:
			out.HullCounts[round] = int64(m.EmitHull(hull))
		}
	}
	if out.DuplicateCounts != nil {
		out.DuplicateCounts[round] = int64(copy(placesOf(out.Duplicates, j, round), sites.Duplicates))
	}
}

func (w *workspace) sitesOf(in instance) voronoi.Sites {
	if !in.periodic() {
		return w.sites(in.points)
	}
	t := &w.tiling
	if w.duplicates = w.duplicates[:0]; w.mesh.Count()-t.Images() < w.inBox {
		w.duplicates = w.matcher.Duplicates(w.duplicates, &w.mesh, t.Points[:len(in.points)])
	}
	return voronoi.Sites{Points: in.points, Mesh: &w.mesh, Duplicates: w.duplicates, AllPresent: w.inBox == len(in.points), Torus: t}
}

// sites describes the instance that was just solved. Duplicates are sought only if the mesh has
// fewer vertices than there are points present.
func (w *workspace) sites(points []Point) voronoi.Sites {
	s := voronoi.Sites{Points: points, Mesh: &w.mesh, AllPresent: w.present == len(points)}
	vertices := w.mesh.Count()
	if w.duplicates = w.duplicates[:0]; w.mesh.Empty() {
		w.indices = mem.Sized(w.indices, len(points))
		vertices = topology.InOrder(points, w.indices)
		s.Line = w.indices[:vertices]
	}
	switch {
	case vertices == w.present:
	case w.mesh.Empty():
		w.duplicates = topology.AllDuplicates(w.duplicates, points)
	default:
		w.duplicates = w.matcher.Duplicates(w.duplicates, &w.mesh, points)
	}
	s.Duplicates = w.duplicates
	return s
}
