package triangulator

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"selfimprove/core/internal/geometry/geotest"
)

func near(a, b float64) bool {
	return a == b || a != a && b != b || math.Abs(a-b) <= 1e-10*min(math.Abs(a), math.Abs(b))+1e-322
}

func TestTransformsEdgesAndVertexTables(t *testing.T) {
	for _, c := range geotest.HardCases(geotest.Random(1), byLength(20, 60)) {
		m, n := Mesh{Points: c.Points, Triangles: afresh(t, c.Points)}, len(c.Points)
		transforms, edges := make([][3][2]float64, len(m.Triangles)), make([][2]int32, MaxEdges(n, len(m.Triangles)))
		first, starts, joined := make([]int32, n), make([]int32, n+1), make([]int32, 2*len(edges))
		must(t, m.Transforms(transforms))
		must(t, m.VertexTriangles(first))
		must(t, m.VertexNeighbors(starts, joined))
		count, err := m.Edges(edges)
		must(t, err)

		around := make([][]int32, n)
		join := func(a, b int32) { around[a], around[b] = append(around[a], b), append(around[b], a) }
		line, err := Inquiry{Mesh: m}.plane().Line()
		must(t, err)
		for i := 1; i < len(line); i++ {
			join(line[i-1], line[i])
		}
		for i, v := range m.Triangles {
			join(v[0], v[1])
			join(v[1], v[2])
			join(v[2], v[0])
			whole := exactArea(m.Points[v[0]], m.Points[v[1]], m.Points[v[2]])
			for k := range 2 { // a row is the gradient of a weight
				p, q := m.Points[v[k+1]], m.Points[v[(k+2)%3]]
				x, y := ratio(less(rational(p.Y), rational(q.Y)), whole), ratio(less(rational(q.X), rational(p.X)), whole)
				if got := transforms[i]; !near(got[k][0], x) || !near(got[k][1], y) || got[2] != [2]float64{m.Points[v[2]].X, m.Points[v[2]].Y} {
					t.Fatalf("%s: transform %d is %v, want %g and %g in row %d", c.Name, i, got, x, y, k)
				}
			}
		}
		var wantEdges [][2]int32
		for v, others := range around {
			slices.Sort(others)
			others = slices.Compact(others)
			if !slices.Equal(joined[starts[v]:starts[v+1]], others) {
				t.Fatalf("%s: %d is joined to %v, want %v", c.Name, v, joined[starts[v]:starts[v+1]], others)
			}
			for _, other := range others {
				if int(other) > v {
					wantEdges = append(wantEdges, [2]int32{int32(v), other})
				}
			}
			kept := int32(slices.Index(m.Points, m.Points[v]))
			if want := slices.IndexFunc(m.Triangles, func(u [3]int32) bool { return slices.Contains(u[:], kept) }); int(first[v]) != want {
				t.Fatalf("%s: point %d has triangle %d, want %d", c.Name, v, first[v], want)
			}
		}
		if !slices.Equal(edges[:count], wantEdges) {
			t.Errorf("%s: the edges are %v, want %v", c.Name, edges[:count], wantEdges)
		}
	}
}

// bruteCell clips the box by the bisector with every other point, in rationals.
func bruteCell(points []Point, site Point, box Box) float64 {
	if site != site {
		return math.NaN()
	}
	type exactPoint struct{ x, y *big.Rat }
	at := func(x, y float64) exactPoint { return exactPoint{rational(x), rational(y)} }
	distance := func(v exactPoint, p Point) *big.Rat {
		dx, dy := less(v.x, rational(p.X)), less(v.y, rational(p.Y))
		return dx.Add(times(dx, dx), times(dy, dy))
	}
	cell := []exactPoint{at(box.Min.X, box.Min.Y), at(box.Max.X, box.Min.Y), at(box.Max.X, box.Max.Y), at(box.Min.X, box.Max.Y)}
	copies := 0.0
	for _, other := range points {
		if other == site {
			copies++
		} else if other == other {
			var kept []exactPoint
			for i, u := range cell {
				v := cell[(i+1)%len(cell)]
				f, g := less(distance(u, other), distance(u, site)), less(distance(v, other), distance(v, site))
				if f.Sign() >= 0 {
					kept = append(kept, u)
				}
				if f.Sign()*g.Sign() < 0 {
					f.Quo(f, less(f, g))
					kept = append(kept, exactPoint{less(u.x, times(f, less(u.x, v.x))), less(u.y, times(f, less(u.y, v.y)))})
				}
			}
			cell = kept
		}
	}
	sum := new(big.Rat)
	for i, u := range cell {
		v := cell[(i+1)%len(cell)]
		sum.Add(sum, less(times(u.x, v.y), times(u.y, v.x)))
	}
	return ratio(sum, rational(2*copies))
}

