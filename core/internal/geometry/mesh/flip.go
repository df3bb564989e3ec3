package mesh

import (
	"math/bits"

	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
)

func (t *Topology) flip(c int32) (o int32) { return kernel.Flip(c, t.Corners, t.cornerOf) }

// Flip turns the edge that c faces, and suspects the four edges around it.
func (m *Mesh) Flip(c int32) {
	o := m.flip(c)
	m.suspects = append(m.reserveSuspects(4), c, Prev(c), o, Prev(o))
}

// reserveSuspects returns the suspects, with the capacity to append that many.
func (m *Mesh) reserveSuspects(more int) []int32 {
	if len(m.suspects)+more > cap(m.suspects) {
		m.growSuspects(more)
	}
	return m.suspects
}

//go:noinline
func (m *Mesh) growSuspects(more int) {
	m.suspects = mem.Grow(m.suspects, 2*len(m.suspects)+more)[:len(m.suspects)]
}

// illegal tells whether the edge that c faces must be flipped. An edge to the ghost is illegal at a dent in the hull.
func (m *Mesh) illegal(c int32) bool {
	p, a, b := m.Triangle(c)
	q, at := m.Vertex(m.Opposite(c)), m.Points
	switch {
	case p == Ghost || q == Ghost:
		return false
	case a == Ghost:
		return predicate.Orient(at[q], at[b], at[p]) > 0
	case b == Ghost:
		return predicate.Orient(at[p], at[a], at[q]) > 0
	}
	return predicate.InCircle(at[p], at[a], at[b], at[q])
}

// Suspect notes that the edges which some corners face may not be Delaunay. Whatever changes a
// triangle suspects its edges afresh, so it does no harm if a corner later faces another, or none.
func (m *Mesh) Suspect(corners ...int32) {
	m.suspects = append(m.reserveSuspects(len(corners)), corners...)
}

// Legalize flips, by Lawson's rule, until no suspect is left. All triangles must turn left, and
// the hull must be star-shaped. If every illegal edge was a suspect, the mesh is then Delaunay.
// It returns false if it reached the limit of work.
//
// It takes the suspects in batches. Their tests then run side by side in vectors, their reads
// from memory overlap, and no branch depends on how one came out.
func (m *Mesh) Legalize() bool {
	batch := &m.batch
	for len(m.suspects) > 0 && m.Work <= m.Limit {
		rest := max(len(m.suspects)-len(batch), 0)
		n := copy(batch[:], m.suspects[rest:])
		m.suspects, m.Work = m.suspects[:rest], m.Work+int64(n)
		legal, illegal := kernel.Judge(batch, n, m.Corners, m.Points)
		for doubtful := (1<<n - 1) &^ (legal | illegal); doubtful != 0; doubtful &= doubtful - 1 {
			if i := bits.TrailingZeros64(doubtful); m.illegal(batch[i]) {
				illegal |= 1 << i
			}
		}
		m.suspects = kernel.FlipAll(m.reserveSuspects(4*len(batch)), batch, illegal, m.Corners, m.cornerOf)
	}
	return len(m.suspects) == 0
}
