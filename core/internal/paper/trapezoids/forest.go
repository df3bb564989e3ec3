package trapezoids

import (
	"cmp"
	"math/bits"
	"math/rand/v2"
	"slices"

	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/mem"
)

// A Forest has a small trapezoidal map for each source, of the triangles that it most often falls
// in. Edges are inserted in a random order that is weighted by their counts, as in "A Simple
// Entropy-Based Algorithm for Planar Point Location" by Arya, Malamatos and Mount. A triangle of
// frequency p is then found in O(1 + log 1/p) expected steps. Every result is checked, so a poor
// map costs only time.
type Forest struct {
	nodes  []Node
	starts []int64 // the map of source s is nodes[starts[s]:starts[s+1]]
}

// NewForest builds the maps, and also returns the number of predicates evaluated. The triangles in
// h must be triangle slots of m, and h.Starts must rise from 0 to the number of visits.
func NewForest(m *mesh.Mesh, h *VisitCounts, seed uint64) (Forest, int64) {
	type entry struct {
		edge int32
		time float64
	}
	f := Forest{starts: mem.Make[int64](len(h.Starts))}
	random := rand.New(rand.NewPCG(seed, 1))
	b := builder{mesh: m}
	var entries []entry
	for source := range len(h.Starts) - 1 {
		entries = entries[:0]
		for _, visit := range h.of(source) {
			for k := range int32(3) {
				if edge := b.edgeAt(mesh.FirstCorner(visit.Triangle) + k); edge != 0 {
					// With exponential times, an edge comes first with a chance in proportion to
					// its count.
					entries = mem.Append(entries, entry{edge, random.ExpFloat64() / float64(visit.Count)})
				}
			}
		}
		slices.SortFunc(entries, func(a, b entry) int { return cmp.Compare(a.time, b.time) })
		b.reset(m)
		for _, e := range entries {
			if b.tests >= maxNodes(h.Rounds) {
				break
			}
			b.insert(e.edge)
		}
		f.nodes = b.finish(f.nodes)
		f.starts[source+1] = int64(len(f.nodes))
	}
	f.nodes = mem.Copy(nil, f.nodes)
	return f, b.work
}

// Locate returns the home of a point from the given source, or None on a miss, and the predicates
// that it took. It gives up after O(log n) of them.
func (f *Forest) Locate(m *mesh.Mesh, source int, p mesh.Point) (triangle int32, steps int64) {
	triangle, steps = f.guess(m, source, p)
	if triangle == None {
		return None, steps
	}
	if !isHome(m, triangle, p) {
		triangle = None
	}
	return triangle, steps + homeTests
}

func (f *Forest) guess(m *mesh.Mesh, source int, p mesh.Point) (triangle int32, steps int64) {
	if source < 0 || source+1 >= len(f.starts) || f.starts[source] == f.starts[source+1] {
		return None, 0
	}
	return search(m, f.nodes[f.starts[source]:f.starts[source+1]], p, 3*int64(bits.Len(uint(len(m.Points)))))
}

// Bytes returns the memory that the forest takes.
func (f *Forest) Bytes() int { return mem.Size(f.nodes) + mem.Size(f.starts) }
