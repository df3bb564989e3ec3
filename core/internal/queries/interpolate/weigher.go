package interpolate

import (
	"selfimprove/core/internal/queries/locator"
	"selfimprove/core/internal/queries/nearest"
	"selfimprove/core/internal/queries/sibson"
)

// A weigher applies the method to one thread's queries, a batch at a time.
type weigher struct {
	Mesh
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

func (m Mesh) weigher(index *locator.Index, labels []int32, finder *nearest.Finder, tolerance float64) *weigher {
	w := &weigher{Mesh: m, labels: labels, linear: index.Cursor(tolerance).Linear(m.MaxEdge, m.PointError)}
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
func (w *weigher) find(queries []Point) []int32 {
	found := w.found[:len(queries)]
	if w.Method == Nearest && w.MaxEdge == 0 {
		w.walker.FindAll(queries, found)
		return found
	}
	w.linear.Weigh(queries, found, w.weights[:])
	for i := 0; w.Method == Nearest && i < len(queries); i++ {
		if found[i] != locator.None {
			found[i] = w.walker.Find(queries[i])
		}
	}
	return found
}

var wholly = []float64{1}

// list returns the points and weights for query i of the batch, or none. They last until the next call.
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
