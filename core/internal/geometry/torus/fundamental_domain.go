package torus

import (
	"math"

	"selfimprove/core/internal/kernel"
)

// A fundamentalDomain is a rectangle about the origin that tiles the plane, in rows that may be staggered.
// Unlike the parallelogram of the box, it keeps its shape as the tilt grows or jumps.
//
//	――┬――――――――┬――――――――┬――
//	  │        │nextRow │
//	――┴―――┬――――┴―↗―┬――――┴――
//	      │   o ―――│―→ along
//	――┬―――┴――――┬―――┴――――┬――
type fundamentalDomain struct {
	along, nextRow Point // the vectors to the next copy in the row, and to one in the next row
	perLong        Point // the dot product with this counts copies along a row
	perHigh        Point // the dot product with this counts rows
	length, height float64
}

// widest is the length over the height beyond which the rows follow the lattice's shortest vector.
const widest = 4

func dot(a, b Point) float64 { return kernel.Dot(a.X, b.X, a.Y, b.Y) }

// minusMultiple subtracts a whole multiple of a vector of the lattice from a point, which is exact.
func minusMultiple(p Point, times float64, v Point) Point {
	return Point{X: p.X - float64(times*v.X), Y: p.Y - float64(times*v.Y)}
}

func newFundamentalDomain(l Period) fundamentalDomain {
	along, nextRow := Point{X: l.LX}, Point{X: l.Tilt, Y: l.LY}
	for { // Lagrange's reduction
		nextRow = minusMultiple(nextRow, nearestWhole(dot(nextRow, along)/dot(along, along)), along)
		if l.LX <= widest*l.LY || dot(nextRow, nextRow) >= dot(along, along) {
			break
		}
		along, nextRow = nextRow, Point{X: -along.X, Y: -along.Y}
	}
	square, area := dot(along, along), l.LX*l.LY
	return fundamentalDomain{
		along, nextRow, Point{X: along.X / square, Y: along.Y / square}, Point{X: -along.Y / area, Y: along.X / area},
		math.Sqrt(square), area / math.Sqrt(square),
	}
}

func (b *fundamentalDomain) fold(p Point) Point {
	p = minusMultiple(p, nearestWhole(dot(p, b.perHigh)), b.nextRow)
	return minusMultiple(p, nearestWhole(dot(p, b.perLong)), b.along)
}

// A reach is how far from the origin something goes, in lengths and in heights of the fundamental domain.
type reach struct{ long, high float64 }

// slack is far more than rounding changes a reach.
const slack = 0x1p-16

// farthest bounds the Delaunay neighbours of any position in the fundamental domain. The cell of a point
// lies within the cell that it has among its own images. So an edge spans at most one length along a row,
// and at most one diagonal of the fundamental domain across the rows.
func (b *fundamentalDomain) farthest() reach {
	return reach{1.5 + slack, 0.5 + math.Sqrt(1+b.length/b.height*(b.length/b.height)) + slack}
}

func (b *fundamentalDomain) withMargin(margin float64) reach {
	most := b.farthest()
	return reach{min(0.5+margin/b.length, most.long), min(0.5+margin/b.height, most.high)}
}
