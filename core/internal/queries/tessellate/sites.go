package tessellate

import (
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/solve"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/queries/topology"
	"selfimprove/core/internal/queries/voronoi"
)

// A SiteFinder holds scratch space. The zero value is ready.
type SiteFinder struct {
	matcher    topology.Matcher
	duplicates [][2]int32
	line       []int32
}

// Sites finds what a mesh does not tell of its points: their duplicates, and their order if they are all
// on one line. It searches for duplicates only if the mesh has fewer vertices than there are points
// present. The result is valid until the next call.
func (f *SiteFinder) Sites(points []Point, m *mesh.Mesh, originals solve.Originals) voronoi.Sites {
	sites := voronoi.Sites{Points: points, Mesh: m, AllPresent: originals.Present == len(points), Torus: originals.Tiling}
	distinct := m.Count() - originals.Images
	if m.Empty() {
		f.line = mem.Sized(f.line, len(points))
		distinct = topology.InOrder(points, f.line)
		sites.Line = f.line[:distinct]
	}
	f.duplicates = f.duplicates[:0]
	switch {
	case distinct == originals.Present:
	case m.Empty():
		f.duplicates = topology.AllDuplicates(f.duplicates, points)
	default:
		f.duplicates = f.matcher.Duplicates(f.duplicates, m, originals.Points)
	}
	sites.Duplicates = f.duplicates
	return sites
}

// scratch is what one thread needs to write results. It is kept in its workspace.
type scratch struct {
	SiteFinder
	measurer voronoi.Measurer
	cells    voronoi.Cells // the buffers of the round that is being measured
}

func scratchOf(w *solve.Workspace) *scratch {
	if w.JobScratch == nil {
		w.JobScratch = new(scratch)
	}
	return w.JobScratch.(*scratch)
}
