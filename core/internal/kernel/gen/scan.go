package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of a mesh, as package kernel declares it.
const (
	cornerBytes   = 8
	triangleBytes = 4 * cornerBytes
	groupSize     = 8 // triangles whose results share one word
	cacheLine     = 64
	meshTypes     = "corners []struct{ Vertex, Opposite int32 }, points []struct{ X, Y float64 }, relative, absolute float64"
)

// geometry emits the floating-point tests, on one triangle in each lane.
type geometry struct {
	x                  wideISA
	corners, points    reg.Register
	relative, absolute vector
}

type point struct{ x, y vector }

// A circle holds the terms of the in-circle determinant, and of its error bound, that depend only
// on the triangle.
type circle struct {
	origin                   point
	area, u, v, slope, floor vector
}

func newGeometry(x wideISA) geometry {
	return geometry{x, base("corners"), base("points"), broadcastFloat(x, "relative"), broadcastFloat(x, "absolute")}
}

func index(at Mem) reg.GPVirtual {
	r := GP64()
	MOVL(at, r.As32())
	return r
}

// across returns the corner that faces the given one.
func (g geometry) across(corner Mem) Mem { return word(g.corners, index(corner.Offset(4))) }

// fetch loads the points at a number of corners in a row, from each lane's first. It loads them
// one by one, as pairs of coordinates, because that beats the gather instructions: half the loads,
// and none microcoded.
func (g geometry) fetch(count int, first func(lane int) Mem) (points []point) {
	var halves [2][]vector // of the even lanes and the odd
	for parity := range halves {
		var corners []Mem
		for lane := parity; lane < g.x.lanes(); lane += 2 {
			corners = append(corners, first(lane))
		}
		for k := range count {
			halves[parity] = append(halves[parity], g.x.loadPoints(func(i int) Mem {
				vertex := index(corners[i].Offset(k * cornerBytes))
				ADDQ(vertex, vertex)
				return word(g.points, vertex)
			}))
		}
	}
	for k, even := range halves[0] {
		points = append(points, point{apply(g.x, VUNPCKLPD, even, halves[1][k]), apply(g.x, VUNPCKHPD, even, halves[1][k])})
	}
	return points
}

// combine returns a·b + c·d or a·b − c·d, as the fused instruction has it.
func (g geometry) combine(fused func(...Op), a, b, c, d vector) vector {
	sum := apply(g.x, VMULPD, a, b)
	fused(d, c, sum)
	return sum
}

func (g geometry) lift(p, origin point) (point, vector) {
	p = point{apply(g.x, VSUBPD, p.x, origin.x), apply(g.x, VSUBPD, p.y, origin.y)}
	return p, g.combine(VFMADD231PD, p.x, p.x, p.y, p.y)
}

// circleOf takes the first corner of each lane's triangle.
func (g geometry) circleOf(triangle func(lane int) Mem) circle {
	vertices := g.fetch(3, triangle)
	a := vertices[0]
	b, liftB := g.lift(vertices[1], a)
	c, liftC := g.lift(vertices[2], a)
	slope := apply(g.x, VADDPD, apply(g.x, VADDPD, liftB, liftC), g.absolute)
	return circle{
		origin: a,
		area:   g.combine(VFNMADD231PD, b.x, c.y, b.y, c.x),
		u:      g.combine(VFNMADD231PD, liftC, b.y, liftB, c.y),
		v:      g.combine(VFNMADD231PD, liftB, c.x, liftC, b.x),
		slope:  slope,
		floor:  g.combine(VFMADD231PD, liftB, liftC, slope, g.absolute),
	}
}

// outside returns the determinant that is positive outside the circle, and a bound on its error.
func (g geometry) outside(c circle, p point) (value, bound vector) {
	d, lift := g.lift(p, c.origin)
	value = g.combine(VFMADD231PD, d.x, c.u, d.y, c.v)
	VFMADD231PD(lift, c.area, value)
	VFMADD213PD(c.floor, c.slope, lift)
	return value, apply(g.x, VMULPD, g.relative, lift)
}

