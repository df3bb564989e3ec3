package region

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"

	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/mem"
)

// check returns an error unless the edges bound a region: they meet only at points, and the winding
// number is 0 or 1 everywhere. It sweeps a line over them from the left, as Shamos and Hoey do, in
// O(n log n). From the bottom up, the edges on that line must enter and leave the region in turn.
// It returns the vertices that lie in the interior of an edge.
func check(edges []Edge) (touches []incidence, err error) {
	s := sweep{edges: edges, nodes: mem.Make[node](len(edges)), root: none}
	ends := mem.Make[incidence](2 * len(edges)) // only the left end of an edge records its index
	for i := range edges {
		low, high := s.ends(int32(i))
		ends[2*i], ends[2*i+1], s.nodes[i] = incidence{low, int32(i)}, incidence{high, none}, node{none, none, rand.Uint32()}
	}
	slices.SortFunc(ends, func(a, b incidence) int { return cmp.Or(predicate.Compare(a.at, b.at), cmp.Compare(a.edge, b.edge)) })
	for len(ends) > 0 {
		p := ends[0].at
		for s.leaving = s.leaving[:0]; len(ends) > 0 && ends[0].at == p; ends = ends[1:] {
			if ends[0].edge != none {
				s.leaving = mem.Append(s.leaving, ends[0].edge)
			}
		}
		if err := s.pass(p); err != nil {
			return nil, err
		}
	}
	return s.touches, nil
}

const none = -1

// An incidence is a point on an edge.
type incidence struct {
	at   Point
	edge int32
}

// A sweep keeps the edges on its line in a treap, whose shape changes no result.
type sweep struct {
	edges   []Edge
	nodes   []node
	root    int32
	leaving []int32 // the edges that go on from the current point
	touches []incidence
}

type node struct {
	below, above int32
	priority     uint32
}

func (s *sweep) enters(edge int32) bool {
	return predicate.Before(s.edges[edge].From, s.edges[edge].To)
}

func (s *sweep) ends(edge int32) (low, high Point) {
	if e := &s.edges[edge]; !s.enters(edge) {
		return e.To, e.From
	}
	return s.edges[edge].From, s.edges[edge].To
}

// height is 1 if p is above an edge's line, and -1 if it is below.
func (s *sweep) height(edge int32, p Point) int {
	low, high := s.ends(edge)
	return cmp.Compare(predicate.Orient(low, high, p), 0)
}

// pass moves the line past a vertex.
func (s *sweep) pass(p Point) error {
	lower, rest := s.split(s.root, p, 1)
	at, upper := s.split(rest, p, 0)
	starting := len(s.leaving)
	s.collect(at, p)
	if through := s.leaving[starting:]; len(through) > 1 {
		return s.fault("cross", through[0], through[1], p)
	} else if len(through) == 1 {
		s.touches = mem.Append(s.touches, incidence{p, through[0]})
	}
	steeper := func(a, b int32) int {
		_, high := s.ends(a)
		return s.height(b, high)
	}
	slices.SortStableFunc(s.leaving, steeper)
	for i := 1; i < len(s.leaving); i++ { // checked first, since checkAdjacent needs a strict order
		if steeper(s.leaving[i-1], s.leaving[i]) == 0 {
			return s.fault("run along each other", s.leaving[i-1], s.leaving[i], p)
		}
	}

	last, next := lower, upper
	for last != none && s.nodes[last].above != none {
		last = s.nodes[last].above
	}
	for next != none && s.nodes[next].below != none {
		next = s.nodes[next].below
	}
	for _, edge := range s.leaving {
		if err := s.checkAdjacent(last, edge, p); err != nil {
			return err
		}
		s.nodes[edge].below, s.nodes[edge].above = none, none
		lower, last = s.merge(lower, edge), edge
	}
	s.root = s.merge(lower, upper)
	return s.checkAdjacent(last, next, p)
}

// collect adds the edges of a treap that pass through p to those that leave it.
func (s *sweep) collect(edge int32, p Point) {
	if edge != none {
		s.collect(s.nodes[edge].below, p)
		if _, high := s.ends(edge); high != p {
			s.leaving = mem.Append(s.leaving, edge)
		}
		s.collect(s.nodes[edge].above, p)
	}
}

// checkAdjacent checks two edges that have come to lie next to each other. Either may be none.
func (s *sweep) checkAdjacent(lower, upper int32, p Point) error {
	if lower != none && upper != none {
		if a, b := &s.edges[lower], &s.edges[upper]; s.height(lower, b.From)*s.height(lower, b.To) < 0 && s.height(upper, a.From)*s.height(upper, a.To) < 0 {
			return s.fault("cross", lower, upper, crossing(a, b))
		}
	}
	if inside := lower != none && s.enters(lower); inside != (upper != none && !s.enters(upper)) {
		cause := "a hole is not inside its polygon, or a ring crosses itself"
		if inside {
			cause = "polygons overlap, or a ring crosses itself"
		}
		return invalid("the region is not valid near (%g, %g): %s", p.X, p.Y, cause)
	}
	return nil
}

// crossing returns roughly where two edges cross, for an error message.
func crossing(a, b *Edge) Point {
	height := func(p Point) float64 { return (b.To.X-b.From.X)*(p.Y-b.From.Y) - (b.To.Y-b.From.Y)*(p.X-b.From.X) }
	if t := height(a.From) / (height(a.From) - height(a.To)); t >= 0 && t <= 1 {
		return Point{X: a.From.X + t*(a.To.X-a.From.X), Y: a.From.Y + t*(a.To.Y-a.From.Y)}
	}
	return a.From
}

func (s *sweep) fault(what string, a, b int32, p Point) error {
	first, second := min(s.edges[a].ring, s.edges[b].ring), max(s.edges[a].ring, s.edges[b].ring)
	whose := fmt.Sprintf("rings %d and %d", first, second)
	if first == second {
		whose = fmt.Sprintf("ring %d", first)
	}
	return invalid("the region is not valid near (%g, %g): edges of %s %s", p.X, p.Y, whose, what)
}

// split divides a treap into the edges for which height(edge, p) ≥ least, and the others.
func (s *sweep) split(edge int32, p Point, least int) (lower, upper int32) {
	if edge == none {
		return none, none
	}
	n := &s.nodes[edge]
	if s.height(edge, p) >= least {
		n.above, upper = s.split(n.above, p, least)
		return edge, upper
	}
	lower, n.below = s.split(n.below, p, least)
	return lower, edge
}

func (s *sweep) merge(lower, upper int32) int32 {
	switch {
	case lower == none || upper == none:
		return max(lower, upper)
	case s.nodes[lower].priority > s.nodes[upper].priority:
		s.nodes[lower].above = s.merge(s.nodes[lower].above, upper)
		return lower
	}
	s.nodes[upper].below = s.merge(lower, s.nodes[upper].below)
	return upper
}
