package periodic

import (
	"cmp"

	"selfimprove/core/internal/geometry/torus"
	"selfimprove/core/internal/guard"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/queries/interpolate"
	"selfimprove/core/internal/queries/locator"
)

// A search is a question about a periodic mesh, put as one about the plane.
type search struct {
	Padding
	plane   interpolate.Mesh
	wrapped interpolate.Queries
}

// ask calls f under a guard, with the padding and the queries wrapped into the box.
func (m Mesh) ask(in interpolate.Queries, f func(s search) error) error {
	return m.derive(nil, func() error {
		padding, err := m.Pad()
		if err != nil {
			return err
		}
		s, box := search{padding, m.Given, in}, torus.NewBox(m.Period)
		s.plane.Mesh, s.wrapped.Points = padding.Mesh, mem.Make[Point](len(in.Points))
		box.Fold(s.wrapped.Points, in.Points)
		return f(s)
	})
}

// IndexSize returns the length of the index of the padding.
func (m Mesh) IndexSize() (size int, err error) {
	err = m.ask(interpolate.Queries{}, func(s search) error {
		size = locator.Size(len(s.Points), len(s.Triangles))
		return nil
	})
	return size, err
}

// BuildIndex writes the index of the padding.
func (m Mesh) BuildIndex(index []int32) error {
	return m.ask(interpolate.Queries{}, func(s search) error { return s.plane.BuildIndex(index) })
}

// Locate writes, for each query, a triangle that holds a copy of it, or -1 if it is not finite.
func (m Mesh) Locate(in interpolate.Queries, found []int32) error {
	return m.ask(in, func(s search) error {
		err := s.plane.Locate(s.wrapped, found)
		if err == nil {
			trace(found[:len(in.Points)], s.Rows)
		}
		return err
	})
}

// Weights writes three vertices and their weights for each query.
func (m Mesh) Weights(in interpolate.Queries, vertices [][3]int32, weights [][3]float64) error {
	return m.ask(in, func(s search) error {
		err := s.plane.Weights(s.wrapped, vertices, weights)
		if err == nil {
			trace(mem.View[int32](vertices[:len(in.Points)]), s.Items)
		}
		return err
	})
}

// ListWeights returns the weights of successive runs of the queries, for any method.
func (m Mesh) ListWeights(in interpolate.Queries) (runs []interpolate.WeightLists, err error) {
	err = m.ask(in, func(s search) (err error) {
		runs, err = s.plane.ListWeights(s.wrapped)
		for _, run := range runs {
			trace(run.Vertices, s.Items)
		}
		return err
	})
	return runs, err
}

// Interpolate writes a row of the fields for each query.
func (m Mesh) Interpolate(in interpolate.Queries, fields interpolate.Fields, results []float64) error {
	points := len(m.Given.Points)
	if err := interpolate.CheckFields(fields, points); err != nil {
		return err
	}
	if len(in.Points) < points {
		return m.interpolateFew(in, fields, results)
	}
	return m.ask(in, func(s search) error {
		return s.plane.Interpolate(s.wrapped, interpolate.Gather(fields, s.Items), results)
	})
}

// interpolateFew reads only the values that its queries need, where copying them all would cost more.
func (m Mesh) interpolateFew(in interpolate.Queries, fields interpolate.Fields, results []float64) error {
	runs, err := m.ListWeights(in)
	if err := cmp.Or(err, guard.Capacity("results", len(results), len(in.Points)*fields.Count)); err != nil {
		return err
	}
	for i, run := range runs {
		if err := run.Apply(len(m.Given.Points), fields, results[i*locator.Batch*fields.Count:]); err != nil {
			return err
		}
	}
	return nil
}
