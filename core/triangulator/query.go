package triangulator

import (
	"cmp"

	"selfimprove/core"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/guard"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/queries/barycentric"
	"selfimprove/core/internal/queries/topology"
	"selfimprove/core/internal/queries/voronoi"
)

// run calls f if the sizes are possible and the other checks have passed.
func (m Inquiry) run(checks error, f func() error) error {
	if err := cmp.Or(checkSizes(len(m.Points), len(m.Triangles)), checks); err != nil {
		return err
	}
	return guard.Call(f)
}

func (m Inquiry) checkIndices() error {
	if m.Vouched {
		return nil
	}
	return topology.CheckIndices(len(m.Points), m.Triangles)
}

func (m Inquiry) checkTurns() error {
	if err := m.checkIndices(); err != nil || m.Vouched {
		return err
	}
	return topology.CheckTurns(m.Points, m.Triangles)
}

// boundary returns the neighbours and the edges of the hull, of triangles that tile a convex region.
func (m Inquiry) boundary() (neighbors [][3]int32, hull []int32, err error) {
	switch neighbors, err = m.neighbors(); {
	case err != nil || len(m.Triangles) == 0:
	case m.Vouched:
		hull, err = topology.Boundary(m.Points, m.Triangles, neighbors)
	default:
		hull, err = topology.Tiling(m.Points, m.Triangles, neighbors)
	}
	return neighbors, hull, err
}

// neighbors returns the caller's after checking them, or else computes them.
func (m Inquiry) neighbors() ([][3]int32, error) {
	switch len(m.Neighbors) {
	case 0:
		neighbors := mem.Make[[3]int32](len(m.Triangles))
		return neighbors, topology.Neighbors(len(m.Points), m.Triangles, neighbors)
	case len(m.Triangles):
		if m.Vouched {
			return m.Neighbors, nil
		}
		return m.Neighbors, topology.CheckNeighbors(len(m.Points), m.Triangles, m.Neighbors)
	}
	return nil, core.Errorf(core.ErrInvalid, "there are neighbors for %d triangles, not %d", len(m.Neighbors), len(m.Triangles))
}

// line returns the hull of a mesh without triangles, and nothing for any other.
func (m Inquiry) line() ([]int32, error) {
	if len(m.Triangles) > 0 {
		return nil, nil
	}
	line := mem.Make[int32](len(m.Points))
	count, err := Hull(m.Points, nil, line)
	return line[:count], err
}

func (m Inquiry) representatives() []int32 {
	kept := mem.Make[int32](len(m.Points))
	topology.Representatives(m.Points, kept)
	return kept
}

// Transforms writes SciPy's transform: for each triangle, the two rows of the matrix that takes
// q − r to the weights of its first two vertices, and then r, its third vertex.
func (m Inquiry) Transforms(transforms [][3][2]float64) error {
	return m.run(checkRoom("transforms", len(transforms), len(m.Triangles)), func() error {
		if err := m.checkTurns(); err != nil {
			return err
		}
		for i, t := range m.Triangles {
			transforms[i] = barycentric.Transform(m.Points[t[0]], m.Points[t[1]], m.Points[t[2]])
		}
		return nil
	})
}

// VertexTriangles writes, for each point, the lowest triangle with a vertex at its place, or -1.
func (m Inquiry) VertexTriangles(triangles []int32) error {
	return m.run(checkRoom("the triangles of the points", len(triangles), len(m.Points)), func() error {
		if err := m.checkIndices(); err != nil {
			return err
		}
		topology.FirstTriangles(m.Triangles, triangles[:len(m.Points)])
		for i, v := range m.representatives() {
			if v >= 0 && triangles[i] < 0 {
				triangles[i] = triangles[v]
			}
		}
		return nil
	})
}

// MaxEdges returns room enough for the edges of a triangulation.
func MaxEdges(points, triangles int) int { return max(points+triangles-1, 0) }

func (m Inquiry) edges() ([][2]int32, error) {
	neighbors, badNeighbors := m.neighbors()
	line, badLine := m.line()
	if err := cmp.Or(badNeighbors, badLine); err != nil {
		return nil, err
	}
	return topology.Edges(len(m.Points), m.Triangles, neighbors, line), nil
}

// Edges writes each edge once, lower end first, in lexicographic order, and counts them. Points on
// a line are joined in their order along it.
func (m Inquiry) Edges(edges [][2]int32) (count int, err error) {
	err = m.run(nil, func() error {
		all, err := m.edges()
		if err = cmp.Or(err, checkRoom("edges", len(edges), len(all))); err == nil {
			count = copy(edges, all)
		}
		return err
	})
	return count, err
}

// VertexNeighbors writes the points that an edge joins to point v, ascending, in
// joined[starts[v]:starts[v+1]]. Joined needs room for twice the edges. Duplicates have none.
func (m Inquiry) VertexNeighbors(starts, joined []int32) error {
	return m.run(checkRoom("starts", len(starts), len(m.Points)+1), func() error {
		edges, err := m.edges()
		if err = cmp.Or(err, checkRoom("the joined points", len(joined), 2*len(edges))); err == nil {
			topology.Adjacency(edges, starts[:len(m.Points)+1], joined)
		}
		return err
	})
}

// VoronoiAreas writes the area of each point's cell within the box. With no box, the cells of the
// hull are infinite. Equal points share their cell in equal parts, and absent ones get NaN.
func (m Inquiry) VoronoiAreas(box *Box, areas []float64) error {
	within, badBox := Region{Box: box}.prepare(len(m.Points))
	return m.run(cmp.Or(badBox, checkRoom("areas", len(areas), len(m.Points))), func() error {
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
		_, err := m.line()
		return err
	}
	neighbors, hull, err := m.boundary()
	if err == nil && !m.Vouched {
		err = topology.CheckDelaunay(m.Points, m.Triangles, neighbors)
	}
	if err != nil {
		return err
	}
	return topology.Load(&w.mesh, m.Points, m.Triangles, neighbors, hull)
}
