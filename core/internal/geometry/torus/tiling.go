package torus

import (
	"math"
	"slices"

	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/mem"
)

// Copies is how many vertices a source may need in a narrow tiling: one in each quadrant.
const Copies = 4

// A Tiling is a set of points in the plane that stands for an instance on the torus.
type Tiling struct {
	Box
	Wrapped []Point // the instance

	// Points has the one copy of each item that is in the fundamental domain, and then the images, in the order of their items.
	Points []Point
	// Keys has, for each of those, Copies times its item plus its quadrant. The keys of a narrow tiling are
	// distinct, and a copy keeps its key as it crosses the seam.
	Keys []int32

	origin         Point   // the position in the box that is the centre of the fundamental domain
	shifts         []uint8 // by item: equal for those that were moved into the fundamental domain by the same vector
	shiftsOverflow bool    // some were moved too far for shifts to tell
	exposed        []bool  // by item: it may have a neighbour across the seam
	seam
}

// Margin returns the width of the periodic padding that an even spread of that many points nearly always needs.
func (b *Box) Margin(present int) float64 {
	n := float64(max(present, 1))
	_, bits := math.Frexp(n)
	return (2.5 + float64(0.1*float64(bits))) * math.Sqrt(b.LX*b.LY/n)
}

// IsNarrow tells whether a tiling with this margin has at most one copy of a point in a quadrant.
func (b *Box) IsNarrow(margin float64) bool { return margin < 0.45*min(b.length, b.height) }

// Follow takes the steps of some points from their earlier positions in the tiling, reorders them, and
// returns their median modulo the box. With that as the origin, points that flow through the seam together
// leave the tiling as it was.
func (b *Box) Follow(xs, ys []float64) Point {
	if len(xs) == 0 {
		return Point{}
	}
	first := b.fold(Point{X: xs[0], Y: ys[0]})
	for i := range xs {
		p := b.fold(Point{X: xs[i] - first.X, Y: ys[i] - first.Y})
		xs[i], ys[i] = p.X, p.Y
	}
	slices.Sort(xs)
	slices.Sort(ys)
	p := b.fold(Point{X: first.X + xs[len(xs)/2], Y: first.Y + ys[len(ys)/2]})
	if !(math.Abs(p.X)+math.Abs(p.Y) < 2*(b.length+b.height)) { // The model knew a box of another scale.
		return Point{}
	}
	return Point{X: b.round(p.X), Y: b.round(p.Y)}
}

// Lay fills the fundamental domain about an origin on the grid, and adds the images within a margin of it.
func (t *Tiling) Lay(origin Point, margin float64) {
	n := len(t.Wrapped)
	t.origin, t.Points, t.Keys, t.shifts = origin, mem.Sized(t.Points, n), mem.Sized(t.Keys, n), mem.Sized(t.shifts, n)
	b, far, moves := t.fundamentalDomain, t.withMargin(margin), 0
	long, high := 1-far.long, 1-far.high // Nearer to the middle than this, a point has no image.
	for i, p := range t.Wrapped {
		p.X, p.Y = p.X-origin.X, p.Y-origin.Y
		v := dot(p, b.perHigh)
		rows := nearestWhole(v)
		p = minusMultiple(p, rows, b.nextRow)
		u := dot(p, b.perLong)
		columns := nearestWhole(u)
		p, u, v = minusMultiple(p, columns, b.along), u-columns, v-rows
		if p.X == p.X {
			row, column := int(rows)+8, int(columns)+8
			t.shifts[i], moves = uint8(row<<4|column), moves|row|column
		}
		t.Points[i], t.Keys[i] = p, key(i, u, v)
		if math.Abs(u) >= long || math.Abs(v) >= high {
			t.addImages(i, far)
		}
	}
	t.shiftsOverflow = uint(moves) > 15
}

func key(item int, u, v float64) int32 {
	return int32(Copies*item) | int32(math.Float64bits(u)>>63|math.Float64bits(v)>>63<<1)
}

func (t *Tiling) addImages(item int, far reach) {
	home := t.Points[item]
	v := dot(home, t.perHigh)
	for row := math.Ceil(v - far.high); row <= v+far.high; row++ {
		p := minusMultiple(home, row, t.nextRow)
		u := dot(p, t.perLong)
		for column := math.Ceil(u - far.long); column <= u+far.long; column++ {
			if row != 0 || column != 0 {
				t.Points, t.Keys = mem.Append(t.Points, minusMultiple(p, column, t.along)), mem.Append(t.Keys, key(item, u-column, v-row))
			}
		}
	}
}

// Widen takes the mesh of a tiling, and replaces its images by all that can matter. An edge that crosses the
// seam has an empty circle that leaves the fundamental domain. In any mesh of fewer points, each of its ends
// is then a corner of a triangle whose circle leaves it too. Only such exposed points need images, so a
// droplet costs little more than its border.
func (t *Tiling) Widen(m *mesh.Mesh) {
	n := len(t.Wrapped)
	t.exposed = mem.Zeroed(t.exposed, n)
	for slot := range m.TriangleSlots() {
		if corner := mesh.FirstCorner(slot); !m.Empty() && !m.Vacant(corner) {
			if a, b, c := m.Triangle(corner); !t.holdsCircle(m.Points[a], m.Points[b], m.Points[c]) {
				for _, v := range [...]int32{a, b, c} {
					if item := m.Labels[v]; v != mesh.Ghost && uint(item) < uint(n) {
						t.exposed[item] = true
					}
				}
			}
		}
	}
	t.Points, t.Keys = t.Points[:n], t.Keys[:n]
	for item, exposed := range t.exposed {
		if exposed || m.Empty() && !predicate.Absent(t.Points[item]) {
			t.addImages(item, t.farthest())
		}
	}
}

// holdsCircle tells whether the circle through three points is surely inside the fundamental domain.
func (t *Tiling) holdsCircle(a, b, c Point) bool {
	u, v := Point{X: (b.X - a.X) / t.height, Y: (b.Y - a.Y) / t.height}, Point{X: (c.X - a.X) / t.height, Y: (c.Y - a.Y) / t.height}
	uu, vv, cross := dot(u, u), dot(v, v), dot(u, Point{X: v.Y, Y: -v.X})
	scale := t.height / (2 * cross)
	x, y := float64(dot(Point{X: uu, Y: -vv}, Point{X: v.Y, Y: u.Y})*scale), float64(dot(Point{X: vv, Y: -uu}, Point{X: u.X, Y: v.X})*scale)
	centre, radius := Point{X: a.X + x, Y: a.Y + y}, math.Sqrt(dot(Point{X: x, Y: y}, Point{X: x, Y: y}))
	// With an angle this wide, the centre is right to 2⁻²⁷ of the radius.
	return cross*cross > 0x1p-40*uu*vv &&
		math.Abs(dot(centre, t.perLong))+radius/t.length < 0.5-slack && math.Abs(dot(centre, t.perHigh))+radius/t.height < 0.5-slack
}

// Item returns the item that a point of the tiling is a copy of.
func (t *Tiling) Item(point int) int32 { return t.Keys[point] / Copies }
