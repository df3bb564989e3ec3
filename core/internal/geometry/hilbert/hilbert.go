// Package hilbert orders points along a space-filling curve, so that points which are close in
// the order are close in the plane. The order affects speed alone, so nothing here is exact.
package hilbert

import (
	"math"
	"math/bits"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
)

const (
	// maxInCell is the most points of a cell that are left in any order. A fuller cell gets a curve
	// of its own, over its own bounding box, which is what copes with clusters and outliers.
	maxInCell = 8
	// maxLevels is the most levels of one curve: the counts of 4^maxLevels cells stay in cache.
	maxLevels = 9
	// maxNesting bounds the nesting of curves, and with it the time, whatever the points.
	maxNesting = 24
)

// A Sorter holds scratch space. The zero value is ready.
type Sorter struct {
	cells  []uint32
	counts []int32
	moved  []int32
}

// Sort puts indices of finite points in the order of the curve, in linear time.
func (s *Sorter) Sort(indices []int32, points []kernel.Point) {
	s.cells, s.moved = mem.Sized(s.cells, len(indices)), mem.Sized(s.moved, len(indices))
	s.sort(indices, s.cells, points, maxNesting)
}

// sort is a counting sort over about as many cells as there are points.
func (s *Sorter) sort(indices []int32, cells []uint32, points []kernel.Point, depth int) {
	if len(indices) <= maxInCell || depth == 0 {
		return
	}
	box := boxAround(indices, points)
	if box.side == 0 {
		return
	}
	levels := min(bits.Len(uint(len(indices)))/2, maxLevels)
	s.counts = mem.Zeroed(s.counts, 1<<(2*levels))
	counts, moved := s.counts, s.moved[:len(indices)]
	for i, index := range indices {
		cell := position(box.quantize(points[index])) >> (2 * (curveLevels - levels) & 31)
		cells[i], moved[i] = cell, index
		counts[cell]++
	}
	var total, fullest int32
	for cell, count := range counts {
		counts[cell], total, fullest = total, total+count, max(fullest, count)
	}
	for i, cell := range cells {
		indices[counts[cell]] = moved[i]
		counts[cell]++
	}
	if fullest <= maxInCell {
		return
	}
	// The nested sorts reuse counts. So the range of each overfull cell is noted first: cells[start] is its end.
	clear(cells)
	start := int32(0)
	for _, end := range counts {
		if end-start > maxInCell {
			cells[start] = uint32(end)
		}
		start = end
	}
	for start := 0; start < len(cells); start++ {
		if end := int(cells[start]); end > 0 {
			s.sort(indices[start:end], cells[start:end], points, depth-1)
			start = end - 1
		}
	}
}

// A box is a square, in halved coordinates so that no difference overflows.
type box struct{ left, bottom, side float64 }

func boxAround(indices []int32, points []kernel.Point) box {
	low := points[indices[0]]
	high := low
	for _, index := range indices {
		// Unlike min and max, these branches are well predicted and form no chain.
		p := points[index]
		if p.X < low.X {
			low.X = p.X
		} else if p.X > high.X {
			high.X = p.X
		}
		if p.Y < low.Y {
			low.Y = p.Y
		} else if p.Y > high.Y {
			high.Y = p.Y
		}
	}
	return box{low.X / 2, low.Y / 2, math.Max(high.X/2-low.X/2, high.Y/2-low.Y/2)}
}

func (b box) quantize(p kernel.Point) (x, y uint32) {
	const last = 1<<curveLevels - 1
	return uint32(int32((p.X/2-b.left)/b.side*last)) & last, uint32(int32((p.Y/2-b.bottom)/b.side*last)) & last
}