func scan(x wideISA) {
	function(x, "scan", "(doubts []uint32, first, ahead int, "+meshTypes+")")
	doubts, g := base("doubts"), newGeometry(x)
	group, far := argument("first"), argument("ahead")
	near := addressOf(word(g.points, far)) // the point of that triangle's owner
	for _, triangle := range []reg.Register{group, far} {
		SHLQ(U8(log2(triangleBytes)), triangle)
		ADDQ(g.corners, triangle)
	}
	each(length("doubts"), 1, func(i reg.Register) {
		for line := 0; line < groupSize*triangleBytes; line += cacheLine {
			PREFETCHT1(Mem{Base: far, Disp: line})
		}
		PREFETCHT1(Mem{Base: near})
		ADDQ(U32(groupSize*triangleBytes), far)
		ADDQ(U8(cacheLine), near)
		certain := copyOf(U32(0))
		for first := 0; first < groupSize; first += x.lanes() {
			record := func(test int, value, bound vector) {
				bits := x.bits(x.greaterFloat(value, bound))
				SHLQ(U8(groupSize*test+first), bits)
				ORQ(bits, certain)
			}
			triangle := func(lane int) Mem { return Mem{Base: group, Disp: (first + lane) * triangleBytes} }
			c := g.circleOf(triangle)
			record(3, c.area, apply(x, VMULPD, g.relative, c.slope))
			for k := range 3 {
				facing := g.fetch(1, func(lane int) Mem { return g.across(triangle(lane).Offset(k * cornerBytes)) })[0]
				value, bound := g.outside(c, facing)
				record(k, value, bound)
			}
		}
		XORL(U32(math.MaxUint32), certain.As32())
		MOVL(certain.As32(), Mem{Base: doubts, Index: i, Scale: 4})
		ADDQ(U32(groupSize*triangleBytes), group)
	})
	finish()
}

// judge goes through the edges from the last, and shifts their verdicts in from below.
func judge(x wideISA) {
	function(x, "judge", "(edges []int32, "+meshTypes+") (legal, illegal uint64)")
	edges, g := base("edges"), newGeometry(x)
	legal, illegal, sign := copyOf(U32(0)), copyOf(U32(0)), splat(x, 1<<63)
	eachBackward(length("edges"), x.lanes(), func(i reg.Register) {
		corner := func(lane int) reg.GPVirtual { return index(Mem{Base: edges, Index: i, Scale: 4, Disp: 4 * lane}) }
		facing := g.fetch(1, func(lane int) Mem { return g.across(word(g.corners, corner(lane))) })[0]
		value, bound := g.outside(g.circleOf(func(lane int) Mem {
			first := corner(lane)
			ANDQ(I8(-4), first)
			return word(g.corners, first)
		}), facing)
		record := func(verdicts reg.Register, value vector) {
			SHLQ(U8(x.lanes()), verdicts)
			ORQ(x.bits(x.greaterFloat(value, bound)), verdicts)
		}
		record(legal, value)
		record(illegal, apply(x, VXORPD, value, sign))
	})
	Store(legal, ReturnIndex(0))
	Store(illegal, ReturnIndex(1))
	finish()
}

// probe goes through the walkers from the last, and shifts their verdicts in from below.
func probe(x wideISA) {
	function(x, "probe", "(walkers, "+meshTypes+") (inside, beyond0, beyond1, beyond2 uint64)")
	walkers, g := base("walkers"), newGeometry(x)
	verdicts, sign := [4]reg.Register{}, splat(x, 1<<63)
	for i := range verdicts {
		verdicts[i] = copyOf(U32(0))
	}
	eachBackward(length("walkers"), x.lanes(), func(i reg.Register) {
		record := func(verdict int, value, bound vector) {
			SHLQ(U8(x.lanes()), verdicts[verdict])
			ORQ(x.bits(x.greaterFloat(value, bound)), verdicts[verdict])
		}
		walker := func(lane int) Mem { return word(walkers, i).Offset(lane * cornerBytes) }
		at := g.fetch(3, func(lane int) Mem { return g.across(walker(lane)) })
		origin := g.fetch(1, walker)[0]
		var lifts [3]vector
		for k := range at {
			at[k], lifts[k] = g.lift(at[k], origin)
		}
		size := apply(x, VADDPD, apply(x, VADDPD, lifts[0], lifts[1]), apply(x, VADDPD, lifts[2], g.absolute))
		bound := apply(x, VMULPD, g.relative, size)
		var least vector
		for k := range at {
			a, b := at[(k+1)%3], at[(k+2)%3]
			area := g.combine(VFNMADD231PD, a.x, b.y, a.y, b.x)
			record(1+k, apply(x, VXORPD, area, sign), bound)
			if k > 0 {
				area = apply(x, VMINPD, least, area) // where one is NaN, the bound is too, or infinite
			}
			least = area
		}
		record(0, least, bound)
	})
	for i, verdict := range verdicts {
		Store(verdict, ReturnIndex(i))
	}
	finish()
}

func broadcastFloat(x wideISA, name string) vector {
	address, err := Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	v := x.vector()
	VBROADCASTSD(address.Addr, v)
	return v
}
