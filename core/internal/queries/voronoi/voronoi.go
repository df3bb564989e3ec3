// Package voronoi measures the Voronoi cells of a Delaunay mesh, within a clipping region.
//
// Each cell is measured by the first of three tiers that can guarantee its accuracy:
//
//   - The vector kernel measures those that are well shaped and clear of the boundary.
//   - The others are clipped one by one. Each decision is exact, and the measures are in doubles.
//   - If the error bound of those measures is too large, they are recomputed with big.Float.
//
// No bit of a result depends on how the mesh is numbered, on the threads or on the processor. To
// ensure that, a product that goes into a sum is wrapped in float64(), which forbids fusing them.
package voronoi

import (
	"math"
	"slices"

	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/geometry/predicate"
	"selfimprove/core/internal/geometry/torus"
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/parallel"
	"selfimprove/core/internal/queries/region"
)

// A Point is a point in the plane.
type Point = kernel.Point

// Sites are the points of an instance, and what is known of them.
type Sites struct {
	Points     []Point
	Mesh       *mesh.Mesh // labelled with their indices
	Line       []int32    // if the mesh is empty: the distinct points, in their order
	Duplicates [][2]int32 // each duplicate, and the first point that it equals
	AllPresent bool
	Torus      *torus.Tiling // nil in the plane; in a periodic box, Points are the wrapped points
}

// Cells holds the output buffers, with a row for each point. Those that are nil are not computed.
type Cells struct {
	Areas, Perimeters, Sides []float64
	Centroids                []Point
	Ridges                   *Ridges
	Polygons                 *Polygons
}

// A Tally counts the cells that went past the first tier, and past the second.
type Tally struct{ Clipped, Widened int }

// A Measurer holds scratch space. The zero value is ready.
type Measurer struct {
	workers []worker
	counts  []int32
}

// A worker measures the cells of some vertices.
type worker struct {
	torus  *torus.Tiling
	out    Cells
	stars  *stars
	cell   cell
	ring   []int32 // the cell's neighbours, and the ghost
	around []int32 // the label of the neighbour behind each bisector
	found  lists
	Tally
}

// Measure fills out. Duplicates share the area of their cell equally, and have its other measures.
func (v *Measurer) Measure(in Sites, within *region.Region, out Cells) (tally Tally) {
	v.workers = mem.Grow(v.workers, max(len(v.workers), in.Mesh.Threads, 1))
	workers := v.workers[:max(in.Mesh.Threads, 1)]
	for i := range workers {
		w := &workers[i]
		w.torus, w.out, w.cell.region, w.Tally = in.Torus, out, within, Tally{}
		w.found.reset()
	}
	switch {
	case in.Mesh.Empty():
		workers[0].strips(in.Points, in.Line)
	case len(workers) == 1:
		workers[0].vertices(in.Mesh, 0, len(in.Mesh.Points))
	default:
		m := in.Mesh
		parallel.Split(len(workers), len(m.Points), func(part, from, to int) { workers[part].vertices(m, from, to) })
	}
	v.complete(in, &out)
	if out.Ridges != nil {
		*out.Ridges = v.ridges(workers, len(in.Points), in.Torus != nil)
	}
	if out.Polygons != nil {
		*out.Polygons = polygons(workers, len(in.Points), in.Duplicates)
	}
	for i := range workers {
		w := &workers[i]
		tally.Clipped, tally.Widened = tally.Clipped+w.Clipped, tally.Widened+w.Widened
		w.out, w.cell.region = Cells{}, nil // the caller's memory
	}
	return tally
}

func (c *Cells) set(row int32, area, perimeter, sides float64, centroid Point) {
	if c.Areas != nil {
		c.Areas[row] = area
	}
	if c.Perimeters != nil {
		c.Perimeters[row] = perimeter
	}
	if c.Sides != nil {
		c.Sides[row] = sides
	}
	if c.Centroids != nil {
		c.Centroids[row] = centroid
	}
}

