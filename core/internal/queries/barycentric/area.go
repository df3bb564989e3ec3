package barycentric

import (
	"math"
	"math/big"

	"selfimprove/core/internal/geometry/predicate"
)

// A scaled is fraction × 2^exponent, as Frexp gives them: a double that cannot overflow or underflow.
type scaled struct {
	fraction float64
	exponent int
}

func scale(x float64, exponent int) scaled {
	fraction, more := math.Frexp(x)
	return scaled{fraction, exponent + more}
}

func (s scaled) over(t scaled) float64 {
	return math.Ldexp(s.fraction/t.fraction, s.exponent-t.exponent)
}

// difference returns a − b. Where that overflows, halving both loses nothing that counts.
func difference(a, b float64) scaled {
	if math.IsInf(a-b, 0) {
		return scale(a/2-b/2, 1)
	}
	return scale(a-b, 0)
}

// A factor is exactly (fraction + tail) × 2^exponent, but for a tail so small that it underflows.
type factor struct {
	scaled
	tail float64
}

func subtract(a, b float64) factor {
	head := a - b
	if head == 0 {
		return factor{scaled: scaled{exponent: -1 << 13}} // so that the other product sets the unit
	}
	back := a - head
	tail := (a - (head + back)) + (back - b)
	s := scale(head, 0)
	return factor{s, math.Ldexp(tail, -s.exponent)}
}

// product returns f × g as a sum of two doubles, in units of 2^unit.
func product(f, g factor, unit int) (head, tail float64) {
	head = float64(f.fraction * g.fraction)
	tail = math.FMA(f.fraction, g.fraction, -head) + (f.fraction*g.tail + f.tail*g.fraction)
	shift := f.exponent + g.exponent - unit
	return math.Ldexp(head, shift), math.Ldexp(tail, shift)
}

// area returns twice the signed area of a triangle, with a relative error below 2⁻⁴⁶.
func area(a, b, c Point) scaled {
	ax, ay, bx, by := subtract(a.X, c.X), subtract(a.Y, c.Y), subtract(b.X, c.X), subtract(b.Y, c.Y)
	unit := max(ax.exponent+by.exponent, ay.exponent+bx.exponent)
	left, leftTail := product(ax, by, unit)
	right, rightTail := product(ay, bx, unit)
	// The products are below 1, and each is right to 2⁻¹⁰². An overflow has left the sum not finite.
	if sum := (left - right) + (leftTail - rightTail); math.Abs(sum) > 0x1p-54 && !math.IsInf(sum, 0) {
		return scale(sum, unit)
	}
	if predicate.Orient(a, b, c) == 0 {
		return scaled{}
	}
	return areaBig(a, b, c)
}

func areaBig(a, b, c Point) scaled {
	const bits = 4400 // enough for a product of two differences of any doubles
	exact := func() *big.Float { return new(big.Float).SetPrec(bits) }
	minus := func(x, y float64) *big.Float { return exact().Sub(big.NewFloat(x), big.NewFloat(y)) }
	sum := exact().Mul(minus(a.X, c.X), minus(b.Y, c.Y))
	sum.Sub(sum, exact().Mul(minus(a.Y, c.Y), minus(b.X, c.X)))
	exponent := sum.MantExp(sum)
	fraction, _ := sum.Float64()
	return scale(fraction, exponent)
}
