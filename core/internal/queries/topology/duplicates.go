package topology

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
)

// A Matcher finds the duplicates that a mesh has left out. The zero value is ready.
type Matcher struct {
	isVertex []bool
	table    []int32 // open addressing: a row of the pairs plus 1
	first    []int32 // for each pair, the earliest with the same point
}

// multipliers are secret, so that no input makes the table slow. They change no result.
var multipliers = [2]uint64{rand.Uint64() | 1, rand.Uint64() | 1}

func hash(p kernel.Point) uint64 {
	// Adding zero makes −0 equal to 0. Folding lets the exponents reach every bit of the products.
	x, y := math.Float64bits(p.X+0), math.Float64bits(p.Y+0)
	return (x^x>>32)*multipliers[0] + (y^y>>32)*multipliers[1]
}

// Duplicates appends a pair for each point that is present but is not the label of a vertex: its
// index, and the label of the vertex that it equals. They ascend. The mesh must not be empty.
// Vertices with a negative label are passed over.
func (d *Matcher) Duplicates(pairs [][2]int32, m *mesh.Mesh, points []kernel.Point) [][2]int32 {
	d.isVertex = mem.Zeroed(d.isVertex, len(points))
	for v, label := range m.Labels {
		if v != mesh.Ghost && label >= 0 && m.Has(int32(v)) {
			d.isVertex[label] = true
		}
	}
	for i, is := range d.isVertex {
		if !is && !predicate.Absent(points[i]) {
			pairs = mem.Append(pairs, [2]int32{int32(i), none})
		}
	}
	// The table is sparse, so that nearly every vertex finds nothing at its first try.
	size := bits.Len(uint(min(16*len(pairs), 2*len(points))))
	d.table, d.first = mem.Zeroed(d.table, 1<<size), mem.Sized(d.first, len(pairs))
	find := func(p kernel.Point) *int32 {
		at := hash(p) >> (64 - size)
		for d.table[at] != 0 && points[pairs[d.table[at]-1][0]] != p {
			at = (at + 1) & (1<<size - 1)
		}
		return &d.table[at]
	}
	for row, pair := range pairs {
		entry := find(points[pair[0]])
		if *entry == 0 {
			*entry = int32(row + 1)
		}
		d.first[row] = *entry - 1
	}
	for v, p := range m.Points {
		if v != mesh.Ghost && m.Labels[v] >= 0 && m.Has(int32(v)) {
			if entry := *find(p); entry != 0 {
				pairs[entry-1][1] = m.Labels[v]
			}
		}
	}
	for row, first := range d.first {
		pairs[row][1] = pairs[first][1]
	}
	return pairs
}

// AllDuplicates finds the same pairs as Duplicates, without a mesh.
func AllDuplicates(pairs [][2]int32, points []kernel.Point) [][2]int32 {
	kept := mem.Make[int32](len(points))
	Representatives(points, kept)
	for i, first := range kept {
		if first != none && int(first) != i {
			pairs = mem.Append(pairs, [2]int32{int32(i), first})
		}
	}
	return pairs
}
