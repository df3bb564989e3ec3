package voronoi

import (
	"cmp"
	"math"
	"slices"

	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/queries/region"
)

// An overlay intersects a convex cell with polygons, after Weiler and Atherton. A gate is a point
// where an edge of the polygons enters or leaves the cell. The outline follows the edges through
// the cell to a gate, and then the cell's sides to the next gate.
//
//	  ┌―――――――←―――――――┐
//	  ↓  the region   ↑
//	――●―――→―――→―――→―――●――     an edge, with the gates where it enters and leaves
//	  │               │
//	  └―――――――――――――――┘
//
// An edge that only touches the cell has no piece in it. An edge that runs along a side has a piece
// if the region and the cell are on the same side of it, so that this stretch is not a ridge.
type overlay struct {
	near   []int32
	pieces []piece // by edge
	gates  []gate  // anticlockwise
}

// A piece is the part of an edge that is in the cell.
type piece struct {
	edge   int32
	start  corner
	exit   int // its gate, or -1 if the edge ends inside
	traced bool
}

type gate struct {
	at       corner
	side     int  // the position of the side that it is on, short of that side's end
	atCorner bool // at the start of that side
	piece    int
	isExit   bool
}

// intersect turns the convex outline into that of its part in the polygons.
func (c *cell) intersect() {
	c.near, c.pieces, c.gates = c.region.AppendNear(c.near[:0], c.bounds()), c.pieces[:0], c.gates[:0]
	slices.Sort(c.near)
	for _, e := range c.near {
		c.addPiece(e)
	}
	slices.SortFunc(c.gates, func(g, h gate) int { return c.compareGates(&g, &h) })
	for i, g := range c.gates {
		if g.isExit {
			c.pieces[g.piece].exit = i
		}
	}
	c.spare = c.spare[:0]
	if len(c.gates) == 0 && c.sidesAreInside() {
		c.spare, c.rings = mem.Copy(c.spare, c.corners), mem.Append(c.rings, len(c.corners))
	}
	for i := range c.pieces {
		if !c.pieces[i].traced {
			c.trace(i)
			c.rings = mem.Append(c.rings, len(c.spare))
		}
	}
	c.corners, c.spare = c.spare, c.corners
}

// bounds returns a box that holds the outline.
func (c *cell) bounds() region.Box {
	box := region.Nothing
	for i := range c.corners {
		p := &c.corners[i]
		at, margin := Point{X: c.site.X + p.x, Y: c.site.Y + p.y}, p.tolerance
		if !(p.tolerance < 0x1p-20*norm(p.x, p.y)) {
			at, margin = c.rounded(p), math.SmallestNonzeroFloat64
		}
		margin += math.Abs(at.X)*0x1p-51 + math.Abs(at.Y)*0x1p-51
		box = box.Join(region.Box{Min: Point{X: at.X - margin, Y: at.Y - margin}, Max: Point{X: at.X + margin, Y: at.Y + margin}})
	}
	return box
}

func (c *cell) addPiece(e int32) {
	line, n := c.addEdge(&c.region.Edges[e]), len(c.corners)
	anyInside, anyOutside := c.classify(line)
	// The edge's line comes into the cell across one side, and leaves across another.
	var in, out int
	alongSide := -1
	if anyInside && anyOutside {
		for i := range n {
			if c.signs[i] >= 0 && c.signs[i+1] < 0 {
				in = i
			} else if c.signs[i] <= 0 && c.signs[i+1] > 0 {
				out = i
			}
		}
	} else {
		alongSide = c.sideOnLine()
		if !anyInside || alongSide < 0 {
			return
		}
		in, out = (alongSide+n-1)%n, (alongSide+1)%n
	}
	entrance, exit, from, to := c.corners[in].side, c.corners[out].side, c.end(line, atStart), c.end(line, atEnd)
	if c.side(entrance, &to) <= 0 || c.side(exit, &from) <= 0 {
		return
	}
	startsInside, endsInside := c.side(entrance, &from) > 0, c.side(exit, &to) > 0
	if alongSide >= 0 {
		in = alongSide
	}
	if !startsInside {
		c.addGate(*c.meet(&from, entrance, line), in, c.signs[in] == 0, false)
	} else if alongSide >= 0 {
		c.addGate(from, alongSide, false, false)
	}
	if !endsInside {
		c.addGate(*c.meet(&to, line, exit), out, c.signs[out] == 0, true)
	} else if alongSide >= 0 {
		c.addGate(to, alongSide, false, true)
	}
	c.pieces = mem.Append(c.pieces, piece{edge: e, start: from, exit: -1})
}

func (c *cell) addGate(at corner, side int, atCorner, isExit bool) {
	c.gates = mem.Append(c.gates, gate{at, side, atCorner, len(c.pieces), isExit})
}

func (c *cell) comparePositions(g, h *gate) int {
	if g.side != h.side {
		return cmp.Compare(g.side, h.side)
	}
	return c.along(c.corners[g.side].side, &g.at, &h.at)
}

// compareGates orders gates anticlockwise. Gates at the same point come in the order in which a
// walk just inside the cell would cross their pieces.
func (c *cell) compareGates(g, h *gate) int {
	if order := c.comparePositions(g, h); order != 0 {
		return order
	}
	near, far := c.ray(g)
	_, other := c.ray(h)
	if turn := predicate.Orient(near, far, other); turn != 0 {
		return signOf(turn)
	}
	if g.isExit { // Both run along the side.
		return -1
	}
	return 1
}

// ray returns the ends of a gate's edge, so that they point from the gate into the cell.
func (c *cell) ray(g *gate) (near, far Point) {
	e := &c.region.Edges[c.pieces[g.piece].edge]
	if g.isExit {
		return e.To, e.From
	}
	return e.From, e.To
}

// sidesAreInside tells whether the sides of a cell without gates are in the region. It tests the
// site, and corrects for the rings that lie wholly in the cell.
func (c *cell) sidesAreInside() bool {
	if !c.region.Frame.Holds(region.Box{Min: c.site, Max: c.site}) {
		return false // One side is on the frame.
	}
	inside := c.region.Contains(c.site)
	for _, p := range c.pieces {
		inside = inside != c.region.Edges[p.edge].IsRightOf(c.site)
	}
	return inside
}

// trace appends the ring through a piece to the spare corners.
func (c *cell) trace(i int) {
	for !c.pieces[i].traced {
		p := &c.pieces[i]
		p.traced, c.spare = true, mem.Append(c.spare, p.start)
		if p.exit >= 0 {
			i = c.followSides(p.exit)
		} else {
			i, _ = slices.BinarySearchFunc(c.pieces, c.region.Edges[p.edge].Next, func(p piece, edge int32) int { return cmp.Compare(p.edge, edge) })
		}
	}
}

// followSides goes from an exit to the next gate, and returns the piece that enters there.
func (c *cell) followSides(exit int) int {
	from, to := &c.gates[exit], &c.gates[(exit+1)%len(c.gates)]
	last := to.side
	if exit+1 == len(c.gates) {
		last += len(c.corners)
	} else if c.comparePositions(from, to) == 0 {
		return to.piece
	}
	if to.atCorner {
		last--
	}
	start := from.at
	start.side = c.corners[from.side].side
	c.spare = mem.Append(c.spare, start)
	for side := from.side + 1; side <= last; side++ {
		c.spare = mem.Append(c.spare, c.corners[side%len(c.corners)])
	}
	return to.piece
}
