// Package sliver tells which triangles are flat but for rounding.
//
// Rounding bends a straight, sloping side of the hull, and the exact mesh then lines it with
// slivers, whose long edges pass over points:
//
//	a-----------------------c      A query on the side that falls in abc must get
//	 `-----b-------------'         its value from a and b, or from b and c.
//	  \   / \           /
//
// Each axis is judged in its own unit. Products are rounded one by one, so that all processors agree.
package sliver

import (
	"math"

	"selfimprove/core/internal/kernel"
)

// A Point is a point of the plane.
type Point = kernel.Point

const (
	// lastBits is the error of a coordinate that has been turned, scaled and moved: a few roundings.
	lastBits = 0x1p-50
	// A point near the origin may have been computed from others, and then has their error. It is
	// taken to be at most this many times its own, so that a far outlier blurs nothing else.
	inherited = 0x1p10
	// Points within this many errors of each other are in effect one, and neither passes over the other.
	clearance = 0x1p6
)

// A Gauge measures the triangles of one mesh.
type Gauge struct {
	extra, most Point   // the error of a point along each axis: what was given, and the most besides
	solid       float64 // no flat triangle has twice this area
}

// NewGauge takes the box round a mesh, and any error of its points beyond their last bits.
func NewGauge(low, high, extra Point) Gauge {
	g := Gauge{extra: extra, most: Point{X: lastBits * max(-low.X, high.X), Y: lastBits * max(-low.Y, high.Y)}}
	width, height := high.X-low.X, high.Y-low.Y
	g.solid = 4*((g.most.X+extra.X)*height+(g.most.Y+extra.Y)*width) + 0x1p-1000
	if !(width*height < 0x1p1000) {
		g.solid = math.Inf(1)
	}
	return g
}

// SolidArea returns twice the area above which a triangle is Solid.
func (g *Gauge) SolidArea() float64 { return g.solid }

// Solid is a quick test that most triangles pass, and none that is flat. They must turn left.
func (g *Gauge) Solid(a, b, c *Point) bool { return (b.X-a.X)*(c.Y-a.Y)-(b.Y-a.Y)*(c.X-a.X) > g.solid }

func (g *Gauge) errorOf(p Point) Point {
	own := float64(lastBits * inherited * max(math.Abs(p.X), math.Abs(p.Y)))
	return Point{X: min(own, g.most.X) + g.extra.X, Y: min(own, g.most.Y) + g.extra.Y}
}

// A Flat is a triangle whose vertices rounding may have moved off one line.
type Flat struct {
	Apex int // the vertex between the others
	// Skips says that the apex is clear of both the others, so that the long edge passes over it.
	Skips bool
	Axis  Axis
}

// Flat reports whether a triangle is flat, and how.
func (g *Gauge) Flat(a, b, c Point) (f Flat, is bool) {
	// In these units nothing overflows.
	_, shiftX := math.Frexp(max(math.Abs(a.X), math.Abs(b.X), math.Abs(c.X)))
	_, shiftY := math.Frexp(max(math.Abs(a.Y), math.Abs(b.Y), math.Abs(c.Y)))
	unit := Point{X: math.Ldexp(1, -max(shiftX, -1000)), Y: math.Ldexp(1, -max(shiftY, -1000))}
	scaled := func(p Point) Point { return Point{X: float64(p.X * unit.X), Y: float64(p.Y * unit.Y)} }
	given := [3]Point{a, b, c}
	var p, e [3]Point
	for k := range given {
		p[k], e[k] = scaled(given[k]), scaled(g.errorOf(given[k]))
	}
	extent := func(a, b, c float64) float64 { return max(a, b, c) - min(a, b, c) }
	if extent(p[0].Y, p[1].Y, p[2].Y)*max(e[0].X, e[1].X, e[2].X) > extent(p[0].X, p[1].X, p[2].X)*max(e[0].Y, e[1].Y, e[2].Y) {
		f.Axis = yAxis
	}
	for f.Apex < 2 && !f.Axis.Between(given[(f.Apex+1)%3], given[f.Apex], given[(f.Apex+2)%3]) {
		f.Apex++
	}
	m, u, v := f.Apex, (f.Apex+1)%3, (f.Apex+2)%3
	area := float64((p[u].X-p[m].X)*(p[v].Y-p[m].Y)) - float64((p[u].Y-p[m].Y)*(p[v].X-p[m].X))
	// The error of a vertex changes the area by its product with the opposite edge.
	sway := func(k, i, j int) float64 {
		return float64(e[k].X*math.Abs(p[i].Y-p[j].Y)) + float64(e[k].Y*math.Abs(p[i].X-p[j].X))
	}
	apart := func(k int) bool {
		return math.Abs(f.Axis.of(p[k])-f.Axis.of(p[m])) > clearance*(f.Axis.of(e[k])+f.Axis.of(e[m]))
	}
	f.Skips = apart(u) && apart(v)
	return f, math.Abs(area) <= sway(m, u, v)+(sway(u, v, m)+sway(v, m, u))
}

// Skips reports whether a triangle that turns left is flat, and passes over its apex.
func (g *Gauge) Skips(a, b, c Point) bool {
	if g.Solid(&a, &b, &c) {
		return false
	}
	f, is := g.Flat(a, b, c)
	return is && f.Skips
}

// Beside returns a point to the left of q, as seen on the way from a to b, which is farther from that
// line than rounding can have made it thick.
func (g *Gauge) Beside(axis Axis, a, b, q Point) Point {
	const errors = 16
	e := g.errorOf(q)
	if axis == yAxis {
		return Point{X: q.X + math.Copysign(errors*e.X, a.Y-b.Y), Y: q.Y}
	}
	return Point{X: q.X, Y: q.Y + math.Copysign(errors*e.Y, b.X-a.X)}
}
