package predicate

import (
	"math"
	"math/big"

	"selfimprove/core/internal/mem"
)

// A bigScratch holds the integers of the tier that takes any exponents. They keep their memory from
// one use to the next, and no product is written over its factor, so only the first uses allocate.
type bigScratch struct {
	vectors                 [4]vector
	lift, area, term, total big.Int
}

type vector struct{ x, y big.Int }

var bigScratchPool mem.Pool[bigScratch]

// load writes the points as vectors from the last of them, in the largest unit that suits all.
func (s *bigScratch) load(points ...Point) {
	unit := math.MaxInt
	for _, p := range points {
		for _, x := range [...]float64{p.X, p.Y} {
			if mantissa, exponent := split(x); mantissa != 0 {
				unit = min(unit, exponent)
			}
		}
	}
	set := func(z *big.Int, x float64) {
		mantissa, exponent := split(x)
		z.SetInt64(mantissa)
		if mantissa != 0 {
			z.Lsh(z, uint(exponent-unit))
		}
	}
	for i, p := range points {
		set(&s.vectors[i].x, p.X)
		set(&s.vectors[i].y, p.Y)
	}
	origin := &s.vectors[len(points)-1]
	for i := range len(points) - 1 {
		v := &s.vectors[i]
		v.x.Sub(&v.x, &origin.x)
		v.y.Sub(&v.y, &origin.y)
	}
}

func (s *bigScratch) cross(i, j int) *big.Int {
	u, v := &s.vectors[i], &s.vectors[j]
	return s.area.Sub(s.area.Mul(&u.x, &v.y), s.term.Mul(&u.y, &v.x))
}

func (s *bigScratch) square(i int) *big.Int {
	v := &s.vectors[i]
	return s.lift.Add(s.lift.Mul(&v.x, &v.x), s.term.Mul(&v.y, &v.y))
}

func orientBig(a, b, c Point) int {
	loan := bigScratchPool.Borrow()
	loan.Scratch.load(a, b, c)
	sign := loan.Scratch.cross(0, 1).Sign()
	bigScratchPool.Return(loan)
	return sign
}

func inCircleBig(a, b, c, d Point) int {
	loan := bigScratchPool.Borrow()
	s := &loan.Scratch
	s.load(a, b, c, d)
	s.total.SetInt64(0)
	for i := range 3 {
		s.total.Add(&s.total, s.term.Mul(s.square(i), s.cross((i+1)%3, (i+2)%3)))
	}
	sign := s.total.Sign()
	bigScratchPool.Return(loan)
	return sign
}

func closerBig(p, a, b Point) bool {
	loan := bigScratchPool.Borrow()
	s := &loan.Scratch
	s.load(a, b, p)
	closer := s.total.Set(s.square(0)).Cmp(s.square(1)) < 0
	bigScratchPool.Return(loan)
	return closer
}
