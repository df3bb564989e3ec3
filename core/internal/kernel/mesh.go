package kernel

import "math/bits"

// These kernels work on a mesh as Scan reads it. At the vector levels they check no index.

// Walkers are vertices that are being located by walking through the mesh. In each, Opposite is the
// first corner of the triangle that it has reached.
type Walkers [64]Corner

// Probe tests the first n walkers against their triangles, and may clear the others. It sets bit i
// of inside if walker i is certainly strictly inside its triangle, and of beyond[k] if it is
// certainly on the far side of the edge that corner k faces. Corner 0 must exist.
//
// The error bound: an area has 4 roundings, on products whose magnitudes add up to less than the
// sum of the squared distances to the corners.
func Probe(w *Walkers, n int, corners []Corner, points []Point) (inside uint64, beyond [3]uint64) {
	padded := inVectors(n)
	for i := n; i < padded; i++ {
		w[i] = Corner{}
	}
	inside, b0, b1, b2 := active.probe(w[:padded], corners, points, scanRelative, scanAbsolute)
	used := uint64(1)<<n - 1
	return inside & used, [3]uint64{b0 & used, b1 & used, b2 & used}
}

// inVectors rounds up to one or more whole vectors.
func inVectors(n int) int { return (max(n, 1) + active.wide.lanes - 1) & -active.wide.lanes }

func probePortable(walkers, corners []Corner, points []Point, relative, absolute float64) (inside, beyond0, beyond1, beyond2 uint64) {
	for i, w := range walkers {
		t, p := corners[w.Opposite:][:3], points[w.Vertex]
		a, b, c := points[t[0].Vertex], points[t[1].Vertex], points[t[2].Vertex]
		ax, ay, bx, by, cx, cy := a.X-p.X, a.Y-p.Y, b.X-p.X, b.Y-p.Y, c.X-p.X, c.Y-p.Y
		bound := relative * (ax*ax + ay*ay + (bx*bx + by*by) + (cx*cx + cy*cy + absolute))
		u, v, w := bx*cy-by*cx, cx*ay-cy*ax, ax*by-ay*bx
		inside |= uint64(exceeds(u, bound)&exceeds(v, bound)&exceeds(w, bound)) << (i & 63)
		beyond0 |= uint64(exceeds(-u, bound)) << (i & 63)
		beyond1 |= uint64(exceeds(-v, bound)) << (i & 63)
		beyond2 |= uint64(exceeds(-w, bound)) << (i & 63)
	}
	return inside, beyond0, beyond1, beyond2
}

var toNext, toPrev = [4]int32{1, 1, -2}, [4]int32{2, -1, -1}

// Next returns the following corner of a triangle, anticlockwise.
func Next(c int32) int32 { return c + toNext[c&3] }

// Prev returns the preceding corner of a triangle.
func Prev(c int32) int32 { return c + toPrev[c&3] }

// Flip flips the edge that corner c faces, and returns the corner o that faced it from the other
// side. Both keep their vertices, p and q. It updates cornerOf, which holds a corner at each
// vertex.
//
//	    b                 b
//	  / | \             /   \
//	p c | o q   →     p ――――― q      c's triangle becomes p a q,
//	  \ | /             \   /        and o's becomes q b p.
//	    a                 a
func Flip(c int32, corners []Corner, cornerOf []int32) (o int32) {
	o = corners[c].Opposite
	atA, atB := Next(c), Next(o)
	beyondBP, beyondAQ := corners[atA].Opposite, corners[atB].Opposite
	corners[Prev(c)].Vertex, corners[Prev(o)].Vertex = corners[o].Vertex, corners[c].Vertex
	cornerOf[corners[atA].Vertex], cornerOf[corners[atB].Vertex] = atA, atB
	corners[c].Opposite, corners[beyondAQ].Opposite = beyondAQ, c
	corners[o].Opposite, corners[beyondBP].Opposite = beyondBP, o
	corners[atA].Opposite, corners[atB].Opposite = atB, atA
	return o
}

