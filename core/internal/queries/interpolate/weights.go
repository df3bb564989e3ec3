package interpolate

import (
	"cmp"
	"math"

	"selfimprove/core"
	"selfimprove/core/internal/guard"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/queries/locator"
	"selfimprove/core/internal/queries/topology"
)

// Weights writes, for each query, three vertices and their weights, or outside -1 and NaN. For Linear
// they are a row of the triangles: the one that Locate finds, unless that is a sliver or the query is on
// its boundary. For Nearest all three are the point, and the first has the weight. Natural needs ListWeights.
func (m Mesh) Weights(in Queries, vertices [][3]int32, weights [][3]float64) error {
	if m.Method == Natural {
		return core.Errorf(core.ErrInvalid, "a query may have more than three natural neighbours: ask for lists of weights")
	}
	tooShort := cmp.Or(guard.Capacity("vertices", len(vertices), len(in.Points)), guard.Capacity("weights", len(weights), len(in.Points)))
	return m.ask(in, nil, tooShort, func(w *weigher, from, to int) {
		for i, found := range w.find(in.Points[from:to]) {
			switch {
			case found == locator.None:
				vertices[from+i], weights[from+i] = [3]int32{-1, -1, -1}, [3]float64{math.NaN(), math.NaN(), math.NaN()}
			case m.Method == Nearest:
				vertices[from+i], weights[from+i] = [3]int32{found, found, found}, [3]float64{1, 0, 0}
			default:
				v := &m.Triangles[found] // the index starts it at its lowest corner, so the weights are turned back
				vertices[from+i], weights[from+i] = *v, topology.Rotated(&w.weights[i], (3-topology.LowestCorner(v))%3)
			}
		}
	})
}

// ApplyWeights interpolates from what Weights wrote for a mesh of that many points.
func ApplyWeights(points int, vertices [][3]int32, weights [][3]float64, fields Fields, results []float64) error {
	if err := cmp.Or(topology.CheckSizes(points, 0), guard.Capacity("weights", len(weights), len(vertices)), fields.check(points, len(vertices), results)); err != nil {
		return err
	}
	for i := range vertices {
		if v := &vertices[i]; int(max(uint32(v[0]), uint32(v[1]), uint32(v[2]))) >= points && v[0]&v[1]&v[2] != -1 {
			return core.Errorf(core.ErrInvalid, "the vertices of query %d are %v, but there are %d points", i, *v, points)
		}
	}
	fields.blendThrees(vertices, weights, results)
	return nil
}

// WeightLists holds the points that have weight at some queries. Query i has those from Offsets[i]
// up to Offsets[i+1], and none if it is outside.
type WeightLists struct {
	Offsets  []int64
	Vertices []int32
	Weights  []float64
}

// ListWeights gives the weights of any method. It returns the lists of successive runs of the queries, for
// the caller to join where it wants them.
func (m Mesh) ListWeights(in Queries) ([]WeightLists, error) {
	var runs []WeightLists
	tooShort := guard.Call(func() error {
		runs = mem.Make[WeightLists](locator.Batches(len(in.Points)))
		return nil
	})
	return runs, m.ask(in, nil, tooShort, func(w *weigher, from, to int) {
		l := &w.listed
		l.Offsets, l.Vertices, l.Weights = append(l.Offsets[:0], 0), l.Vertices[:0], l.Weights[:0]
		for i := range w.find(in.Points[from:to]) {
			vertices, weights := w.list(i, in.Points[from+i])
			for k, weight := range weights {
				if weight != 0 {
					l.Vertices, l.Weights = mem.Append(l.Vertices, vertices[k]), mem.Append(l.Weights, weight)
				}
			}
			l.Offsets = append(l.Offsets, int64(len(l.Vertices)))
		}
		runs[from/locator.Batch] = WeightLists{mem.Copy(nil, l.Offsets), mem.Copy(nil, l.Vertices), mem.Copy(nil, l.Weights)}
	})
}

// Apply interpolates from the lists for a mesh of that many points.
func (l WeightLists) Apply(points int, fields Fields, results []float64) error {
	queries := max(len(l.Offsets)-1, 0)
	if err := cmp.Or(topology.CheckSizes(points, 0), guard.Capacity("weights", len(l.Weights), len(l.Vertices)), fields.check(points, queries, results)); err != nil {
		return err
	}
	for i := range queries {
		from, to := l.Offsets[i], l.Offsets[i+1]
		if from < 0 || from > to || to > int64(len(l.Vertices)) {
			return core.Errorf(core.ErrInvalid, "query %d has the weights from %d up to %d, but there are %d", i, from, to, len(l.Vertices))
		}
		for _, v := range l.Vertices[from:to] {
			if v < 0 || int(v) >= points {
				return core.Errorf(core.ErrInvalid, "query %d has the vertex %d, but there are %d points", i, v, points)
			}
		}
		fields.blend(l.Vertices[from:to], l.Weights[from:to], results[i*fields.Count:][:fields.Count])
	}
	return nil
}
