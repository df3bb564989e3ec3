package topology

import (
	"slices"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
)

// FirstTriangles writes, for each point, the lowest triangle that names it, or none.
func FirstTriangles(triangles [][3]int32, first []int32) {
	for v := range first {
		first[v] = none
	}
	for i, t := range slices.Backward(triangles) {
		first[t[0]], first[t[1]], first[t[2]] = int32(i), int32(i), int32(i)
	}
}

// VertexTriangles is like FirstTriangles, but gives a duplicate the triangle of the point that it equals.
func VertexTriangles(points []kernel.Point, triangles [][3]int32, first []int32) {
	FirstTriangles(triangles, first[:len(points)])
	kept := mem.Make[int32](len(points))
	Representatives(points, kept)
	for i, v := range kept {
		if v != none && first[i] == none {
			first[i] = first[v]
		}
	}
}

// Adjacency writes the points joined to v, ascending, in joined[starts[v]:starts[v+1]].
// The edges must be as Edges leaves them.
func Adjacency(edges [][2]int32, starts, joined []int32) {
	clear(starts)
	for _, e := range edges {
		starts[e[0]]++
		starts[e[1]]++
	}
	accumulate(starts)
	for _, e := range slices.Backward(edges) {
		for k, v := range e { // In a periodic box both ends may be one point.
			starts[v]--
			joined[starts[v]] = e[1-k]
		}
	}
}

// Edges returns each edge once, lower end first, in lexicographic order. They are the edges of
// the triangles, and those between successive points of the line.
func Edges(points int, triangles, neighbors [][3]int32, line []int32) [][2]int32 {
	var edges [][2]int32
	add := func(a, b int32) { edges = mem.Append(edges, [2]int32{min(a, b), max(a, b)}) }
	for edge := range int32(3 * len(triangles)) {
		if neighbors[edge/3][edge%3] < edge/3 {
			add(Ends(triangles, edge))
		}
	}
	for i := 1; i < len(line); i++ {
		add(line[i-1], line[i])
	}
	spare, positions := mem.Make[[2]int32](len(edges)), mem.Make[int32](points)
	for _, end := range []int{1, 0} { // a radix sort
		clear(positions)
		for _, e := range edges {
			positions[e[end]]++
		}
		accumulate(positions)
		for _, e := range slices.Backward(edges) {
			positions[e[end]]--
			spare[positions[e[end]]] = e
		}
		edges, spare = spare, edges
	}
	return edges
}

func accumulate(counts []int32) {
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
}
