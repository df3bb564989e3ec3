package triangulator

import (
	"cmp"
	"math"
	"math/big"
	"runtime"

	"selfimprove/core"
	"selfimprove/core/internal/host"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/parallel"
	"selfimprove/core/internal/queries/locator"
	"selfimprove/core/internal/queries/topology"
)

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

// IndexSize returns the length of the index of a mesh.
func IndexSize(points, triangles int) int { return locator.Size(points, triangles) }

// BuildIndex writes what Locate, Weights and Interpolate otherwise compute in each call. The
// triangles must tile a convex region, and need not be Delaunay.
func (m Inquiry) BuildIndex(index []int32) error {
	size := IndexSize(len(m.Points), len(m.Triangles))
	return m.run(checkRoom("the index", len(index), size), func() error {
		started, err := m.startIndex(index[:size])
		if err == nil {
			started.Seal()
		}
		return err
	})
}

func (m Inquiry) startIndex(buffer []int32) (*locator.Index, error) {
	neighbors, hull, err := m.boundary()
	if err != nil {
		return nil, err
	}
	return locator.Start(m.Points, m.Triangles, neighbors, hull, buffer), nil
}

// ownIndex starts an index for one call. It lies over a renumbered copy, which is much kinder to
// the caches than the caller's points, and has the same triangles in the same order.
func (m Inquiry) ownIndex() (*locator.Index, error) {
	if err := m.checkIndices(); err != nil {
		return nil, err
	}
	local, buffer := m, mem.Make[int32](IndexSize(len(m.Points), len(m.Triangles)))
	local.Points, local.Triangles = topology.Renumber(m.Points, m.Triangles)
	if index, err := local.startIndex(buffer); err == nil {
		return index, nil
	}
	return m.startIndex(buffer) // fails too, but in the caller's numbers
}

// Locate writes, for each query, the lowest triangle that holds it, edges and vertices included.
// It writes -1 for one that is outside or not finite.
func (m Inquiry) Locate(in Queries, found []int32) error {
	return m.ask(in, checkRoom("the triangles found", len(found), len(in.Points)), func(c *locator.Cursor, from, to int) {
		c.FindAll(in.Points[from:to], found[from:to], nil)
	})
}

// Weights writes, for each query, the vertices of the triangle that Locate finds, and their
// barycentric weights. Where it finds none they are -1 and NaN.
func (m Inquiry) Weights(in Queries, vertices [][3]int32, weights [][3]float64) error {
	room := cmp.Or(checkRoom("vertices", len(vertices), len(in.Points)), checkRoom("weights", len(weights), len(in.Points)))
	return m.ask(in, room, func(c *locator.Cursor, from, to int) {
		var found [locator.Batch]int32
		c.FindAll(in.Points[from:to], found[:], weights[from:to])
		for i := from; i < to; i++ {
			if t := found[i-from]; t != locator.None {
				vertices[i] = m.Triangles[t]
			} else {
				vertices[i], weights[i] = [3]int32{-1, -1, -1}, [3]float64{math.NaN(), math.NaN(), math.NaN()}
			}
		}
	})
}

// Fields are values to interpolate.
type Fields struct {
	Values []float64 // a row of Count for each point
	Count  int
	Fill   float64 // the result outside the mesh
}

// Interpolate writes a row of the fields for each query, linear in each triangle. A vertex of
// weight 0 plays no part, even if its value is NaN.
func (m Inquiry) Interpolate(in Queries, fields Fields, results []float64) error {
	return m.ask(in, fields.check(len(m.Points), len(in.Points), results), func(c *locator.Cursor, from, to int) {
		var found [locator.Batch]int32
		var weights [locator.Batch][3]float64
		c.FindAll(in.Points[from:to], found[:], weights[:])
		for i, t := range found[:to-from] {
			row := results[(from+i)*fields.Count:][:fields.Count]
			if t != locator.None {
				fields.blend(&m.Triangles[t], &weights[i], row)
			} else {
				fields.fill(row)
			}
		}
	})
}

// ApplyWeights is Interpolate from what Weights wrote for a mesh of that many points.
func ApplyWeights(points int, vertices [][3]int32, weights [][3]float64, fields Fields, results []float64) error {
	if err := cmp.Or(checkSizes(points, 0), checkRoom("weights", len(weights), len(vertices)), fields.check(points, len(vertices), results)); err != nil {
		return err
	}
	for i := range vertices {
		v, row := &vertices[i], results[i*fields.Count:][:fields.Count]
		switch {
		case min(v[0], v[1], v[2]) >= 0 && int(max(v[0], v[1], v[2])) < points:
			fields.blend(v, &weights[i], row)
		case *v == [3]int32{-1, -1, -1}:
			fields.fill(row)
		default:
			return core.Errorf(core.ErrInvalid, "the vertices of query %d are %v, but there are %d points", i, *v, points)
		}
	}
	return nil
}

func (f *Fields) check(points, queries int, results []float64) error {
	if f.Count < 0 || f.Count > math.MaxInt/max(points, queries, 1) || len(f.Values) != points*f.Count {
		return core.Errorf(core.ErrInvalid, "%d values are not %d fields over %d points", len(f.Values), f.Count, points)
	}
	return checkRoom("results", len(results), queries*f.Count)
}

func (f *Fields) blend(vertices *[3]int32, weights *[3]float64, row []float64) {
	values, a, b, c := f.Values, int(vertices[0])*len(row), int(vertices[1])*len(row), int(vertices[2])*len(row)
	if wa, wb, wc := weights[0], weights[1], weights[2]; wa*wb*wc != 0 { // as is usual, no term is left out
		for j := range row {
			row[j] = float64(wa*values[a+j]) + float64(wb*values[b+j]) + float64(wc*values[c+j])
		}
		return
	}
	for j := range row {
		row[j] = term(weights[0], values[a+j]) + term(weights[1], values[b+j]) + term(weights[2], values[c+j])
	}
}

// term is weight × value, but for a weight of 0 it is −0, which adds nothing even to a zero.
func term(weight, value float64) float64 {
	if weight == 0 {
		return math.Copysign(0, -1)
	}
	return float64(weight * value)
}

func (f *Fields) fill(row []float64) {
	for j := range row {
		row[j] = f.Fill
	}
}

// ask shares the queries between threads, each with a cursor of its own. It answers a batch at a time.
func (m Inquiry) ask(in Queries, checks error, answer func(c *locator.Cursor, from, to int)) error {
	if !(in.Tolerance >= 0 && in.Tolerance <= math.MaxFloat64) {
		return core.Errorf(core.ErrInvalid, "the tolerance must be finite and not negative, got %g", in.Tolerance)
	}
	if in.Threads < 0 {
		return core.Errorf(core.ErrInvalid, "threads must not be negative, got %d", in.Threads)
	}
	return m.run(checks, func() (err error) {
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
		part := func(_, from, to int) {
			for cursor := index.Cursor(in.Tolerance); from < to; from += locator.Batch {
				answer(cursor, from, min(from+locator.Batch, to))
			}
		}
		if threads := min(cmp.Or(in.Threads, host.Cores()), len(in.Points)/queryGrain); threads > 1 {
			parallel.Split(threads, len(in.Points), part)
		} else {
			part(0, 0, len(in.Points))
		}
		return nil
	})
}

// blameIndex turns a failed bounds check, or an infinite vertex, into an error of the caller's.
// Checking a kept index against its mesh beforehand would take linear time in each call.
func blameIndex(err *error) {
	switch cause := recover().(type) {
	case nil:
	case runtime.Error, big.ErrNaN:
		*err = locator.ErrForeign
	default:
		panic(cause)
	}
}
