// Package interpolate locates query points in a finished mesh, weighs the mesh's points for each, and
// blends their values.
package interpolate

import (
	"cmp"
	"math"
	"math/big"
	"runtime"

	"selfimprove/core"
	"selfimprove/core/internal/guard"
	"selfimprove/core/internal/host"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/parallel"
	"selfimprove/core/internal/queries/locator"
	"selfimprove/core/internal/queries/nearest"
	"selfimprove/core/internal/queries/topology"
)

// A Point is a point of the plane.
type Point = locator.Point

// A Mesh is a triangulation, and the way to interpolate on it.
type Mesh struct {
	topology.Mesh
	Index      []int32 // optional: what BuildIndex wrote
	PointError Point   // how far rounding may have moved the points along each axis, beyond their last bits
	Method     Method
	MaxEdge    float64 // unless it is 0, triangles with a longer side count as outside
}

// Queries are points to look for in a mesh.
type Queries struct {
	Points []Point
	// Tolerance is how far below 0 the weights of a point outside the hull may be, for it to count
	// as inside a triangle nearby. It changes nothing for the other points.
	Tolerance float64
	Threads   int // at most; 0 means the cores that the process may use
}

// queryGrain is the fewest queries that pay for a thread.
const queryGrain = 1 << 13

// IndexSize returns the length of the index.
func (m Mesh) IndexSize() (int, error) { return locator.Size(len(m.Points), len(m.Triangles)), nil }

// BuildIndex writes what Locate, Weights and Interpolate otherwise compute in each call. The
// triangles must tile a convex region, and need not be Delaunay.
func (m Mesh) BuildIndex(index []int32) error {
	size := locator.Size(len(m.Points), len(m.Triangles))
	return m.Query(guard.Capacity("the index", len(index), size), func() error {
		clear(index[:size])
		started, err := m.startIndex(nil, index[:size])
		if err == nil {
			started.Seal()
		}
		return err
	})
}

func (m Mesh) startIndex(labels, buffer []int32) (*locator.Index, error) {
	neighbors, hull, err := m.Boundary()
	if err != nil {
		return nil, err
	}
	return locator.Start(m.Points, labels, m.Triangles, neighbors, hull, buffer), nil
}

// ownIndex starts an index for one call. It lies over a renumbered copy, which is much kinder to
// the caches than the caller's points, and has the same triangles in the same order.
func (m Mesh) ownIndex() (*locator.Index, error) {
	if err := m.CheckIndices(); err != nil {
		return nil, err
	}
	local, buffer := m, mem.Make[int32](locator.Size(len(m.Points), len(m.Triangles)))
	var labels []int32
	local.Points, local.Triangles, labels = topology.Renumber(m.Points, m.Triangles)
	index, err := local.startIndex(labels, buffer)
	if err != nil {
		return m.startIndex(nil, buffer) // fails too, but in the caller's numbers
	}
	return index, m.checkForMethod(index)
}

// Locate writes, for each query, the lowest triangle that holds it, edges and vertices included.
// It writes -1 for one that is outside or not finite.
func (m Mesh) Locate(in Queries, found []int32) error {
	m.Method = Linear // which takes any tiling
	return m.ask(in, nil, guard.Capacity("the triangles found", len(found), len(in.Points)), func(w *weigher, from, to int) {
		w.linear.FindAll(in.Points[from:to], found[from:to], nil)
	})
}

func (in Queries) check() error {
	if !(in.Tolerance >= 0 && in.Tolerance <= math.MaxFloat64) {
		return core.Errorf(core.ErrInvalid, "the tolerance must be finite and not negative, got %g", in.Tolerance)
	}
	if in.Threads < 0 {
		return core.Errorf(core.ErrInvalid, "threads must not be negative, got %d", in.Threads)
	}
	return nil
}

// threads returns how many are allowed, and worth their start for this many queries.
func (in Queries) threads(queries int) int {
	return max(min(cmp.Or(in.Threads, host.Cores()), queries/queryGrain), 1)
}

// ask shares the queries between threads, each with a weigher of its own. It answers a batch at a time.
// If the answers only read some fields, it may give those the index's own numbers for the points.
func (m Mesh) ask(in Queries, fields *Fields, checks error, answer func(w *weigher, from, to int)) error {
	return m.Query(cmp.Or(in.check(), m.CheckOptions(), checks), func() (err error) {
		var index *locator.Index
		if len(m.Index) > 0 {
			defer blameIndex(&err)
			index, err = locator.Open(m.Points, m.Triangles, m.Index)
		} else {
			index, err = m.ownIndex()
		}
		if err != nil {
			return err
		}
		var finder *nearest.Finder
		labels := index.Labels()
		if m.Method == Nearest {
			finder = nearest.New(index, m.Points, m.Triangles)
		} else if fields != nil && labels != nil && len(in.Points) >= len(labels) {
			*fields, labels = Gather(*fields, labels), nil
		}
		tour := index.Tour(in.Points)
		parallel.Split(in.threads(len(in.Points)), len(tour), func(_, first, end int) {
			w := m.weigher(index, labels, finder, in.Tolerance)
			for _, from := range tour[first:end] {
				answer(w, from, min(from+locator.Batch, len(in.Points)))
			}
		})
		return nil
	})
}

// checkForMethod requires a Delaunay mesh, except for Linear.
func (m Mesh) checkForMethod(index *locator.Index) error {
	if m.Trusted || m.Method == Linear {
		return nil
	}
	_, badLine := m.Line()
	return cmp.Or(badLine, topology.CheckDelaunay(index.Tables()))
}

// blameIndex turns a failed bounds check, or an infinite vertex, into an error of the caller's.
// Checking a kept index against its mesh beforehand would take linear time in each call.
func blameIndex(err *error) {
	switch cause := recover().(type) {
	case nil:
	case runtime.Error, big.ErrNaN:
		*err = locator.ErrForeign
	default:
		*err = locator.ErrForeign
		if cause != *err {
			panic(cause)
		}
	}
}
