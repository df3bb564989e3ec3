package split

import (
	"math"

	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/mem"
)

// A search finds the wanted vertex nearest to an origin. The vertices in any disc about the origin are
// connected, so it spreads through the unwanted ones, nearest first.
//
// Distances are rounded, which is harmless: any wanted vertex gives the right mesh, only more
// slowly.
type search struct {
	mesh    *mesh.Mesh
	origin  int32
	scale   float64 // keeps squares from overflow and underflow
	nearest int32   // so far
	reach   float64 // its distance
	heap    []reached
	seenBy  []int32 // for each vertex, the number of the last search that met it
	number  int32
	work    int64
}

type reached struct {
	distance float64
	vertex   int32
}

func (s *search) reset(m *mesh.Mesh) {
	s.mesh, s.seenBy, s.number = m, mem.Zeroed(s.seenBy, len(m.Points)), 0
}

func (s *search) begin(origin int32) {
	m := s.mesh
	_, a, b := m.Triangle(m.CornerOf(origin))
	p, q := m.Points[origin], m.Points[max(a, b)]
	s.scale = min(1/max(math.Abs(p.X-q.X), math.Abs(p.Y-q.Y)), math.MaxFloat64)
	s.origin, s.nearest, s.work, s.number = origin, mesh.Ghost, 0, s.number+1
	s.seenBy[origin], s.seenBy[mesh.Ghost] = s.number, s.number
	s.heap = mem.Append(s.heap[:0], reached{0, origin})
}

// step looks at the neighbours of one more vertex, and tells whether the search is over.
func (s *search) step() (done bool) {
	m, before := s.mesh, s.work
	origin := m.Points[s.origin]
	for c := range m.Star(s.pop()) {
		v := m.Vertex(mesh.Next(c))
		s.work++
		if s.seenBy[v] == s.number {
			continue
		}
		s.seenBy[v] = s.number
		x, y := (m.Points[v].X-origin.X)*s.scale, (m.Points[v].Y-origin.Y)*s.scale
		switch distance := float64(x*x) + float64(y*y); {
		case !s.improves(distance):
		case wanted(m, v):
			s.nearest, s.reach = v, distance
		default:
			s.push(reached{distance, v})
		}
	}
	m.Work += s.work - before + 1
	return len(s.heap) == 0 || !s.improves(s.heap[0].distance)
}

func (s *search) improves(distance float64) bool {
	return s.nearest == mesh.Ghost || distance < s.reach
}

func (s *search) less(i, j int) bool {
	s.work++
	return s.heap[i].distance < s.heap[j].distance
}

func (s *search) push(r reached) {
	s.heap = mem.Append(s.heap, r)
	for i := len(s.heap) - 1; i > 0 && s.less(i, (i-1)/2); i = (i - 1) / 2 {
		s.heap[i], s.heap[(i-1)/2] = s.heap[(i-1)/2], s.heap[i]
	}
}

func (s *search) pop() int32 {
	top, last := s.heap[0], len(s.heap)-1
	s.heap[0], s.heap = s.heap[last], s.heap[:last]
	for i, child := 0, 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && s.less(child+1, child) {
			child++
		}
		if !s.less(child, i) {
			break
		}
		s.heap[i], s.heap[child] = s.heap[child], s.heap[i]
	}
	return top.vertex
}
