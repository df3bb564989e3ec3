package topology

import (
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
)

// Renumber returns the same triangles over a copy of their vertices, numbered as they first appear.
// Triangles near in the list are mostly near in the plane, so their vertices come to be near in
// memory. It also returns the old number of each. The indices must have been checked.
func Renumber(points []kernel.Point, triangles [][3]int32) ([]kernel.Point, [][3]int32, []int32) {
	originals, renumbered := renumber(len(points), triangles)
	vertices := mem.Make[kernel.Point](len(originals))
	kernel.Fetch(vertices, points, originals)
	return vertices, renumbered, originals
}

// renumber returns the old number of each vertex, and the triangles in the new numbers.
func renumber(points int, triangles [][3]int32) ([]int32, [][3]int32) {
	numbers, originals := mem.Make[int32](points), mem.Make[int32](points+1) // numbers are plus 1
	renumbered, count := mem.Make[[3]int32](len(triangles)), int32(0)
	corners := mem.View[int32](renumbered)
	for i, v := range mem.View[int32](triangles) {
		// Without a branch, which would be mispredicted at each new vertex.
		number, isNew := numbers[v], int32(0)
		if number == 0 {
			isNew = 1
		}
		originals[count] = v
		count += isNew
		number |= count & -isNew
		numbers[v], corners[i] = number, number-1
	}
	return originals[:count], renumbered
}
