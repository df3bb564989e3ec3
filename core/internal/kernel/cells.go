package kernel

import (
	"math"
	"slices"
)

const (
	// StarCount is the number of vertices whose cells are measured together. The star of a vertex
	// is the ring of its neighbours.
	StarCount = 256
	// MostSides is the most neighbours of a cell that Measure takes.
	MostSides = 16
	// CellAccuracy bounds the relative error of an area that Measure is sure of.
	CellAccuracy = 0x1p-36
)

// Stars has a column for each of some vertices: the vertex, and then its neighbours anticlockwise.
type Stars = [1 + MostSides][StarCount]int32

// Cells has a column for each cell measured. The constants below name its rows.
type Cells = [CellLengths + 3*MostSides][StarCount + 8]float64

const (
	CellArea = iota
	CellX    // the centroid, relative to the vertex
	CellY
	CellPerimeter
	CellLeft // the cell's bounding box; NaN if the results may be inaccurate
	CellBottom
	CellRight
	CellTop
	CellDoubt                             // 0, or the length up to which a side may be only rounding error
	CellLengths                           // from this row on, the length of the side that faces each neighbour
	cellCorners = CellLengths + MostSides // scratch
)

// The error bound. A corner of a cell is the centre of the circle through the vertex and two
// neighbours, at offsets u and v. With ε = 2⁻⁵³, its numerators are off by at most 8ε|u||v|(|u| +
// |v|), and neither length is more than twice the radius. The cross product is off by at most
// 4ε|u||v|. Define the skew as |u||v| over twice the cross product. Then a coordinate is off by
// less than 2⁻⁴⁷ · skew · radius, and the corner by less than 2⁻⁴⁶ · skew · size, where size is the
// cell's largest coordinate. That rounding tolerance, times the perimeter, bounds the error of the
// area. Adding 4 to the skew covers the rounding of the sums.
//
// For lengths from cellSmallest to cellWidest nothing overflows, and underflow is far below the
// tolerance.
const (
	cellTolerance            = 0x1p-46
	cellSmallest, cellWidest = 0x1p-200, 0x1p190
)

// Measure measures the Voronoi cells of the chosen stars, which all have that many sides, into the
// first columns of cells. It may overwrite the capacity of chosen, which must reach a multiple of 8.
// The vector forms check no vertex.
//
// No bit of a result depends on the level, or on the neighbour that a star starts at: nothing is
// fused, and terms are rounded to a common step before they are added, which makes their sums exact.
func Measure(cells *Cells, stars *Stars, chosen []uint8, sides int, points []Point) {
	_ = stars[sides]
	count := len(chosen)
	for chosen = chosen[:inVectors(count)]; count < len(chosen); count++ {
		chosen[count] = chosen[0]
	}
	active.measure(cells, stars, chosen, sides, points)
}

// Dot is a·b + c·d, and never fused.
func Dot(a, b, c, d float64) float64 { return float64(a*b) + float64(c*d) }

// Det is a·b − c·d, and never fused.
func Det(a, b, c, d float64) float64 { return float64(a*b) - float64(c*d) }

func measurePortable(cells *Cells, stars *Stars, chosen []uint8, sides int, points []Point) {
	var cornersX, cornersY [MostSides]float64
	for i, star := range chosen {
		site, xs, ys := points[stars[0][star]], cornersX[:sides], cornersY[:sides]
		offset := func(j int) (x, y, lift float64) {
			p := points[stars[1+j][star]]
			x, y = p.X-site.X, p.Y-site.Y
			return x, y, Dot(x, x, y, y)
		}
		// Corner j comes before side j.
		ux, uy, uu := offset(sides - 1)
		skew, nearest := 0.0, uu
		for j := range xs {
			vx, vy, vv := offset(j)
			inverse := 0.5 / Det(ux, vy, uy, vx)
			xs[j], ys[j] = Det(uu, vy, vv, uy)*inverse, Det(vv, ux, uu, vx)*inverse
			skew, nearest = max(skew, (uu*inverse)*(vv*inverse)), min(nearest, vv)
			ux, uy, uu = vx, vy, vv
		}
		left, bottom, right, top := slices.Min(xs), slices.Min(ys), slices.Max(xs), slices.Max(ys)
		size := max(right, top, -left, -bottom)

		// Adding and then subtracting one of these rounds a term coarsely enough that the sums are
		// exact.
		forLength := float64(32 * size)
		forArea := float64(forLength * size)
		forMoment := float64(forArea * (size + size))
		var twice, x, y, perimeter float64
		shortest, bx, by := math.Inf(1), xs[0], ys[0]
		for j := sides - 1; j >= 0; j-- {
			ax, ay := xs[j], ys[j]
			cross, length := Det(ax, by, ay, bx), math.Sqrt(Dot(bx-ax, bx-ax, by-ay, by-ay))
			twice += cross + forArea - forArea
			x += float64(cross*(ax+bx)) + forMoment - forMoment
			y += float64(cross*(ay+by)) + forMoment - forMoment
			perimeter += length + forLength - forLength
			cells[CellLengths+j][i], shortest, bx, by = length, min(shortest, length), ax, ay
		}

		area, share := 0.5*twice, 1/(3*twice)
		cells[CellArea][i], cells[CellPerimeter][i] = area, perimeter
		cells[CellX][i], cells[CellY][i] = x*share, y*share
		tolerance := float64((math.Sqrt(skew) + 4) * (cellTolerance * size))
		margin := tolerance + float64((math.Abs(site.X)+math.Abs(site.Y))*0x1p-51)
		cells[CellLeft][i], cells[CellBottom][i] = site.X+(left-margin), site.Y+(bottom-margin)
		cells[CellRight][i], cells[CellTop][i] = site.X+(right+margin), site.Y+(top+margin)
		cells[CellDoubt][i] = 4 * tolerance
		if shortest > 4*tolerance {
			cells[CellDoubt][i] = 0
		}
		if !(CellAccuracy*area > tolerance*perimeter && nearest > cellSmallest*cellSmallest && cellWidest > size) {
			cells[CellLeft][i] = math.NaN()
		}
	}
}

// Turn advances several walks, each round its own vertex, by one step. Walk i is at the corner
// at[i], which belongs to a neighbour. Turn writes that neighbour to row[i], and moves on to the
// next one anticlockwise. It shifts a bit into laps[i], which is 1 if the walk is back at first[i].
// The vector levels do not check that the corners are in range.
func Turn(row, at, first, laps *[StarCount]int32, walks int, corners []Corner) {
	active.turn(row[:walks], at, first, laps, corners)
}

func turnPortable(row []int32, at, first, laps *[StarCount]int32, corners []Corner) {
	for i := range row {
		corner := corners[at[i]]
		row[i], at[i] = corner.Vertex, Prev(corner.Opposite)
		laps[i] += laps[i] + int32(uint32(at[i]^first[i]-1)>>31)
	}
}
