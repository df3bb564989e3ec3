// Package net chooses the paper's typical set V (section 4.1.1): few points of the sampled rounds,
// such that no Delaunay disc of theirs holds many of the others.
//
// The analysis needs that property only of Delaunay discs (the circumcircles of triangles). So
// instead of the appendix's ε-net for all discs, this package triangulates a subset, and then adds
// a random sample from each disc that is too full.
package net

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"selfimprove/core/internal/geometry/construct"
	"selfimprove/core/internal/geometry/hilbert"
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/mem"
)

const (
	// A disc may hold at most Fullest samples for each sampled round.
	Fullest = 3
	// V has at most Largest points for each point of an average round, plus a few.
	Largest = 3
)

// A refiner is a mesh of V so far, with the samples in each of its discs.
type refiner struct {
	samples []mesh.Point // along a curve
	mesh    mesh.Mesh
	discs   []span  // by triangle
	held    []int32 // ascending within a span
	random  *rand.Rand

	cavity []int32
	border []borderEdge
}

type span struct{ from, to int }

// Choose returns V along a space-filling curve, and the number of predicates evaluated. The points
// are distinct and not all on one line. It takes O(m log m) time for m samples, which must be
// finite. If more time or a larger V would be needed, it stops early, and some discs stay too full.
func Choose(samples []mesh.Point, rounds int, seed uint64) (v []mesh.Point, work int64) {
	r := refiner{samples: alongCurve(samples), random: rand.New(rand.NewPCG(seed, 0))}
	r.start(rounds, seed)
	r.mesh.Limit = r.mesh.Work + int64(len(samples))*int64(32+4*bits.Len(uint(len(samples))))
	if r.fill() {
		r.refine(Fullest*rounds, Largest*len(samples)/rounds+4)
	}
	v = mem.Make[mesh.Point](len(r.mesh.Points))[:0]
	for u := int32(1); int(u) < len(r.mesh.Points); u++ {
		if r.mesh.Has(u) {
			v = append(v, r.mesh.Points[u])
		}
	}
	return alongCurve(v), r.mesh.Work
}

func alongCurve(points []mesh.Point) []mesh.Point {
	order, sorted := mem.Make[int32](len(points)), mem.Make[mesh.Point](len(points))
	for i := range order {
		order[i] = int32(i)
	}
	new(hilbert.Sorter).Sort(order, points)
	for i, index := range order {
		sorted[i] = points[index]
	}
	return sorted
}

func (r *refiner) addVertex(p mesh.Point) int32 {
	v := len(r.mesh.Points)
	r.mesh.Resize(v + 1)
	r.mesh.Points[v] = p
	return int32(v)
}

// start triangulates one random sample from each stretch of the curve. V need not be made of
// samples, so if those are on a line it adds a triangle of its own.
func (r *refiner) start(stretch int, seed uint64) {
	r.mesh.Resize(1)
	for part := range slices.Chunk(r.samples, stretch) {
		r.addVertex(part[r.random.IntN(len(part))])
	}
	var builder construct.Builder
	builder.Build(&r.mesh, seed)
	if r.mesh.Empty() {
		for _, p := range []mesh.Point{{}, {X: 1}, {Y: 1}} {
			r.addVertex(p)
		}
		builder.Build(&r.mesh, seed)
	}
}

// fill lists the samples in each disc. It returns false if it reached the limit of work.
func (r *refiner) fill() bool {
	m := &r.mesh
	var found []int32
	ends := mem.Make[int](len(r.samples))
	near := m.Vertex(mesh.Next(m.CornerOf(mesh.Ghost)))
	for i, p := range r.samples {
		c, taken := m.Locate(p, near)
		near, _, _ = mesh.Finite(m.Triangle(c))
		if !taken {
			var tests int64
			found, tests = m.AppendConflicts(found, p, c)
			m.Work += tests
		}
		ends[i] = len(found)
		if m.Work > m.Limit {
			return false
		}
	}
	r.discs, r.held = mem.Make[span](int(m.TriangleSlots())), mem.Make[int32](len(found))
	for _, c := range found {
		r.discs[mesh.TriangleSlot(c)].to++
	}
	total := 0
	for i, disc := range r.discs {
		r.discs[i], total = span{total, total}, total+disc.to
	}
	sample := 0
	for i, c := range found {
		for i == ends[sample] {
			sample++
		}
		disc := &r.discs[mesh.TriangleSlot(c)]
		r.held[disc.to] = int32(sample)
		disc.to++
	}
	return true
}
