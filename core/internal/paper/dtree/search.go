package dtree

// A search is the state of one descent: the subtree left, and the buckets still possible.
type search struct {
	at, end   int64
	low, high int32
}

// next returns the node to compare with. Past the end of the tree it makes one for a binary search.
func (s search) next(nodes []Node) Node {
	if s.at < s.end {
		return nodes[s.at]
	}
	return Node{Pivot: s.low + (s.high-s.low)>>1}
}

// narrow takes the outcome of a node's comparison: all ones to go left, or zero. A good tree makes it
// unpredictable, so there is no branch on it.
func (s search) narrow(n Node, left int64) search {
	right := s.at + 1 + int64(n.Left)
	return search{
		at:   right - int64(n.Left)&left,
		end:  s.end ^ (s.end^right)&left,
		low:  s.low ^ (s.low^(n.Pivot+1))&^int32(left),
		high: s.high ^ (s.high^n.Pivot)&int32(left),
	}
}

// BatchSize is how many searches advance in turn, so that their cache misses overlap.
const BatchSize = 256

// A Batch holds searches, numbered from 0. Each step asks a question for each that is open.
type Batch struct {
	Open      []uint8 // the searches not done
	Questions [BatchSize]Node
	Answers   [BatchSize]int64 // all ones if the bucket is at most the question's pivot, or else zero

	nodes    []Node
	searches [BatchSize]search
	open     [BatchSize]uint8
}

// Begin starts a search for each source among the buckets up to last. One without a tree is searched
// by halving.
func (b *Batch) Begin(f *Forest, sources []int32, last int32) {
	for i, source := range sources {
		b.searches[i], b.open[i] = search{high: last}, uint8(i)
		if uint(source) < uint(len(f.Known)) {
			b.searches[i].at, b.searches[i].end = f.Starts[source], f.Starts[source+1]
		}
	}
	b.nodes = f.Nodes
	b.ask(len(sources) * int(min(last, 1)))
}

// Step takes the answers, and asks the next questions.
func (b *Batch) Step() {
	open := 0
	for k, i := range b.Open {
		s := b.searches[i].narrow(b.Questions[uint8(k)], b.Answers[uint8(k)])
		b.searches[i], b.open[uint8(open)] = s, i
		open -= int(s.low-s.high) >> 31
	}
	b.ask(open)
}

func (b *Batch) ask(open int) {
	b.Open = b.open[:open]
	for k, i := range b.Open {
		b.Questions[uint8(k)] = b.searches[i].next(b.nodes)
	}
}

// End writes the bucket of each search, once none is open.
func (b *Batch) End(buckets []int32) {
	for i := range buckets {
		buckets[i] = b.searches[i].low
	}
	b.nodes = nil
}
