// Package geode builds T(V ∪ I) from T(V) and its conflict sets (section 4.1.2). T is the Delaunay
// triangulation, V the learned typical points, and I the instance. It works piece by piece over the
// geode triangulation, which cuts each Voronoi region of V into a fan of triangles.
//
// A triangle of T(V ∪ I) is a Voronoi vertex. It lies at a corner, on an edge or in a triangle of the
// geode, and the conflict sets there hold its sites. So each such piece proposes the Delaunay
// triangles of its own few sites, and all the right ones are among the proposals. The join tells
// them from the others by in-circle tests alone. No centre of a circle is ever computed.
package geode

import (
	"iter"
	"slices"

	"selfimprove/core/internal/geometry/construct"
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/paper/conflicts"
)

// A Merger holds scratch space. The zero value is ready.
type Merger struct {
	net  *mesh.Mesh
	sets *conflicts.Sets
	seed uint64
	join

	sites, pending, spare []int32
	wrapper               wrapper
	piece                 mesh.Mesh
	builder               construct.Builder
	triangles             [][3]int32
}

// Merge triangulates the mesh named all, whose vertices are the sites of the conflict sets. net is
// T(V). It returns false if it reached the work limit.
func (g *Merger) Merge(all, net *mesh.Mesh, sets *conflicts.Sets, seed uint64) bool {
	g.net, g.sets, g.seed = net, sets, seed
	g.reset(all)
	for v := range int32(len(net.Points)) {
		g.alongEdges(2 * v)
		g.alongEdges(2*v + 1)
		if net.Has(v) && !g.inRegion(v) {
			return false
		}
	}
	g.assemble()
	return true
}

// Fan yields the geode triangles in the Voronoi region of v. Their corners are triangles of T(V). The
// first is the same in all: the one with the smallest conflict set.
func Fan(net *mesh.Mesh, sets *conflicts.Sets, v int32) iter.Seq[[3]int32] {
	return func(yield func([3]int32) bool) {
		apex := mesh.TriangleSlot(net.CornerOf(v))
		for c := range net.Star(v) {
			if t := mesh.TriangleSlot(c); len(sets.Of(t)) < len(sets.Of(apex)) {
				apex = t
			}
		}
		for c := range net.Star(v) {
			t, next := mesh.TriangleSlot(c), mesh.TriangleSlot(net.Opposite(mesh.Next(c)))
			if t != apex && next != apex && !yield([3]int32{apex, t, next}) {
				return
			}
		}
	}
}

// alongEdges proposes the triangles that replace t and have two or three sites from V. Their
// Voronoi vertices lie exactly on edges of the geode, and the conflict sets decide them: t survives
// if its disc is empty. Otherwise an edge of t survives unless a site is in the discs on both its
// sides.
func (g *Merger) alongEdges(t int32) {
	first, site, inside := mesh.FirstCorner(t), g.sets.Site, g.sets.Of(t)
	if g.net.Vacant(first) {
		return
	}
	if len(inside) == 0 {
		a, b, c := g.net.Triangle(first)
		g.propose(site[a], site[b], site[c])
		return
	}
	for c := first; c < first+3; c++ {
		if intersects(inside, g.sets.Of(mesh.TriangleSlot(g.net.Opposite(c)))) {
			continue
		}
		_, a, b := g.net.Triangle(c)
		apex := inside[0]
		for _, rival := range inside[1:] {
			apex = g.better(site[a], site[b], apex, rival)
		}
		g.propose(site[a], site[b], apex)
	}
}

// inRegion proposes the Delaunay triangles of each geode triangle around v. It skips a geode
// triangle whose sites are a subset of its neighbour's, since the neighbour proposes all the right
// ones.
func (g *Merger) inRegion(v int32) bool {
	g.pending = g.pending[:0]
	for corners := range Fan(g.net, g.sets, v) {
		g.sites = union(g.sites, g.sets.Of(corners[1]), g.sets.Of(corners[2]))
		if smallest := g.sets.Of(corners[0]); len(smallest) > 0 {
			g.sites, g.spare = union(g.spare, g.sites, smallest), g.sites
		}
		if isSubset(g.sites, g.pending) {
			continue
		}
		if !isSubset(g.pending, g.sites) {
			g.triangulate(v, g.pending)
		}
		g.pending, g.sites = g.sites, g.pending
		if g.spent() {
			return false
		}
	}
	g.triangulate(v, g.pending)
	return !g.spent()
}

// union returns the union of two ascending lists, reusing dst.
func union(dst, a, b []int32) []int32 {
	dst = mem.Sized(dst, len(a)+len(b))
	i, j, n := 0, 0, 0
	for ; i < len(a) && j < len(b); n++ {
		x, y := a[i], b[j]
		dst[n], i, j = min(x, y), i+1+int((y-x)>>31), j+1+int((x-y)>>31)
	}
	for _, x := range a[i:] {
		dst[n], n = x, n+1
	}
	for _, y := range b[j:] {
		dst[n], n = y, n+1
	}
	return dst[:n]
}

// intersects tells whether two ascending lists have a member in common.
func intersects(a, b []int32) bool {
	for i, j := 0, 0; i < len(a) && j < len(b); {
		x, y := a[i], b[j]
		if x == y {
			return true
		}
		i, j = i+1+int((y-x)>>31), j+1+int((x-y)>>31)
	}
	return false
}

// isSubset tells whether one ascending list is a subset of another. It uses binary search and not a
// merge, as one long list may be compared with a short one at every corner of a region.
func isSubset(part, whole []int32) bool {
	for _, member := range part {
		at, found := slices.BinarySearch(whole, member)
		if !found {
			return false
		}
		whole = whole[at+1:]
	}
	return true
}
