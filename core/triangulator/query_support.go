package triangulator

import (
	"cmp"

	"selfimprove/core"
	"selfimprove/core/internal/geometry/mesh"
	solver "selfimprove/core/internal/geometry/solve"
	"selfimprove/core/internal/geometry/torus"
	"selfimprove/core/internal/guard"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/queries/region"
	"selfimprove/core/internal/queries/tessellate"
	"selfimprove/core/internal/queries/voronoi"
)

// Only the queries on a finished mesh use what is in this file.

func checkRoom(name string, have, need int) error { return guard.Capacity(name, have, need) }

// checkShape is for the calls that take no table.
func (f Frames) checkShape() error {
	if f.Groups.Offsets != nil {
		return core.Errorf(core.ErrInvalid, "this function takes no groups")
	}
	return cmp.Or(f.Check(MaxPoints, len(f.Points)), f.checkPeriods(f.Items))
}

func (f Frames) checkPeriods(largest int) error {
	_, err := tessellate.NewDomain(f.Periods, f.Instances(), largest)
	return err
}

func (f Frames) checkPoints(_, _ int) error { return f.input().CheckPoints(1) }

func (f Frames) box(round int) torus.Box { return torus.NewBox(f.Periods[round]) }

func (r Region) prepare(points int) (*region.Region, error) {
	var domain tessellate.Domain
	err := domain.ClipTo(tessellate.Region(r), points)
	return domain.Region(), err
}

// A workspace is the scratch space for measuring the cells of a given mesh.
type workspace struct {
	mesh     mesh.Mesh
	present  int
	finder   tessellate.SiteFinder
	measurer voronoi.Measurer
}

var workspaces mem.Pool[workspace]

func (w *workspace) sites(points []Point) voronoi.Sites {
	return w.finder.Sites(points, &w.mesh, solver.Originals{Points: points, Present: w.present})
}
