// Package voronoi measures the cells of a Delaunay triangulation.
//
// A cell is measured in doubles if a bound on the error allows, and if the box does not cut it.
// The others are clipped in integers, where far circumcentres and unbounded cells do no harm.
package voronoi

import (
	"math"

	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/queries/topology"
)

// A Point is a place in the plane.
type Point = kernel.Point

// A Box is a rectangle along the axes.
type Box struct{ Min, Max Point }

// Areas writes the area of the cell of each vertex, within the box if there is one. It returns
// how many cells needed integers. The mesh must have been checked.
func Areas(points []Point, triangles, neighbors [][3]int32, box *Box, areas []float64) (exact int) {
	// The turn around a vertex of the hull starts at the hull.
	starts := mem.Make[int32](len(points))
	topology.FirstTriangles(triangles, starts)
	for t, v := range triangles {
		for k, other := range neighbors[t] {
			if other < 0 {
				starts[v[(k+1)%3]] = int32(t)
			}
		}
	}
	var around []Point
	var slow clipper
	for first, vertices := range triangles { // in the order of the mesh, which suits the cache
		for _, v := range vertices {
			if int(starts[v]) != first {
				continue
			}
			around = around[:0]
			open := false
			for t := starts[v]; !open && (len(around) == 0 || t != starts[v]); {
				k := topology.Corner(&triangles[t], v)
				around = mem.Append(around, points[triangles[t][(k+1)%3]])
				last := triangles[t][(k+2)%3]
				if t = neighbors[t][(k+1)%3]; t < 0 {
					around, open = mem.Append(around, points[last]), true
				}
			}
			area, sure := math.Inf(1), box == nil
			if !open {
				area, sure = estimate(points[v], around, box)
			}
			if !sure {
				area = slow.cell(points[v], around, open, box)
				exact++
			}
			areas[v] = area
		}
	}
	return exact
}

// Strips is Areas for distinct points in their order along a line.
func Strips(points []Point, line []int32, box *Box, areas []float64) {
	var slow clipper
	for i, v := range line {
		var around []Point
		for _, j := range []int{i - 1, i + 1} {
			if j >= 0 && j < len(line) {
				around = append(around, points[line[j]])
			}
		}
		if areas[v] = math.Inf(1); box != nil {
			areas[v] = slow.strip(points[v], around, box)
		}
	}
}

// Share divides the area of each cell evenly between the points at its site, and gives absent
// points NaN. Kept is what topology.Representatives writes.
func Share(kept []int32, areas []float64) {
	copies := mem.Make[int32](len(kept))
	for _, v := range kept {
		if v >= 0 {
			copies[v]++
		}
	}
	for i, v := range kept {
		switch {
		case v < 0:
			areas[i] = math.NaN()
		case int(v) == i:
			areas[i] /= float64(copies[v])
		default:
			areas[i] = areas[v]
		}
	}
}

// accuracy bounds the relative error of an estimate that is accepted.
const accuracy = 0x1p-36

// estimate returns the area of a bounded cell, given its neighbours anticlockwise.
func estimate(site Point, around []Point, box *Box) (area float64, sure bool) {
	var doubt float64
	low, high := Point{X: math.Inf(1), Y: math.Inf(1)}, Point{X: math.Inf(-1), Y: math.Inf(-1)}
	p, pDoubt := circumcentre(site, around[len(around)-1], around[0])
	for i, next := range around {
		q, qDoubt := circumcentre(site, next, around[(i+1)%len(around)])
		area += (p.X*q.Y - p.Y*q.X) / 2
		doubt += pDoubt*(norm(q)+qDoubt) + qDoubt*norm(p)
		low = Point{X: min(low.X, q.X-qDoubt), Y: min(low.Y, q.Y-qDoubt)}
		high = Point{X: max(high.X, q.X+qDoubt), Y: max(high.Y, q.Y+qDoubt)}
		p, pDoubt = q, qDoubt
	}
	if box != nil {
		from, to := minus(box.Min, site), minus(box.Max, site)
		if high.X < from.X || high.Y < from.Y || low.X > to.X || low.Y > to.Y {
			return 0, true
		}
		if !(low.X > from.X && low.Y > from.Y && high.X < to.X && high.Y < to.Y) {
			return 0, false
		}
	}
	return area, doubt < accuracy*area
}

func minus(p, q Point) Point { return Point{X: p.X - q.X, Y: p.Y - q.Y} }
func norm(p Point) float64   { return math.Abs(p.X) + math.Abs(p.Y) }

// circumcentre returns the centre as seen from the site, and a bound on the error of each coordinate.
//
// With ε = 2⁻⁵³, a numerator is off by at most 8ε|u||v|(|u| + |v|), and neither length is more than
// twice the radius. The cross product is off by at most 4ε|u||v|. So 32ε|u||v| over the cross
// product bounds the relative error, while that is small and nothing overflows or underflows.
func circumcentre(site, a, b Point) (centre Point, doubt float64) {
	u, v := minus(a, site), minus(b, site)
	uu, vv, cross := u.X*u.X+u.Y*u.Y, v.X*v.X+v.Y*v.Y, u.X*v.Y-u.Y*v.X
	lengths := math.Sqrt(uu * vv)
	if !(min(uu, vv) > 0x1p-400 && max(uu, vv) < 0x1p400 && cross > 0x1p-40*lengths) {
		return Point{}, math.Inf(1)
	}
	inverse := 0.5 / cross
	centre = Point{X: (uu*v.Y - vv*u.Y) * inverse, Y: (vv*u.X - uu*v.X) * inverse}
	return centre, 0x1p-47 * lengths * inverse * norm(centre)
}
