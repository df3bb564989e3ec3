// Package construct builds a Delaunay mesh from nothing, by inserting its vertices one by one.
// Vertices that are absent stay out. If the others are all on one line, the mesh stays empty.
package construct

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/mem"
)

const (
	// growth is the factor by which each round of insertions multiplies the size of the mesh.
	growth = 8
	// A lane is one of the insertions that advance side by side in a vector.
	// laneLength is how many consecutive vertices it inserts before it moves on. Longer lanes lie further
	// apart, and so spread over more of the cache.
	laneLength = 8
	// fewestLanes is where batches start to pay. In a smaller mesh most walks end at the hull.
	fewestLanes = 16
	// headStart is work allowed beyond the budget, because the cost of the first few insertions varies widely.
	headStart = 512
)

// A Builder holds scratch space. The zero value is ready.
type Builder struct {
	present, order []int32
	cells          cells
}

// Build takes linear time in practice if the vertices are numbered along a space-filling curve,
// and O(n log n) expected time however they are numbered.
func (b *Builder) Build(m *mesh.Mesh, seed uint64) {
	if !b.AlongCurve(m, seed) {
		b.AtRandom(m, seed)
	}
}

// AlongCurve inserts the vertices in a biased randomized order: in rounds, each a random sample
// several times the size of the last, and by number within a round. Each search starts at the
// vertex before.
//
// It gives up, and returns false, once it has done as much work as AtRandom would need.
func (b *Builder) AlongCurve(m *mesh.Mesh, seed uint64) bool {
	order := b.inRounds(b.listPresent(m), seed)
	defer func(limit int64) { m.Limit = limit }(m.Limit)
	m.Limit = m.Work + headStart + randomCost(len(order))
	s := sweep{mesh: m, last: start(m, order)}
	for from, to := 0, 0; from < len(order) && !m.Empty(); from = to {
		for to++; to < len(order) && order[to-1] < order[to]; {
			to++
		}
		if !s.insertRound(order[from:to], min(2*from, mesh.Lanes)) {
			return false
		}
	}
	return true
}

// A sweep is the progress of AlongCurve.
type sweep struct {
	mesh *mesh.Mesh
	last int32 // a vertex of the mesh to search from
}

// insertRound takes the vertices in chunks, divides each chunk between the lanes, and advances those in step.
func (s *sweep) insertRound(round []int32, lanes int) bool {
	if lanes < fewestLanes {
		return s.insertEach(round)
	}
	var next, from [mesh.Lanes]int32
	for chunk := range slices.Chunk(round, lanes*laneLength) {
		steps := (len(chunk) + lanes - 1) / lanes
		for i := 0; i < len(chunk); i += steps {
			s.last = s.mesh.Near(chunk[i], s.last)
			from[i/steps] = s.last
		}
		for step := range steps {
			count := 0
			for i := step; i < len(chunk); i += steps {
				next[count] = chunk[i]
				count++
			}
			if !s.mesh.InsertAll(next[:count], from[:count]) {
				return false
			}
			s.last = from[count-1]
		}
	}
	return true
}

func (s *sweep) insertEach(vertices []int32) bool {
	for _, v := range vertices {
		s.last = s.mesh.Insert(v, s.last)
		if s.mesh.Work > s.mesh.Limit {
			return false
		}
	}
	return true
}

// listPresent returns the vertices that are present.
func (b *Builder) listPresent(m *mesh.Mesh) []int32 {
	b.present = mem.Sized(b.present, len(m.Points))
	present, count := b.present, 0
	for v, p := range m.Points {
		present[count] = int32(v)
		count += predicate.Presence(p)
	}
	return present[:count]
}

// randomCost is about the work of AtRandom.
func randomCost(n int) int64 { return int64(n) * int64(24+8*bits.Len(uint(n))) }

// inRounds returns the vertices in the order of their insertion, and overwrites the list given.
// From each run of growth consecutive vertices, a random one goes to the earlier rounds. So those
// are spread more evenly than independent draws would be.
func (b *Builder) inRounds(vertices []int32, seed uint64) []int32 {
	var random rand.PCG
	random.Seed(seed, 0)
	b.order = mem.Sized(b.order, len(vertices))
	for len(vertices) > 0 {
		earlier := len(vertices) / growth
		round := b.order[earlier:earlier]
		for i := range earlier {
			row := (*[growth]int32)(vertices[i*growth:])
			drawn := random.Uint64() % growth
			for k := range uint64(growth - 1) {
				round = append(round, row[(k+(drawn-k-1)>>63)%growth])
			}
			vertices[i] = row[drawn]
		}
		copy(b.order[earlier+len(round):], vertices[earlier*growth:])
		vertices = vertices[:earlier]
	}
	return b.order
}

// start clears the mesh, gives it the first triangle that the order offers, and returns one of
// its vertices.
func start(m *mesh.Mesh, order []int32) int32 {
	m.Clear()
	var a, b int32
	for _, v := range order {
		switch p := m.Points[v]; {
		case a == mesh.Ghost:
			a = v
		case b == mesh.Ghost:
			if p != m.Points[a] {
				b = v
			}
		default:
			if turn := m.Orient(m.Points[a], m.Points[b], p); turn != 0 {
				if turn < 0 {
					a, b = b, a
				}
				m.Start(a, b, v)
				return v
			}
		}
	}
	return mesh.Ghost
}
