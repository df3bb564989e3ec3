package triangulator

import "selfimprove/core/internal/queries/locator"

// Each method of a Mesh is that of an Inquiry with nothing else set.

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

// IndexSize returns the length of the index of a mesh of the plane.
func IndexSize(points, triangles int) int { return locator.Size(points, triangles) }

// InterpolateStack calls InterpolateFrames for a stack in the plane.
func (m Inquiry) InterpolateStack(stack Stack, meshes Meshes, in Queries, fields Fields, results []float64) error {
	return m.InterpolateFrames(Frames{Stack: stack}, meshes, in, fields, results)
}
