package triangulator

import (
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/queries/region"
	"selfimprove/core/internal/queries/topology"
	"selfimprove/core/internal/queries/voronoi"
)

// A job is a stack and the room for its answer: meshes, or cells in a region. In training there is none.
type job struct {
	Stack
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
		w.measurer.Measure(w.sites(in.points), in.job.within, in.job.cellsOf(in.round))
	default:
		w.emit(in.points, in.round, &in.job.meshes)
	}
}

func (w *workspace) emit(points []Point, round int, out *Meshes) {
	m, room := &w.mesh, MaxTriangles(len(points))
	triangles := m.Emit(out.Triangles[round*room:][:room])
	if out.Counts[round] = int64(triangles); out.Neighbors != nil {
		m.EmitNeighbors(out.Neighbors[round*room:][:room])
	}
	if out.HullCounts == nil && out.DuplicateCounts == nil {
		return
	}
	sites := w.sites(points)
	if out.HullCounts != nil {
		hull := out.Hulls[round*len(points):][:len(points)]
		if m.Empty() {
			out.HullCounts[round] = int64(copy(hull, sites.Line))
		} else {
			out.HullCounts[round] = int64(m.EmitHull(hull))
		}
	}
	if out.DuplicateCounts != nil {
		out.DuplicateCounts[round] = int64(copy(out.Duplicates[round*len(points):][:len(points)], sites.Duplicates))
	}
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
