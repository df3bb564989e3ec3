// Package dtree builds the paper's D-trees (section 3.2): for each source, a search tree over
// the V-list in which a bucket seen χ times in M rounds lies at depth O(log(M/χ)).
//
// A search starts with the range of all buckets, and each node cuts that range in two. A leaf is a
// bucket that was seen in training, or the gap between two such buckets. A search that ends in a
// gap is a miss, and goes on by binary search. So a poor tree costs time, but never gives a wrong
// bucket.
package dtree

import (
	"math"
	"slices"

	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/paper/schedule"
)

// A Node asks whether a bucket is above Pivot. The Left nodes after it are its left subtree, and
// its right subtree follows those.
type Node struct{ Pivot, Left int32 }

// A Forest holds the tree of each source in one array.
type Forest struct {
	Nodes  []Node
	Starts []int64 // the tree of source s is Nodes[Starts[s]:Starts[s+1]]
	Known  []bool  // whether the source has a tree, or was usually present and needs none
}

// Bytes returns the memory that the forest takes.
func (f *Forest) Bytes() int { return mem.Size(f.Nodes) + mem.Size(f.Starts) + mem.Size(f.Known) }

// BytesPerCount is the most that one count adds to a forest: a bucket and a gap.
const BytesPerCount = 16

// Absent marks a source without a bucket in a round of counts.
const Absent = -1

// A Verdict is how the trees did, per item, on the trial rounds: those held out from building them.
type Verdict struct {
	Comparisons float64
	// Bits is the mean code length of a bucket, with the counts as the model. It estimates the
	// entropy from above, and is 0 without trial rounds.
	Bits    float64
	Dropped float64 // the share of items from usually present sources whose tree was dropped
}

// Build makes a tree for each source, over the buckets from 0 to last. rounds[r][s] is the bucket
// of source s in round r, and a round may lack the last sources. The last rounds are held out to
// judge the trees, and a tree that does not beat binary search is dropped.
func Build(rounds [][]int32, sources int, last int32) (Forest, Verdict) {
	f := Forest{Starts: mem.Make[int64](sources + 1), Known: mem.Make[bool](sources)}
	trial := len(rounds) - schedule.Trial(len(rounds))
	var b builder
	var total cost
	var counted, tried []int32
	dropped := 0.0
	for source := range sources {
		counted, tried = column(counted, rounds[:trial], source), column(tried, rounds[trial:], source)
		regular := schedule.Regular(len(counted)+len(tried), len(rounds))
		tree := b.build(counted, last)
		own, halving := b.judge(tree, tried, last), halvingCost(len(tried), last)
		if len(tried) > 0 && own.comparisons >= halving.comparisons {
			tree = nil
			if regular {
				dropped += own.items
			}
			// A source with a single trial keeps its tree's cost in the estimate. It represents the
			// sources with no trial at all, whose trees are kept.
			if len(tried) > 1 {
				own.comparisons = halving.comparisons
			}
		}
		f.Known[source] = regular || len(tree) > 0
		total = cost{total.items + own.items, total.comparisons + own.comparisons, total.bits + min(own.bits, halving.bits)}
		f.Nodes = mem.Grow(f.Nodes, len(f.Nodes)+len(tree))
		f.Starts[source+1] = f.Starts[source] + int64(copy(f.Nodes[f.Starts[source]:], tree))
	}
	f.Nodes = mem.Copy(nil, f.Nodes)
	items := max(total.items, 1)
	return f, Verdict{total.comparisons / items, total.bits / items, dropped / items}
}

// column returns a source's buckets, ascending.
func column(buffer []int32, rounds [][]int32, source int) []int32 {
	buffer = buffer[:0]
	for _, round := range rounds {
		if source < len(round) && round[source] != Absent {
			buffer = mem.Append(buffer, round[source])
		}
	}
	slices.Sort(buffer)
	return buffer
}

type cost struct{ items, comparisons, bits float64 }

func halvingCost(items int, last int32) cost {
	bits := float64(items) * math.Log2(float64(last)+1)
	return cost{float64(items), bits, bits}
}
