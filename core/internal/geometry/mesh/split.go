package mesh

import (
	"math/bits"

	"selfimprove/core/internal/kernel"
)

// Lanes is the most vertices of one InsertAll.
const Lanes = len(kernel.Walkers{})

// lookBack is how far down the numbers Near looks.
const lookBack = 256

// Near returns a vertex of the mesh whose number is slightly below v. That is close to v if the vertices
// are numbered along a curve. If there is none, it returns the other vertex.
func (t *Topology) Near(v, other int32) int32 {
	for near := v - 1; near > max(v-lookBack, Ghost); near-- {
		if t.Has(near) {
			return near
		}
	}
	return other
}

// InsertAll is Insert for several vertices, and faster if they lie apart, as their tests then run
// side by side in vectors. The search for vertices[i] starts at from[i], which is replaced by what Insert
// would return. It returns false if it reached the limit of work.
func (m *Mesh) InsertAll(vertices, from []int32) bool {
	for i, v := range vertices {
		m.walkers[i] = kernel.Corner{Vertex: v, Opposite: m.cornerOf[from[i]] &^ 3}
	}
	for n := len(vertices); n > 0 && m.Work <= m.Limit; {
		n = m.step(n)
	}
	if !m.Legalize() {
		return false
	}
	for i, v := range vertices {
		if m.Has(v) {
			from[i] = v
			continue
		}
		from[i] = m.Insert(v, from[i])
		if m.Work > m.Limit {
			return false
		}
	}
	return m.Work <= m.Limit
}

// step takes each of n walkers into the next triangle, or splits the one that it is inside. It
// returns how many go on, and drops those whose test floating point cannot decide, as at the hull.
//
// Splits leave a Delaunay mesh a regular triangulation, in which such walks still end.
func (m *Mesh) step(n int) (left int) {
	inside, beyond := kernel.Probe(&m.walkers, n, m.Corners, m.Points)
	m.Work += int64(n)
	corners, walkers := m.Corners, &m.walkers
	var apexes [Lanes]int32 // A split changes this vertex, which shows that the test of that triangle is out of date.
	for rest := inside; rest != 0; rest &= rest - 1 {
		i := bits.TrailingZeros64(rest) & 63
		apexes[i] = corners[walkers[i].Opposite].Vertex
	}
	moving := beyond[0] | beyond[1] | beyond[2]
	for m.suspects = m.reserveSuspects(3 * Lanes); inside != 0; inside &= inside - 1 {
		i := bits.TrailingZeros64(inside) & 63
		if w := walkers[i]; corners[w.Opposite].Vertex == apexes[i] {
			m.split(w.Opposite, w.Vertex)
		} else {
			moving |= 1 << i
		}
	}
	second, third := beyond[1]&^beyond[0], beyond[2]&^(beyond[0]|beyond[1])
	for ; moving != 0; moving &= moving - 1 {
		i := bits.TrailingZeros64(moving) & 63
		w := walkers[i]
		w.Opposite = corners[w.Opposite+int32(second>>i&1+third>>i&1*2)].Opposite &^ 3
		walkers[left&63] = w
		left++
	}
	return left
}

// split cuts a triangle in three about v, and suspects its edges.
//
//	    c                  c
//	  /   \              / | \
//	 /     \     →      / _v_ \
//	a ――――― b          a ――――― b
func (m *Mesh) split(first, v int32) {
	corners := m.Corners
	second, third := slotsOf(v)
	old, added := (*[3]kernel.Corner)(corners[first:first+3]), (*[7]kernel.Corner)(corners[second:second+7])
	a, b, c := old[0].Vertex, old[1], old[2]
	old[0].Vertex, old[1].Opposite, old[2].Opposite = v, second, third
	added[0].Vertex, added[1].Vertex, added[2].Vertex = a, v, c.Vertex
	added[0].Opposite, added[1].Opposite, added[2].Opposite = first+1, b.Opposite, third+1
	added[4].Vertex, added[5].Vertex, added[6].Vertex = a, b.Vertex, v
	added[4].Opposite, added[5].Opposite, added[6].Opposite = first+2, second+2, c.Opposite
	corners[b.Opposite].Opposite, corners[c.Opposite].Opposite = second+1, third+2
	m.cornerOf[v], m.cornerOf[a] = first, second
	m.suspects = append(m.suspects, first, second+1, third+2)
}
