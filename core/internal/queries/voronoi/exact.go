package voronoi

import (
	"math"
	"math/big"
	"math/bits"

	"selfimprove/core/internal/mem"
)

// A triple is the point (x/w, y/w), which is a direction if w is 0, or the half-plane of the points
// with which its dot product is positive. A polygon is its half-planes, anticlockwise, and the
// cross product of two in a row is their corner. So no number grows, however often it is clipped.
type triple [3]big.Int

// A clipper measures cells in integers, whose space it keeps from one cell to the next.
type clipper struct {
	unit      int // the exponent of the integer 1
	triples   []*triple
	used      int
	sum, term big.Int
}

// cell returns the area of a cell, given its neighbours anticlockwise. If it is open, there is a box.
func (c *clipper) cell(site Point, around []Point, open bool, box *Box) float64 {
	polygon, sides := c.load(site, around, box)
	if open {
		polygon = mem.Append(polygon, c.integers(0, 0, 1)) // the line at infinity
	}
	return c.area(polygon, sides)
}

// strip returns the area of a cell that has no corner of its own.
func (c *clipper) strip(site Point, around []Point, box *Box) float64 {
	if box.Min.X == box.Max.X || box.Min.Y == box.Max.Y {
		return 0
	}
	bisectors, sides := c.load(site, around, box)
	return c.area(sides, bisectors)
}

// load starts on a cell, and returns the half-planes of its neighbours and of the box.
func (c *clipper) load(site Point, around []Point, box *Box) (bisectors, sides []*triple) {
	c.used, c.unit = 0, math.MaxInt32
	c.admit(site)
	c.admit(around...)
	if box != nil {
		c.admit(box.Min, box.Max)
		sides = []*triple{c.integers(1, 0, 0), c.integers(0, 1, 0), c.integers(-1, 0, 0), c.integers(0, -1, 0)}
		for i, offset := range []float64{-box.Min.X, -box.Min.Y, box.Max.X, box.Max.Y} {
			c.set(&sides[i][2], offset)
		}
	}
	p := c.lifted(site)
	bisectors = mem.Make[*triple](len(around))
	for i, other := range around {
		q := c.lifted(other) // becomes |x − q|² − |x − p|²
		q[0].Lsh(q[0].Sub(&p[0], &q[0]), 1)
		q[1].Lsh(q[1].Sub(&p[1], &q[1]), 1)
		q[2].Sub(&q[2], &p[2])
		bisectors[i] = q
	}
	return bisectors, sides
}

// area returns the area of the part of a polygon that is in all the half-planes.
func (c *clipper) area(polygon, halfPlanes []*triple) float64 {
	corners := c.corners(polygon)
	for _, h := range halfPlanes {
		var kept []*triple
		cut := false
		for i, side := range polygon {
			starts, ends := c.dot(h, corners[i]).Sign() > 0, c.dot(h, corners[(i+1)%len(corners)]).Sign() > 0
			if starts || ends {
				kept = mem.Append(kept, side)
			}
			if starts && !ends {
				kept = mem.Append(kept, h)
			}
			cut = cut || !starts
		}
		if cut {
			polygon, corners = kept, c.corners(kept)
		}
	}
	// No triangle of a fan has a negative area, so rounding each loses nothing to cancellation.
	var total, part, w big.Float
	total.SetPrec(64)
	part.SetPrec(64)
	w.SetPrec(64)
	for i := 2; i < len(corners); i++ {
		part.SetInt(c.dot(corners[0], c.cross(corners[i-1], corners[i])))
		for _, j := range [...]int{0, i - 1, i} {
			part.Quo(&part, w.SetInt(&corners[j][2]))
		}
		total.Add(&total, &part)
	}
	area, _ := total.SetMantExp(&total, 2*c.unit-1).Float64()
	return area
}

// corners returns the point at which each side starts.
func (c *clipper) corners(polygon []*triple) []*triple {
	corners := mem.Make[*triple](len(polygon))
	for i, side := range polygon {
		corners[i] = c.cross(polygon[(i+len(polygon)-1)%len(polygon)], side)
	}
	return corners
}

// split returns x as an odd integer, or 0, times a power of two.
func split(x float64) (mantissa int64, exponent int) {
	fraction, exponent := math.Frexp(x)
	mantissa = int64(fraction * (1 << 53))
	zeros := bits.TrailingZeros64(uint64(mantissa))
	return mantissa >> zeros, exponent - 53 + zeros
}

// admit lowers the unit until the points are whole.
func (c *clipper) admit(points ...Point) {
	for _, p := range points {
		_, x := split(p.X)
		_, y := split(p.Y)
		c.unit = min(c.unit, x, y)
	}
}

func (c *clipper) set(z *big.Int, x float64) {
	mantissa, exponent := split(x)
	z.Lsh(z.SetInt64(mantissa), uint(exponent-c.unit))
}

func (c *clipper) integers(x, y, w int64) *triple {
	if c.used == len(c.triples) {
		c.triples = mem.Append(c.triples, &mem.Make[triple](1)[0])
	}
	t := c.triples[c.used]
	c.used++
	t[0].SetInt64(x)
	t[1].SetInt64(y)
	t[2].SetInt64(w)
	return t
}

// lifted returns x, y and x² + y².
func (c *clipper) lifted(p Point) *triple {
	t := c.integers(0, 0, 0)
	c.set(&t[0], p.X)
	c.set(&t[1], p.Y)
	t[2].Set(c.dot(t, t))
	return t
}

// dot returns a number that holds until the next product.
func (c *clipper) dot(a, b *triple) *big.Int {
	c.sum.SetInt64(0)
	for i := range a {
		c.sum.Add(&c.sum, c.term.Mul(&a[i], &b[i]))
	}
	return &c.sum
}

func (c *clipper) cross(a, b *triple) *triple {
	t := c.integers(0, 0, 0)
	for i := range t {
		j, k := (i+1)%3, (i+2)%3
		t[i].Sub(t[i].Mul(&a[j], &b[k]), c.term.Mul(&a[k], &b[j]))
	}
	return t
}
