package triangulator

import (
	"cmp"
	"math"

	"selfimprove/core"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/queries/barycentric"
	"selfimprove/core/internal/queries/topology"
	"selfimprove/core/internal/queries/voronoi"
)

// A Mesh is a finished triangulation in the caller's memory. Its methods only read it, and trust
// none of it.
type Mesh struct {
	Points    []Point
	Triangles [][3]int32
	Neighbors [][3]int32 // optional: what Neighbors wrote
	Index     []int32    // optional: what BuildIndex wrote
}

// A Box is a rectangle along the axes, from Min to Max.
type Box = voronoi.Box

// run calls f if the sizes are possible and the other checks have passed.
func (m Mesh) run(checks error, f func() error) error {
	if err := cmp.Or(checkSizes(len(m.Points), len(m.Triangles)), checks); err != nil {
		return err
	}
	return guarded(f)
}

// neighbors returns the caller's after checking them, or else computes them.
func (m Mesh) neighbors() ([][3]int32, error) {
	switch len(m.Neighbors) {
	case 0:
		neighbors := mem.Make[[3]int32](len(m.Triangles))
		return neighbors, topology.Neighbors(len(m.Points), m.Triangles, neighbors)
	case len(m.Triangles):
		return m.Neighbors, topology.CheckNeighbors(len(m.Points), m.Triangles, m.Neighbors)
	}
	return nil, core.Errorf(core.ErrInvalid, "there are neighbors for %d triangles, not %d", len(m.Neighbors), len(m.Triangles))
}

// line returns the hull of a mesh without triangles, and nothing for any other.
func (m Mesh) line() ([]int32, error) {
	if len(m.Triangles) > 0 {
		return nil, nil
	}
	line := mem.Make[int32](len(m.Points))
	count, err := Hull(m.Points, nil, line)
	return line[:count], err
}

func (m Mesh) representatives() []int32 {
	kept := mem.Make[int32](len(m.Points))
	topology.Representatives(m.Points, kept)
	return kept
}

// Transforms writes SciPy's transform: for each triangle, the two rows of the matrix that takes
// q − r to the weights of its first two vertices, and then r, its third vertex.
func (m Mesh) Transforms(transforms [][3][2]float64) error {
	return m.run(checkRoom("transforms", len(transforms), len(m.Triangles)), func() error {
		if err := topology.CheckIndices(len(m.Points), m.Triangles); err != nil {
			return err
		}
		if err := topology.CheckTurns(m.Points, m.Triangles); err != nil {
			return err
		}
		for i, t := range m.Triangles {
			transforms[i] = barycentric.Transform(m.Points[t[0]], m.Points[t[1]], m.Points[t[2]])
		}
		return nil
	})
}

// VertexTriangles writes, for each point, the lowest triangle with a vertex at its place, or -1.
func (m Mesh) VertexTriangles(triangles []int32) error {
	return m.run(checkRoom("the triangles of the points", len(triangles), len(m.Points)), func() error {
		if err := topology.CheckIndices(len(m.Points), m.Triangles); err != nil {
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

func (m Mesh) edges() ([][2]int32, error) {
	neighbors, badNeighbors := m.neighbors()
	line, badLine := m.line()
	if err := cmp.Or(badNeighbors, badLine); err != nil {
		return nil, err
	}
	return topology.Edges(len(m.Points), m.Triangles, neighbors, line), nil
}

// Edges writes each edge once, lower end first, in lexicographic order, and counts them. Points on
// a line are joined in their order along it.
func (m Mesh) Edges(edges [][2]int32) (count int, err error) {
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
func (m Mesh) VertexNeighbors(starts, joined []int32) error {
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
func (m Mesh) VoronoiAreas(box *Box, areas []float64) error {
	return m.run(cmp.Or(checkBox(box), checkRoom("areas", len(areas), len(m.Points))), func() error {
		areas = areas[:len(m.Points)]
		for i := range areas {
			areas[i] = math.NaN()
		}
		if err := m.measureCells(box, areas); err != nil {
			return err
		}
		kept := m.representatives()
		for i, v := range kept {
			if int(v) == i && math.IsNaN(areas[i]) {
				return core.Errorf(core.ErrInvalid, "point %d is in no triangle", i)
			}
		}
		voronoi.Share(kept, areas)
		return nil
	})
}

func (m Mesh) measureCells(box *Box, areas []float64) error {
	if len(m.Triangles) == 0 {
		line, err := m.line()
		voronoi.Strips(m.Points, line, box, areas)
		return err
	}
	neighbors, err := m.neighbors()
	if err != nil {
		return err
	}
	if _, err := topology.Tiling(m.Points, m.Triangles, neighbors); err != nil {
		return err
	}
	if err := topology.CheckDelaunay(m.Points, m.Triangles, neighbors); err != nil {
		return err
	}
	voronoi.Areas(m.Points, m.Triangles, neighbors, box, areas)
	return nil
}

func checkBox(b *Box) error {
	if b == nil || b.Min.X < b.Max.X && b.Min.Y < b.Max.Y && firstInfinite([]Point{b.Min, b.Max}) < 0 {
		return nil
	}
	return core.Errorf(core.ErrInvalid, "the box (xmin, ymin, xmax, ymax) must be finite, with xmin < xmax and ymin < ymax, got (%g, %g, %g, %g)",
		b.Min.X, b.Min.Y, b.Max.X, b.Max.Y)
}
