package voronoi

import (
	"math"
	"math/big"
)

// A doubled is the sum of two doubles, of which the second is below the last bit of the first.
// The few operations here leave it within 2⁻⁹⁸ of size, which bounds all that went into it.
type doubled struct{ high, low, size float64 }

// gap returns a − b exactly.
func gap(a, b float64) doubled {
	high := a - b
	part := high - a
	return doubled{high, (a - (high - part)) - (b + part), math.Abs(high)}
}

func (a doubled) plus(b doubled) doubled {
	sum := gap(a.high, -b.high)
	sum = gap(sum.high, -(sum.low + (a.low + b.low)))
	sum.size = a.size + b.size
	return sum
}

func (a doubled) minus(b doubled) doubled { return a.plus(b.scaled(-1)) }

// scaled takes a power of two.
func (a doubled) scaled(by float64) doubled {
	return doubled{float64(a.high * by), float64(a.low * by), float64(a.size * math.Abs(by))}
}

func (a doubled) times(b doubled) doubled {
	high := float64(a.high * b.high)
	low := math.FMA(a.high, b.high, -high) + (float64(a.high*b.low) + float64(a.low*b.high))
	sum := high + low
	return doubled{sum, low - (sum - high), float64(a.size*b.size) + absolute}
}

// doubled returns the coefficients of a line that is not the horizon.
func (c *cell) doubled(l *line) (x, y, w doubled) {
	through := l.a
	switch l.kind {
	case bisector:
		x, y = gap(c.site.X, l.a.X), gap(c.site.Y, l.a.Y)
		return x, y, x.times(x).plus(y.times(y)).scaled(0.5)
	case wall:
		x, y, through = gap(l.a.X, 0), gap(l.a.Y, 0), l.b
	case edge:
		x, y = gap(l.a.Y, l.b.Y), gap(l.b.X, l.a.X)
	}
	return x, y, x.times(gap(c.site.X, through.X)).plus(y.times(gap(c.site.Y, through.Y)))
}

// rounded returns the doubles nearest to a finite corner. So all cells that share it agree on it.
func (c *cell) rounded(p *corner) Point {
	if p.second < 0 {
		return c.lines[p.first].end(p.second)
	}
	kx, ky, kw := c.doubled(&c.lines[p.first])
	lx, ly, lw := c.doubled(&c.lines[p.second])
	w := kx.times(ly).minus(ky.times(lx))
	x, sureOfX := nearest(c.home.X, ky.times(lw).minus(kw.times(ly)), w)
	y, sureOfY := nearest(c.home.Y, kw.times(lx).minus(kx.times(lw)), w)
	if !sureOfX || !sureOfY {
		var place [2]big.Float
		c.place(&place, p, 53, c.home)
		x, _ = place[0].Float64()
		y, _ = place[1].Float64()
	}
	return Point{X: x + 0, Y: y + 0} // no −0
}

// nearest rounds offset + top/bottom, and is sure if the whole range of its error rounds alike.
func nearest(offset float64, top, bottom doubled) (_ float64, sure bool) {
	quotient := top.high / bottom.high
	rest := top.minus(bottom.times(gap(quotient, 0)))
	sum := gap(offset, -quotient).plus(gap(rest.high/bottom.high, 0))
	doubt := 0x1p-94*(rest.size/bottom.high+sum.size) + absolute
	return sum.high, bottom.size < 0x1p80*bottom.high && sum.high+(sum.low-doubt) == sum.high+(sum.low+doubt)
}
