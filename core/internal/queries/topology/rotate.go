package topology

// LowestCorner returns the corner of a triangle that has the lowest vertex.
func LowestCorner(v *[3]int32) int32 { return Corner(v, min(v[0], v[1], v[2])) }

// Rotated returns a row of a table of triangles, such as their vertices or neighbours, from corner k on.
func Rotated[T any](row *[3]T, k int32) [3]T {
	next := int32(1) << (k & 3) & 3 // k + 1 modulo 3
	return [3]T{row[k], row[next], row[3-k-next]}
}
