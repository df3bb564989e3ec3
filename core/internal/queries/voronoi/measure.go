package voronoi

import (
	"iter"
	"math"
	"math/big"
	"math/bits"

	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
)

// lengthAccuracy bounds the total error of a cell's side lengths, relative to its perimeter.
const lengthAccuracy = 0x1p-32

type measures struct {
	area, perimeter float64
	centroid        Point
}

var empty, infinite = measures{0, 0, mesh.Nowhere}, measures{math.Inf(1), math.Inf(1), mesh.Nowhere}

// sides yields the positions of the corners at the start and the end of each side.
func (c *cell) sides() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		start := 0
		for _, end := range c.rings {
			for from, to := end-1, start; to < end; from, to = to, to+1 {
				if !yield(from, to) {
					return
				}
			}
			start = end
		}
	}
}

// isInfinite tells whether a side reaches infinity.
func (c *cell) isInfinite(from, to int) bool {
	return c.unbounded && (c.corners[from].w == 0 || c.corners[to].w == 0)
}

// addLength adds a side's length to that of its line. The outline has no side of zero length, so a
// length that rounds to 0 becomes the smallest positive double.
func (c *cell) addLength(from int, length float64) {
	if length == 0 {
		length = math.SmallestNonzeroFloat64
	}
	c.lengths[c.corners[from].side] += length
}

// estimate measures the outline in doubles, and adds up its lengths.
func (c *cell) estimate() (m measures, sure bool) {
	if len(c.rings) == 0 && !c.unbounded {
		return empty, true
	}
	var twice, x, y, terms, areaError, lengthError float64
	for from, to := range c.sides() {
		if c.isInfinite(from, to) {
			c.addLength(from, math.Inf(1))
			continue
		}
		p, q, origin := &c.corners[from], &c.corners[to], &c.corners[0]
		length, tolerance := math.Sqrt(kernel.Dot(q.x-p.x, q.x-p.x, q.y-p.y, q.y-p.y)), p.tolerance+q.tolerance
		c.addLength(from, length)
		ax, ay, bx, by := p.x-origin.x, p.y-origin.y, q.x-origin.x, q.y-origin.y
		left, right := float64(ax*by), float64(ay*bx)
		cross := left - right
		twice, terms, m.perimeter = twice+cross, terms+norm(left, right), m.perimeter+length
		x, y = x+float64(cross*(ax+bx)), y+float64(cross*(ay+by))
		areaError, lengthError = areaError+float64(tolerance*(length+tolerance)), lengthError+tolerance
	}
	inRange := m.perimeter > 0x1p-200 && m.perimeter < 0x1p200
	sure = lengthError == 0 || inRange && lengthError < lengthAccuracy*m.perimeter
	if c.unbounded {
		return infinite, sure
	}
	share := 1 / (3 * twice)
	m.area = twice / 2
	m.centroid = Point{X: c.home.X + (c.corners[0].x + float64(x*share)), Y: c.home.Y + (c.corners[0].y + float64(y*share))}
	// Both sides are doubled: twice is twice the area, and a side that moves within its tolerance
	// changes the area by half of its term in areaError.
	return m, sure && kernel.Dot(terms, 0x1p-53*float64(len(c.corners)+8), areaError, 1) < kernel.CellAccuracy*twice
}

// measurePrecisely is like estimate, but doubles the precision until the result is accurate.
func (c *cell) measurePrecisely() measures {
	coordinates := mem.Make[[2]big.Float](len(c.corners))
	for precision := uint(128); ; precision *= 2 {
		if m, sure := c.measureAt(precision, coordinates); sure {
			return m
		}
	}
}

func (c *cell) measureAt(precision uint, coordinates [][2]big.Float) (m measures, sure bool) {
	reach := math.MinInt32 // the exponent of the largest coordinate
	for i := range coordinates {
		if !c.isInfinite(i, i) {
			c.bigCorner(&coordinates[i], &c.corners[i], precision, Point{})
			reach = max(reach, exponent(&coordinates[i][0]), exponent(&coordinates[i][1]))
		}
	}
	var twice, cross, term big.Float
	var moment, step [2]big.Float
	longest := math.MinInt32
	clear(c.lengths)
	for from, to := range c.sides() {
		if c.isInfinite(from, to) {
			c.addLength(from, math.Inf(1))
			continue
		}
		p, q := &coordinates[from], &coordinates[to]
		twice.Add(&twice, cross.Sub(cross.Mul(&p[0], &q[1]), term.Mul(&p[1], &q[0])))
		for axis := range step {
			moment[axis].Add(&moment[axis], term.Mul(&cross, term.Add(&p[axis], &q[axis])))
			step[axis].Sub(&q[axis], &p[axis])
		}
		scale := max(exponent(&step[0]), exponent(&step[1]))
		x, _ := term.SetMantExp(&step[0], -scale).Float64()
		y, _ := term.SetMantExp(&step[1], -scale).Float64()
		length := math.Ldexp(math.Sqrt(kernel.Dot(x, x, y, y)), scale)
		c.addLength(from, length)
		m.perimeter, longest = m.perimeter+length, max(longest, scale)
	}
	// Each sum has an error of a few n² units in the last place of its terms. The centroid's error
	// is the worst: it grows as the cube of the largest coordinate over the area, and is compared
	// with the cell's size, which is at least the square root of the area.
	spare := int(precision) - 56 - 2*bits.Len(uint(len(coordinates)))
	if c.unbounded {
		return infinite, reach-longest < spare
	}
	m.area, _ = term.SetMantExp(&twice, -1).Float64()
	cross.Mul(&twice, big.NewFloat(3))
	sure = twice.Sign() > 0 && 3*reach-3*exponent(&twice)/2 < spare
	if sure {
		m.centroid.X, _ = term.Add(term.Quo(&moment[0], &cross), big.NewFloat(c.home.X)).Float64()
		m.centroid.Y, _ = term.Add(term.Quo(&moment[1], &cross), big.NewFloat(c.home.Y)).Float64()
	}
	return m, sure
}

// exponent returns the binary exponent of x. For 0 it is far below that of any other number.
func exponent(x *big.Float) int {
	if x.Sign() == 0 {
		return -1 << 28
	}
	return x.MantExp(nil)
}
