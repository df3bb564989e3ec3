package triangulator

// A Mesh is a finished triangulation in the caller's memory. Its methods only read it, and trust
// none of it. Each is that of an Inquiry with nothing else set.
type Mesh struct {
	Points    []Point
	Triangles [][3]int32
	Neighbors [][3]int32 // optional: what Neighbors wrote
	Index     []int32    // optional: what BuildIndex wrote
}

// An Inquiry is a mesh, and how to answer questions about it.
type Inquiry struct {
	Mesh
	// Vouched says that the triangles and neighbours are as Triangulate wrote them for the points.
	// They are then not proved again. If they are not so, anything may happen.
	Vouched bool
	// Blur is how far rounding may have moved the points along each axis, beyond their last bits, as
	// when an offset has been taken from them. It bears only on which triangles are slivers.
	Blur Point

	// These two are for weights and interpolation.
	Method Interpolation
	// MaxEdge, unless it is 0, makes triangles with a longer side count as outside. Nearest then
	// gives no answer outside either.
	MaxEdge float64
}

func (m Mesh) Transforms(transforms [][3][2]float64) error {
	return Inquiry{Mesh: m}.Transforms(transforms)
}
func (m Mesh) VertexTriangles(triangles []int32) error {
	return Inquiry{Mesh: m}.VertexTriangles(triangles)
}
func (m Mesh) Edges(edges [][2]int32) (count int, err error) { return Inquiry{Mesh: m}.Edges(edges) }
func (m Mesh) VertexNeighbors(starts, joined []int32) error {
	return Inquiry{Mesh: m}.VertexNeighbors(starts, joined)
}
func (m Mesh) VoronoiAreas(box *Box, areas []float64) error {
	return Inquiry{Mesh: m}.VoronoiAreas(box, areas)
}
func (m Mesh) BuildIndex(index []int32) error         { return Inquiry{Mesh: m}.BuildIndex(index) }
func (m Mesh) Locate(in Queries, found []int32) error { return Inquiry{Mesh: m}.Locate(in, found) }

func (m Mesh) Weights(in Queries, vertices [][3]int32, weights [][3]float64) error {
	return Inquiry{Mesh: m}.Weights(in, vertices, weights)
}

func (m Mesh) Interpolate(in Queries, fields Fields, results []float64) error {
	return Inquiry{Mesh: m}.Interpolate(in, fields, results)
}
