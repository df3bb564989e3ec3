package kernel

import "slices"

// A Point is a point in the plane.
type Point = struct{ X, Y float64 }

// A Corner is one vertex of a triangle. A triangle is four corners in a row, anticlockwise, of
// which the last is padding. Opposite is the corner that faces this one across its far edge.
type Corner = struct{ Vertex, Opposite int32 }

// ScanGroup is the number of triangles whose results share one word of Scan's output.
const ScanGroup = 8

// Passes over a mesh prefetch this many triangles ahead. The scan looks further, as it reads their
// neighbours too. They never prefetch past the end: a prefetch from an unmapped page walks the page
// tables each time, which doubles the time for a small mesh.
const scanAhead, emitAhead = 2048, 64

// The scan moves corner a to the origin. With lifts lb = |b|², lc = |c|² and ld = |d|², the
// in-circle determinant is ld·(b×c) + dx·(lc·by − lb·cy) + dy·(lb·cx − lc·bx).
//
// Each of its monomials passes through at most 11 roundings, fused or not: 4 of differences and
// 7 of operations. So its error is below 12·2⁻⁵³ times the sum of their magnitudes. That sum is
// at most ld·|b||c| + |d|·(lc·|b| + lb·|c|), by Cauchy-Schwarz, and with 2xy ≤ x² + y² at most
// ld·(lb + lc) + lb·lc. The area b×c has 4 roundings on magnitudes below lb + lc.
//
// An underflow adds an error below 2⁻¹⁰²² to a product, which later factors scale by at most
// about a lift. The absolute term adds far more than that to each factor of the bound. An
// overflow makes the bound infinite or the value NaN, and either marks the test as doubtful.
const (
	scanRelative = 0x1p-49
	scanAbsolute = 0x1p-400
)

// Scan checks, in floating point, the ScanGroup·len(doubts) triangles from number first on. A set
// bit marks a doubt: a test that fails, or that floating point cannot decide. Triangle first +
// ScanGroup·i + j reports in doubts[i]. Bit ScanGroup·3 + j is clear if it certainly turns left.
// Bit ScanGroup·k + j is clear if the vertex opposite corner k is certainly outside its
// circumcircle. A NaN coordinate makes its tests doubtful.
//
// Every Vertex and Opposite that it reaches must be in range: the vector forms do not check.
func Scan(doubts []uint32, first int, corners []Corner, points []Point) {
	_ = corners[4*first:][: 4*ScanGroup*len(doubts) : len(corners)-4*first]
	for part := range slices.Chunk(doubts, chunk/4/ScanGroup) {
		last := len(corners)/4 - ScanGroup*len(part)
		active.scan(part, first, min(first+scanAhead, last), corners, points, scanRelative, scanAbsolute)
		first += ScanGroup * len(part)
	}
}

// A Batch lists edges, each by a corner that faces it.
type Batch [64]int32

// Judge applies the in-circle test of Scan to the first n edges of a batch, and may clear the
// others. It sets bit i of legal if the vertex across edge i is certainly outside the circle, and
// of illegal if it is certainly inside. Corner 0 must exist. As in Scan, no index is checked.
func Judge(b *Batch, n int, corners []Corner, points []Point) (legal, illegal uint64) {
	padded := inVectors(n)
	for i := n; i < padded; i++ {
		b[i] = 0
	}
	legal, illegal = active.judge(b[:padded], corners, points, scanRelative, scanAbsolute)
	return legal & (1<<n - 1), illegal & (1<<n - 1)
}

// A circle holds the terms of the in-circle determinant, and of its error bound, that depend only
// on the triangle.
type circle struct {
	origin                   Point
	area, u, v, slope, floor float64
}

func (o *circle) through(triangle []Corner, points []Point, absolute float64) {
	a, b, c := points[triangle[0].Vertex], points[triangle[1].Vertex], points[triangle[2].Vertex]
	bx, by, cx, cy := b.X-a.X, b.Y-a.Y, c.X-a.X, c.Y-a.Y
	liftB, liftC := bx*bx+by*by, cx*cx+cy*cy
	o.origin, o.area, o.u, o.v = a, bx*cy-by*cx, liftC*by-liftB*cy, liftB*cx-liftC*bx
	o.slope = liftB + liftC + absolute
	o.floor = liftB*liftC + o.slope*absolute
}

// outside returns the determinant, and the size that bounds its error.
func (o *circle) outside(p Point) (value, size float64) {
	x, y := p.X-o.origin.X, p.Y-o.origin.Y
	lift := x*x + y*y
	return x*o.u + y*o.v + lift*o.area, lift*o.slope + o.floor
}

func exceeds(value, bound float64) (bit uint32) {
	if value > bound {
		bit = 1
	}
	return bit
}

func scanPortable(doubts []uint32, first, _ int, corners []Corner, points []Point, relative, absolute float64) {
	var c circle
	for i := range doubts {
		var certain uint32
		for t := range ScanGroup {
			triangle := corners[4*(first+ScanGroup*i+t):][:3]
			c.through(triangle, points, absolute)
			certain |= exceeds(c.area, relative*c.slope) << (ScanGroup*3 + t)
			for k, corner := range triangle {
				value, size := c.outside(points[corners[corner.Opposite].Vertex])
				certain |= exceeds(value, relative*size) << (ScanGroup*k + t)
			}
		}
		doubts[i] = ^certain
	}
}

func judgePortable(edges []int32, corners []Corner, points []Point, relative, absolute float64) (legal, illegal uint64) {
	var c circle
	for _, corner := range slices.Backward(edges) {
		c.through(corners[corner&^3:][:3], points, absolute)
		value, size := c.outside(points[corners[corners[corner].Opposite].Vertex])
		legal = legal<<1 | uint64(exceeds(value, relative*size))
		illegal = illegal<<1 | uint64(exceeds(-value, relative*size))
	}
	return legal, illegal
}
