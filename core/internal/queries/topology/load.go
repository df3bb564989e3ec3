package topology

import (
	"selfimprove/core"
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
)

// Load turns triangles, with their neighbours and their Boundary, back into the mesh that emitted them.
func Load(m *mesh.Mesh, points []kernel.Point, triangles, neighbors [][3]int32, ring []int32) error {
	labels, renumbered := renumber(len(points), triangles)
	if len(triangles)+len(ring) != 2*len(labels)-2 {
		return core.Errorf(core.ErrInvalid, "the triangles do not form a disc")
	}
	m.Resize(1 + len(labels))
	copy(m.Labels[1:], labels)
	kernel.Fetch(m.Points[1:], points, labels)

	faces := mem.Make[mesh.Face](len(triangles) + len(ring))
	for t, vertices := range renumbered {
		for k, other := range neighbors[t] {
			faces[t].Vertices[k] = vertices[k] + 1
			if other != none {
				facing := (Corner(&renumbered[other], vertices[(k+1)%3]) + 1) % 3
				faces[t].Opposites[k] = mesh.FirstCorner(other) + facing
			}
		}
	}
	beyond := func(i int) int32 { return mesh.FirstCorner(int32(len(triangles) + i%len(ring))) }
	for i, edge := range ring {
		from, to := Ends(renumbered, edge)
		faces[edge/3].Opposites[edge%3] = beyond(i)
		faces[len(triangles)+i] = mesh.Face{
			Vertices:  [3]int32{mesh.Ghost, to + 1, from + 1},
			Opposites: [3]int32{mesh.FirstCorner(edge/3) + edge%3, beyond(i+len(ring)-1) + 2, beyond(i+1) + 1},
		}
	}
	new(mesh.Assembler).Assemble(m, faces)
	return nil
}
