package kernel_test

import (
	"slices"
	"testing"

	"selfimprove/core/internal/geometry/construct"
	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/kernel"
)

// delaunay returns a mesh of random points, of which every seventh is absent.
func delaunay(n int) *mesh.Mesh {
	m := new(mesh.Mesh)
	m.Resize(n + 1)
	m.Labels[mesh.Ghost] = -1
	for i, p := range geotest.Uniform(geotest.Random(1), n) {
		m.Points[i+1], m.Labels[i+1] = p, int32(3*i)
		if i%7 == 0 {
			m.Points[i+1] = mesh.Nowhere
		}
	}
	new(construct.Builder).Build(m, 1)
	return m
}

func TestFlipAllFlipsEachTriangleOnce(t *testing.T) {
	const n = 100
	m, random := delaunay(n), geotest.Random(2)
	for range 50 {
		var batch kernel.Batch
		for i := range batch {
			for batch[i] == 0 {
				batch[i] = m.CornerOf(int32(random.IntN(n)))
			}
		}
		chosen := random.Uint64()
		want, wantCornerOf, wantSuspects := slices.Clone(m.Corners), make([]int32, n+1), []int32{-1}
		changed := map[int32]bool{}
		for i, c := range batch {
			if o := want[c].Opposite; chosen>>i&1 != 0 && !changed[c/4] && !changed[o/4] {
				changed[c/4], changed[o/4] = true, true
				kernel.Flip(c, want, wantCornerOf)
				wantSuspects = append(wantSuspects, c, kernel.Prev(c), o, kernel.Prev(o))
			}
		}
		for level := range kernel.Levels {
			corners, cornerOf := slices.Clone(m.Corners), make([]int32, n+1)
			suspects := kernel.FlipAll(slices.Grow([]int32{-1}, 4*len(batch)), &batch, chosen, corners, cornerOf)
			if !slices.Equal(corners, want) || !slices.Equal(cornerOf, wantCornerOf) || !slices.Equal(suspects, wantSuspects) {
				t.Fatalf("%v: suspects %v, want %v, or the meshes differ", level, suspects, wantSuspects)
			}
		}
	}
}

func TestEmitStaysWithinItsCapacity(t *testing.T) {
	m := delaunay(5000) // more than one call into assembly
	var want [][3]int32
	for first := int32(0); int(first) < len(m.Corners); first += 4 {
		if a, b, c := m.Triangle(first); min(a, b, c) != mesh.Ghost {
			want = append(want, [3]int32{m.Labels[a], m.Labels[b], m.Labels[c]})
		}
	}
	guard := [3]int32{-1, -1, -1}
	for level := range kernel.Levels {
		for _, capacity := range []int{0, 1, 100, len(want) - 1, len(want), len(want) + 5} {
			triangles := slices.Repeat([][3]int32{guard}, capacity+1)
			count := kernel.Emit(triangles[:capacity], make([]int32, len(m.Corners)/4), 0, m.Corners, m.Labels)
			if !slices.Equal(triangles[:count], want[:min(capacity, len(want))]) || triangles[capacity] != guard {
				t.Errorf("%v: with a capacity of %d, it wrote %d and then %v", level, capacity, count, triangles[capacity])
			}
		}
	}
}
