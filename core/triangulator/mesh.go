package triangulator

import (
	"cmp"

	"selfimprove/core/internal/guard"
	"selfimprove/core/internal/queries/interpolate"
	"selfimprove/core/internal/queries/tessellate"
	"selfimprove/core/internal/queries/topology"
)

// A Mesh is a finished triangulation in the caller's memory. Its methods only read it, and check it.
type Mesh struct {
	Points    []Point
	Triangles [][3]int32
	Neighbors [][3]int32 // optional: what Neighbors wrote
	Index     []int32    // optional: what BuildIndex wrote
}

// An Inquiry is a mesh, and how to answer questions about it.
type Inquiry struct {
	Mesh
	// Vouched marks the mesh as trusted: the caller promises that it is what Triangulate wrote for the
	// points. It is then not checked, and if the promise is false, the behaviour is undefined.
	Vouched bool
	// Blur is the rounding tolerance: how far earlier rounding may have moved the points along each axis,
	// as when a large offset has been subtracted from them. It affects only which triangles are slivers.
	Blur Point

	Method Interpolation
	// MaxEdge, unless it is 0, makes triangles with a longer side count as outside in interpolation.
	// Nearest then gives no answer outside either.
	MaxEdge float64

	// Torus is set for the mesh of a periodic box, whose Points are the wrapped ones. Queries may then
	// lie anywhere.
	Torus *Torus
}

// An answerer is a mesh of the plane or of a periodic box.
type answerer interface {
	Transforms([][3][2]float64) error
	VertexTriangles([]int32) error
	Edges([][2]int32) (int, error)
	VertexNeighbors(starts, joined []int32) error
	IndexSize() (int, error)
	BuildIndex([]int32) error
	Locate(Queries, []int32) error
	Interpolate(Queries, Fields, []float64) error
	Weights(Queries, [][3]int32, [][3]float64) error
	ListWeights(Queries) ([]WeightLists, error)
}

func (m Inquiry) answerer() answerer {
	if m.Torus != nil {
		return m.periodic()
	}
	return m.plane()
}

func (m Inquiry) plane() interpolate.Mesh {
	arrays := topology.Mesh{Points: m.Points, Triangles: m.Triangles, Neighbors: m.Neighbors, Trusted: m.Vouched}
	return interpolate.Mesh{Mesh: arrays, Index: m.Index, PointError: m.Blur, Method: m.Method, MaxEdge: m.MaxEdge}
}

// Neighbors writes, for each triangle over that many points, the one opposite each of its
// vertices, or -1 on the hull.
func Neighbors(points int, triangles, neighbors [][3]int32) error {
	if err := cmp.Or(topology.CheckSizes(points, len(triangles)), guard.Capacity("neighbors", len(neighbors), len(triangles))); err != nil {
		return err
	}
	return guard.Call(func() error { return topology.Neighbors(points, triangles, neighbors) })
}

// Hull writes the vertices on the boundary of a triangulation, and counts them. The output needs an entry
// for every point. They run anticlockwise from the one of least x, and of those least y, and
// include any that lie between two others. With no triangles, they are the distinct points in
// their order along the line, from the same start.
func Hull(points []Point, triangles [][3]int32, hull []int32) (count int, err error) {
	return topology.Mesh{Points: points, Triangles: triangles}.Hull(hull)
}

// Representatives writes, for each point, the lowest index of a point exactly equal to it, which
// is the one that triangles name. It is -1 for a point that is absent.
func Representatives(points []Point, kept []int32) error {
	if err := cmp.Or(topology.CheckSizes(len(points), 0), guard.Capacity("representatives", len(kept), len(points))); err != nil {
		return err
	}
	return guard.Run(func() { topology.Representatives(points, kept) })
}

// Transforms writes SciPy's transform: for each triangle, the two rows of the matrix that takes
// q − r to the weights of its first two vertices, and then r, its third vertex.
func (m Inquiry) Transforms(transforms [][3][2]float64) error {
	return m.answerer().Transforms(transforms)
}

// VertexTriangles writes, for each point, the lowest triangle that has a vertex with its coordinates, or -1.
func (m Inquiry) VertexTriangles(triangles []int32) error {
	return m.answerer().VertexTriangles(triangles)
}

// MaxEdges returns the most edges that a mesh of the plane can have. A periodic mesh may have one more.
func MaxEdges(points, triangles int) int { return max(points+triangles-1, 0) }

// Edges writes each edge once, lower end first, in lexicographic order, and counts them. Points on
// a line are joined in their order along it.
func (m Inquiry) Edges(edges [][2]int32) (count int, err error) { return m.answerer().Edges(edges) }

// VertexNeighbors writes the points that an edge joins to point v, ascending, in
// joined[starts[v]:starts[v+1]]. Joined needs two entries for each edge. Duplicates have none.
func (m Inquiry) VertexNeighbors(starts, joined []int32) error {
	return m.answerer().VertexNeighbors(starts, joined)
}

// VoronoiAreas writes the area of each point's cell within the box. With no box, the cells of the
// hull are infinite. Equal points share their cell in equal parts, and absent ones get NaN.
func (m Inquiry) VoronoiAreas(box *Box, areas []float64) error {
	if m.Torus != nil {
		return m.periodicAreas(box, areas)
	}
	return tessellate.Areas(m.plane().Mesh, tessellate.Region{Box: box}, areas)
}
