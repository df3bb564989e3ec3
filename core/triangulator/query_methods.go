package triangulator

import (
	"cmp"
	"math"

	"selfimprove/core"
	"selfimprove/core/internal/queries/locator"
	"selfimprove/core/internal/queries/nearest"
	"selfimprove/core/internal/queries/sibson"
	"selfimprove/core/internal/queries/sliver"
	"selfimprove/core/internal/queries/topology"
)

// An Interpolation is a way to weigh the points for a place. All but Linear need the triangles
// that Delaunay gives.
type Interpolation int

const (
	// Linear gives barycentric weights. A place in a sliver is between its two neighbours on the rim.
	Linear Interpolation = iota
	// Nearest gives all weight to the nearest point, outside the hull too. Ties go to the lowest.
	Nearest
	// Natural gives Sibson's weights of the natural neighbours. On the rim they are those of Linear.
	Natural
)

func (m Inquiry) checkOptions() error {
	switch {
	case m.Method < Linear || m.Method > Natural:
		return core.Errorf(core.ErrInvalid, "there is no method of interpolation %d", m.Method)
	case !(m.MaxEdge >= 0):
		return core.Errorf(core.ErrInvalid, "max_edge must be a length, or 0 for none, got %g", m.MaxEdge)
	case !(min(m.Blur.X, m.Blur.Y) >= 0 && max(m.Blur.X, m.Blur.Y) <= math.MaxFloat64):
		return core.Errorf(core.ErrInvalid, "the blur must be finite and not negative, got %g and %g", m.Blur.X, m.Blur.Y)
	}
	return nil
}

// Slivers writes, for each triangle, 1 if it is flat but for rounding and its long edge passes
// over its third vertex, and otherwise 0.
func (m Inquiry) Slivers(flags []uint8) error {
	return m.run(cmp.Or(m.checkOptions(), checkRoom("slivers", len(flags), len(m.Triangles))), func() error {
		if err := m.checkTurns(); err != nil {
			return err
		}
		low, high := Point{X: math.Inf(1), Y: math.Inf(1)}, Point{X: math.Inf(-1), Y: math.Inf(-1)}
		for _, t := range m.Triangles {
			for _, v := range t {
				p := m.Points[v]
				low, high = Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}, Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
			}
		}
		gauge := sliver.NewGauge(low, high, m.Blur)
		for i := range m.Triangles {
			t := topology.Rotated(&m.Triangles[i], topology.LowestCorner(&m.Triangles[i])) // as in the index
			flags[i] = 0
			if gauge.Skips(m.Points[t[0]], m.Points[t[1]], m.Points[t[2]]) {
				flags[i] = 1
			}
		}
		return nil
	})
}

// A weigher applies the method to one thread's places, a batch at a time.
type weigher struct {
	Inquiry
	triangles [][3]int32 // those of the index
	labels    []int32    // the number that answers give to each point of the index; nil if it is the same
	linear    *locator.Linear
	walker    *nearest.Walker
	cavity    *sibson.Cavity

	found    [locator.Batch]int32 // triangles, or for Nearest points
	vertices [locator.Batch][3]int32
	weights  [locator.Batch][3]float64
	listed   WeightLists // scratch of ListWeights
}

func (m Inquiry) weigher(index *locator.Index, labels []int32, finder *nearest.Finder, tolerance float64) *weigher {
	w := &weigher{Inquiry: m, labels: labels, linear: index.Cursor(tolerance).Linear(m.MaxEdge, m.Blur)}
	_, w.triangles, _ = index.Tables()
	switch m.Method {
	case Nearest:
		w.walker = finder.Walker()
	case Natural:
		w.cavity = sibson.New(index)
	}
	return w
}

// find fills found and, except for Nearest, weights. It returns the former.
func (w *weigher) find(places []Point) []int32 {
	found := w.found[:len(places)]
	if w.Method == Nearest && w.MaxEdge == 0 {
		w.walker.FindAll(places, found)
		return found
	}
	w.linear.Weigh(places, found, w.weights[:])
	for i := 0; w.Method == Nearest && i < len(places); i++ {
		if found[i] != locator.None {
			found[i] = w.walker.Find(places[i])
		}
	}
	return found
}

var wholly = []float64{1}

// list returns the points and weights for place i of the batch, or none. They last until the next call.
func (w *weigher) list(i int, q Point) ([]int32, []float64) {
	t, weights := w.found[i], &w.weights[i]
	switch {
	case t == locator.None:
		return nil, nil
	case w.Method == Nearest:
		return w.found[i : i+1], wholly
	case w.Method == Natural && !w.linear.OnBoundary(i, q, t, weights):
		vertices, weights := w.cavity.Weights(t, q)
		return w.relabel(vertices), weights
	}
	w.vertices[i] = w.triangles[t]
	return w.relabel(w.vertices[i][:]), weights[:]
}

// relabel changes vertices of the index into the numbers that answers have, and returns them.
func (w *weigher) relabel(vertices []int32) []int32 {
	if w.labels != nil {
		for i, v := range vertices {
			vertices[i] = w.labels[v]
		}
	}
	return vertices
}

// corners returns the vertices of each triangle, or -1 for none. They last until the next call.
func (w *weigher) corners(found []int32) [][3]int32 {
	vertices := w.vertices[:len(found)]
	for i, t := range found {
		if t == locator.None {
			vertices[i] = [3]int32{-1, -1, -1}
			continue
		}
		vertices[i] = w.triangles[t]
		w.relabel(vertices[i][:])
	}
	return vertices
}
