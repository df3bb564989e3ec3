package dtree

import (
	"selfimprove/core/internal/file/container"
	"selfimprove/core/internal/file/schema"
	"selfimprove/core/internal/mem"
)

// deepest is more than bisect can reach with 2³¹ rounds of counts. It stops a forged file from
// making searches take linear time.
const deepest = 48

// Save stores the pivots alone: the shape of a search tree follows from their order.
func (f *Forest) Save(w *container.Writer) *schema.ForestT {
	return &schema.ForestT{
		Sizes:  container.PutSizes(w, f.Starts, f.Known),
		Pivots: container.PutEach(w, len(f.Nodes), container.Steps, func(i int) int32 { return f.Nodes[i].Pivot }),
	}
}

// Restore returns the forest that was saved, over the buckets up to last.
func Restore(r *container.Reader, saved *schema.ForestT, last int32) Forest {
	s := container.Fields(saved)
	pivots := container.Get[int32](r, s.Pivots)
	f := Forest{Nodes: mem.Make[Node](len(pivots))}
	f.Starts, f.Known = container.GetSizes(r, s.Sizes, len(pivots))
	for source := range f.Known {
		from, to := f.Starts[source], f.Starts[source+1]
		r.Require(link(f.Nodes[from:to], pivots[from:to], 0, last, deepest) == int(to-from), "a search tree is out of order, or too deep")
	}
	return f
}

// link reads a tree over the buckets from low to high from the start of pivots, which are in
// preorder. It returns the number of pivots used.
func link(nodes []Node, pivots []int32, low, high int32, depth int) (size int) {
	for ; size < len(pivots) && depth > 0 && low <= pivots[size] && pivots[size] < high; depth-- {
		pivot := pivots[size]
		left := link(nodes[size+1:], pivots[size+1:], low, pivot, depth-1)
		nodes[size] = Node{Pivot: pivot, Left: int32(left)}
		size, low = size+1+left, pivot+1
	}
	return size
}
