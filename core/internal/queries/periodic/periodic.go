// Package periodic answers questions about the mesh of a periodic box.
//
// Its edges and other arrays come straight from its triangles and their images. A query point is wrapped
// into the box and answered in the periodic padding, a mesh of the plane that is made of copies of the
// points. The answer is then traced back to the points and triangles that were copied.
package periodic

import (
	"cmp"
	"slices"

	"selfimprove/core"
	"selfimprove/core/internal/geometry/torus"
	"selfimprove/core/internal/guard"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/queries/barycentric"
	"selfimprove/core/internal/queries/interpolate"
	"selfimprove/core/internal/queries/topology"
)

// A Point is a point of the plane.
type Point = torus.Point

// A Mesh is the triangulation of a periodic box, and the way to interpolate on it. The index, if it has
// one, is that of the padding.
type Mesh struct {
	Given  interpolate.Mesh
	Period torus.Period
	Images [][3]torus.Image // which copy of its point each corner of each triangle is
	BadBox error            // what the caller's check of the Period found
	// Pad returns the caller's padding or a new one.
	Pad func() (Padding, error)
}

// derive calls f under a guard, if the mesh is sound and the caller's own checks have passed.
func (m Mesh) derive(checks error, f func() error) error {
	if err := cmp.Or(m.check(), checks); err != nil {
		return err
	}
	return guard.Call(f)
}

// check requires a valid box, and triangles that name points which exist. In a small box, a triangle may name
// the same point more than once.
func (m Mesh) check() error {
	points, triangles := len(m.Given.Points), m.Given.Triangles
	if err := cmp.Or(m.BadBox, topology.CheckSizes(points, 0), guard.Capacity("images", len(m.Images), len(triangles))); err != nil || m.Given.Trusted {
		return err
	}
	if len(triangles) > 2*points || len(triangles)%2 != 0 {
		return core.Errorf(core.ErrInvalid, "%d points in a periodic box cannot have %d triangles", points, len(triangles))
	}
	for i, v := range triangles {
		if min(v[0], v[1], v[2]) < 0 || int(max(v[0], v[1], v[2])) >= points {
			return core.Errorf(core.ErrInvalid, "triangle %d is %v, but there are %d points", i, v, points)
		}
	}
	return nil
}

// An edge is its two points, and then the image of the second as seen from the first.
type edge [4]int32

// edges returns each edge once, in lexicographic order. Two triangles have it, in opposite directions,
// and the one that comes first in that order is kept. Of an edge from a point to a copy of itself, the
// direction with the positive image is kept.
func (m Mesh) edges() ([]edge, error) {
	edges := mem.Make[edge](3 * len(m.Given.Triangles) / 2)[:0]
	for t, v := range m.Given.Triangles {
		for k := range v {
			from, to := m.Images[t][k], m.Images[t][(k+1)%3]
			e := edge{v[k], v[(k+1)%3], to[0] - from[0], to[1] - from[1]}
			if cmp.Or(e[1]-e[0], e[2], e[3]) > 0 {
				edges = mem.Append(edges, e)
			}
		}
	}
	if 2*len(edges) != 3*len(m.Given.Triangles) {
		return nil, core.Errorf(core.ErrInvalid, "the triangles do not tile a periodic box: some edge is not in two of them")
	}
	slices.SortFunc(edges, func(a, b edge) int {
		if a[0] != b[0] { // the common case
			return int(a[0] - b[0])
		}
		return slices.Compare(a[1:], b[1:])
	})
	return edges, nil
}

// writeEdges writes the pair of numbers that starts at a column of each edge, and counts the edges.
func (m Mesh) writeEdges(name string, pairs [][2]int32, column int) (count int, err error) {
	err = m.derive(nil, func() error {
		edges, err := m.edges()
		if err := cmp.Or(err, guard.Capacity(name, len(pairs), len(edges))); err != nil {
			return err
		}
		for i, e := range edges {
			pairs[i] = [2]int32(e[column:])
		}
		count = len(edges)
		return nil
	})
	return count, err
}

// Edges writes the two points of each edge, lower first, and counts them. In a small box, two points may
// have several edges, and a point may have some with itself.
func (m Mesh) Edges(edges [][2]int32) (count int, err error) { return m.writeEdges("edges", edges, 0) }

// EdgeImages writes the image of the second point of each edge, and counts them.
func (m Mesh) EdgeImages(images []torus.Image) (count int, err error) {
	return m.writeEdges("the images of the edges", images, 2)
}

// VertexNeighbors writes the points that are joined to each point, once for each edge.
func (m Mesh) VertexNeighbors(starts, joined []int32) error {
	points := len(m.Given.Points)
	return m.derive(guard.Capacity("starts", len(starts), points+1), func() error {
		edges, err := m.edges()
		if err := cmp.Or(err, guard.Capacity("the joined points", len(joined), 2*len(edges))); err != nil {
			return err
		}
		pairs := mem.Make[[2]int32](len(edges))
		for i, e := range edges {
			pairs[i] = [2]int32(e[:])
		}
		topology.Adjacency(pairs, starts[:points+1], joined)
		return nil
	})
}

// VertexTriangles writes, for each point, the lowest triangle that has a vertex with its coordinates, or -1.
func (m Mesh) VertexTriangles(triangles []int32) error {
	return m.derive(guard.Capacity("the triangles of the points", len(triangles), len(m.Given.Points)), func() error {
		topology.VertexTriangles(m.Given.Points, m.Given.Triangles, triangles)
		return nil
	})
}

// Transforms writes the map to barycentric coordinates of each triangle, where its images put it.
func (m Mesh) Transforms(transforms [][3][2]float64) error {
	return m.derive(guard.Capacity("transforms", len(transforms), len(m.Given.Triangles)), func() error {
		for t, v := range m.Given.Triangles {
			var corners [3]Point
			for k := range corners {
				p, shift := m.Given.Points[v[k]], m.Period.Shift(m.Images[t][k])
				corners[k] = Point{X: p.X + shift.X, Y: p.Y + shift.Y}
			}
			if topology.CheckTurns(corners[:], [][3]int32{{0, 1, 2}}) != nil {
				return core.Errorf(core.ErrInvalid, "triangle %d is %v with the images %v, which is not anticlockwise", t, v, m.Images[t])
			}
			transforms[t] = barycentric.Transform(corners[0], corners[1], corners[2])
		}
		return nil
	})
}
