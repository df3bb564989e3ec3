package voronoi

import (
	"math"
	"math/big"
	"math/bits"
)

// A triple is a line or a corner in exact homogeneous coordinates, relative to the site. The corner
// is (x/w, y/w).
type triple [3]big.Int

// integers is the scratch space of one exact computation, which the next reuses.
type integers struct {
	unit       int // the integer 1 stands for 2^unit
	triples    [12]triple
	used       int
	sum, term  big.Int
	upper, low big.Float
}

func (c *cell) exactSide(line int32, p *corner) int {
	c.beginExact(line, p.first, p.second)
	return c.exact.dot(c.exactLine(line), c.exactCorner(p)).Sign()
}

// exactOrder compares one coordinate of two corners.
func (c *cell) exactOrder(axis int, p, q *corner) int {
	c.beginExact(p.first, p.second, q.first, q.second)
	s, t, e := c.exactCorner(p), c.exactCorner(q), &c.exact
	return e.sum.Mul(&s[axis], &t[2]).Cmp(e.term.Mul(&t[axis], &s[2]))
}

// bigCorner rounds a finite corner, relative to the site and plus an offset, to a precision. The
// offset is c.home or zero.
func (c *cell) bigCorner(out *[2]big.Float, p *corner, precision uint, offset Point) {
	c.beginExact(p.first, p.second)
	e := &c.exact
	t, moved := c.exactCorner(p), e.between(Point{}, offset)
	e.low.SetPrec(0).SetInt(&t[2])
	for axis := range out {
		e.upper.SetPrec(0).SetInt(e.sum.Add(&t[axis], e.term.Mul(&moved[axis], &t[2])))
		out[axis].SetPrec(precision).Quo(&e.upper, &e.low)
		out[axis].SetMantExp(&out[axis], e.unit)
	}
}

// beginExact starts an exact computation on some lines. It picks a unit in which all their
// coordinates are integers.
func (c *cell) beginExact(lines ...int32) {
	e := &c.exact
	e.used, e.unit = 0, math.MaxInt32
	e.include(c.site)
	e.include(c.home)
	for _, i := range lines {
		if i >= 0 {
			e.include(c.lines[i].a)
			e.include(c.lines[i].b)
		}
	}
}

func (c *cell) exactLine(i int32) *triple {
	e, l := &c.exact, &c.lines[i]
	switch l.kind {
	case bisector:
		t := e.between(l.a, c.site)
		t[2].Set(e.dot(t, t))
		t[0].Lsh(&t[0], 1)
		t[1].Lsh(&t[1], 1)
		return t
	case wall:
		t := e.next(int64(l.a.X), int64(l.a.Y), 0)
		t[2].Set(e.dot(t, e.between(l.b, c.site)))
		return t
	case edge:
		t := e.between(Point{X: l.b.Y, Y: l.a.X}, Point{X: l.a.Y, Y: l.b.X})
		t[2].Set(e.dot(t, e.between(l.a, c.site)))
		return t
	}
	return e.next(0, 0, 1)
}

func (c *cell) exactCorner(p *corner) *triple {
	e := &c.exact
	if p.second < 0 {
		t := e.between(c.site, c.lines[p.first].end(p.second))
		t[2].SetInt64(1)
		return t
	}
	a, b, t := c.exactLine(p.first), c.exactLine(p.second), e.next(0, 0, 0)
	for i := range t {
		j, k := (i+1)%3, (i+2)%3
		t[i].Sub(t[i].Mul(&a[j], &b[k]), e.term.Mul(&a[k], &b[j]))
	}
	return t
}

// split returns x as an odd integer, or 0, times a power of two.
func split(x float64) (mantissa int64, exponent int) {
	fraction, exponent := math.Frexp(x)
	mantissa = int64(fraction * (1 << 53))
	zeros := bits.TrailingZeros64(uint64(mantissa))
	return mantissa >> zeros, exponent - 53 + zeros
}

// include lowers the unit until the coordinates of a point are integers.
func (e *integers) include(p Point) {
	_, x := split(p.X)
	_, y := split(p.Y)
	e.unit = min(e.unit, x, y)
}

func (e *integers) whole(z *big.Int, x float64) *big.Int {
	mantissa, exponent := split(x)
	return z.Lsh(z.SetInt64(mantissa), uint(max(exponent-e.unit, 0)))
}

func (e *integers) next(x, y, w int64) *triple {
	t := &e.triples[e.used]
	e.used++
	t[0].SetInt64(x)
	t[1].SetInt64(y)
	t[2].SetInt64(w)
	return t
}

// between returns the direction from one point to another.
func (e *integers) between(from, to Point) *triple {
	t := e.next(0, 0, 0)
	t[0].Sub(e.whole(&t[0], to.X), e.whole(&e.term, from.X))
	t[1].Sub(e.whole(&t[1], to.Y), e.whole(&e.term, from.Y))
	return t
}

// dot returns a dot product, which is valid only until e.sum is next used.
func (e *integers) dot(a, b *triple) *big.Int {
	e.sum.SetInt64(0)
	for i := range a {
		e.sum.Add(&e.sum, e.term.Mul(&a[i], &b[i]))
	}
	return &e.sum
}
