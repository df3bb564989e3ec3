package geode

import (
	"math/bits"

	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/mem"
)

// A join picks the Delaunay triangles from proposals that include them all.
//
// On each side of a Delaunay edge, the correct apex lies inside the circle through the edge and any
// other apex. So each side of each edge keeps the best apex proposed for it. A walk that starts at
// a Delaunay edge then meets only Delaunay triangles, and only Delaunay edges.
type join struct {
	all       *mesh.Mesh
	buckets   []int32 // the first edge of each chain; 0 ends a chain
	edges     []edge
	faces     []mesh.Face
	assembler mesh.Assembler
	// Steps along hash chains evaluate no predicate, so they do not count as work. But only the
	// edges of a single triangulation are sure to hash evenly, so the steps get a budget of their
	// own, equal to the work that is left.
	stepsLeft int64
}

// An edge has two sides: the left of low → high, and the right. Those of edge e are 2e and 2e + 1.
type edge struct {
	low, high, chain int32
	sides            [2]side
}

// A side keeps the best triangle proposed for it: its apex, and its following side, which is 0 if
// there is none. Once the walk has made a face of it, apex is the complement of the corner there.
type side struct{ apex, next int32 }

const (
	// spread is the number of buckets for each site.
	spread = 8
	// mostEdges keeps the number of a side within an int32, whatever one more piece adds.
	mostEdges = 1 << 29
)

func (j *join) reset(all *mesh.Mesh) {
	j.all, j.edges, j.stepsLeft = all, mem.Zeroed(j.edges, 1), all.Limit-all.Work
	j.buckets = mem.Zeroed(j.buckets, spread*len(all.Points))
}

func (j *join) spent() bool {
	return j.all.Work > j.all.Limit || j.stepsLeft < 0 || len(j.edges) > mostEdges
}

func (j *join) side(s int32) *side { return &j.edges[s>>1].sides[s&1] }

// leftOf returns the side on the left of from → to. An edge hashes to a bucket between those of its
// ends. So short edges stay in cache, and the many edges of one site spread out.
func (j *join) leftOf(from, to int32) int32 {
	const goldenRatio = 0x9e3779b97f4a7c15
	reversed := int32(uint32(to-from) >> 31)
	swap := (from ^ to) & -reversed // min and max would branch here
	low, high := from^swap, to^swap
	offset, _ := bits.Mul64((uint64(low)<<32|uint64(high))*goldenRatio, spread*uint64(high-low))
	bucket := &j.buckets[spread*uint64(low)+offset]
	for e := *bucket; e != 0; e = j.edges[e].chain {
		if j.edges[e].low == low && j.edges[e].high == high {
			return 2*e + reversed
		}
		j.stepsLeft--
	}
	e := int32(len(j.edges))
	j.edges = mem.Append(j.edges, edge{})
	j.edges[e].low, j.edges[e].high, j.edges[e].chain, *bucket = low, high, *bucket, e
	return 2*e + reversed
}

// propose enters a triangle that turns left, or that has the ghost beyond its edge.
func (j *join) propose(a, b, c int32) {
	ab := j.leftOf(a, b)
	if s := j.side(ab); s.apex == c && s.next != 0 {
		return // it has been proposed before
	}
	bc, ca := j.leftOf(b, c), j.leftOf(c, a)
	j.contest(j.side(ab), a, b, side{c, bc})
	j.contest(j.side(bc), b, c, side{a, ca})
	j.contest(j.side(ca), c, a, side{b, ab})
}

func (j *join) contest(s *side, from, to int32, rival side) {
	if s.next == 0 || s.apex != rival.apex && j.better(from, to, s.apex, rival.apex) == rival.apex {
		*s = rival
	}
}

// better returns the rival if it is in the circle of a, b and the apex, and otherwise the apex.
func (j *join) better(a, b, apex, rival int32) int32 {
	j.all.Work++
	if rival != mesh.Ghost && j.all.Encircles(a, b, apex, j.all.Points[rival]) {
		return rival
	}
	return apex
}

// assemble walks from the edge between the ghost and the leftmost site, which is surely Delaunay.
func (j *join) assemble() {
	at, leftmost := j.all.Points, int32(1)
	for v := leftmost + 1; int(v) < len(at); v++ {
		if predicate.Before(at[v], at[leftmost]) {
			leftmost = v
		}
	}
	j.all.Work += int64(len(at))
	j.faces = mem.Sized(j.faces, 2*len(at)-4)[:0]
	j.cornerOn(j.leftOf(mesh.Ghost, leftmost))
	for f := 0; f < len(j.faces); f++ {
		for k, s := range j.faces[f].Opposites {
			j.faces[f].Opposites[k] = j.cornerOn(s ^ 1)
		}
	}
	if len(j.faces) != 2*len(at)-4 {
		panic("geode: the pieces do not join")
	}
	j.assembler.Assemble(j.all, j.faces)
}

// cornerOn returns the corner that faces a side. A new face lists its own sides as its opposites,
// until the walk comes to it.
func (j *join) cornerOn(s int32) int32 {
	first := j.side(s)
	if first.apex < 0 {
		return ^first.apex
	}
	second := j.side(first.next)
	third := j.side(second.next)
	corner := mesh.FirstCorner(int32(len(j.faces)))
	j.faces = j.faces[:len(j.faces)+1]
	face := &j.faces[len(j.faces)-1]
	face.Vertices[0], face.Vertices[1], face.Vertices[2] = first.apex, second.apex, third.apex
	face.Opposites[0], face.Opposites[1], face.Opposites[2] = s, first.next, second.next
	first.apex, second.apex, third.apex = ^corner, ^(corner + 1), ^(corner + 2)
	return corner
}
