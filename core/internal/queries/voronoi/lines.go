package voronoi

import (
	"math"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/queries/region"
)

// A line bounds a half-plane. It is defined by input points, so any question about lines and their
// crossings has an exact answer, however often a cell has been clipped.
type line struct {
	kind kind
	a, b Point

	// Relative to the site, x·X + y·Y + w is positive inside. With ε = 2⁻⁵³, x and y have a
	// relative error of at most ε, and w an error of at most 6ε · size.
	x, y, w, size float64
	norm          float64 // |x| + |y|
}

type kind uint8

const (
	bisector kind = iota // nearer to the site than to a
	wall                 // a side of the region's frame: through b, with the inward normal a
	edge                 // an edge of the region: left of the line from a to b
	horizon              // the line at infinity, which closes an unbounded cell
)

// A corner is where two lines meet, the second turning left from the first, or an end of an edge.
type corner struct {
	first, second int32 // lines, or an edge and one of its ends
	side          int32 // the line along which the outline goes on

	// Relative to the site. w is 1 for a point, and 0 for a direction. tolerance bounds the sum of
	// the errors of x and y, with a margin of 16ε · (|x| + |y|). It may be infinite or NaN.
	x, y, w, tolerance float64
}

const atStart, atEnd = -1, -2

// A numerator of a corner has an error of 9ε of the sizes of its terms, and the denominator 4ε.
// The side of a line adds less than 8ε. An underflow adds far less than the absolute term.
const (
	relative = 0x1p-49
	absolute = 0x1p-900
)

func norm(x, y float64) float64 { return math.Abs(x) + math.Abs(y) }

// addLine appends a line. Like meet it writes in place, because copying a struct that was just
// written stalls the processor.
func (c *cell) addLine(k kind, a, b Point) (*line, int32) {
	n := len(c.lines)
	if n == cap(c.lines) {
		c.lines = mem.Grow(c.lines, 2*n+16)
	}
	c.lines = c.lines[:n+1]
	l := &c.lines[n]
	l.kind, l.a, l.b = k, a, b
	return l, int32(n)
}

func (l *line) set(x, y, w, size float64) {
	l.x, l.y, l.w, l.size, l.norm = x, y, w, size+absolute, norm(x, y)
}

func (c *cell) addBisector(other Point) {
	l, _ := c.addLine(bisector, other, Point{})
	x, y := c.site.X-other.X, c.site.Y-other.Y
	w := float64(kernel.Dot(x, x, y, y) / 2)
	l.set(x, y, w, w)
}

// addWall adds a side of the frame. They are numbered anticlockwise from the left one.
func (c *cell) addWall(side int) int32 {
	f := &c.region.Frame
	normal, at := [...]Point{{X: 1}, {Y: 1}, {X: -1}, {Y: -1}}[side], [...]Point{f.Min, f.Max}[side/2]
	l, number := c.addLine(wall, normal, at)
	w := c.clearance(side)
	l.set(normal.X, normal.Y, w, math.Abs(w))
	return number
}

// clearance returns how far the site is inside a side of the frame.
func (c *cell) clearance(side int) float64 {
	switch f := &c.region.Frame; side {
	case 0:
		return c.site.X - f.Min.X
	case 1:
		return c.site.Y - f.Min.Y
	case 2:
		return f.Max.X - c.site.X
	default:
		return f.Max.Y - c.site.Y
	}
}

// addEdge adds an edge of the region. It computes w in double-double, because its terms cancel when
// the edge is far longer than the cell.
func (c *cell) addEdge(e *region.Edge) int32 {
	l, number := c.addLine(edge, e.From, e.To)
	x, y, w := c.coefficients(l)
	l.set(x.high, y.high, w.high, math.Abs(w.high)+float64(w.size*0x1p-45))
	return number
}

// meet sets the corner of two lines, from which the outline goes on along the second.
func (c *cell) meet(p *corner, first, second int32) *corner {
	k, l := &c.lines[first], &c.lines[second]
	p.first, p.second, p.side = first, second, second
	lx, ly, lw, size := l.x, l.y, l.w, l.size
	switch {
	case l.kind == horizon:
		p.x, p.y, p.w, p.tolerance = k.y, -k.x, 0, relative*k.norm
		return p
	case k.kind == horizon:
		p.x, p.y, p.w, p.tolerance = -l.y, l.x, 0, relative*l.norm
		return p
	case k.kind == bisector && l.kind == bisector && 8*norm(k.x-l.x, k.y-l.y) < k.norm:
		// Two neighbours are close to each other. Their own bisector crosses at a better angle.
		lx, ly = k.a.X-l.a.X, k.a.Y-l.a.Y
		lw = float64(kernel.Dot(lx, k.x+l.x, ly, k.y+l.y) / 2)
		size = kernel.Dot(math.Abs(lx), norm(k.x, l.x), math.Abs(ly), norm(k.y, l.y)) + absolute
	}
	left, right := float64(k.x*ly), float64(k.y*lx)
	inverse := 1 / (left - right)
	p.x, p.y, p.w = float64(kernel.Det(k.y, lw, k.w, ly)*inverse), float64(kernel.Det(k.w, lx, k.x, lw)*inverse), 1
	skew := (norm(left, right) + absolute) * inverse
	p.tolerance = math.Inf(1)
	if skew > 0 && skew < 0x1p40 {
		terms := kernel.Dot(k.norm, size, norm(lx, ly), k.size) + absolute
		p.tolerance = float64(relative*kernel.Dot(terms, inverse, skew, norm(p.x, p.y))) + absolute
	}
	return p
}

// end returns the corner at an end of an edge.
func (c *cell) end(edge, which int32) corner {
	p := c.lines[edge].end(which)
	x, y := p.X-c.site.X, p.Y-c.site.Y
	return corner{edge, which, edge, x, y, 1, float64(relative * norm(x, y))}
}

func (l *line) end(which int32) Point {
	if which == atStart {
		return l.a
	}
	return l.b
}

// approximateSide is the floating-point filter of side: the sign of value is right if its magnitude
// exceeds bound.
func (l *line) approximateSide(p *corner) (value, bound float64) {
	return l.x*p.x + l.y*p.y + l.w*p.w, l.norm*p.tolerance + relative*l.size*p.w + absolute
}

func exceeds(value, bound float64) bool { return value > bound && value <= math.MaxFloat64 }

// side is 1 if a corner is inside a line, -1 if it is outside, and 0 if it is on it.
func (c *cell) side(line int32, p *corner) int {
	if value, bound := c.lines[line].approximateSide(p); exceeds(math.Abs(value), bound) {
		return 1 | int(int64(math.Float64bits(value))>>63)
	}
	return c.exactSide(line, p)
}

// along compares two corners on a line, in the direction that has the inside on its left.
func (c *cell) along(line int32, p, q *corner) int {
	l := &c.lines[line]
	axis, step, forward := 0, p.x-q.x, l.y
	if math.Abs(l.x) > math.Abs(l.y) {
		axis, step, forward = 1, p.y-q.y, -l.x
	}
	if !(math.Abs(step) > p.tolerance+q.tolerance) {
		step = float64(c.exactOrder(axis, p, q))
	}
	return signOf(step) * signOf(forward)
}

func signOf(x float64) int {
	if x > 0 {
		return 1
	} else if x < 0 {
		return -1
	}
	return 0
}
