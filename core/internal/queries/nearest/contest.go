package nearest

import (
	"math"

	"selfimprove/core/internal/geometry/predicate"
)

// A contest is a query point, and the nearest site to it so far.
type contest struct {
	q            Point
	best         site
	below, above float64 // squares that are surely less and more than the best's
	work         int
}

// square is that of a distance. It has 4 roundings, and may underflow or overflow.
func square(p, q Point) float64 { return (p.X-q.X)*(p.X-q.X) + (p.Y-q.Y)*(p.Y-q.Y) }

// A square under below(s), or over above(s), is of a distance that is surely less, or more.
func below(square float64) float64 { return min(square, math.MaxFloat64)*(1-0x1p-49) - 0x1p-1000 }
func above(square float64) float64 { return square*(1+0x1p-49) + 0x1p-1000 }

func (h *contest) take(s site) {
	own := square(s.Point, h.q)
	h.best, h.below, h.above = s, below(own), above(own)
}

// beats reports whether the best site is strictly nearer than p.
func (h *contest) beats(p Point) bool {
	other := square(p, h.q)
	return other > h.above || other >= h.below && predicate.Closer(h.q, h.best.Point, p)
}

// isBeatenBy reports whether p is strictly nearer than the best site.
func (h *contest) isBeatenBy(p Point) bool {
	other := square(p, h.q)
	return other < h.below || other <= h.above && predicate.Closer(h.q, p, h.best.Point)
}
