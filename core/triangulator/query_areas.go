package triangulator

import (
	"cmp"

	"selfimprove/core"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/queries/topology"
	"selfimprove/core/internal/queries/voronoi"
)

// VoronoiAreas writes the area of each point's cell within the box. With no box, the cells of the
// hull are infinite. Equal points share their cell in equal parts, and absent ones get NaN.
func (m Inquiry) VoronoiAreas(box *Box, areas []float64) error {
	if m.Torus != nil {
		return m.periodicAreas(box, areas)
	}
	within, badBox := Region{Box: box}.prepare(len(m.Points))
	return m.plane().Query(cmp.Or(badBox, checkRoom("areas", len(areas), len(m.Points))), func() error {
		loan := workspaces.Borrow()
		w := &loan.Scratch
		if err := m.load(w); err != nil {
			return err
		}
		sites := w.sites(m.Points)
		for _, pair := range sites.Duplicates {
			if pair[1] < 0 {
				return core.Errorf(core.ErrInvalid, "point %d is in no triangle", pair[0])
			}
		}
		w.measurer.Measure(sites, within, voronoi.Cells{Areas: areas[:len(m.Points)]})
		workspaces.Return(loan)
		return nil
	})
}

// load leaves a workspace as the solve of a Delaunay mesh would.
func (m Inquiry) load(w *workspace) error {
	w.mesh.Threads, w.present = 1, 0
	for _, p := range m.Points {
		if !predicate.Absent(p) {
			w.present++
		}
	}
	if len(m.Triangles) == 0 {
		w.mesh.Resize(1)
		w.mesh.Clear()
		_, err := m.plane().Line()
		return err
	}
	neighbors, hull, err := m.plane().Boundary()
	if err == nil && !m.Vouched {
		err = topology.CheckDelaunay(m.Points, m.Triangles, neighbors)
	}
	if err != nil {
		return err
	}
	return topology.Load(&w.mesh, m.Points, m.Triangles, neighbors, hull)
}
