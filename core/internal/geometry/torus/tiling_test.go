package torus

import (
	"math"
	"slices"
	"testing"

	"selfimprove/core/internal/geometry/construct"
	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/internal/geometry/mesh"
)

func tilingOf(period Period, points []Point) *Tiling {
	tiling := &Tiling{Box: NewBox(period), Wrapped: make([]Point, len(points))}
	tiling.Wrap(tiling.Wrapped, points)
	return tiling
}

func meshOf(tiling *Tiling) *mesh.Mesh {
	m := new(mesh.Mesh)
	m.Resize(1 + len(tiling.Points))
	for i, p := range tiling.Points {
		m.Points[1+i], m.Labels[1+i] = p, int32(i)
	}
	new(construct.Builder).Build(m, 1)
	return m
}

// widenedMeshOf returns the mesh of a tiling that has every image that can matter.
func widenedMeshOf(tiling *Tiling, origin Point) *mesh.Mesh {
	tiling.Lay(origin, 0)
	tiling.Widen(meshOf(tiling))
	return meshOf(tiling)
}

type periodicMesh struct {
	triangles, neighbors [][3]int32
	images               [][3]Image
}

func closeAndEmit(t *testing.T, tiling *Tiling, m *mesh.Mesh) periodicMesh {
	t.Helper()
	if !tiling.Close(m) {
		t.Fatalf("%v: the seam does not close", tiling.Period)
	}
	n := 2 * len(tiling.Wrapped)
	out := periodicMesh{make([][3]int32, n), make([][3]int32, n), make([][3]Image, n)}
	if count := tiling.Emit(m, out.triangles, out.neighbors, out.images); count != n {
		t.Fatalf("%v: %d triangles, want %d", tiling.Period, count, n)
	}
	return out
}

func (p periodicMesh) corners(tiling *Tiling, row int32) (at [3]Point) {
	for k, item := range p.triangles[row] {
		at[k] = minusMultiple(tiling.Wrapped[item], -1, tiling.Shift(p.images[row][k]))
	}
	return at
}

// apexAcross returns the far corner of the neighbour across one edge, moved to lie beside that edge.
func (p periodicMesh) apexAcross(tiling *Tiling, row int32, k int) (apex Point, found bool) {
	other := p.neighbors[row][k]
	here, there := p.corners(tiling, row), p.corners(tiling, other)
	for j := range 3 {
		shift := minusMultiple(here[(k+1)%3], 1, there[(j+2)%3])
		sameEdge := p.triangles[row][(k+1)%3] == p.triangles[other][(j+2)%3] && minusMultiple(there[(j+1)%3], -1, shift) == here[(k+2)%3]
		if sameEdge && p.neighbors[other][j] == row {
			return minusMultiple(there[j], -1, shift), true
		}
	}
	return Point{}, false
}

// validate checks that the triangles turn left, fill the box once, and meet at Delaunay edges.
func (p periodicMesh) validate(t *testing.T, tiling *Tiling) {
	t.Helper()
	area := 0.0
	for row := range int32(len(p.triangles)) {
		at := p.corners(tiling, row)
		u, v := minusMultiple(at[1], 1, at[0]), minusMultiple(at[2], 1, at[0])
		area += (u.X*v.Y - u.Y*v.X) / 2
		for k := range 3 {
			apex, found := p.apexAcross(tiling, row, k)
			if !found {
				t.Fatalf("%v: triangle %d shares no edge with its neighbour %d", tiling.Period, row, k)
			}
			if exact := geotest.NewExact(at[0], at[1], at[2], apex); exact.Orient(0, 1, 2) <= 0 || exact.InCircle(0, 1, 2, 3) > 0 {
				t.Fatalf("%v: triangle %v is not Delaunay beside %v", tiling.Period, at, apex)
			}
		}
	}
	if math.Abs(area/(tiling.LX*tiling.LY)-1) > 1e-9 {
		t.Errorf("%v: the triangles have an area of %g", tiling.Period, area)
	}
}

func TestAWidenedTilingGivesTheDelaunayMeshOfTheTorus(t *testing.T) {
	droplet := geotest.Jittered(geotest.Random(1), make([]Point, 50), 0.02)
	for _, period := range periods {
		for _, points := range [][]Point{scattered(1), scattered(2), scattered(3), scattered(100), droplet} {
			for _, origin := range []Point{{}, {X: 2.25, Y: -0.125}} {
				tiling := tilingOf(period, points)
				closeAndEmit(t, tiling, widenedMeshOf(tiling, origin)).validate(t, tiling)
			}
		}
	}
}

func TestTheUsualMarginClosesAndNoMarginDoesNot(t *testing.T) {
	for _, points := range [][]Point{geotest.Grid(400), scattered(400)} {
		tiling := tilingOf(Period{LX: 20, LY: 20, Tilt: 3}, points)
		tiling.Lay(Point{}, 0)
		if tiling.Close(meshOf(tiling)) {
			t.Error("a tiling without a margin closed")
		}
		margin := tiling.Margin(len(points))
		tiling.Lay(Point{}, margin)
		keys := slices.Compact(slices.Sorted(slices.Values(tiling.Keys)))
		if !tiling.IsNarrow(margin) || len(keys) != len(tiling.Points) {
			t.Errorf("%d copies have %d distinct keys", len(tiling.Points), len(keys))
		}
		closeAndEmit(t, tiling, meshOf(tiling)).validate(t, tiling)
		if tiling.Images() != len(tiling.Points)-len(points) {
			t.Errorf("%d images among %d copies", tiling.Images(), len(tiling.Points))
		}
	}
}

func TestMatchFindsTheTriangleThatEachCopyRepeats(t *testing.T) {
	for _, period := range periods {
		tiling := tilingOf(period, scattered(40))
		m := widenedMeshOf(tiling, Point{})
		copies := make([][3]int32, 2*len(tiling.Points))
		copies = copies[:m.Emit(copies)]
		out, matched := closeAndEmit(t, tiling, m), map[int32]bool{}
		for i, row := range tiling.Match(copies, out.triangles, out.images) {
			if row < 0 {
				continue
			}
			matched[row] = true
			if slices.Min(copies[i][:]) >= 40 {
				continue // A triangle of images alone may lie at the boundary, where the mesh is not periodic.
			}
			got, want := out.triangles[row], [3]int32{tiling.Item(int(copies[i][0])), tiling.Item(int(copies[i][1])), tiling.Item(int(copies[i][2]))}
			slices.Sort(got[:])
			slices.Sort(want[:])
			if got != want {
				t.Errorf("%v: a copy of %v was matched to %v", period, want, got)
			}
		}
		if len(matched) != len(out.triangles) {
			t.Errorf("%v: %d of %d triangles have a copy", period, len(matched), len(out.triangles))
		}
	}
}
