package trapezoids

import (
	"slices"
	"testing"

	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/internal/geometry/mesh"
)

// Files outlast the layout of a mesh, which a seed changes too.
func TestNamesFollowFromVAlone(t *testing.T) {
	for _, v := range [][]mesh.Point{geotest.Uniform(geotest.Random(1), 200), geotest.Grid(100)} {
		var before [][3]int32
		for seed := range uint64(3) {
			d, _ := NewMap(v, seed)
			names := d.Names()
			var listed [][3]int32
			for i, slot := range names.slotOf[1:] {
				a, b, c := d.Mesh.Triangle(mesh.FirstCorner(slot))
				listed = append(listed, geotest.Canonical([][3]int32{{a, b, c}})[0])
				if names.Of(slot) != int32(i+1) {
					t.Fatalf("triangle %d is called %d", i+1, names.Of(slot))
				}
			}
			if len(listed) != 2*len(v)-2 || !slices.Equal(listed, geotest.Canonical(listed)) || seed > 0 && !slices.Equal(listed, before) {
				t.Fatalf("seed %d gives other names", seed)
			}
			before = listed
		}
	}
}
