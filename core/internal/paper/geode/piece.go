package geode

import (
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/mem"
)

// triangulate proposes the Delaunay triangles of v and some sites of the instance.
func (g *Merger) triangulate(v int32, sites []int32) {
	switch {
	case len(sites) < 2: // a triangle would have two sites from V
	case v == mesh.Ghost:
		g.atInfinity(sites)
	case len(sites) == 2:
		a, b, c := g.sets.Site[v], sites[0], sites[1]
		if turn := g.all.Orient(g.all.Points[a], g.all.Points[b], g.all.Points[c]); turn > 0 {
			g.propose(a, b, c)
		} else if turn < 0 {
			g.propose(a, c, b)
		}
	case len(sites) >= mostWrapped || !g.wrap(sites, g.sets.Site[v]):
		g.byMesh(sites, g.sets.Site[v])
	}
}

func (g *Merger) byMesh(sites []int32, more ...int32) {
	m := &g.piece
	m.Resize(1 + len(sites) + len(more))
	copy(m.Labels[1+copy(m.Labels[1:], sites):], more)
	for v, site := range m.Labels {
		m.Points[v] = g.all.Points[site]
	}
	m.Work = 0
	g.builder.Build(m, g.seed)
	g.all.Work += m.Work
	g.triangles = mem.Sized(g.triangles, 2*len(m.Points))
	for _, t := range g.triangles[:m.Emit(g.triangles)] {
		g.propose(t[0], t[1], t[2])
	}
}

// atInfinity triangulates a piece of the Voronoi region of the ghost (the vertex at infinity), and
// proposes the edges of its hull too. It includes one triangle of V, so that the outside is defined
// even for sites on a line.
func (g *Merger) atInfinity(sites []int32) {
	site, m := g.sets.Site, &g.piece
	a, b, c := g.net.Triangle(g.net.Opposite(g.net.CornerOf(mesh.Ghost)))
	g.byMesh(sites, site[a], site[b], site[c])
	for corner := range m.Star(mesh.Ghost) {
		_, from, to := m.Triangle(corner)
		g.propose(mesh.Ghost, m.Labels[from], m.Labels[to])
	}
}
