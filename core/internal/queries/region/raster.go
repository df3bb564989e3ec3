package region

import (
	"math"

	"selfimprove/core/internal/mem"
)

// A raster cuts the region's padded bounding box into tiles. It tells in constant time if a box lies on tiles
// that are all inside the region, or all outside. That only saves a search of the tree of the region's edges.
type raster struct {
	origin, scale Point
	side          int     // tiles in a row; 0 if the bounding box is too large or too small for doubles
	sums          []int32 // a summed-area table of the values of the tiles
}

// The values of tiles. A sum over tiles is at its minimum or maximum only if they all agree.
const outsideTile, astrideTile, insideTile = 0, 1, 2

const (
	mostTiles = 1024 // in a row
	// slack, in tiles, is far more than rounding can move a point.
	slack = 0x1p-20
)

func newRaster(r *Region, cells int) raster {
	side, f := min(int(math.Sqrt(float64(cells)))+1, mostTiles), r.Frame
	g := raster{f.Min, Point{X: float64(side) / (f.Max.X - f.Min.X), Y: float64(side) / (f.Max.Y - f.Min.Y)}, side, nil}
	if !(min(g.scale.X, g.scale.Y) > 0x1p-900 && max(g.scale.X, g.scale.Y) < 0x1p900) {
		return raster{}
	}
	crossed := mem.Make[bool](side * side)
	for _, e := range r.Edges {
		g.mark(crossed, g.inTiles(e.From), g.inTiles(e.To))
	}
	g.sums = mem.Make[int32]((side + 1) * (side + 1))
	for y := range side {
		tile, sum := int32(astrideTile), int32(0)
		below, above := g.sums[y*(side+1)+1:], g.sums[(y+1)*(side+1)+1:]
		for x, isCrossed := range crossed[y*side:][:side] {
			if isCrossed {
				tile = astrideTile
			} else if tile == astrideTile { // a run of tiles starts, all on one side
				tile = g.valueOf(r, x, y)
			}
			sum += tile
			above[x] = below[x] + sum
		}
	}
	return g
}

func (g *raster) inTiles(p Point) Point {
	return Point{X: (p.X - g.origin.X) * g.scale.X, Y: (p.Y - g.origin.Y) * g.scale.Y}
}

func (g *raster) tile(at float64) int {
	if at > 0 && at < float64(g.side) {
		return int(at)
	} else if at > 0 {
		return g.side - 1
	}
	return 0
}

// mark sets the tiles that a segment may touch.
func (g *raster) mark(crossed []bool, a, b Point) {
	if b.Y < a.Y {
		a, b = b, a
	}
	for y := g.tile(a.Y - slack); y <= g.tile(b.Y+slack); y++ {
		from, to := a.X, b.X
		if low := float64(y) - slack; low > a.Y {
			from = a.X + (b.X-a.X)*((low-a.Y)/(b.Y-a.Y))
		}
		if high := float64(y+1) + slack; high < b.Y {
			to = a.X + (b.X-a.X)*((high-a.Y)/(b.Y-a.Y))
		}
		for x := g.tile(min(from, to) - slack); x <= g.tile(max(from, to)+slack); x++ {
			crossed[y*g.side+x] = true
		}
	}
}

// valueOf returns the value of a tile that no edge touches.
func (g *raster) valueOf(r *Region, x, y int) int32 {
	p := Point{X: g.origin.X + (float64(x)+0.5)/g.scale.X, Y: g.origin.Y + (float64(y)+0.5)/g.scale.Y}
	switch at := g.inTiles(p); {
	case g.tile(at.X) != x || g.tile(at.Y) != y: // the tiles are finer than doubles
		return astrideTile
	case r.encloses(p):
		return insideTile
	}
	return outsideTile
}

func (g *raster) sideOf(xmin, ymin, xmax, ymax float64) Side {
	if g.side == 0 {
		return Astride
	}
	low, high := g.inTiles(Point{X: xmin, Y: ymin}), g.inTiles(Point{X: xmax, Y: ymax})
	left, bottom, right, top := g.tile(low.X), g.tile(low.Y), g.tile(high.X)+1, g.tile(high.Y)+1
	below, above := g.sums[bottom*(g.side+1):], g.sums[top*(g.side+1):]
	switch int(above[right] - above[left] - below[right] + below[left]) {
	case insideTile * (right - left) * (top - bottom):
		return Inside
	case outsideTile:
		return Outside
	}
	return Astride
}
