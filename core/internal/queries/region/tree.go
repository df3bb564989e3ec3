package region

import (
	"math/bits"

	"selfimprove/core/internal/geometry/hilbert"
	"selfimprove/core/internal/mem"
)

// A tree is a bounding-box hierarchy over the edges, whose leaves are in Hilbert order.
type tree struct {
	boxes []Box   // node i has the children 2i and 2i + 1, and the second half are leaves
	edges []int32 // of the leaves
}

func newTree(edges []Edge) tree {
	leaves := 1 << bits.Len(uint(len(edges)-1))
	t, middles := tree{mem.Make[Box](2 * leaves), mem.Make[int32](len(edges))}, mem.Make[Point](len(edges))
	for i, e := range edges {
		t.edges[i], middles[i] = int32(i), Point{X: e.From.X/2 + e.To.X/2, Y: e.From.Y/2 + e.To.Y/2}
	}
	new(hilbert.Sorter).Sort(t.edges, middles)
	for node := len(t.boxes) - 1; node > 0; node-- {
		switch leaf := node - leaves; {
		case leaf < 0:
			t.boxes[node] = t.boxes[2*node].Join(t.boxes[2*node+1])
		case leaf < len(edges):
			e := edges[t.edges[leaf]]
			t.boxes[node] = Box{e.From, e.From}.Join(Box{e.To, e.To})
		default:
			t.boxes[node] = Nothing
		}
	}
	return t
}

// visit calls f on each edge under a node whose box meets b.
func (t *tree) visit(node int, b *Box, f func(edge int32)) {
	for ; t.boxes[node].meets(b); node = 2*node + 1 {
		if leaf := node - len(t.boxes)/2; leaf >= 0 {
			f(t.edges[leaf])
			return
		}
		t.visit(2*node, b, f)
	}
}
