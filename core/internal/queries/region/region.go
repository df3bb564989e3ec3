// Package region is the clipping region of Voronoi cells: a rectangle, or polygons with holes. It
// validates a region exactly, and tells quickly whether its boundary comes near a cell.
package region

import (
	"cmp"
	"math"
	"slices"

	"selfimprove/core"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
)

// A Point is a point in the plane.
type Point = kernel.Point

// A Box is an axis-aligned rectangle.
type Box struct{ Min, Max Point }

// Holds tells whether another box is strictly inside. One with a NaN is not.
func (b Box) Holds(c Box) bool {
	return b.Min.X < c.Min.X && b.Min.Y < c.Min.Y && c.Max.X < b.Max.X && c.Max.Y < b.Max.Y
}

func (b *Box) meets(c *Box) bool {
	return b.Min.X <= c.Max.X && b.Min.Y <= c.Max.Y && c.Min.X <= b.Max.X && c.Min.Y <= b.Max.Y
}

// Nothing is the empty box: joining it to another leaves that unchanged.
var Nothing = Box{Point{X: math.Inf(1), Y: math.Inf(1)}, Point{X: math.Inf(-1), Y: math.Inf(-1)}}

// Join returns the smallest box that contains both.
func (b Box) Join(c Box) Box {
	return Box{Point{X: min(b.Min.X, c.Min.X), Y: min(b.Min.Y, c.Min.Y)}, Point{X: max(b.Max.X, c.Max.X), Y: max(b.Max.Y, c.Max.Y)}}
}

// An Edge has the region on its left.
type Edge struct {
	From, To Point
	Next     int32 // the index of the next edge of its ring
	ring     int32
}

// A Region is safe for use by many threads.
type Region struct {
	// Frame is the region itself if there are no edges. Otherwise it strictly contains them.
	Frame Box
	Edges []Edge

	tree   tree
	raster raster
}

// Plane is the region that clips nothing.
var Plane = &Region{Frame: Box{Nothing.Max, Nothing.Min}}

const (
	// MaxVertices is the most vertices of all the rings of a region together.
	MaxVertices = 10_000_000
	// farthest is the largest coordinate. It keeps the padded frame finite.
	farthest = 0x1p1022
)

// FromBox returns the region of a box.
func FromBox(b Box) (*Region, error) {
	if !(b.Min.X < b.Max.X && b.Min.Y < b.Max.Y && Plane.Frame.Holds(b)) {
		return nil, invalid("the box (xmin, ymin, xmax, ymax) must be finite, with xmin < xmax and ymin < ymax, got (%g, %g, %g, %g)",
			b.Min.X, b.Min.Y, b.Max.X, b.Max.Y)
	}
	return &Region{Frame: b}, nil
}

// FromPolygons returns the region made of some polygons. cells is about how many cells it will clip
// at a time. Ring r has the vertices from rings[r] up to rings[r+1], and polygon p the rings from
// polygons[p] up to polygons[p+1]: the outer one, and then its holes. A ring may run either way,
// may have consecutive equal vertices, and may end on its first vertex. Rings may touch at points.
func FromPolygons(vertices []Point, rings, polygons []int64, cells int) (*Region, error) {
	switch {
	case len(vertices) > MaxVertices:
		return nil, invalid("a region of %d vertices is over the limit of %d", len(vertices), MaxVertices)
	case len(vertices) == 0:
		return nil, invalid("the region is empty: it has no vertex")
	case !isPartition(rings, len(vertices)):
		return nil, invalid("the offsets of the region's rings must ascend from 0 to %d", len(vertices))
	case !isPartition(polygons, len(rings)-1):
		return nil, invalid("the offsets of the region's polygons must ascend from 0 to %d", len(rings)-1)
	}
	r, copied := &Region{Edges: mem.Make[Edge](len(vertices))[:0]}, mem.Copy(nil, vertices)
	for p, first := range polygons[:len(polygons)-1] {
		for i := first; i < polygons[p+1]; i++ {
			if err := r.addRing(copied[rings[i]:rings[i+1]], int32(i), i > first); err != nil {
				return nil, err
			}
		}
	}
	touches, err := check(r.Edges)
	if err != nil {
		return nil, err
	}
	r.Edges = splitAtTouches(r.Edges, touches)
	r.tree = newTree(r.Edges)
	r.Frame = padded(r.tree.boxes[1])
	r.raster = newRaster(r, cells)
	return r, nil
}

func isPartition(offsets []int64, whole int) bool {
	return len(offsets) > 0 && offsets[0] == 0 && offsets[len(offsets)-1] == int64(whole) && slices.IsSorted(offsets)
}

