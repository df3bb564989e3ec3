// Package split turns T(V ∪ I) into T(I) in expected linear time, after "Splitting a Delaunay
// Triangulation in Linear Time" by Chazelle, Devillers, Hurtado, Mora, Sacristán and Teillaud.
//
// The vertices of I are wanted, and those of V unwanted. Deleting only the unwanted ones is not
// linear, as the last of them may have high degrees. So random vertices of both kinds are deleted,
// until no unwanted one is left. Each wanted one first records its nearest wanted neighbour. The
// wanted ones are then reinserted in reverse order, each starting from that neighbour, so without a
// search.
package split

import (
	"math/rand/v2"

	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/mem"
)

// chances are the probabilities, out of 32, that a round deletes each kind of vertex. Any strictly
// between 0 and 32 leave a random sample of both kinds, which bounds the degrees met, and shrink
// the mesh by a constant factor. The chosen vertices are deleted in index order, which is kinder to
// the cache than random order.
type chances struct{ unwanted, wanted uint64 }

// The thrifty chances save work where the two kinds are well mixed, and are slow where they are
// not. So they are used only while they take at most thriftyWork for each unwanted vertex deleted.
var thrifty, even = chances{30, 1}, chances{16, 16}

const (
	thriftyWork  = 16
	thriftySlack = 256
	// headStart is the work that a search may do before a second one races it. Few need more.
	headStart = 48
)

// A Splitter holds scratch space. The zero value is ready.
type Splitter struct {
	mesh     *mesh.Mesh
	random   rand.PCG
	deleter  mesh.Deleter
	searches [2]search
	live     []int32 // the vertices that could be deleted when the round began
	unwanted int     // how many are left
	deleted  []deletion
	chances  chances
	allowed  int64 // the work up to which the chances may be thrifty
}

type deletion struct{ vertex, nearest int32 }

func wanted(m *mesh.Mesh, v int32) bool { return m.Labels[v] >= 0 }

// Split takes a Delaunay mesh, and leaves the Delaunay mesh of the vertices whose labels are not
// negative. It returns false if it reached the mesh's work limit.
func (s *Splitter) Split(m *mesh.Mesh, seed uint64) bool {
	if !s.begin(m, seed) {
		m.Clear()
		return true
	}
	for s.unwanted > 0 {
		if !s.round() {
			return false
		}
	}
	for i := len(s.deleted) - 1; i >= 0 && m.Work <= m.Limit; i-- {
		m.Insert(s.deleted[i].vertex, s.deleted[i].nearest)
	}
	return m.Work <= m.Limit
}

// begin lists all vertices but three wanted ones that are not on a line. Those stay, so that the mesh
// never goes flat and every search has something to find. It returns false if there are none.
func (s *Splitter) begin(m *mesh.Mesh, seed uint64) bool {
	s.mesh, s.unwanted, s.deleted = m, 0, s.deleted[:0]
	s.chances, s.allowed = thrifty, m.Work+thriftySlack
	s.random.Seed(seed, 0)
	s.deleter.Random.Seed(seed, 1)
	s.searches[0].reset(m)
	s.searches[1].reset(m)
	s.live = mem.Sized(s.live, len(m.Points))[:0]
	kept := make([]mesh.Point, 0, 3)
	for v := int32(1); int(v) < len(m.Points); v++ {
		if !wanted(m, v) {
			s.unwanted++
		} else if len(kept) < 2 || len(kept) == 2 && m.Orient(kept[0], kept[1], m.Points[v]) != 0 {
			kept = append(kept, m.Points[v])
			continue
		}
		s.live = append(s.live, v)
	}
	return len(kept) == 3
}

func (s *Splitter) round() bool {
	m := s.mesh
	for _, v := range s.live {
		chance := s.chances.unwanted
		if wanted(m, v) {
			chance = s.chances.wanted
		}
		if s.random.Uint64()%32 >= chance || !m.Has(v) {
			continue
		}
		winner, nearest := s.race(v)
		if wanted(m, winner) {
			s.deleted = mem.Append(s.deleted, deletion{winner, nearest})
		} else {
			s.unwanted, s.allowed = s.unwanted-1, s.allowed+thriftyWork
		}
		s.deleter.Delete(m, winner)
		if m.Work > m.Limit {
			return false
		}
		if m.Work > s.allowed {
			s.chances = even
		}
	}
	live := s.live[:0]
	for _, v := range s.live {
		if m.Has(v) {
			live = append(live, v)
		}
	}
	s.live = live
	return true
}

// race searches from v and from a random rival by turns, and returns the first to find its nearest
// wanted neighbour. A search through k vertices takes k log k steps and k is constant only on average,
// but the lesser of two takes constant expected time. An unwanted vertex need find nothing.
func (s *Splitter) race(v int32) (winner, nearest int32) {
	m, first, second := s.mesh, &s.searches[0], &s.searches[1]
	if !wanted(m, v) {
		return v, mesh.Ghost
	}
	for first.begin(v); first.work < headStart; {
		if first.step() {
			return v, first.nearest
		}
	}
	rival := int32(mesh.Ghost)
	for rival == mesh.Ghost || !m.Has(rival) {
		rival = s.live[s.random.Uint64()%uint64(len(s.live))]
	}
	if !wanted(m, rival) {
		return rival, mesh.Ghost
	}
	for second.begin(rival); ; {
		if second.work < first.work {
			first, second = second, first
		}
		if first.step() {
			return first.origin, first.nearest
		}
	}
}
