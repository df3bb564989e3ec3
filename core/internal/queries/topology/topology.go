// Package topology derives the rest of a triangulation from its points and triangles. It trusts
// neither: they may have come back from the user.
package topology

import (
	"cmp"
	"hash/maphash"
	"math/bits"
	"slices"

	"selfimprove/core"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
)

// none is the neighbour beyond the hull, and the representative of an absent point.
const none = -1

// Ends returns the vertices of edge 3t + k, the one opposite vertex k of triangle t.
func Ends(triangles [][3]int32, edge int32) (from, to int32) {
	t, k := &triangles[edge/3], edge%3
	return t[(k+1)%3], t[(k+2)%3]
}

// Neighbors writes, for each edge, the triangle on its other side. It takes linear time.
func Neighbors(points int, triangles, neighbors [][3]int32) error {
	if err := CheckIndices(points, triangles); err != nil {
		return err
	}
	// Edges are listed by their lower end. Within a list, met finds them by their higher end.
	// Edge k of triangle t has the link 4t + k + 1 here, and 0 is no link.
	type entry struct {
		next uint32
		high int32 // twice the higher end, plus 1 if the edge leaves it
	}
	type meeting struct {
		link uint32
		low  int32
	}
	first, met, entries := mem.Make[uint32](points), mem.Make[meeting](points), mem.Make[[3]entry](len(triangles))
	for t := range triangles {
		v := &triangles[t]
		list := func(k int, from, to int32) {
			low := min(from, to)
			entries[t][k], first[low] = entry{first[low], max(2*from+1, 2*to)}, uint32(4*t+k+1)
		}
		list(0, v[1], v[2])
		list(1, v[2], v[0])
		list(2, v[0], v[1])
		neighbors[t] = [3]int32{none, none, none}
	}
	for i := range triangles { // in the order of the mesh, a list is near the last one in memory
		for _, low := range &triangles[i] {
			link := first[low]
			for first[low] = 0; link != 0; {
				t, k := link/4, link%4-1
				e := entries[t][k]
				twin := met[e.high/2]
				met[e.high/2], link = meeting{link, low}, e.next
				if twin.link == 0 || twin.low != low {
					continue
				}
				u, j := twin.link/4, twin.link%4-1
				if entries[u][j].high == e.high || neighbors[u][j] != none {
					return core.Errorf(core.ErrInvalid, "triangles overlap along the edge from %d to %d", low, e.high/2)
				}
				neighbors[t][k], neighbors[u][j] = int32(u), int32(t)
			}
		}
	}
	return nil
}

// Ring writes the vertices of the Boundary, and counts them.
func Ring(points []kernel.Point, triangles [][3]int32, ring []int32) (int, error) {
	neighbors := mem.Make[[3]int32](len(triangles))
	if err := Neighbors(len(points), triangles, neighbors); err != nil {
		return 0, err
	}
	edges, err := Boundary(points, triangles, neighbors)
	for i, edge := range edges {
		ring[i], _ = Ends(triangles, edge)
	}
	return len(edges), err
}

// Boundary returns the edges that have no neighbour, anticlockwise from their lexicographically
// first point.
func Boundary(points []kernel.Point, triangles, neighbors [][3]int32) ([]int32, error) {
	leaving := mem.Make[int32](len(points)) // an edge plus 1
	start, length := int32(none), 0
	for edge, other := range mem.View[int32](neighbors) {
		if other == none {
			from, _ := Ends(triangles, int32(edge))
			leaving[from] = int32(edge + 1)
			length++
			if start == none || predicate.Before(points[from], points[start]) {
				start = from
			}
		}
	}
	ring, v := mem.Make[int32](length)[:0], start
	for v != none && leaving[v] > 0 {
		edge := leaving[v] - 1
		ring, leaving[v] = append(ring, edge), 0
		_, v = Ends(triangles, edge)
	}
	if length == 0 || len(ring) != length || v != start {
		return nil, core.Errorf(core.ErrInvalid, "the boundary of the triangles is not one ring")
	}
	return ring, nil
}

// Line calls InOrder, and returns an error unless the points, which must be finite or absent, are on a line.
func Line(points []kernel.Point, line []int32) (int, error) {
	count := InOrder(points, line)
	for i := 2; i < count; i++ {
		if a, b, c := line[0], line[1], line[i]; predicate.Orient(points[a], points[b], points[c]) != 0 {
			return 0, core.Errorf(core.ErrInvalid, "there are no triangles, but points %d, %d and %d are not on a line", a, b, c)
		}
	}
	return count, nil
}

// InOrder writes the distinct points in lexicographic order, and counts them.
func InOrder(points []kernel.Point, order []int32) int {
	present := order[:0]
	for i, p := range points {
		if !predicate.Absent(p) {
			present = append(present, int32(i))
		}
	}
	slices.SortFunc(present, func(i, j int32) int { return cmp.Or(predicate.Compare(points[i], points[j]), cmp.Compare(i, j)) })
	return len(slices.CompactFunc(present, func(i, j int32) bool { return points[i] == points[j] }))
}

// Representatives writes, for each point, the lowest index of one that equals it.
func Representatives(points []kernel.Point, kept []int32) {
	table := mem.Make[int32](1 << bits.Len(uint(2*len(points)))) // open addressing: an index plus 1
	seed, mask := maphash.MakeSeed(), uint64(len(table)-1)
	for i, p := range points {
		if predicate.Absent(p) {
			kept[i] = none
			continue
		}
		at := maphash.Comparable(seed, p) & mask
		for table[at] != 0 && points[table[at]-1] != p {
			at = (at + 1) & mask
		}
		if table[at] == 0 {
			table[at] = int32(i + 1)
		}
		kept[i] = table[at] - 1
	}
}
