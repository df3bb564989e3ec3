package voronoi

import (
	"math"
	"math/big"
)

// A doubleDouble is the sum high + low, where low is below the last bit of high. size bounds all
// the terms that went into it, and the few operations here leave an error below 2⁻⁹⁸ · size.
type doubleDouble struct{ high, low, size float64 }

// difference returns a − b exactly.
func difference(a, b float64) doubleDouble {
	high := a - b
	part := high - a
	return doubleDouble{high, (a - (high - part)) - (b + part), math.Abs(high)}
}

func (a doubleDouble) plus(b doubleDouble) doubleDouble {
	sum := difference(a.high, -b.high)
	sum = difference(sum.high, -(sum.low + (a.low + b.low)))
	sum.size = a.size + b.size
	return sum
}

func (a doubleDouble) minus(b doubleDouble) doubleDouble { return a.plus(b.scaled(-1)) }

// scaled multiplies by a power of two.
func (a doubleDouble) scaled(by float64) doubleDouble {
	return doubleDouble{float64(a.high * by), float64(a.low * by), float64(a.size * math.Abs(by))}
}

func (a doubleDouble) times(b doubleDouble) doubleDouble {
	high := float64(a.high * b.high)
	low := math.FMA(a.high, b.high, -high) + (float64(a.high*b.low) + float64(a.low*b.high))
	sum := high + low
	return doubleDouble{sum, low - (sum - high), float64(a.size*b.size) + absolute}
}

// coefficients returns the coefficients of a line that is not the horizon.
func (c *cell) coefficients(l *line) (x, y, w doubleDouble) {
	through := l.a
	switch l.kind {
	case bisector:
		x, y = difference(c.site.X, l.a.X), difference(c.site.Y, l.a.Y)
		return x, y, x.times(x).plus(y.times(y)).scaled(0.5)
	case wall:
		x, y, through = difference(l.a.X, 0), difference(l.a.Y, 0), l.b
	case edge:
		x, y = difference(l.a.Y, l.b.Y), difference(l.b.X, l.a.X)
	}
	return x, y, x.times(difference(c.site.X, through.X)).plus(y.times(difference(c.site.Y, through.Y)))
}

// rounded returns the doubles nearest to a finite corner. So all cells that share it agree on it.
func (c *cell) rounded(p *corner) Point {
	if p.second < 0 {
		return c.lines[p.first].end(p.second)
	}
	kx, ky, kw := c.coefficients(&c.lines[p.first])
	lx, ly, lw := c.coefficients(&c.lines[p.second])
	w := kx.times(ly).minus(ky.times(lx))
	x, sureOfX := nearest(c.home.X, ky.times(lw).minus(kw.times(ly)), w)
	y, sureOfY := nearest(c.home.Y, kw.times(lx).minus(kx.times(lw)), w)
	if !sureOfX || !sureOfY {
		var precise [2]big.Float
		c.bigCorner(&precise, p, 53, c.home)
		x, _ = precise[0].Float64()
		y, _ = precise[1].Float64()
	}
	return Point{X: x + 0, Y: y + 0} // no −0
}

// nearest rounds offset + top/bottom. It is sure if every value within the error bound rounds to
// the same double.
func nearest(offset float64, top, bottom doubleDouble) (_ float64, sure bool) {
	quotient := top.high / bottom.high
	rest := top.minus(bottom.times(difference(quotient, 0)))
	sum := difference(offset, -quotient).plus(difference(rest.high/bottom.high, 0))
	bound := 0x1p-94*(rest.size/bottom.high+sum.size) + absolute
	return sum.high, bottom.size < 0x1p80*bottom.high && sum.high+(sum.low-bound) == sum.high+(sum.low+bound)
}
