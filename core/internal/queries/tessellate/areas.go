package tessellate

import (
	"cmp"

	"selfimprove/core"
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/geometry/solve"
	"selfimprove/core/internal/guard"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/queries/topology"
	"selfimprove/core/internal/queries/voronoi"
)

// An areaWorkspace is the scratch space for measuring the cells of a finished mesh.
type areaWorkspace struct {
	mesh     mesh.Mesh
	finder   SiteFinder
	measurer voronoi.Measurer
}

var areaWorkspaces mem.Pool[areaWorkspace]

// Areas writes the area of each point's cell in a finished Delaunay mesh, within a clipping region.
func Areas(m topology.Mesh, within Region, areas []float64) error {
	var domain Domain
	badRegion := domain.ClipTo(within, len(m.Points))
	return m.Query(cmp.Or(badRegion, guard.Capacity("areas", len(areas), len(m.Points))), func() error {
		loan := areaWorkspaces.Borrow()
		w := &loan.Scratch
		if err := load(&w.mesh, m); err != nil {
			return err
		}
		originals := solve.Originals{Points: m.Points}
		for _, p := range m.Points {
			originals.Present += predicate.Presence(p)
		}
		sites := w.finder.Sites(m.Points, &w.mesh, originals)
		for _, pair := range sites.Duplicates {
			if pair[1] < 0 {
				return core.Errorf(core.ErrInvalid, "point %d is in no triangle", pair[0])
			}
		}
		w.measurer.Measure(sites, domain.Region(), voronoi.Cells{Areas: areas[:len(m.Points)]})
		areaWorkspaces.Return(loan)
		return nil
	})
}

// load checks a finished mesh, and turns it back into the structure that a solve leaves.
func load(into *mesh.Mesh, m topology.Mesh) error {
	into.Threads = 1
	if len(m.Triangles) == 0 {
		into.Resize(1)
		into.Clear()
		_, err := m.Line()
		return err
	}
	neighbors, hull, err := m.Boundary()
	if err == nil && !m.Trusted {
		err = topology.CheckDelaunay(m.Points, m.Triangles, neighbors)
	}
	if err != nil {
		return err
	}
	return topology.Load(into, m.Points, m.Triangles, neighbors, hull)
}
