package topology

import (
	"cmp"
	"math"

	"selfimprove/core"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/geometry/solve"
	"selfimprove/core/internal/guard"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/queries/barycentric"
)

// A Mesh is a finished triangulation in the caller's memory. Its methods only read it.
type Mesh struct {
	Points    []kernel.Point
	Triangles [][3]int32
	Neighbors [][3]int32 // optional
	// Trusted says that the triangles and neighbours are as a solve wrote them, and need no check.
	Trusted bool
}

// CheckSizes returns an error unless a mesh of the plane can have that many points and triangles.
func CheckSizes(points, triangles int) error {
	switch {
	case points < 0 || points > solve.MaxPoints:
		return core.Errorf(core.ErrInvalid, "the number of points must be from 0 to %d, got %d", solve.MaxPoints, points)
	case triangles > max(2*points-5, 0):
		return core.Errorf(core.ErrInvalid, "%d points cannot have %d triangles", points, triangles)
	}
	return nil
}

// Query calls f under a guard, if the sizes are possible and the caller's own checks have passed.
func (m Mesh) Query(checks error, f func() error) error {
	if err := cmp.Or(CheckSizes(len(m.Points), len(m.Triangles)), checks); err != nil {
		return err
	}
	return guard.Call(f)
}

// CheckIndices requires that each vertex is a point, unless the mesh is trusted.
func (m Mesh) CheckIndices() error {
	if m.Trusted {
		return nil
	}
	return CheckIndices(len(m.Points), m.Triangles)
}

// CheckTurns also requires that each triangle is anticlockwise.
func (m Mesh) CheckTurns() error {
	if err := m.CheckIndices(); err != nil || m.Trusted {
		return err
	}
	return CheckTurns(m.Points, m.Triangles)
}

// Boundary returns the neighbours and the edges of the hull, of triangles that tile a convex region.
func (m Mesh) Boundary() (neighbors [][3]int32, hull []int32, err error) {
	neighbors, err = m.findNeighbors()
	switch {
	case err != nil || len(m.Triangles) == 0:
	case m.Trusted:
		hull, err = Boundary(m.Points, m.Triangles, neighbors)
	default:
		hull, err = Tiling(m.Points, m.Triangles, neighbors)
	}
	return neighbors, hull, err
}

// findNeighbors returns the caller's neighbours after checking them, or else computes them.
func (m Mesh) findNeighbors() ([][3]int32, error) {
	switch len(m.Neighbors) {
	case 0:
		neighbors := mem.Make[[3]int32](len(m.Triangles))
		return neighbors, Neighbors(len(m.Points), m.Triangles, neighbors)
	case len(m.Triangles):
		if m.Trusted {
			return m.Neighbors, nil
		}
		return m.Neighbors, CheckNeighbors(len(m.Points), m.Triangles, m.Neighbors)
	}
	return nil, core.Errorf(core.ErrInvalid, "there are neighbors for %d triangles, not %d", len(m.Neighbors), len(m.Triangles))
}

// Line returns the hull of a mesh without triangles, and nothing for any other.
func (m Mesh) Line() ([]int32, error) {
	if len(m.Triangles) > 0 {
		return nil, nil
	}
	line := mem.Make[int32](len(m.Points))
	count, err := m.Hull(line)
	return line[:count], err
}

// Hull writes the vertices on the boundary, and counts them.
func (m Mesh) Hull(hull []int32) (count int, err error) {
	err = m.Query(guard.Capacity("the hull", len(hull), len(m.Points)), func() (err error) {
		for row, p := range m.Points {
			if !predicate.Absent(p) && (math.IsInf(p.X, 0) || math.IsInf(p.Y, 0)) {
				return core.Errorf(core.ErrInvalid, "the point at row %d has an infinite coordinate", row)
			}
		}
		if len(m.Triangles) == 0 {
			count, err = Line(m.Points, hull)
		} else {
			count, err = Ring(m.Points, m.Triangles, hull)
		}
		return err
	})
	return count, err
}

// Transforms writes SciPy's transform: for each triangle, the two rows of the matrix that takes
// q − r to the weights of its first two vertices, and then r, its third vertex.
func (m Mesh) Transforms(transforms [][3][2]float64) error {
	return m.Query(guard.Capacity("transforms", len(transforms), len(m.Triangles)), func() error {
		if err := m.CheckTurns(); err != nil {
			return err
		}
		for i, t := range m.Triangles {
			transforms[i] = barycentric.Transform(m.Points[t[0]], m.Points[t[1]], m.Points[t[2]])
		}
		return nil
	})
}

// VertexTriangles writes, for each point, the lowest triangle that has a vertex with its coordinates, or -1.
func (m Mesh) VertexTriangles(triangles []int32) error {
	return m.Query(guard.Capacity("the triangles of the points", len(triangles), len(m.Points)), func() error {
		if err := m.CheckIndices(); err != nil {
			return err
		}
		VertexTriangles(m.Points, m.Triangles, triangles)
		return nil
	})
}

func (m Mesh) edges() ([][2]int32, error) {
	neighbors, badNeighbors := m.findNeighbors()
	line, badLine := m.Line()
	if err := cmp.Or(badNeighbors, badLine); err != nil {
		return nil, err
	}
	return Edges(len(m.Points), m.Triangles, neighbors, line), nil
}

// Edges writes each edge once, lower end first, in lexicographic order, and counts them. Points on
// a line are joined in their order along it.
func (m Mesh) Edges(edges [][2]int32) (count int, err error) {
	err = m.Query(nil, func() error {
		all, err := m.edges()
		if err := cmp.Or(err, guard.Capacity("edges", len(edges), len(all))); err != nil {
			return err
		}
		count = copy(edges, all)
		return nil
	})
	return count, err
}

// VertexNeighbors writes the points that an edge joins to point v, ascending, in
// joined[starts[v]:starts[v+1]]. Joined needs a capacity of twice the edges. Duplicates have none.
func (m Mesh) VertexNeighbors(starts, joined []int32) error {
	return m.Query(guard.Capacity("starts", len(starts), len(m.Points)+1), func() error {
		edges, err := m.edges()
		if err := cmp.Or(err, guard.Capacity("the joined points", len(joined), 2*len(edges))); err != nil {
			return err
		}
		Adjacency(edges, starts[:len(m.Points)+1], joined)
		return nil
	})
}
