package main

import (
	"fmt"
	"math"
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of Stars and of Cells, as package kernel declares them.
const (
	mostSides, starCount       = 16, 256
	starRowBytes, cellRowBytes = 4 * starCount, 8 * (starCount + 8)
)

const (
	cellArea = iota
	cellX
	cellY
	cellPerimeter
	cellLeft
	cellBottom
	cellRight
	cellTop
	cellDoubt
	cellLengths
	cornersX = cellLengths + mostSides
	cornersY = cornersX + mostSides
)

// floats emits arithmetic on doubles in which nothing is fused.
type floats struct{ x wideISA }

func (f floats) add(a vector, b Op) vector { return apply(f.x, VADDPD, a, b) }
func (f floats) sub(a vector, b Op) vector { return apply(f.x, VSUBPD, a, b) }
func (f floats) mul(a vector, b Op) vector { return apply(f.x, VMULPD, a, b) }
func (f floats) max(a vector, b Op) vector { return apply(f.x, VMAXPD, a, b) }

func (f floats) dot(a, b, c, d vector) vector { return f.add(f.mul(a, b), f.mul(c, d)) }
func (f floats) det(a, b, c, d vector) vector { return f.sub(f.mul(a, b), f.mul(c, d)) }
func (f floats) negated(a vector) vector      { return apply(f.x, VXORPD, a, f.bits(1<<63)) }
func (f floats) abs(a vector) vector          { return apply(f.x, VANDPD, a, f.bits(1<<63-1)) }

func (f floats) bits(word uint64) Mem        { return table(slices.Repeat([]uint64{word}, f.x.lanes())...) }
func (f floats) constant(value float64) Mem  { return f.bits(math.Float64bits(value)) }
func (f floats) number(value float64) vector { return load(f.x, f.constant(value)) }

func (f floats) over(value float64, b vector) vector { return apply(f.x, VDIVPD, f.number(value), b) }

func (f floats) sqrt(a vector) vector {
	root := f.x.vector()
	VSQRTPD(a, root)
	return root
}

// A measurer emits the kernel measure, with one cell in each lane.
type measurer struct {
	floats
	cells, stars, chosen, points, sides reg.Register // cells and chosen move on with the lanes
}

func (m measurer) row(number int) Mem { return Mem{Base: m.cells, Disp: number * cellRowBytes} }

// fetch loads the points of a row of the stars.
func (m measurer) fetch(row reg.Register) point {
	var halves [2]vector // of the even lanes and the odd
	for parity := range halves {
		halves[parity] = m.x.loadPoints(func(i int) Mem {
			vertex := GP64()
			MOVBLZX(Mem{Base: m.chosen, Disp: 2*i + parity}, vertex.As32())
			MOVL(Mem{Base: row, Index: vertex, Scale: 4}, vertex.As32())
			ADDQ(vertex, vertex)
			return word(m.points, vertex)
		})
	}
	return point{apply(m.x, VUNPCKLPD, halves[0], halves[1]), apply(m.x, VUNPCKHPD, halves[0], halves[1])}
}

// lastRow returns the address that many rows past a first, for the number of sides.
func (m measurer) lastRow(first reg.Register, rowBytes int) reg.GPVirtual {
	last := GP64()
	IMUL3Q(U32(rowBytes), m.sides, last)
	ADDQ(first, last)
	return last
}

// backward emits body for each side, from the last. body gets a function that addresses that side's
// row in any block of rows.
func (m measurer) backward(label string, body func(row func(first int) Mem)) {
	at := m.lastRow(m.cells, cellRowBytes)
	Label(label)
	SUBQ(U32(cellRowBytes), at)
	body(func(first int) Mem { return Mem{Base: at, Disp: first * cellRowBytes} })
	CMPQ(at, m.cells)
	JNE(LabelRef(label))
}

// corners stores the corners of the cells. It also uses three rows as temporary storage: the site
// goes in the rows of the centroid, the squared skew in that of the area, and the least squared
// distance to a neighbour in that of the perimeter.
func (m measurer) corners() {
	site, last := m.fetch(m.stars), m.lastRow(m.stars, starRowBytes)
	store(site.x, m.row(cellX))
	store(site.y, m.row(cellY))
	offset := func(row reg.Register) (point, vector) {
		p := m.fetch(row)
		p = point{m.sub(p.x, site.x), m.sub(p.y, site.y)}
		return p, m.dot(p.x, p.x, p.y, p.y)
	}
	u, uu := offset(last)
	skew, nearest, row, out := m.number(0), m.number(math.Inf(1)), copyOf(m.stars), copyOf(m.cells)
	Label("corners")
	ADDQ(U32(starRowBytes), row)
	v, vv := offset(row)
	inverse := m.over(0.5, m.det(u.x, v.y, u.y, v.x))
	store(m.mul(m.det(uu, v.y, vv, u.y), inverse), Mem{Base: out, Disp: cornersX * cellRowBytes})
	store(m.mul(m.det(vv, u.x, uu, v.x), inverse), Mem{Base: out, Disp: cornersY * cellRowBytes})
	VMAXPD(m.mul(m.mul(uu, inverse), m.mul(vv, inverse)), skew, skew)
	VMINPD(vv, nearest, nearest)
	VMOVAPD(v.x, u.x)
	VMOVAPD(v.y, u.y)
	VMOVAPD(vv, uu)
	ADDQ(U32(cellRowBytes), out)
	CMPQ(row, last)
	JNE(LabelRef("corners"))
	store(skew, m.row(cellArea))
	store(nearest, m.row(cellPerimeter))
}

// extent stores the bounding box of the corners, relative to the site, and returns its largest
// coordinate.
func (m measurer) extent() vector {
	left, bottom := load(m.x, m.row(cornersX)), load(m.x, m.row(cornersY))
	right, top := load(m.x, m.row(cornersX)), load(m.x, m.row(cornersY))
	m.backward("extent", func(row func(int) Mem) {
		x, y := load(m.x, row(cornersX)), load(m.x, row(cornersY))
		VMINPD(x, left, left)
		VMINPD(y, bottom, bottom)
		VMAXPD(x, right, right)
		VMAXPD(y, top, top)
	})
	for i, side := range []vector{left, bottom, right, top} {
		store(side, m.row(cellLeft+i))
	}
	return m.max(m.max(right, top), m.max(m.negated(left), m.negated(bottom)))
}

func (m measurer) sums(size vector) (twice vector, moment point, perimeter, shortest vector) {
	forLength := m.mul(size, m.constant(32))
	forArea := m.mul(forLength, size)
	forMoment := m.mul(forArea, m.add(size, size))
	twice, moment, perimeter, shortest = m.number(0), point{m.number(0), m.number(0)}, m.number(0), m.number(math.Inf(1))
	collect := func(sum, term, step vector) { VADDPD(m.sub(m.add(term, step), step), sum, sum) }
	b := point{load(m.x, m.row(cornersX)), load(m.x, m.row(cornersY))}
	m.backward("sums", func(row func(int) Mem) {
		a := point{load(m.x, row(cornersX)), load(m.x, row(cornersY))}
		cross := m.det(a.x, b.y, a.y, b.x)
		collect(twice, cross, forArea)
		collect(moment.x, m.mul(cross, m.add(a.x, b.x)), forMoment)
		collect(moment.y, m.mul(cross, m.add(a.y, b.y)), forMoment)
		VSUBPD(a.x, b.x, b.x)
		VSUBPD(a.y, b.y, b.y)
		length := m.sqrt(m.dot(b.x, b.x, b.y, b.y))
		store(length, row(cellLengths))
		collect(perimeter, length, forLength)
		VMINPD(length, shortest, shortest)
		VMOVAPD(a.x, b.x)
		VMOVAPD(a.y, b.y)
	})
	return twice, moment, perimeter, shortest
}

func (m measurer) cell() {
	m.corners()
	size := m.extent()
	twice, moment, perimeter, shortest := m.sums(size)
	tolerance := m.mul(m.add(m.sqrt(load(m.x, m.row(cellArea))), m.constant(4)), m.mul(size, m.constant(0x1p-46)))
	site := point{load(m.x, m.row(cellX)), load(m.x, m.row(cellY))}
	area, share := m.mul(twice, m.constant(0.5)), m.over(1, m.mul(twice, m.constant(3)))
	store(m.mul(moment.x, share), m.row(cellX))
	store(m.mul(moment.y, share), m.row(cellY))

	doubt := m.mul(tolerance, m.constant(4))
	store(m.x.pick(m.x.greaterFloat(shortest, doubt), m.number(0), doubt), m.row(cellDoubt))

	margin := m.add(tolerance, m.mul(m.add(m.abs(site.x), m.abs(site.y)), m.constant(0x1p-51)))
	store(m.add(site.y, m.sub(load(m.x, m.row(cellBottom)), margin)), m.row(cellBottom))
	store(m.add(site.x, m.add(margin, m.row(cellRight))), m.row(cellRight))
	store(m.add(site.y, m.add(margin, m.row(cellTop))), m.row(cellTop))
	left := m.add(site.x, m.sub(load(m.x, m.row(cellLeft)), margin))
	require := func(more, less vector) { left = m.x.pick(m.x.greaterFloat(more, less), left, m.number(math.NaN())) }
	require(m.mul(area, m.constant(0x1p-36)), m.mul(tolerance, perimeter))
	require(load(m.x, m.row(cellPerimeter)), m.number(0x1p-400))
	require(m.number(0x1p190), size)
	store(left, m.row(cellLeft))
	store(area, m.row(cellArea))
	store(perimeter, m.row(cellPerimeter))
}

func measure(x wideISA) {
	function(x, "measure", fmt.Sprintf("(cells *[%d][%d]float64, stars *[%d][%d]int32, chosen []uint8, sides int, points []struct{ X, Y float64 })",
		cornersY+mostSides, cellRowBytes/8, 1+mostSides, starCount))
	m := measurer{floats{x}, argument("cells"), argument("stars"), base("chosen"), base("points"), argument("sides")}
	each(length("chosen"), x.lanes(), func(reg.Register) {
		m.cell()
		ADDQ(U8(8*x.lanes()), m.cells)
		ADDQ(U8(x.lanes()), m.chosen)
	})
	finish()
}

// turn is scalar. Like flips, it is in assembly because Go's compiler needs more instructions for
// it.
func turn() {
	TEXT("turnScalar", NOSPLIT, fmt.Sprintf("func(row []int32, at, first, laps *[%d]int32, corners []struct{ Vertex, Opposite int32 })", starCount))
	Pragma("noescape")
	row, at, first, laps, corners := base("row"), argument("at"), argument("first"), argument("laps"), base("corners")
	back := addressOf(table(2|0xffffffff<<32, 0xffffffff)) // from a corner to the one before
	each(length("row"), 1, func(i reg.Register) {
		entry := func(array reg.Register) Mem { return Mem{Base: array, Index: i, Scale: 4} }
		corner := word(corners, index(entry(at)))
		MOVL(index(corner).As32(), entry(row))
		next, lap := index(corner.Offset(4)), index(entry(laps))
		step := copyOf(next)
		ANDL(U8(3), step.As32())
		ADDL(Mem{Base: back, Index: step, Scale: 4}, next.As32())
		MOVL(next.As32(), entry(at))
		XORL(entry(first), next.As32())
		CMPL(next.As32(), U8(1)) // carries if the walk is back
		ADCL(lap.As32(), lap.As32())
		MOVL(lap.As32(), entry(laps))
	})
	RET()
}
