// Package torus triangulates a periodic box with the mesh and the strategies of the plane.
//
// The fundamental domain is a rectangle whose copies tile the plane. Each point is laid out once in it,
// and a periodic padding of images is added around it. The Delaunay mesh of that tiling contains the mesh
// of the torus if it closes up along the seam, which is checked exactly. The box and the points lie on
// one binary grid, so every image is exactly a double.
//
// An item is the index of a point in the instance.
package torus

import (
	"math"
	"math/big"

	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/kernel"
)

// A Point is a position in the plane.
type Point = kernel.Point

// A Period gives the vectors (LX, 0) and (Tilt, LY), by which the plane repeats.
type Period struct{ LX, LY, Tilt float64 }

// An Image says how many of each of those vectors a copy of a point has been moved by.
type Image = [2]int32

const (
	// MostThin bounds the longest of a box's sides and tilt over its shorter side.
	MostThin = 1e6
	// Shortest and Longest bound its sides.
	Shortest, Longest = 1e-100, 1e100

	// The grid has 2^gridBits steps to the size of the box. Coordinates of up to 128 times that size are then
	// exact, and round, which has 51 bits to work with, is right up to 32 times.
	gridBits = 46
)

// A Box is a period on its grid.
type Box struct {
	Period
	given   Period
	rounder float64 // adding this and subtracting it again rounds to the grid
	slope   float64
	fundamentalDomain
}

// NewBox takes a period within the limits.
func NewBox(given Period) Box {
	_, exponent := math.Frexp(given.size() * (1 - 0x1p-53))
	b := onGrid(given, exponent)
	if b.size() <= math.Ldexp(0.5, exponent) { // A box that is on its grid already must get that grid again.
		b = onGrid(given, exponent-1)
	}
	b.slope, b.fundamentalDomain = b.Tilt/b.LY, newFundamentalDomain(b.Period)
	return b
}

func (l Period) size() float64 { return max(l.LX, l.LY, math.Abs(l.Tilt)/16) }

func onGrid(given Period, exponent int) Box {
	b := Box{given: given, rounder: math.Ldexp(3, 51+exponent-gridBits)}
	b.Period = Period{b.round(given.LX), b.round(given.LY), b.round(given.Tilt)}
	return b
}

func (b *Box) round(x float64) float64 { return x + b.rounder - b.rounder }

// Wrap writes the points as they lie in the parallelogram of the box, on its grid, and counts those
// that are present. Those that are there already stay as they are.
func (b *Box) Wrap(wrapped, points []Point) (present int) {
	wrapped = wrapped[:len(points)]
	for i, p := range points {
		x, y := b.round(p.X), b.round(p.Y)
		if left := b.left(y); !(y >= 0 && y < b.LY && x >= left && x < left+b.LX) {
			if predicate.Absent(p) {
				wrapped[i] = kernel.Nowhere
				continue
			}
			x, y = b.wrapOutside(p)
		}
		wrapped[i].X, wrapped[i].Y = x, y
		present++
	}
	return present
}

func (b *Box) left(y float64) float64 { return b.round(float64(y * b.slope)) }

func (b *Box) wrapOutside(p Point) (x, y float64) {
	p = b.given.reduce(p)
	x, y = b.round(p.X), b.round(p.Y)
	if y >= b.LY {
		x, y = x-b.Tilt, y-b.LY
	} else if y < 0 {
		x, y = x+b.Tilt, y+b.LY
	}
	left := b.left(y)
	for x < left {
		x += b.LX
	}
	for x >= left+b.LX {
		x -= b.LX
	}
	return x, y
}

// reduce moves a finite point into the parallelogram, or just beside it, by whole vectors. Only
// its last steps round.
func (l Period) reduce(p Point) Point {
	rows := math.Floor(p.Y / l.LY)
	y, shear := math.FMA(-rows, l.LY, p.Y), float64(rows*l.Tilt)
	x := p.X - shear
	part := x - p.X
	lost := (p.X - (x - part)) - (shear + part) - math.FMA(rows, l.Tilt, -shear)
	columns := math.Floor((x - float64(y/l.LY*l.Tilt)) / l.LX)
	if !(math.Abs(rows) < 0x1p20 && math.Abs(columns) < 0x1p40) {
		return l.reduceExactly(p)
	}
	return Point{X: math.FMA(-columns, l.LX, x) + lost, Y: y}
}

func (l Period) reduceExactly(p Point) (home Point) {
	exactly := func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }
	x, y, lx, ly, tilt, term := exactly(p.X), exactly(p.Y), exactly(l.LX), exactly(l.LY), exactly(l.Tilt), new(big.Rat)
	floor := func(r *big.Rat) *big.Rat { return new(big.Rat).SetInt(new(big.Int).Div(r.Num(), r.Denom())) }
	rows := floor(term.Quo(y, ly))
	y.Sub(y, term.Mul(rows, ly))
	x.Sub(x, term.Mul(rows, tilt))
	columns := floor(term.Quo(term.Sub(x, term.Mul(term.Quo(y, ly), tilt)), lx))
	home.X, _ = x.Sub(x, term.Mul(columns, lx)).Float64()
	home.Y, _ = y.Float64()
	return home
}

// Shift returns how far an image is moved. It is exact for those that are near the box.
func (l Period) Shift(image Image) Point {
	columns, rows := float64(image[0]), float64(image[1])
	shear := float64(rows * l.Tilt)
	return Point{X: math.FMA(columns, l.LX, shear) + math.FMA(rows, l.Tilt, -shear), Y: float64(rows * l.LY)}
}

// ImageOf undoes Shift.
func (l Period) ImageOf(x, y float64) (columns, rows int32) {
	y = nearestWhole(y / l.LY)
	return int32(nearestWhole((x - y*l.Tilt) / l.LX)), int32(y)
}

func nearestWhole(x float64) float64 { return x + 0x3p51 - 0x3p51 }

// Fold moves points into the fundamental domain about the origin, and makes those that are not finite absent.
func (b *Box) Fold(folded, points []Point) {
	for i, p := range points {
		folded[i] = kernel.Nowhere
		if math.Abs(p.X) <= math.MaxFloat64 && math.Abs(p.Y) <= math.MaxFloat64 {
			folded[i] = b.fold(b.reduce(p))
		}
	}
}
