package dtree

import (
	"math"
	"sort"

	"selfimprove/core/internal/mem"
)

// Weights are whole numbers, so that every processor builds the same tree.
const (
	countWeight = 32
	// The share of buckets seen just once estimates the chance of a bucket not seen yet (Good and
	// Turing), and unseen buckets tend to lie beside them. So each bucket seen once adds this
	// weight to the gaps on its two sides.
	singleWeight = countWeight / 2
	gapWeight    = 1 // keeps every leaf within O(log M) of the root
)

// A leaf is a range of buckets.
type leaf struct {
	last  int32
	until int64 // the weight of all leaves up to and including this one
}

// A builder makes one tree at a time.
type builder struct {
	leaves []leaf // the first is a sentinel of no weight that ends at bucket −1
	nodes  []Node
}

// build returns the tree for a source's buckets, given in ascending order.
func (b *builder) build(buckets []int32, last int32) []Node {
	b.leaves = append(b.leaves[:0], leaf{last: -1})
	add := func(last int32, weight int64) {
		if before := b.leaves[len(b.leaves)-1]; last > before.last {
			b.leaves = mem.Append(b.leaves, leaf{last, before.until + weight})
		}
	}
	var spillBefore int64
	for len(buckets) > 0 {
		count, spill := 1, int64(singleWeight)
		for count < len(buckets) && buckets[count] == buckets[0] {
			count, spill = count+1, 0
		}
		add(buckets[0]-1, gapWeight+spillBefore+spill)
		add(buckets[0], countWeight*int64(count))
		buckets, spillBefore = buckets[count:], spill
	}
	add(last, gapWeight+spillBefore)

	b.nodes = mem.Sized(b.nodes, len(b.leaves)-2)
	bisect(b.nodes, b.leaves)
	return b.nodes
}

// bisect fills nodes with a tree over leaves[1:], each node halving the weight as nearly as it
// can. That puts a leaf of weight w of W at depth at most log₂(W/w) + 2.
func bisect(nodes []Node, leaves []leaf) {
	for len(nodes) > 0 {
		ends := leaves[0].until + leaves[len(leaves)-1].until
		left := sort.Search(len(nodes)-1, func(i int) bool { return leaves[i+1].until+leaves[i+2].until >= ends })
		nodes[0] = Node{Pivot: leaves[left+1].last, Left: int32(left)}
		bisect(nodes[1:left+1], leaves[:left+2])
		nodes, leaves = nodes[left+1:], leaves[left+1:]
	}
}

// judge returns the cost of the tree just built, on other buckets in ascending order.
func (b *builder) judge(tree []Node, buckets []int32, last int32) cost {
	total := cost{items: float64(len(buckets))}
	leaves, weight := b.leaves, float64(b.leaves[len(b.leaves)-1].until)
	var comparisons, bits float64
	for i, bucket := range buckets {
		if i == 0 || bucket != buckets[i-1] {
			for leaves[1].last < bucket {
				leaves = leaves[1:]
			}
			share := float64(leaves[1].until-leaves[0].until) / weight / float64(leaves[1].last-leaves[0].last)
			comparisons, bits = float64(depth(tree, bucket, last)), -math.Log2(share)
		}
		total.comparisons += comparisons
		total.bits += bits
	}
	return total
}

// depth returns the comparisons that it takes to find a bucket.
func depth(tree []Node, bucket, last int32) (steps int) {
	for s := (search{end: int64(len(tree)), high: last}); s.low < s.high; steps++ {
		node := s.next(tree)
		s = s.narrow(node, int64(bucket-node.Pivot-1)>>63)
	}
	return steps
}
