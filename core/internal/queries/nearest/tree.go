package nearest

import (
	"math/bits"
	"math/rand/v2"

	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/queries/topology"
)

// leaf is the most sites in a box that is not halved.
const leaf = 8

// A tree halves its sites again and again, across the longer side of the box round them.
type tree struct {
	sites []site
	boxes []box // the halves of box i are 2i and 2i + 1, and the root is 1
}

type site struct {
	Point
	label int32
}

type box struct{ low, high Point }

// buildTree takes the vertices of the triangles, or if there are none, the distinct points.
func buildTree(points []Point, triangles [][3]int32) tree {
	marks := mem.Make[int32](len(points))
	if len(triangles) > 0 {
		topology.FirstTriangles(triangles, marks)
	} else {
		topology.Representatives(points, marks)
	}
	sites := mem.Make[site](len(points))[:0]
	for i, mark := range marks {
		if mark != None && (len(triangles) > 0 || int(mark) == i) {
			sites = append(sites, site{points[i], int32(i)})
		}
	}
	t := tree{sites, mem.Make[box](2 << bits.Len(uint(len(sites)/leaf)))}
	if len(sites) > 0 {
		t.grow(1, sites, rand.New(rand.NewPCG(1, 1)))
	}
	return t
}

func (t tree) grow(node int, sites []site, random *rand.Rand) {
	b := box{sites[0].Point, sites[0].Point}
	for _, s := range sites {
		b = box{Point{X: min(b.low.X, s.X), Y: min(b.low.Y, s.Y)}, Point{X: max(b.high.X, s.X), Y: max(b.high.Y, s.Y)}}
	}
	t.boxes[node] = b
	if len(sites) > leaf {
		halve(sites, b.high.Y-b.low.Y > b.high.X-b.low.X, random)
		t.grow(2*node, sites[:len(sites)/2], random)
		t.grow(2*node+1, sites[len(sites)/2:], random)
	}
}

// halve puts the lower half of the sites first, by Hoare's selection.
func halve(sites []site, byY bool, random *rand.Rand) {
	key := func(i int) float64 {
		if byY {
			return sites[i].Y
		}
		return sites[i].X
	}
	for low, high, middle := 0, len(sites)-1, len(sites)/2; low < high; {
		pivot, i, j := key(low+random.IntN(high-low+1)), low, high
		for i <= j {
			for key(i) < pivot {
				i++
			}
			for key(j) > pivot {
				j--
			}
			if i <= j {
				sites[i], sites[j] = sites[j], sites[i]
				i, j = i+1, j-1
			}
		}
		if j < middle {
			low = i
		}
		if middle < i {
			high = j
		}
	}
}

func (t tree) search(q Point, work *int) int32 {
	if len(t.sites) == 0 {
		return None
	}
	h := contest{q: q}
	h.take(t.sites[0])
	t.descend(&h, 1, t.sites)
	*work += h.work
	return h.best.label
}

func (t tree) descend(h *contest, node int, sites []site) {
	h.work++
	if len(sites) <= leaf {
		for _, s := range sites {
			if !h.beats(s.Point) && (s.label < h.best.label || h.isBeatenBy(s.Point)) {
				h.take(s)
			}
		}
		return
	}
	halves := [2][]site{sites[:len(sites)/2], sites[len(sites)/2:]}
	nearest := [2]Point{t.boxes[2*node].nearest(h.q), t.boxes[2*node+1].nearest(h.q)}
	first := 0
	if a, b := square(nearest[0], h.q), square(nearest[1], h.q); b < a || a == b && predicate.Closer(h.q, nearest[1], nearest[0]) {
		first = 1
	}
	for _, i := range [...]int{first, 1 - first} {
		if !h.beats(nearest[i]) {
			t.descend(h, 2*node+i, halves[i])
		}
	}
}

func (b *box) nearest(q Point) Point {
	return Point{X: max(b.low.X, min(q.X, b.high.X)), Y: max(b.low.Y, min(q.Y, b.high.Y))}
}
