package repair

import (
	"math/bits"

	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/parallel"
)

const (
	// The kernel gives a word of doubts for each group of triangles. Its first turnBits bits mark the edges that
	// may not be Delaunay, and those above them the triangles that may be inverted.
	turnBits = 3 * kernel.ScanGroup
	// block is the number of groups scanned at once. They are still in the L1 cache afterwards.
	block = 32
)

// ScanWork returns the work that Repair counts for its scan: one predicate for each triangle.
func ScanWork(m *mesh.Mesh) int64 { return int64(len(m.Corners) / 4) }

// A scanner is one thread's share of the scan. It only reads the mesh.
type scanner struct {
	doubts   [block]uint32
	doubted  []int32 // corners that face an edge which may not be Delaunay
	inverted []int32 // corners of triangles
	work     int64
	gaveUp   bool
}

// scan tests every triangle and every edge. It returns false if it foresees more work than the budget.
//
// What it says of an edge stands unless one of the four vertices is held later, or one of the
// two triangles changes. Either way the edge is then suspected anew.
func (r *Repairer) scan(budget int64) bool {
	m, threads := r.mesh, max(r.mesh.Threads, 1)
	groups := len(m.Corners) / 4 / kernel.ScanGroup
	r.scanners = mem.Sized(r.scanners, threads)
	if threads == 1 {
		r.scanners[0].scan(m, 0, groups, budget)
	} else {
		parallel.Split(threads, groups, func(i, from, to int) { r.scanners[i].scan(m, from, to, budget/int64(threads)) })
	}
	r.unchecked = r.unchecked[:0]
	ok := true
	for i := range r.scanners {
		s := &r.scanners[i]
		m.Work, ok = m.Work+s.work, ok && !s.gaveUp
		m.Suspect(s.doubted...)
		for _, c := range s.inverted {
			r.unchecked = mem.Append(r.unchecked, c)
		}
	}
	return ok
}

// scan gives up as soon as the corrections found so far would cost more than the share of the budget
// for the groups scanned so far, plus a quarter of the budget.
func (s *scanner) scan(m *mesh.Mesh, from, to int, budget int64) {
	s.doubted, s.inverted, s.work, s.gaveUp = s.doubted[:0], s.inverted[:0], 0, false
	for first := from; first < to && !s.gaveUp; first += block {
		doubts := s.doubts[:min(block, to-first)]
		kernel.Scan(doubts, first*kernel.ScanGroup, m.Corners, m.Points)
		s.work += int64(len(doubts)) * kernel.ScanGroup
		s.note(m, first, doubts)
		progress := int64(min(first-from+block+(to-from)/4, to-from))
		s.gaveUp = doubtCost*int64(len(s.doubted))+inversionCost*int64(len(s.inverted)) > budget*progress/int64(to-from)
	}
}

// note lists the inverted triangles and the doubtful edges of the groups from first on.
// Each edge is scanned from both sides, and only the result for its lower corner is used.
func (s *scanner) note(m *mesh.Mesh, first int, doubts []uint32) {
	count, most := len(s.doubted), turnBits*len(doubts)+1
	if count+most > cap(s.doubted) {
		s.doubted = mem.Grow(s.doubted, 2*count+most)
	}
	doubted := s.doubted[:count+most]
	for i, word := range doubts {
		for turns := word >> turnBits; turns != 0; turns &= turns - 1 {
			bit := bits.TrailingZeros32(turns)
			corner := cornerAt(first+i, bit)
			if a, b, c := m.Triangle(corner); a == b { // vacant, so it has no edges
				word &^= 0x010101 << bit
			} else if min(a, b, c) != mesh.Ghost {
				s.work++
				if predicate.Orient(m.Points[a], m.Points[b], m.Points[c]) <= 0 {
					s.inverted = mem.Append(s.inverted, corner)
				}
			}
		}
		for word &= 1<<turnBits - 1; word != 0; word &= word - 1 {
			c := cornerAt(first+i, bits.TrailingZeros32(word))
			doubted[count] = c
			count += int(uint32(c-m.Opposite(c)) >> 31)
		}
	}
	s.doubted = doubted[:count]
}

// cornerAt returns the corner that a bit in a word of doubts is about.
func cornerAt(group, bit int) int32 {
	return int32(4*(uint(group)*kernel.ScanGroup+uint(bit)%kernel.ScanGroup) + uint(bit)/kernel.ScanGroup)
}