// complete fills the rows of the points that have no cell of their own.
func (v *Measurer) complete(in Sites, out *Cells) {
	if !in.AllPresent {
		for row, p := range in.Points {
			if predicate.Absent(p) {
				out.set(int32(row), math.NaN(), math.NaN(), math.NaN(), mesh.Nowhere)
			}
		}
	}
	if len(in.Duplicates) == 0 {
		return
	}
	if out.Areas != nil {
		v.counts = mem.Zeroed(v.counts, len(in.Points))
		for _, pair := range in.Duplicates {
			v.counts[pair[1]]++
		}
		for _, pair := range in.Duplicates {
			out.Areas[pair[1]] /= float64(1 + v.counts[pair[1]])
			v.counts[pair[1]] = 0
		}
	}
	repeat(out.Areas, in.Duplicates)
	repeat(out.Perimeters, in.Duplicates)
	repeat(out.Sides, in.Duplicates)
	repeat(out.Centroids, in.Duplicates)
}

func repeat[T any](rows []T, duplicates [][2]int32) {
	if rows != nil {
		for _, pair := range duplicates {
			rows[pair[0]] = rows[pair[1]]
		}
	}
}

// strips measures the cells of points on a line.
func (w *worker) strips(points []Point, line []int32) {
	for i, label := range line {
		w.start(points[label], label)
		for _, j := range [...]int{i - 1, i + 1} {
			if j >= 0 && j < len(line) {
				w.add(points[line[j]], line[j])
			}
		}
		w.cell.strip()
		w.measure(label)
		w.draw(label)
	}
}

// outline clips the cell of a vertex, given its neighbours anticlockwise. It starts at a neighbour
// chosen by coordinates alone, so that the result does not depend on the mesh's numbering.
func (w *worker) outline(m *mesh.Mesh, v int32, ring []int32) {
	w.start(m.Points[v], m.Labels[v])
	first := slices.Index(ring, mesh.Ghost)
	onHull := first >= 0
	if !onHull {
		first = 0
		for i, u := range ring {
			if predicate.Before(m.Points[u], m.Points[ring[first]]) {
				first = i
			}
		}
		w.add(m.Points[ring[first]], m.Labels[ring[first]])
	}
	for _, part := range [...][]int32{ring[first+1:], ring[:first]} {
		for _, u := range part {
			w.add(m.Points[u], m.Labels[u])
		}
	}
	w.cell.close(onHull)
}

func (w *worker) start(site Point, label int32) {
	w.cell.site, w.cell.home, w.cell.lines, w.around = site, w.home(site, label), w.cell.lines[:0], w.around[:0]
}

// home returns a vertex's coordinates in the results. In a periodic box that is its wrapped point.
func (w *worker) home(site Point, label int32) Point {
	if w.torus != nil {
		return w.torus.Wrapped[label]
	}
	return site
}

func (w *worker) add(neighbour Point, label int32) {
	w.cell.addBisector(neighbour)
	w.around = mem.Append(w.around, label)
}

// measure writes the results for the cell that has been outlined.
func (w *worker) measure(label int32) {
	c := &w.cell
	c.lengths = mem.Zeroed(c.lengths, len(c.lines))
	m, sure := c.estimate()
	w.Clipped++
	if !sure {
		m = c.measurePrecisely()
		w.Widened++
	}
	sides := 0.0
	for i, other := range w.around {
		if c.lengths[i] > 0 {
			sides++
			if w.out.Ridges != nil {
				w.addRidge(label, other, c.site, c.lines[i].a, c.lengths[i])
			}
		}
	}
	w.out.set(label, m.area, m.perimeter, sides, m.centroid)
}

// draw records the polygon of the cell that has been outlined, if polygons are wanted.
func (w *worker) draw(label int32) {
	if w.out.Polygons != nil && !w.cell.unbounded {
		w.found.addPolygon(label, &w.cell)
	}
}
