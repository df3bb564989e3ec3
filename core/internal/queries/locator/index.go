// Package locator finds the triangle that holds a query point, in a finished triangulation.
//
// A query walks from the last answer, or from a hint in a grid. A walk that does not end soon
// gives way to a search of separating chains, which takes O(log² n) on any mesh.
package locator

import (
	"math"
	"sync"

	"selfimprove/core"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/queries/topology"
)

// A Point is a point of the plane.
type Point = kernel.Point

// None stands for no triangle.
const None = -1

// An Index is a view of some points and of a flat buffer, which holds no pointer and may be moved.
// If either changes after Start, a search may be wrong or fail a bounds check, but it ends.
type Index struct {
	points []Point
	labels []int32 // by point: the caller's index of it; nil if that is the same

	header    []int32
	triangles [][3]int32 // each starts at the vertex of the lowest label, so that no result depends on how it was given
	neighbors [][3]int32
	first     []int32 // by point: the lowest triangle that has it
	hull      []int32 // edges, anticlockwise
	hints     []int32 // by cell: a triangle nearby
	ranks     []int32 // by triangle: see chains.go
	starts    []int32 // by chain: its offset in links
	links     []int32 // edges
	stars     []int32 // by point: its offset in joined
	joined    []int32 // points

	grid
	finish func() // builds the chains, once; nil if they are known to be there
	join   func() // likewise the stars
}

// The words of the header.
const (
	atMark = iota
	atPoints
	atTriangles
	atHull     // its length
	atExtremes // four positions in the hull: where it is leftmost, lowest, rightmost and highest
	headerSize = atExtremes + 4

	mark = 0x51de0003 // changes with the layout
)

// Size returns the length of the buffer for a mesh.
func Size(points, triangles int) (words int) {
	for _, size := range sizes(points, triangles) {
		words += size
	}
	return words
}

// sizes gives the capacity of each part. A hull has at most t + 2 edges, and so a mesh 2t + 1.
func sizes(n, t int) [11]int {
	return [...]int{headerSize, 3 * t, 3 * t, n, t + 2, cells(t), t, t + 3, 2*t + 1, n + 1, min(4*t+2, 2*(n+t))}
}

func view(points []Point, count int, buffer []int32) *Index {
	x := &Index{points: points}
	var triangles, neighbors []int32
	parts := [...]*[]int32{&x.header, &triangles, &neighbors, &x.first, &x.hull, &x.hints, &x.ranks, &x.starts, &x.links, &x.stars, &x.joined}
	for i, size := range sizes(len(points), count) {
		*parts[i], buffer = buffer[:size:size], buffer[size:]
	}
	x.triangles, x.neighbors = mem.View[[3]int32](triangles), mem.View[[3]int32](neighbors)
	return x
}

// Start returns the index of triangles that tile a convex region, in a zeroed buffer of the right Size.
// The labels are the caller's indices of the points, or nil if those are the same.
// The chains, which cost as much as all the rest, are left until they are needed, and so are the stars.
func Start(points []Point, labels []int32, triangles, neighbors [][3]int32, hull, buffer []int32) *Index {
	x := view(points, len(triangles), buffer)
	if len(triangles) == 0 {
		return x
	}
	x.labels = labels
	for t := range triangles {
		k := x.lowestCorner(&triangles[t])
		x.triangles[t], x.neighbors[t] = topology.Rotated(&triangles[t], k), topology.Rotated(&neighbors[t], k)
	}
	x.header[atHull], x.hull = int32(len(hull)), x.hull[:len(hull)]
	for i, edge := range hull {
		t := edge / 3
		x.hull[i] = 3*t + (edge+3-x.lowestCorner(&triangles[t]))%3
	}
	topology.FirstTriangles(triangles, x.first)
	x.findExtremes()
	x.measure()
	x.fillHints()
	x.finish, x.join = sync.OnceFunc(x.buildChains), sync.OnceFunc(x.buildStars)
	return x
}

// Label returns the caller's index of a point.
func (x *Index) Label(v int32) int32 {
	if x.labels == nil {
		return v
	}
	return x.labels[v]
}

func (x *Index) lowestCorner(v *[3]int32) int32 {
	return topology.LowestCorner(&[3]int32{x.Label(v[0]), x.Label(v[1]), x.Label(v[2])})
}

// Seal completes the buffer, so that Open takes it.
func (x *Index) Seal() {
	if x.finish != nil {
		x.finish()
		x.join()
	}
	x.header[atMark], x.header[atPoints], x.header[atTriangles] = mark, int32(len(x.points)), int32(len(x.triangles))
}

// ErrForeign is the error for a buffer that was not sealed for this mesh.
var ErrForeign = core.Errorf(core.ErrInvalid, "the search index was not built for these points and triangles")