// FlipAll flips the chosen edges of a batch in turn, except those whose triangles an earlier flip
// has changed. For each flip it appends the four surrounding edges to suspects, which must have the
// capacity. It temporarily marks triangles in their padding corner, which must be zero.
func FlipAll(suspects []int32, b *Batch, chosen uint64, corners []Corner, cornerOf []int32) []int32 {
	n := len(suspects)
	return suspects[:n+active.flips(suspects[n:n+4*len(b)], b[:], chosen, corners, cornerOf)]
}

func flipsPortable(suspects, edges []int32, chosen uint64, corners []Corner, cornerOf []int32) (count int) {
	for ; chosen != 0; chosen &= chosen - 1 {
		c := edges[bits.TrailingZeros64(chosen)]
		if near, far := &corners[c|3], &corners[corners[c].Opposite|3]; near.Vertex|far.Vertex == 0 {
			near.Vertex, far.Vertex = 1, 1
			o := Flip(c, corners, cornerOf)
			*(*[4]int32)(suspects[count:]) = [4]int32{c, Prev(c), o, Prev(o)}
			count += 4
		}
	}
	for i := 0; i < count; i += 2 {
		corners[suspects[i]|3].Vertex = 0
	}
	return count
}

// Emit writes each triangle as the labels of its vertices, and skips those with a negative label.
// It stops when triangles is full, returns the number written, and may overwrite the entry after
// the last. In rows it records each triangle's output row, counting from first, or -1.
func Emit(triangles [][3]int32, rows []int32, first int, corners []Corner, labels []int32) int {
	rows = rows[:len(corners)/4]
	count := inRuns(len(triangles), corners, func(count int, run, ahead []Corner) int {
		noted := rows[:len(run)/4]
		rows = rows[len(noted):]
		return active.emit(triangles[count:], run, ahead, labels, noted, first+count)
	})
	for i := range rows {
		rows[i] = -1
	}
	return count
}

// Link writes the neighbours of the triangles that Emit wrote, as output rows. own is what Emit
// recorded for these corners, and rows is what it recorded for the whole mesh.
func Link(neighbors [][3]int32, corners []Corner, own, rows []int32) {
	inRuns(len(neighbors), corners, func(count int, run, ahead []Corner) int {
		noted := own[:len(run)/4]
		own = own[len(noted):]
		return active.link(neighbors[count:], run, ahead, noted, rows)
	})
}

// inRuns passes the triangles to write in runs that cannot exceed the capacity, and returns the
// number written.
func inRuns(capacity int, corners []Corner, write func(count int, run, ahead []Corner) int) (count int) {
	for len(corners) > 0 && count < capacity {
		n := min(len(corners)/4, capacity-count, chunk/4)
		count += write(count, corners[:4*n], corners[min(4*emitAhead, len(corners)-4*n):])
		corners = corners[4*n:]
	}
	return count
}

// emitPortable has no branch, as absent vertices leave gaps at random.
func emitPortable(triangles [][3]int32, corners, _ []Corner, labels, rows []int32, first int) (count int) {
	for i := range rows {
		t := corners[4*i:][:3]
		a, b, c := labels[t[0].Vertex], labels[t[1].Vertex], labels[t[2].Vertex]
		skipped := (a | b | c) >> 31
		triangles[count], rows[i] = [3]int32{a, b, c}, int32(first+count)|skipped
		count += int(1 + skipped)
	}
	return count
}

func linkPortable(neighbors [][3]int32, corners, _ []Corner, own, rows []int32) (count int) {
	for i, row := range own {
		t := corners[4*i:][:3]
		neighbors[count] = [3]int32{rows[t[0].Opposite>>2], rows[t[1].Opposite>>2], rows[t[2].Opposite>>2]}
		count += int(1 + row>>31)
	}
	return count
}
