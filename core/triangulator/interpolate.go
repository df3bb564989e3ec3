package triangulator

import (
	"selfimprove/core"
	"selfimprove/core/internal/queries/interpolate"
)

// An Interpolation is a way to weigh the points for a query point. All but Linear need a Delaunay mesh.
type Interpolation = interpolate.Method

const (
	// Linear gives barycentric weights. A query in a sliver is between its two neighbours on the boundary.
	Linear = interpolate.Linear
	// Nearest gives all weight to the nearest point, outside the hull too. Ties go to the lowest index.
	Nearest = interpolate.Nearest
	// Natural gives Sibson's weights of the natural neighbours. On the hull they are those of Linear.
	Natural = interpolate.Natural
)

// Queries are Points to look for in a mesh, on at most that many Threads, where 0 means every core.
// A point outside the hull counts as inside a triangle nearby if no weight there is below −Tolerance.
type Queries = interpolate.Queries

// Fields are Values to interpolate, in a row of Count for each point. Fill is the result outside the mesh.
type Fields = interpolate.Fields

// WeightLists holds the Vertices that have weight at some queries, and their Weights. Query i has those
// from Offsets[i] up to Offsets[i+1], and none if it is outside. Its method Apply interpolates from them.
type WeightLists = interpolate.WeightLists

// IndexSize returns the length of the mesh's index.
func (m Inquiry) IndexSize() (int, error) { return m.answerer().IndexSize() }

// BuildIndex writes what Locate, Weights and Interpolate otherwise compute in each call. The
// triangles must tile a convex region, and need not be Delaunay.
func (m Inquiry) BuildIndex(index []int32) error { return m.answerer().BuildIndex(index) }

// Slivers writes, for each triangle, 1 if it is flat but for rounding and its long edge passes
// over its third vertex, and otherwise 0.
func (m Inquiry) Slivers(flags []uint8) error {
	if m.Torus != nil {
		return core.Errorf(core.ErrInvalid, "a periodic mesh has no hull, and so no slivers")
	}
	return m.plane().Slivers(flags)
}

// Locate writes, for each query, the lowest triangle that holds it, edges and vertices included.
// It writes -1 for one that is outside or not finite.
func (m Inquiry) Locate(in Queries, found []int32) error { return m.answerer().Locate(in, found) }

// Interpolate writes a row of the fields for each query. A vertex of weight 0 plays no part, even if
// its value is NaN, and a result never leaves the range of the values that do.
func (m Inquiry) Interpolate(in Queries, fields Fields, results []float64) error {
	return m.answerer().Interpolate(in, fields, results)
}

// Weights writes, for each query, three vertices and their weights, or outside -1 and NaN. For Linear
// they are a row of the triangles: the one that Locate finds, unless that is a sliver or the query is on
// its boundary. For Nearest all three are the point, and the first has the weight. Natural needs ListWeights.
func (m Inquiry) Weights(in Queries, vertices [][3]int32, weights [][3]float64) error {
	return m.answerer().Weights(in, vertices, weights)
}

// ApplyWeights interpolates from what Weights wrote for a mesh of that many points.
func ApplyWeights(points int, vertices [][3]int32, weights [][3]float64, fields Fields, results []float64) error {
	return interpolate.ApplyWeights(points, vertices, weights, fields, results)
}

// ListWeights gives the weights of any method. It returns the lists of successive runs of the queries,
// for the caller to join where it wants them.
func (m Inquiry) ListWeights(in Queries) ([]WeightLists, error) {
	return m.answerer().ListWeights(in)
}
