package predicate

import (
	"math"
	"math/bits"
)

// This tier counts the differences of coordinates in a unit, a power of two, in which the largest
// takes fixedBits bits. It gives up if some difference is not a whole number of units. A lift or
// a cross product then fits in 125 bits, and the in-circle determinant in 252.
const fixedBits = 61

// split returns the integer and the exponent for which x = mantissa·2^exponent.
func split(x float64) (mantissa int64, exponent int) {
	word := math.Float64bits(x)
	mantissa, exponent = int64(word&(1<<52-1)), int(word>>52&0x7ff)
	if exponent > 0 {
		mantissa |= 1 << 52
	}
	sign := int64(word) >> 63
	return mantissa ^ sign - sign, max(exponent, 1) - 1075
}

// inUnits returns x/2^unit, which must fit, and whether that is a whole number.
func inUnits(x float64, unit int) (n int64, whole bool) {
	mantissa, exponent := split(x)
	if exponent >= unit {
		return mantissa << (uint(exponent-unit) & 63), true
	}
	shift := uint(min(unit-exponent, 62))
	return mantissa >> shift, mantissa&(1<<shift-1) == 0
}

// offsets writes the x and y of each point, as seen from the origin, in a common unit.
func offsets(dst []int64, origin Point, points ...Point) (ok bool) {
	var largest uint64 // the bits of magnitudes are ordered as the magnitudes are
	for _, p := range points {
		largest = max(largest, math.Float64bits(p.X-origin.X)<<1, math.Float64bits(p.Y-origin.Y)<<1)
	}
	exponent := int(largest>>53) - 1022
	if exponent >= 1024 { // difference could overflow
		return false
	}
	for i, p := range points {
		x, wholeX := difference(p.X, origin.X, exponent-fixedBits)
		y, wholeY := difference(p.Y, origin.Y, exponent-fixedBits)
		if !wholeX || !wholeY {
			return false
		}
		dst[2*i], dst[2*i+1] = x, y
	}
	return true
}

// difference returns (a − b)/2^unit. Knuth's two-sum recovers what the subtraction rounds away.
func difference(a, b float64, unit int) (n int64, whole bool) {
	rounded := a - b
	taken := a - rounded
	lost := (a - (rounded + taken)) + (taken - b)
	n, whole = inUnits(rounded, unit)
	if lost == 0 {
		return n, whole
	}
	rest, wholeRest := inUnits(lost, unit)
	return n + rest, whole && wholeRest
}

func orientFixed(a, b, c Point) (sign int, ok bool) {
	var v [4]int64
	if !offsets(v[:], c, a, b) {
		return 0, false
	}
	area := dot(v[0], v[3], -v[1], v[2])
	return signOf(area.high, area.low), true
}

func inCircleFixed(a, b, c, d Point) (sign int, ok bool) {
	var v [6]int64
	if !offsets(v[:], d, a, b, c) {
		return 0, false
	}
	ax, ay, bx, by, cx, cy := v[0], v[1], v[2], v[3], v[4], v[5]
	var depth int256
	depth.addProduct(dot(ax, ax, ay, ay), dot(bx, cy, -by, cx))
	depth.addProduct(dot(bx, bx, by, by), dot(cx, ay, -cy, ax))
	depth.addProduct(dot(cx, cx, cy, cy), dot(ax, by, -ay, bx))
	return signOf(depth[3], depth[2]|depth[1]|depth[0]), true
}

func closerFixed(p, a, b Point) (closer, ok bool) {
	var v [4]int64
	if !offsets(v[:], p, a, b) {
		return false, false
	}
	gain := dot(v[2]-v[0], v[2]+v[0], v[3]-v[1], v[3]+v[1])
	return signOf(gain.high, gain.low) > 0, true
}

// These integers are in two's complement. The words of an int256 start with the lowest.
type (
	int128 struct{ high, low uint64 }
	int256 [4]uint64
)

func signOf(top, rest uint64) int {
	if top|rest == 0 {
		return 0
	}
	return int(int64(top)>>63) | 1
}

func product(a, b int64) int128 {
	high, low := bits.Mul64(uint64(a), uint64(b))
	return int128{high - uint64(a>>63&b) - uint64(b>>63&a), low}
}

// dot returns a·b + c·d.
func dot(a, b, c, d int64) int128 {
	p, q := product(a, b), product(c, d)
	low, carry := bits.Add64(p.low, q.low, 0)
	return int128{p.high + q.high + carry, low}
}

// addProduct adds lift·factor. The lift must not be negative.
func (z *int256) addProduct(lift, factor int128) {
	ll1, ll0 := bits.Mul64(lift.low, factor.low)
	lh1, lh0 := bits.Mul64(lift.low, factor.high)
	hl1, hl0 := bits.Mul64(lift.high, factor.low)
	hh1, hh0 := bits.Mul64(lift.high, factor.high)
	// Read as unsigned, a negative factor is 2¹²⁸ too large.
	negative := uint64(int64(factor.high) >> 63)
	hh0, borrow := bits.Sub64(hh0, lift.low&negative, 0)
	z.add(ll0, ll1, hh0, hh1-lift.high&negative-borrow)
	z.add(0, lh0, lh1, 0)
	z.add(0, hl0, hl1, 0)
}

func (z *int256) add(w0, w1, w2, w3 uint64) {
	var carry uint64
	z[0], carry = bits.Add64(z[0], w0, 0)
	z[1], carry = bits.Add64(z[1], w1, carry)
	z[2], carry = bits.Add64(z[2], w2, carry)
	z[3] += w3 + carry
}