// addRing appends the edges of a ring in a canonical form: without repeated vertices, starting at
// the lowest vertex, and with the region on the left.
func (r *Region) addRing(ring []Point, number int32, isHole bool) error {
	for i, p := range ring {
		if !(math.Abs(p.X) <= farthest && math.Abs(p.Y) <= farthest) {
			return invalid("vertex %d of ring %d of the region is (%g, %g), but must be finite and within ±%.1g", i, number, p.X, p.Y, farthest)
		}
	}
	ring = slices.Compact(ring)
	if len(ring) > 1 && ring[0] == ring[len(ring)-1] {
		ring = ring[1:]
	}
	n := len(ring)
	if n < 3 {
		return invalid("ring %d of the region has no area: it needs 3 distinct vertices, and has %d", number, n)
	}
	at, step := slices.Index(ring, slices.MinFunc(ring, predicate.Compare)), 1
	if turn := predicate.Orient(ring[(at+n-1)%n], ring[at], ring[(at+1)%n]); (turn < 0) != isHole {
		step = n - 1
	}
	first := len(r.Edges)
	for i := range n {
		next := (at + step) % n
		r.Edges, at = append(r.Edges, Edge{ring[at], ring[next], int32(first + (i+1)%n), number}), next
	}
	return nil
}

// splitAtTouches cuts edges where a vertex touches them, so that edges meet only at their ends.
func splitAtTouches(edges []Edge, touches []incidence) []Edge {
	if len(touches) == 0 {
		return edges
	}
	slices.SortFunc(touches, func(a, b incidence) int {
		e := &edges[a.edge]
		return cmp.Or(cmp.Compare(a.edge, b.edge), predicate.Compare(a.at, b.at)*predicate.Compare(e.To, e.From))
	})
	parts, first := mem.Make[Edge](len(edges) + len(touches))[:0], 0
	for i, e := range edges {
		for ; len(touches) > 0 && int(touches[0].edge) == i; touches = touches[1:] {
			parts, e.From = append(parts, Edge{e.From, touches[0].at, int32(len(parts) + 1), e.ring}), touches[0].at
		}
		next := len(parts) + 1
		if int(e.Next) < i {
			next, first = first, next
		}
		parts = append(parts, Edge{e.From, e.To, int32(next), e.ring})
	}
	return parts
}

func padded(b Box) Box {
	widen := func(low, high float64) (float64, float64) {
		pad := float64((high - low) / 16)
		return math.Nextafter(low-pad, math.Inf(-1)), math.Nextafter(high+pad, math.Inf(1))
	}
	b.Min.X, b.Max.X = widen(b.Min.X, b.Max.X)
	b.Min.Y, b.Max.Y = widen(b.Min.Y, b.Max.Y)
	return b
}

func invalid(format string, args ...any) error { return core.Errorf(core.ErrInvalid, format, args...) }

// A Side says where a box lies relative to the region.
type Side int

const (
	Astride Side = iota // the boundary may meet it
	Inside
	Outside
)

// SideOf tells where a finite box lies. near is scratch space.
func (r *Region) SideOf(left, bottom, right, top float64, near *[]int32) Side {
	if side := r.raster.sideOf(left, bottom, right, top); side != Astride {
		return side
	}
	b := Box{Point{X: left, Y: bottom}, Point{X: right, Y: top}}
	switch {
	case !r.Frame.meets(&b):
		return Outside
	case r.Edges == nil && r.Frame.Holds(b):
		return Inside
	case r.Edges == nil:
		return Astride
	}
	*near = r.AppendNear((*near)[:0], b)
	switch {
	case len(*near) > 0:
		return Astride
	case r.Contains(b.Min):
		return Inside
	}
	return Outside
}

// Contains tells whether a region of polygons contains a point. A point on the boundary is treated
// as if it were moved a little to the right, and a much smaller distance up.
func (r *Region) Contains(p Point) bool {
	if side := r.raster.sideOf(p.X, p.Y, p.X, p.Y); side != Astride {
		return side == Inside
	}
	return r.encloses(p)
}

func (r *Region) encloses(p Point) (odd bool) {
	r.tree.visit(1, &Box{p, Point{X: math.Inf(1), Y: p.Y}}, func(e int32) { odd = odd != r.Edges[e].IsRightOf(p) })
	return odd
}

// IsRightOf tells whether the edge crosses the ray from p to the right, with ties as in Contains.
func (e *Edge) IsRightOf(p Point) bool {
	rises := e.To.Y > p.Y
	if (e.From.Y > p.Y) == rises {
		return false
	}
	turn := predicate.Orient(e.From, e.To, p)
	return turn != 0 && (turn > 0) == rises
}

// AppendNear appends the edges that meet a finite box.
func (r *Region) AppendNear(near []int32, b Box) []int32 {
	r.tree.visit(1, &b, func(i int32) {
		// These corners are the farthest to each side of the edge.
		e, p, q := &r.Edges[i], b.Min, b.Max
		if (e.From.X < e.To.X) == (e.From.Y < e.To.Y) {
			p.X, q.X = q.X, p.X
		}
		if s, t := predicate.Orient(e.From, e.To, p), predicate.Orient(e.From, e.To, q); min(s, t) <= 0 && max(s, t) >= 0 {
			near = mem.Append(near, i)
		}
	})
	return near
}
