// Package conflicts finds the points of an instance in each Delaunay disc of V: the paper's
// conflict sets Z_t (section 4.1.2). V is the learned set of typical points, T(V) its Delaunay
// triangulation, and a triangle's disc the inside of its circumcircle. The package also numbers the
// sites, which are the distinct points of V and the instance together.
package conflicts

import (
	"cmp"
	"slices"

	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/paper/trapezoids"
)

// NetOnly is the label of a site that is a point of V and not of the instance.
const NetOnly = -1

// mostPerSite bounds the memory of the sets. A model that fits takes under two entries for each site.
const mostPerSite = 24

// Sets are the conflict sets of one instance. The zero value is ready for Find.
type Sets struct {
	Site []int32 // the site of each vertex of T(V)

	members groups // sites by triangle
	located groups // indices of points, by the triangle that contains them
	labels  []int32
	found   []int32 // the corners of the triangles in conflict with each site in turn
	finders []int32 // the site that found each of those
}

// Of returns the sites in the disc of a triangle of T(V), ascending. A point that equals a point of
// V is in no disc.
func (s *Sets) Of(triangle int32) []int32 { return s.members.of(triangle) }

// Find computes the conflict sets. net is T(V), and homes has the triangle of it that contains each
// point that is present. Find makes the sites the vertices of the mesh named all, each labelled
// with its first index in points. Sites are numbered in the order of V, which follows a Hilbert
// curve. It returns false if it reached that mesh's work limit.
func (s *Sets) Find(all, net *mesh.Mesh, points []mesh.Point, homes []int32) bool {
	s.located.fill(net.TriangleSlots(), homes, func(i int) int32 { return int32(i) })
	s.Site, s.labels = mem.Zeroed(s.Site, len(net.Points)), mem.Sized(s.labels, len(net.Points))
	for v := range s.labels {
		s.labels[v] = NetOnly
	}
	s.found, s.finders = s.found[:0], s.finders[:0]
	all.Resize(len(net.Points) + len(points))
	sites, most := int32(1), mostPerSite*len(all.Points)
	for triangle := int32(trapezoids.None + 1); triangle < net.TriangleSlots(); triangle++ {
		if v := triangle / 2; triangle%2 == 0 && net.Has(v) {
			s.Site[v], all.Points[sites] = sites, net.Points[v]
			sites++
		}
		for _, index := range s.newSites(all, net, points, triangle) {
			all.Points[sites], all.Labels[sites] = points[index], index
			var tests int64
			s.found, tests = net.AppendConflicts(s.found, points[index], mesh.FirstCorner(triangle))
			all.Work += tests
			if all.Work > all.Limit || len(s.found) > most {
				return false
			}
			for len(s.finders) < len(s.found) {
				s.finders = mem.Append(s.finders, sites)
			}
			sites++
		}
	}
	for v, site := range s.Site {
		all.Labels[site] = s.labels[v]
	}
	all.Resize(int(sites))
	for i, c := range s.found {
		s.found[i] = mesh.TriangleSlot(c)
	}
	s.members.fill(net.TriangleSlots(), s.found, func(i int) int32 { return s.finders[i] })
	return true
}

// newSites returns the points in a triangle that need a site of their own: those that equal neither
// a point of V nor an earlier point. Equal points are in the same triangle, so sorting these few
// finds them.
func (s *Sets) newSites(all, net *mesh.Mesh, points []mesh.Point, triangle int32) []int32 {
	located := s.located.of(triangle)
	if len(located) == 0 {
		return nil
	}
	a, b, c := net.Triangle(mesh.FirstCorner(triangle))
	all.Work += int64(len(located))
	located = slices.DeleteFunc(located, func(index int32) bool {
		for _, v := range [...]int32{a, b, c} {
			if points[index] == net.Points[v] {
				s.labels[v] = int32(min(uint32(s.labels[v]), uint32(index))) // NetOnly is the largest
				return true
			}
		}
		return false
	})
	slices.SortFunc(located, func(i, j int32) int {
		all.Work++
		return cmp.Or(cmp.Compare(points[i].X, points[j].X), cmp.Compare(points[i].Y, points[j].Y), cmp.Compare(i, j))
	})
	return slices.CompactFunc(located, func(i, j int32) bool {
		all.Work++
		return points[i] == points[j]
	})
}

// groups holds several lists in one array, with the offset at which each starts.
type groups struct{ starts, items []int32 }

func (g *groups) of(key int32) []int32 { return g.items[g.starts[key]:g.starts[key+1]] }

// fill puts item(i) in the list of keys[i], for each i in order.
func (g *groups) fill(lists int32, keys []int32, item func(i int) int32) {
	g.starts, g.items = mem.Zeroed(g.starts, int(lists)+1), mem.Sized(g.items, len(keys))
	next := g.starts[1:]
	for _, key := range keys {
		next[key]++
	}
	total := int32(0)
	for key, size := range next {
		next[key], total = total, total+size
	}
	for i, key := range keys {
		g.items[next[key]] = item(i)
		next[key]++
	}
}