func TestVoronoiAreasAgreeWithBruteForce(t *testing.T) {
	random := geotest.Random(2)
	for _, c := range geotest.HardCases(random, byLength(6, 14)) {
		m, areas := Mesh{Points: c.Points, Triangles: afresh(t, c.Points)}, make([]float64, len(c.Points))
		p := geotest.Probes(random, m.Points, m.Triangles, 5)
		among := Box{Min: Point{X: min(p[0].X, p[3].X), Y: min(p[0].Y, p[3].Y)}, Max: Point{X: max(p[0].X, p[3].X), Y: max(p[0].Y, p[3].Y)}}
		for _, box := range []Box{among, {Min: Point{X: -1e9, Y: -1e9}, Max: Point{X: 1e9, Y: 1e9}}, {Max: Point{X: 3, Y: 2}}} {
			if box.Min.X == box.Max.X || box.Min.Y == box.Max.Y {
				wantInvalid(t, m.VoronoiAreas(&box, areas), "xmin < xmax")
				continue
			}
			must(t, m.VoronoiAreas(&box, areas))
			for i, site := range c.Points {
				if c.Name == "tiny and huge" && i > 2 {
					break // the oracle is slow here
				}
				if want := bruteCell(c.Points, site, box); !near(areas[i], want) {
					t.Fatalf("%s: the cell of %v in %v has area %g, want %g", c.Name, site, box, areas[i], want)
				}
			}
		}
	}
}

func TestVoronoiAreasSumToTheBox(t *testing.T) {
	box := Box{Min: Point{X: -0.5, Y: -2}, Max: Point{X: 9.5, Y: 30}}
	for _, c := range geotest.HardCases(geotest.Random(3), byLength(100, 1000)) {
		areas, sum := make([]float64, len(c.Points)), 0.0
		must(t, Mesh{Points: c.Points, Triangles: afresh(t, c.Points)}.VoronoiAreas(&box, areas))
		for i, p := range c.Points {
			if p == p {
				sum += areas[i]
			}
		}
		if !near(sum, 320) {
			t.Errorf("%s: the areas sum to %g", c.Name, sum)
		}
	}
}

func TestVoronoiAreasWithoutABox(t *testing.T) {
	inf, points := math.Inf(1), append(geotest.Grid(9), Point{X: 1, Y: 1}, geotest.Absent)
	m, areas := Mesh{Points: points, Triangles: afresh(t, points)}, make([]float64, 11)
	must(t, m.VoronoiAreas(nil, areas))
	if want := []float64{inf, inf, inf, inf, 0.5, inf, inf, inf, inf, 0.5, math.NaN()}; !slices.EqualFunc(areas, want, near) {
		t.Errorf("got %v, want %v", areas, want)
	}
	must(t, Mesh{Points: points[:3]}.VoronoiAreas(nil, areas))
	if slices.Min(areas[:3]) != inf {
		t.Errorf("points on a line have the areas %v", areas[:3])
	}
	wantInvalid(t, m.VoronoiAreas(&Box{Min: Point{X: 1}}, areas), "box")
	wantInvalid(t, m.VoronoiAreas(&Box{Max: Point{X: inf}}, areas), "box")
	points[9].X = 0.5
	wantInvalid(t, m.VoronoiAreas(nil, areas), "point 9")
	kite := Mesh{Points: []Point{{X: -9}, {Y: -1}, {X: 9}, {Y: 1}}, Triangles: [][3]int32{{0, 1, 2}, {0, 2, 3}}}
	wantInvalid(t, kite.VoronoiAreas(nil, areas), "not Delaunay")
	kite.Points[2].X, kite.Points[1].X, kite.Points[3].X = 1, 5, 5
	wantInvalid(t, kite.VoronoiAreas(nil, areas), "not convex")
}
