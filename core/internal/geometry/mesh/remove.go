package mesh

// Remove takes v out of a mesh whose triangles turn left and whose hull is convex. It suspects
// every edge of what fills the hole. It returns false, and leaves a mesh fit only for Clear, if
// the other vertices are all on one line or it reached the limit of work.
func (m *Mesh) Remove(v int32) bool {
	c, ok := m.cutEars(v)
	if !ok {
		return false
	}
	for spoke := range m.Star(v) {
		if m.Vertex(Next(spoke)) == Ghost {
			c = spoke
		}
	}
	if m.Vertex(Next(c)) == Ghost && m.Vertex(m.Opposite(m.swing(c))) == Ghost {
		return false // an edge with the ghost on both sides would be left
	}
	owner := v
	if v == m.slotless {
		owner = m.Vertex(Prev(c))
		m.slotless = owner
	}
	m.vacate(owner, m.collapse(c))
	return true
}

// cutEars flips edges away from v until it has three, or, on the hull, until its neighbours
// form the hull that is left without it. It returns a corner at v.
//
//	d ― b              d ― b
//	| / |      →       | \ |       The ear a b d must turn left. The triangle
//	v ― a              v ― a       v a d may be flat, as it will not last.
func (m *Mesh) cutEars(v int32) (c int32, ok bool) {
	degree := 0
	for c = range m.Star(v) {
		degree++
	}
	at := m.Points
	for refused := 0; degree > 3 && refused < degree; {
		if m.Work > m.Limit {
			return c, false
		}
		_, a, b := m.Triangle(c)
		d := m.Vertex(m.Opposite(Next(c)))
		if a == Ghost || b == Ghost || d == Ghost ||
			m.Orient(at[a], at[b], at[d]) <= 0 || m.Orient(at[v], at[a], at[d]) < 0 {
			c = m.swing(c)
			refused++
			continue
		}
		ear := Next(c)
		c = Next(m.flip(ear))
		m.Suspect(ear)
		m.Suspect(Prev(ear))
		degree, refused = degree-1, 0
	}
	return c, true
}

// collapse merges the vertex v at c into the next one, w. It returns the first corners of the two
// triangles along their edge, which are no longer part of the mesh.
//
//	   x                x
//	 / |                |
//	v――w       →        w
//	 \ |                |
//	   y                y
func (m *Mesh) collapse(c int32) (freed [2]int32) {
	v, w, x := m.Triangle(c)
	atY := m.Opposite(Prev(c))
	last := Prev(atY) // at v
	for spoke := m.swing(c); spoke != last; spoke = m.swing(spoke) {
		m.Corners[spoke].Vertex = w
		m.Suspect(spoke)
	}
	insideXV, insideVY := m.Opposite(Next(c)), m.Opposite(Next(atY))
	m.join(insideXV, m.Opposite(c))
	m.join(insideVY, m.Opposite(last))
	m.Suspect(insideXV)
	m.Suspect(insideVY)
	m.cornerOf[v], m.cornerOf[w] = 0, Next(insideXV)
	m.cornerOf[x], m.cornerOf[m.Vertex(atY)] = Prev(insideXV), Next(insideVY)
	return [2]int32{c &^ 3, atY &^ 3}
}

// vacate moves the triangles in the slots of the owner to the slots that were freed.
func (m *Mesh) vacate(owner int32, freed [2]int32) {
	first, second := slotsOf(owner)
	if freed[0] == second || freed[1] == first {
		freed[0], freed[1] = freed[1], freed[0]
	}
	for i, from := range [...]int32{first, second} {
		if to := freed[i]; to != from {
			for k := range int32(3) {
				corner := m.Corners[from+k]
				m.Corners[to+k].Vertex, m.cornerOf[corner.Vertex] = corner.Vertex, to+k
				m.join(to+k, corner.Opposite)
				m.Suspect(to + k)
			}
		}
	}
	clear(m.Corners[first : second+4])
}
