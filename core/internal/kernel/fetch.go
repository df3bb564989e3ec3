package kernel

import "math"

// fetchAhead is how many points ahead to prefetch. It makes fetching a million points three times
// as fast, and a larger distance gains nothing.
const fetchAhead = 64

// Nowhere is the point of an item that does not exist.
var Nowhere = Point{X: math.NaN(), Y: math.NaN()}

// Fetch sets dst[i] to points[items[i]], or to Nowhere if that index is out of range. It returns
// the number of points without a NaN.
func Fetch(dst, points []Point, items []int32) (present int) {
	for dst = dst[:len(items)]; len(items) > 0; {
		n, ahead := len(items), items
		if n > fetchAhead {
			n, ahead = min(n-fetchAhead, chunk/4), items[fetchAhead:]
		}
		present += active.fetch(dst, points, items[:n], ahead, &Nowhere)
		dst, items = dst[n:], items[n:]
	}
	return present
}

func fetchPortable(dst, points []Point, items, _ []int32, nowhere *Point) (present int) {
	for i, item := range items {
		p := *nowhere
		if uint(item) < uint(len(points)) {
			p = points[item]
		}
		dst[i] = p
		if p == p {
			present++
		}
	}
	return present
}

// Prefetch starts to bring a few lines of memory into the cache, and does not wait for them.
func Prefetch(data []byte) { active.prefetch(data) }
