package voronoi

import (
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"selfimprove/core/internal/geometry/construct"
	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/queries/region"
	"selfimprove/core/internal/queries/topology"
)

// sitesOf triangulates points, under a numbering that the seed decides.
func sitesOf(points []Point, seed uint64) Sites {
	m := new(mesh.Mesh)
	m.Resize(len(points) + 1)
	for v, i := range geotest.Random(seed).Perm(len(points)) {
		m.Points[v+1], m.Labels[v+1] = points[i], int32(i)
	}
	new(construct.Builder).Build(m, seed)
	line := make([]int32, len(points))
	return Sites{Points: points, Mesh: m, Line: line[:topology.InOrder(points, line)], Duplicates: topology.AllDuplicates(nil, points)}
}

func measured(in Sites, within *region.Region) (Cells, Tally) {
	n := len(in.Points)
	out := Cells{make([]float64, n), make([]float64, n), make([]float64, n), make([]Point, n), new(Ridges), new(Polygons)}
	return out, new(Measurer).Measure(in, within, out)
}

func box(t testing.TB, xmin, ymin, xmax, ymax float64) *region.Region {
	t.Helper()
	r, err := region.FromBox(region.Box{Min: Point{X: xmin, Y: ymin}, Max: Point{X: xmax, Y: ymax}})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// shape takes polygons, each of rings, each of x and y in turn.
func shape(move func(x, y float64) (float64, float64), polygons ...[][]float64) (*region.Region, error) {
	var vertices []Point
	rings, firsts := []int64{0}, []int64{0}
	for _, polygon := range polygons {
		for _, ring := range polygon {
			vertices = append(vertices, geotest.Mapped(mem.View[Point](ring), move)...)
			rings = append(rings, int64(len(vertices)))
		}
		firsts = append(firsts, int64(len(rings)-1))
	}
	return region.FromPolygons(vertices, rings, firsts, 100)
}

// yard is notched, and has a hole that touches its boundary, a hole with an island, and an annex.
var yard = [][][]float64{
	{{0, 0, 8, 0, 8, 8, 5, 8, 4, 3, 3, 8, 0, 8}, {0, 4, 1, 3, 2, 4, 1, 5}, {5, 1, 7, 1, 7, 4, 5, 4}},
	{{5.5, 2, 6.5, 2, 6, 3}},
	{{8, 8, 9, 8, 9, 10}},
}

func yardAt(t testing.TB, origin Point, scale float64) *region.Region {
	t.Helper()
	r, err := shape(func(x, y float64) (float64, float64) { return origin.X + float64(x*scale), origin.Y + float64(y*scale) }, yard...)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func within(got, want, tolerance float64) bool {
	return got == want || got != got && want != want || math.Abs(got-want) <= tolerance+0x1p-52*math.Abs(want)+0x1p-1068
}

// check compares all that is measured of the first few cells with the oracle.
func check(t *testing.T, name string, points []Point, r *region.Region, most int) {
	t.Helper()
	in := sitesOf(points, 1)
	out, _ := measured(in, r)
	for _, i := range in.Line[:min(most, len(in.Line))] {
		want, copies := trueCell(points, in.Line, i, r), 0.0
		for _, p := range points {
			if p == points[i] {
				copies++
			}
		}
		tolerance := 0x1p-30 * want.perimeter
		if !within(out.Areas[i], want.area/copies, 0x1p-36*want.area/copies) || !within(out.Perimeters[i], want.perimeter, tolerance) ||
			!within(out.Centroids[i].X, want.centroid.X, tolerance) || !within(out.Centroids[i].Y, want.centroid.Y, tolerance) || out.Sides[i] != float64(len(want.ridges)) {
			t.Fatalf("%s: the cell of %v has %v, %v, %v and %v sides, want %v\n%v\n%v", name, points[i], out.Areas[i], out.Perimeters[i], out.Centroids[i], out.Sides[i], want, points, r.Edges)
		}
		for j, length := range want.ridges {
			k := slices.Index(out.Ridges.Pairs, [2]int32{min(i, j), max(i, j)})
			if k < 0 || out.Ridges.Lengths[k] <= 0 || i < j && !within(out.Ridges.Lengths[k], length, tolerance) {
				t.Fatalf("%s: the ridge of %d and %d is number %d, and should have length %v", name, i, j, k, length)
			}
		}
		if area, slack := polygonArea(out.Polygons, i); slack < 0x1p900 && !within(area, want.area, slack) {
			t.Fatalf("%s: the polygon of %v has area %v, want %v", name, points[i], area, want.area)
		}
	}
	sides := 0.0
	for _, i := range in.Line {
		sides += out.Sides[i]
	}
	if sides != float64(2*len(out.Ridges.Pairs)) {
		t.Fatalf("%s: %v sides, but %d ridges", name, sides, len(out.Ridges.Pairs))
	}
}

// polygonArea also returns how far the rounding of vertices may have moved it.
func polygonArea(p *Polygons, i int32) (area, slack float64) {
	twice := rat(0)
	for r := p.Cells[i]; r < p.Cells[i+1]; r++ {
		ring := p.Vertices[p.Rings[r]:p.Rings[r+1]]
		for k, a := range ring {
			b := ring[(k+1)%len(ring)]
			twice = plus(twice, at(a).det(at(b)))
			step := 0x1p-50 * (norm(a.X, a.Y) + norm(b.X, b.Y))
			slack += step * (norm(a.X-b.X, a.Y-b.Y) + step)
		}
	}
	if p.Cells[i] == p.Cells[i+1] { // It may have vanished in rounding.
		slack = math.Inf(1)
	}
	return float(twice) / 2, slack
}

func TestHardInputsAgreeWithRationals(t *testing.T) {
	for _, c := range geotest.HardCases(geotest.Random(1), 16) {
		if testing.Short() && c.Name != "grid" && c.Name != "uniform" {
			continue
		}
		most := map[string]int{"tiny and huge": 1, "widest": 2, "tiny": 3, "huge": 3, "subnormal": 3}[c.Name]
		if most == 0 {
			most = 8
		}
		bounds := region.Nothing
		for _, p := range geotest.Distinct(c.Points) {
			if p == p {
				bounds = bounds.Join(region.Box{Min: p, Max: p})
			}
		}
		check(t, c.Name+" in a small box", c.Points, box(t, 0.5, -0.5, 3, 2), most)
		if size := max(bounds.Max.X-bounds.Min.X, bounds.Max.Y-bounds.Min.Y); size > 0 && size < 1e305 {
			check(t, c.Name+" in a box round them", c.Points, box(t, bounds.Min.X, bounds.Min.Y, bounds.Min.X+size, bounds.Min.Y+size), most)
			if c.Name != "grid of ulps" && c.Name != "subnormal" { // which are too small to hold the yard
				check(t, c.Name+" in the yard", c.Points, yardAt(t, bounds.Min, size/8), most)
			}
		}
		check(t, c.Name+" in a vast yard", c.Points, yardAt(t, Point{X: -1e9, Y: -1e9}, 0.5e9), most)
	}
}

func small(random *rand.Rand, n, side int) []Point {
	return geotest.Generate(n, func(int) (x, y float64) { return float64(random.IntN(side) - 1), float64(random.IntN(side) - 1) })
}

// On a coarse grid, edges run along ridges, through corners and over sites all the time.
func TestCoincidencesAgreeWithRationals(t *testing.T) {
	random, trials := geotest.Random(2), 100
	if testing.Short() {
		trials = 20
	}
	for trial := range trials {
		points := small(random, 1+random.IntN(12), 6)
		check(t, fmt.Sprint("box ", trial), points, box(t, 0.5, float64(trial%2)/2, 2.5, 3), 12)
		check(t, fmt.Sprint("yard ", trial), points, yardAt(t, Point{X: float64(trial%3) / 2}, 0.5), 12)
		for {
			shell, hole := mem.View[float64](small(random, 3+random.IntN(5), 10)), mem.View[float64](small(random, 3, 10))
			if r, err := shape(func(x, y float64) (float64, float64) { return x / 2, y / 2 }, [][]float64{shell, hole}[:1+trial%2]); err == nil {
				check(t, fmt.Sprint("polygon ", trial), points, r, 12)
				break
			}
		}
	}
}

func digest(out Cells) uint64 {
	h := fnv.New64()
	fmt.Fprint(h, out.Areas, out.Perimeters, out.Sides, out.Centroids, struct{ pairs, lengths any }{out.Ridges.Pairs, out.Ridges.Lengths}, *out.Polygons)
	return h.Sum64()
}

func TestNoBitDependsOnTheNumberingTheThreadsOrTheProcessor(t *testing.T) {
	random := geotest.Random(3)
	points := geotest.Generate(3000, func(i int) (x, y float64) {
		if i%5 == 0 {
			return float64(i%35) / 4, float64(i%45) / 4
		}
		return 9 * random.Float64(), 9 * random.Float64()
	})
	// The digests are the same with and without fused multiply-adds, which `make test` tries too.
	for r, want := range map[*region.Region]uint64{
		region.Plane: 0xe902b87a906144d4, box(t, 1, 1, 8, 10): 0xe48cf4ccb48ee7ec, yardAt(t, Point{X: 0.1}, 1): 0xc5b1c6ad484d0ed0,
	} {
		seed := uint64(0)
		for level := range kernel.Levels {
			for threads := range 3 {
				seed++
				in := sitesOf(points, seed)
				in.Mesh.Threads = threads
				if out, _ := measured(in, r); digest(out) != want {
					t.Errorf("%v, %d threads: the digest is %#x, want %#x", level, threads, digest(out), want)
				}
			}
		}
	}
}

func TestALatticeStaysOnTheVectorPath(t *testing.T) {
	in := sitesOf(geotest.Grid(900), 1)
	for level := range kernel.Levels {
		if out, tally := measured(in, box(t, -0.5, -0.5, 29.5, 29.5)); tally.Clipped != 4*29 || len(out.Ridges.Pairs) != 2*29*30 {
			t.Errorf("%v: %+v, with %d ridges", level, tally, len(out.Ridges.Pairs))
		}
	}
}

func TestOnlyCellsNearTheBoundaryLeaveTheVectorPath(t *testing.T) {
	in := sitesOf(geotest.Uniform(geotest.Random(4), 40_000), 1)
	for level := range kernel.Levels {
		for r, most := range map[*region.Region]int{region.Plane: 500, box(t, 0, 0, 200, 200): 1000, yardAt(t, Point{}, 25): 2400} {
			out := Cells{Areas: make([]float64, len(in.Points))}
			if tally := new(Measurer).Measure(in, r, out); tally.Clipped == 0 || tally.Clipped > most || tally.Widened > 40 {
				t.Errorf("%v, %v: %+v", level, r.Frame, tally)
			}
		}
	}
}

func TestCellsAgreeOnTheirCorners(t *testing.T) {
	for _, c := range geotest.HardCases(geotest.Random(5), 100) {
		if c.Name != "uniform" && c.Name != "rotated grid" && c.Name != "decimal grid" {
			continue
		}
		out, _ := measured(sitesOf(c.Points, 1), box(t, -1, -1, 11, 11))
		sides := map[[2]Point]int{}
		for r, start := range out.Polygons.Rings[:len(out.Polygons.Rings)-1] {
			ring := out.Polygons.Vertices[start:out.Polygons.Rings[r+1]]
			for k, a := range ring {
				sides[[2]Point{a, ring[(k+1)%len(ring)]}]++
			}
		}
		for side := range sides {
			a, b := side[0], side[1]
			onWall := a.X == b.X && math.Abs(a.X-5) == 6 || a.Y == b.Y && math.Abs(a.Y-5) == 6
			if !onWall && sides[[2]Point{b, a}] != sides[side] {
				t.Fatalf("%s: no cell lies beyond the side %v", c.Name, side)
			}
		}
	}
}

func TestACellWithManySides(t *testing.T) {
	const n = 5000
	points := geotest.Generate(n+1, func(i int) (x, y float64) { return math.Sincos(2 * math.Pi * float64(i) / n) })
	points[n] = Point{}
	out, _ := measured(sitesOf(points, 1), box(t, -2, -2, 2, 2))
	if want := n * math.Tan(math.Pi/n) / 4; out.Sides[n] != n || !within(out.Areas[n], want, 1e-12) {
		t.Errorf("the hub has %v sides and the area %v, want %v", out.Sides[n], out.Areas[n], want)
	}
}
