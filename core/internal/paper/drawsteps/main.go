// Command drawsteps writes the figure of docs/paper-delaunay.md, as SVG. It runs the steps of the
// paper's Delaunay algorithm on a small instance, and draws what they leave.
package main

import (
	"fmt"
	"log"
	"math"

	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/paper/conflicts"
	"selfimprove/core/internal/paper/geode"
	"selfimprove/core/internal/paper/net"
	"selfimprove/core/internal/paper/split"
	"selfimprove/core/internal/paper/trapezoids"
)

const sources, rounds, seed = 25, 5, 3

func main() {
	random := geotest.Random(seed)
	means := geotest.Jittered(random, geotest.Grid(sources), 0.15)
	product := geotest.Product{Draw: func() []mesh.Point { return geotest.Jittered(random, means, 0.22) }}
	samples, instance := product.Sample(rounds), product.Draw()
	v, _ := net.Choose(samples, rounds, seed)
	index, _ := trapezoids.NewMap(v, seed)
	typical, all := index.Mesh, &mesh.Mesh{Limit: math.MaxInt64}
	homes := make([]int32, sources)
	for i, p := range instance {
		homes[i], _ = index.Locate(p)
	}
	var sets conflicts.Sets
	require(sets.Find(all, typical, instance, homes))

	beginFigure()
	panel(0, "Samples, the net V, and T(V)", func() {
		drawMesh("net", typical)
		dots("sample", samples)
		dots("v", v)
	})
	panel(1, "Conflict sets: their sizes, and one disc", func() {
		drawConflicts(typical, all, &sets)
		dots("v", v)
		dots("i", instance)
	})
	panel(2, "Voronoi diagram of V, and its geode", func() {
		drawGeode(typical, &sets)
		dots("v", v)
		dots("i", instance)
	})
	require(new(geode.Merger).Merge(all, typical, &sets, seed))
	panel(3, "T(V ∪ I), and T(I) split from it", func() {
		drawMesh("faint", all)
		require(new(split.Splitter).Split(all, seed))
		drawMesh("answer", all)
		dots("v", v)
		dots("i", instance)
	})
	fmt.Println("</svg>")
}

func require(done bool) {
	if !done {
		log.Fatal("a step gave up")
	}
}

// corners returns the points of a triangle, or false if it is vacant or has the ghost.
func corners(m *mesh.Mesh, triangle int32) (a, b, c mesh.Point, finite bool) {
	u, v, w := mesh.Finite(m.Triangle(mesh.FirstCorner(triangle)))
	return m.Points[u], m.Points[v], m.Points[w], w != mesh.Ghost
}

// centre returns a triangle's Voronoi vertex. With the ghost, that is far out from its edge.
func centre(m *mesh.Mesh, triangle int32) mesh.Point {
	const far = 100
	a, b, c, finite := corners(m, triangle)
	bx, by, cx, cy := b.X-a.X, b.Y-a.Y, c.X-a.X, c.Y-a.Y
	if !finite {
		return mesh.Point{X: a.X + bx/2 - far*by, Y: a.Y + by/2 + far*bx}
	}
	toB, toC, area := bx*bx+by*by, cx*cx+cy*cy, 2*(bx*cy-by*cx)
	return mesh.Point{X: a.X + (cy*toB-by*toC)/area, Y: a.Y + (bx*toC-cx*toB)/area}
}

func drawMesh(class string, m *mesh.Mesh) {
	for triangle := range m.TriangleSlots() {
		if a, b, c, finite := corners(m, triangle); finite {
			polygon(class, a, b, c)
		}
	}
}

// drawConflicts picks out the fullest of the small discs.
func drawConflicts(typical, all *mesh.Mesh, sets *conflicts.Sets) {
	drawMesh("net", typical)
	chosen, radius := int32(trapezoids.None), 0.0
	for triangle := range typical.TriangleSlots() {
		if a, b, c, finite := corners(typical, triangle); finite {
			size, at := len(sets.Of(triangle)), centre(typical, triangle)
			label(mesh.Point{X: (a.X + b.X + c.X) / 3, Y: (a.Y + b.Y + c.Y) / 3}, size)
			if r := math.Hypot(a.X-at.X, a.Y-at.Y); r < 1 && size > len(sets.Of(chosen)) {
				chosen, radius = triangle, r
			}
		}
	}
	a, b, c, _ := corners(typical, chosen)
	polygon("disc", a, b, c)
	circle("disc", centre(typical, chosen), radius*scale)
	for _, site := range sets.Of(chosen) {
		circle("answer", all.Points[site], 7)
	}
}

func drawGeode(typical *mesh.Mesh, sets *conflicts.Sets) {
	for v := int32(1); int(v) < len(typical.Points); v++ {
		for fan := range geode.Fan(typical, sets, v) {
			polygon("faint", centre(typical, fan[0]), centre(typical, fan[1]), centre(typical, fan[2]))
		}
		var region []mesh.Point
		for c := range typical.Star(v) {
			region = append(region, centre(typical, mesh.TriangleSlot(c)))
		}
		polygon("net", region...)
	}
}
