package voronoi

import (
	"math"
	"math/bits"
	"slices"

	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/queries/region"
)

// A cell is the cell that is being clipped, with its scratch space. Its site is the point that it
// surrounds.
type cell struct {
	region *region.Region
	site   Point
	home   Point  // the site's coordinates in the results
	lines  []line // the bisectors come first

	// The outline: rings with the cell on their left, and no side of zero length.
	corners   []corner
	rings     []int // where each ring ends in corners
	unbounded bool
	lengths   []float64 // of the outline along each line

	spare []corner
	signs []int
	overlay
	exact integers
}

// close outlines a cell whose bisectors have been added anticlockwise. Those of a vertex on the
// hull run from one edge of it to the other.
func (c *cell) close(onHull bool) {
	n := int32(len(c.lines))
	if onHull {
		l, _ := c.addLine(horizon, Point{}, Point{})
		l.set(0, 0, 1, 0)
		n++
	}
	c.corners = mem.Sized(c.corners, int(n))
	for before, i := n-1, int32(0); i < n; before, i = i, i+1 {
		c.meet(&c.corners[i], before, i)
	}
	// A side has zero length if its neighbour is on one circle with the site and the two adjacent
	// neighbours. Its two corners then coincide, and only the second is kept.
	kept := 0
	for i := range c.corners {
		p, after := &c.corners[i], &c.lines[0]
		if i+1 < len(c.corners) {
			after = &c.lines[i+1]
		}
		if exceeds(after.approximateSide(p)) || !c.areCocircular(&c.lines[p.first], &c.lines[i], after) {
			if kept < i {
				c.corners[kept] = *p
			}
			kept++
		}
	}
	c.corners, c.unbounded = c.corners[:kept], onHull && c.region == region.Plane
	if c.region != region.Plane {
		for walls := c.wallsInReach(); walls != 0; {
			side := bits.TrailingZeros(walls)
			c.cut(c.addWall(side))
			walls &= walls - 1
			if walls != 0 {
				walls &= c.wallsInReach()
			}
		}
	}
	c.finish()
}

// wallsInReach returns a bit for each side of the region's frame that the outline may touch.
func (c *cell) wallsInReach() (walls uint) {
	left, bottom, right, top := c.clearance(0), c.clearance(1), c.clearance(2), c.clearance(3)
	if !(norm(left, right)+norm(bottom, top) <= math.MaxFloat64) {
		return 0b1111
	}
	unless := func(clear bool) (bit uint) {
		if !clear {
			bit = 1
		}
		return bit
	}
	for i := range c.corners {
		p := &c.corners[i]
		walls |= unless(p.x+left*p.w > 2*p.tolerance) | unless(p.y+bottom*p.w > 2*p.tolerance)<<1 |
			unless(right*p.w-p.x > 2*p.tolerance)<<2 | unless(top*p.w-p.y > 2*p.tolerance)<<3
	}
	return walls
}

func (c *cell) areCocircular(k, l, m *line) bool {
	return k.kind == bisector && l.kind == bisector && m.kind == bisector && predicate.Cocircular(c.site, k.a, l.a, m.a)
}

// strip outlines a cell that has two parallel bisectors, or fewer.
func (c *cell) strip() {
	bisectors := int32(len(c.lines))
	c.corners, c.unbounded = c.corners[:0], c.region == region.Plane
	if c.unbounded {
		for i := range bisectors {
			c.corners = mem.Append(c.corners, corner{side: i})
		}
	} else {
		walls := [...]int32{c.addWall(0), c.addWall(1), c.addWall(2), c.addWall(3)}
		c.corners = mem.Sized(c.corners, len(walls))
		for i, w := range walls {
			c.meet(&c.corners[i], walls[(i+3)%4], w)
		}
		for i := range bisectors {
			c.cut(i)
		}
	}
	c.finish()
}

func (c *cell) finish() {
	c.rings = c.rings[:0]
	if len(c.corners) == 0 {
		return
	}
	if c.region.Edges != nil {
		c.intersect()
	} else {
		c.rings = mem.Append(c.rings, len(c.corners))
	}
}

// classify sets signs to the side of a line that each corner is on, with the first again at the
// end.
func (c *cell) classify(line int32) (anyInside, anyOutside bool) {
	c.signs = mem.Sized(c.signs, len(c.corners)+1)
	least, most := 0, 0
	for i := range c.corners {
		sign := c.side(line, &c.corners[i])
		c.signs[i], least, most = sign, min(least, sign), max(most, sign)
	}
	c.signs[len(c.corners)] = c.signs[0]
	return most > 0, least < 0
}

// sideOnLine returns the side of the outline that lies on the line last classified, or -1.
func (c *cell) sideOnLine() int {
	for i := range c.corners {
		if c.signs[i] == 0 && c.signs[i+1] == 0 && c.lines[c.corners[i].side].kind != horizon {
			return i
		}
	}
	return -1
}

// cut keeps the part of the convex outline that is inside a line.
func (c *cell) cut(line int32) {
	if len(c.corners) == 0 {
		return
	}
	if _, anyOutside := c.classify(line); !anyOutside {
		// A side along a wall is no ridge, as the cell beyond it has no share of the region there.
		if c.lines[line].kind == wall && slices.Contains(c.signs, 0) {
			if i := c.sideOnLine(); i >= 0 {
				c.corners[i].side = line
			}
		}
		return
	}
	kept, n := mem.Sized(c.spare, len(c.corners)+1), 0
	for i := range c.corners {
		p, starts, ends := &c.corners[i], c.signs[i] > 0, c.signs[i+1] > 0
		if starts {
			kept[n] = *p
			n++
		}
		if starts && !ends {
			c.meet(&kept[n], p.side, line)
			n++
		} else if ends && !starts {
			c.meet(&kept[n], line, p.side)
			n++
		}
	}
	c.corners, c.spare = kept[:n], c.corners
}
