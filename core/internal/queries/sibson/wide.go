package sibson

import (
	"math"
	"math/big"

	"selfimprove/core/internal/mem"
)

// A number is wider than a double.
type number[T any] interface {
	plus(T) T
	minus(T) T
	times(T) T
	over(T) T
}

type vector[T number[T]] struct{ x, y T }

func (u vector[T]) minus(v vector[T]) vector[T] { return vector[T]{u.x.minus(v.x), u.y.minus(v.y)} }
func (u vector[T]) cross(v vector[T]) T         { return u.x.times(v.y).minus(u.y.times(v.x)) }
func (u vector[T]) square() T                   { return u.x.times(u.x).plus(u.y.times(u.y)) }

// areasIn does what measure does in a wider type of number, with all centres twice as far from the query.
func areasIn[T number[T]](c *Cavity, widen func(float64) T) []T {
	gap := func(p, q Point) vector[T] {
		return vector[T]{widen(p.X).minus(widen(q.X)), widen(p.Y).minus(widen(q.Y))}
	}
	areas, centres := mem.Make[T](len(c.ring)), mem.Make[vector[T]](len(c.circles))
	for i := range areas {
		areas[i] = widen(0)
	}
	for i, o := range c.circles {
		from, apex, to := c.ring[o.from].at, c.q, c.ring[o.to].at
		if o.apex != query {
			apex = c.ring[o.apex].at
		}
		u, v, through := gap(from, apex), gap(to, apex), gap(apex, c.q)
		uu, vv, below := u.square(), v.square(), u.cross(v)
		centres[i].x = uu.times(v.y).minus(vv.times(u.y)).over(below).plus(through.x).plus(through.x)
		centres[i].y = vv.times(u.x).minus(uu.times(v.x)).over(below).plus(through.y).plus(through.y)
		if i > 0 {
			inner := centres[o.inner]
			border := centres[i].minus(inner)
			areas[o.from] = areas[o.from].minus(inner.minus(gap(from, c.q)).cross(border))
			areas[o.to] = areas[o.to].plus(inner.minus(gap(to, c.q)).cross(border))
		}
	}
	return areas
}

// measureDoubled is measure with 2⁻⁴⁷ of its error.
func (c *Cavity) measureDoubled() {
	for i, area := range areasIn(c, func(x float64) doubled { return doubled{x, 0} }) {
		c.areas[i] = area.high / 4
	}
}

// measureExactly writes the areas, in some unit, right to their last bits or to 2⁻⁶⁴ of their sum.
//
// If the coordinates are whole numbers of b bits, a centre has at most 3b + 5, and the cell, which
// holds the disc halfway to the nearest point, has an area of about 1 or more.
func (c *Cavity) measureExactly() {
	low, high := math.MaxInt, math.MinInt
	span := func(p Point) {
		for _, x := range [...]float64{p.X, p.Y} {
			if _, exponent := math.Frexp(x); x != 0 {
				low, high = min(low, exponent-53), max(high, exponent)
			}
		}
	}
	span(c.q)
	for _, n := range c.ring {
		span(n.at)
	}
	bits := uint(6*(high-low) + 128)
	areas := areasIn(c, func(x float64) wide { return wide{new(big.Float).SetPrec(bits).SetFloat64(x)} })
	unit := math.MinInt
	for _, area := range areas {
		if area.Sign() > 0 {
			unit = max(unit, area.MantExp(nil))
		}
	}
	for i, area := range areas {
		c.areas[i], _ = area.SetMantExp(area.Float, -unit).Float64()
	}
}

// A wide has the precision of its operands.
type wide struct{ *big.Float }

func (a wide) plus(b wide) wide  { return wide{new(big.Float).Add(a.Float, b.Float)} }
func (a wide) minus(b wide) wide { return wide{new(big.Float).Sub(a.Float, b.Float)} }
func (a wide) times(b wide) wide { return wide{new(big.Float).Mul(a.Float, b.Float)} }
func (a wide) over(b wide) wide  { return wide{new(big.Float).Quo(a.Float, b.Float)} }

// A doubled is the sum of two doubles, of which the second is below the last bit of the first.
type doubled struct{ high, low float64 }

// sum is exact.
func sum(a, b float64) doubled {
	high := a + b
	part := high - a
	return doubled{high, (a - (high - part)) + (b - part)}
}

func (a doubled) plus(b doubled) doubled {
	s := sum(a.high, b.high)
	return sum(s.high, s.low+(a.low+b.low))
}

func (a doubled) minus(b doubled) doubled { return a.plus(doubled{-b.high, -b.low}) }

func (a doubled) times(b doubled) doubled {
	high := float64(a.high * b.high)
	return sum(high, math.FMA(a.high, b.high, -high)+(float64(a.high*b.low)+float64(a.low*b.high)))
}

func (a doubled) over(b doubled) doubled {
	high := a.high / b.high
	return sum(high, a.minus(b.times(doubled{high, 0})).high/b.high)
}
