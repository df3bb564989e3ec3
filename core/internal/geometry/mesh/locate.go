package mesh

import "selfimprove/core/internal/geometry/predicate"

// Locate walks to p from a vertex of the mesh, which must be Delaunay or the walk may not end.
// It returns a corner of a triangle that holds p, perhaps on its boundary, or of one with the
// ghost that has p strictly beyond its edge of the hull. If a vertex is at p already,
// taken is true and the corner is at that vertex.
func (m *Mesh) Locate(p Point, from int32) (c int32, taken bool) {
	c = m.cornerOf[from]
	_, a, b := m.Triangle(c)
	for a == Ghost || b == Ghost {
		c = m.swing(c)
		_, a, b = m.Triangle(c)
	}
	corners, points := m.Corners, m.Points
	side, sure := predicate.Area(predicate.Offset(points[a], p), predicate.Offset(points[b], p))
	m.Work++
	if !sure {
		side = predicate.Orient(points[a], points[b], p)
	}
	if side < 0 {
		c, a, b = corners[c].Opposite, b, a
	}
	// Here c faces the edge from a to b, which does not have p on its far side.
	// Each step crosses another edge of the triangle that does.
	for apex := corners[c].Vertex; apex != Ghost; apex = corners[c].Vertex {
		toApex := predicate.Offset(points[apex], p)
		side, sure = predicate.Area(toApex, predicate.Offset(points[a], p))
		m.Work++
		if !sure {
			side = predicate.Orient(points[apex], points[a], p)
		}
		if side < 0 {
			c, b = corners[Prev(c)].Opposite, apex
			continue
		}
		side, sure = predicate.Area(predicate.Offset(points[b], p), toApex)
		m.Work++
		if !sure {
			side = predicate.Orient(points[b], points[apex], p)
		}
		if side < 0 {
			c, a = corners[Next(c)].Opposite, apex
			continue
		}
		switch p {
		case points[apex]:
			return c, true
		case points[a]:
			return Next(c), true
		case points[b]:
			return Prev(c), true
		}
		break
	}
	return c, false
}
