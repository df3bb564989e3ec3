package geode

import (
	"math"
	"math/bits"

	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
)

const (
	// mostWrapped is the most sites for which gift wrapping is quicker than building a mesh.
	mostWrapped = 10
	// few is a power of two above that. An index modulo few needs no bounds check.
	few = 16
)

// A wrapper holds a small piece. A set of its sites is a word, with a bit for each.
type wrapper struct {
	sites  [few]int32
	points [few]mesh.Point
	left   [few][few]uint16 // the sites on the left of each edge
}

// wrap proposes the Delaunay triangles of a few sites and one more. It returns false, and has done
// nothing, if three of them are on a line.
func (g *Merger) wrap(sites []int32, more int32) bool {
	w, n := &g.wrapper, len(sites)+1
	w.sites[copy(w.sites[:], sites)] = more
	for i, site := range w.sites[:n] {
		w.points[i], w.left[i] = g.all.Points[site], [few]uint16{}
	}
	g.all.Work += int64(n * (n - 1) * (n - 2) / 6)
	if !w.orient(n) {
		return false
	}
	var closed [few]uint16 // bit b of closed[a] is set once the edge a → b has its left triangle
	var open [2 * few][2]uint8
	open[0] = w.hullEdge(n)
	for count := 1; count > 0; {
		count--
		a, b := open[count][0]%few, open[count][1]%few
		rivals := w.left[a][b]
		if rivals == 0 || closed[a]>>b&1 != 0 {
			continue
		}
		c := lowest(rivals)
		for rivals &= rivals - 1; rivals != 0; rivals &= rivals - 1 {
			g.all.Work++
			if d := lowest(rivals); predicate.InCircle(w.points[a], w.points[b], w.points[c], w.points[d]) {
				c = d
			}
		}
		g.propose(w.sites[a], w.sites[b], w.sites[c])
		closed[b] |= 1 << c
		closed[c] |= 1 << a
		open[count], open[count+1] = [2]uint8{c, b}, [2]uint8{a, c}
		count += 2
	}
	return true
}

func lowest(set uint16) uint8 { return uint8(bits.TrailingZeros16(set)) % few }

// orient fills left, without branching on the orientations. It returns false if three sites are
// collinear.
func (w *wrapper) orient(n int) bool {
	for k := range uint8(n) {
		for j := range k {
			for i := range j {
				i, j, k := i%few, j%few, k%few
				a, b, c := w.points[i], w.points[j], w.points[k]
				turn, sure := predicate.Area(predicate.Offset(a, c), predicate.Offset(b, c))
				if !sure {
					turn = predicate.Orient(a, b, c)
					if turn == 0 {
						return false
					}
				}
				swap := (i ^ j) & uint8(int64(math.Float64bits(turn))>>63)
				i, j = (i^swap)%few, (j^swap)%few
				w.left[i][j] |= 1 << k
				w.left[j][k] |= 1 << i
				w.left[k][i] |= 1 << j
			}
		}
	}
	return true
}

// hullEdge returns an edge with no site on its right.
func (w *wrapper) hullEdge(n int) [2]uint8 {
	for a := uint8(0); ; a++ {
		for b := range uint8(n) {
			if a != b && w.left[b%few][a%few] == 0 {
				return [2]uint8{a, b}
			}
		}
	}
}
