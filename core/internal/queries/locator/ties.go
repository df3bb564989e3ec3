package locator

import "selfimprove/core/internal/queries/topology"

// breakTie takes the triangle that Find gave for q, and returns the best of all that hold q, with the
// position of q in it.
func (l *Linear) breakTie(t int32, q Point) (best int32, _ position, corner int32) {
	position, k := l.position(t, q)
	switch position {
	case atVertex:
		v := l.triangles[t][k]
		best = l.bestAtVertex(t, v)
		return best, atVertex, topology.Corner(&l.triangles[best], v)
	case onEdge:
		if other := l.neighbors[t][k]; other != None && l.rank(other) < l.rank(t) {
			return other, onEdge, topology.Corner(&l.neighbors[other], t)
		}
	}
	return t, position, k
}

// rank orders triangles, with the best lowest. Slivers come last. The caller's indices of the first
// two vertices decide the rest, as no other triangle has that edge in that direction.
func (l *Linear) rank(t int32) uint64 {
	v := &l.triangles[t]
	rank := uint64(l.Label(v[0]))<<31 | uint64(l.Label(v[1]))
	if l.gauge.Skips(l.corners(t)) {
		rank |= 1 << 63
	}
	return rank
}

// rankAtVertex also puts the triangles that are too long after the others, but before the slivers.
// The value at a vertex is the same in any of them.
func (l *Linear) rankAtVertex(t int32) uint64 {
	if l.limit > 0 && l.isLong(t) {
		return l.rank(t) | 1<<62
	}
	return l.rank(t)
}

// hubDegree is the number of triangles at a vertex from which it pays to remember the best.
const hubDegree = 32

// bestAtVertex returns the triangle of the lowest rank at vertex v of the given one.
func (l *Linear) bestAtVertex(start, v int32) int32 {
	if best, known := l.hubs[v]; known {
		return best
	}
	best, lowest, degree := start, l.rankAtVertex(start), 1
	// It turns anticlockwise. If that ends at the hull, it turns clockwise as well.
	for way, t := int32(1), int32(None); way <= 2 && t == None; way++ {
		for t = start; degree <= len(l.triangles); degree++ {
			t = l.neighbors[t][(topology.Corner(&l.triangles[t], v)+way)%3]
			if t == None || t == start {
				break
			}
			if rank := l.rankAtVertex(t); rank < lowest {
				best, lowest = t, rank
			}
		}
	}
	l.Work += degree
	if degree >= hubDegree {
		l.hubs[v] = best
	}
	return best
}