// Open returns the index in a buffer, in constant time.
func Open(points []Point, triangles [][3]int32, buffer []int32) (*Index, error) {
	if len(buffer) < Size(len(points), len(triangles)) ||
		[3]int32(buffer) != [3]int32{mark, int32(len(points)), int32(len(triangles))} {
		return nil, ErrForeign
	}
	x := view(points, len(triangles), buffer)
	if len(triangles) > 0 {
		x.hull = x.hull[:x.header[atHull]]
		x.measure()
	}
	return x, nil
}

// Tables returns the mesh, for other walks. The triangles are in the caller's order, but the points
// may not be, and each triangle starts at the vertex of the lowest label.
func (x *Index) Tables() (points []Point, triangles, neighbors [][3]int32) {
	return x.points, x.triangles, x.neighbors
}

// Labels returns the caller's index of each point, or nil if those are the same.
func (x *Index) Labels() []int32 { return x.labels }

// Stars returns the points that an edge joins to each point v, in joined[starts[v]:starts[v+1]].
func (x *Index) Stars() (starts, joined []int32) {
	if x.join != nil {
		x.join()
	}
	return x.stars, x.joined
}

// buildStars lists each edge at its start, in each triangle and beyond the hull.
func (x *Index) buildStars() {
	ends, joined := x.stars, x.joined
	for _, v := range mem.View[int32](x.triangles) {
		ends[v]++
	}
	for _, edge := range x.hull {
		_, to := topology.Ends(x.triangles, edge)
		ends[to]++
	}
	for v := 1; v < len(ends); v++ {
		ends[v] += ends[v-1]
	}
	list := func(from, to int32) {
		ends[from]--
		joined[ends[from]] = to
	}
	for t := range x.triangles {
		v := &x.triangles[t]
		list(v[0], v[1])
		list(v[1], v[2])
		list(v[2], v[0])
	}
	for _, edge := range x.hull {
		from, to := topology.Ends(x.triangles, edge)
		list(to, from)
	}
}

func (x *Index) ends(edge int32) (from, to Point) {
	a, b := topology.Ends(x.triangles, edge)
	return x.points[a], x.points[b]
}

func (x *Index) corners(t int32) (a, b, c Point) {
	v := &x.triangles[t]
	return x.points[v[0]], x.points[v[1]], x.points[v[2]]
}

// A grid divides the bounding box into cells that are about square.
type grid struct {
	low, high     Point
	columns, rows int
	density       Point // cells per unit
}

func cells(triangles int) int { return triangles/2 + 1 }

func (x *Index) measure() {
	x.low, x.high = Point{X: x.extreme(0).X, Y: x.extreme(1).Y}, Point{X: x.extreme(2).X, Y: x.extreme(3).Y}
	width, height, n := x.high.X-x.low.X, x.high.Y-x.low.Y, len(x.hints)
	x.columns = 1 + slot(math.Sqrt(float64(n)*(width/height)), n)
	x.rows = n / x.columns
	x.density = Point{X: float64(x.columns) / width, Y: float64(x.rows) / height}
}

// slot rounds any double, even NaN, to a number from 0 to n − 1.
func slot(at float64, n int) int { return max(0, min(int(at), n-1)) }

func (g *grid) cell(p Point) (column, row int) {
	return slot((p.X-g.low.X)*g.density.X, g.columns), slot((p.Y-g.low.Y)*g.density.Y, g.rows)
}

// Hint returns a triangle that is near q, if the points are even. The mesh must have one.
func (x *Index) Hint(q Point) int32 {
	column, row := x.cell(q)
	return x.hints[row*x.columns+column]
}

// Near reports whether a walk from p to q should be about as short as one from a hint.
func (g *grid) Near(p, q Point) bool {
	const cells = 1.5
	dx, dy := (p.X-q.X)*g.density.X, (p.Y-q.Y)*g.density.Y
	return dx*dx+dy*dy < cells*cells
}

// fillHints gives each cell a triangle whose centroid it holds, or else the hint of a cell beside it.
func (x *Index) fillHints() {
	for i := range x.hints {
		x.hints[i] = None
	}
	for t := range int32(len(x.triangles)) {
		a, b, c := x.corners(t)
		column, row := x.cell(Point{X: (a.X + b.X + c.X) * (1.0 / 3), Y: (a.Y + b.Y + c.Y) * (1.0 / 3)})
		x.hints[row*x.columns+column] = t
	}
	spread := func(hints []int32, stride int) {
		for i := stride; i < len(hints); i++ {
			if hints[i] == None {
				hints[i] = hints[i-stride]
			}
		}
		for i := len(hints) - 1 - stride; i >= 0; i-- {
			if hints[i] == None {
				hints[i] = hints[i+stride]
			}
		}
	}
	for row := range x.rows {
		spread(x.hints[row*x.columns:][:x.columns], 1)
	}
	spread(x.hints, x.columns)
}
