package interpolate

import (
	"cmp"
	"math"

	"selfimprove/core"
	"selfimprove/core/internal/guard"
	"selfimprove/core/internal/queries/sliver"
	"selfimprove/core/internal/queries/topology"
)

// A Method is a way to weigh the points for a query. All but Linear need the triangles
// that Delaunay gives.
type Method int

const (
	// Linear gives barycentric weights. A query in a sliver is between its two neighbours on the boundary.
	Linear Method = iota
	// Nearest gives all weight to the nearest point, outside the hull too. Ties go to the lowest.
	Nearest
	// Natural gives Sibson's weights of the natural neighbours. On the hull they are those of Linear.
	Natural
)

// CheckOptions returns an error unless the method, the longest edge and the error of the points are valid.
func (m Mesh) CheckOptions() error {
	switch {
	case m.Method < Linear || m.Method > Natural:
		return core.Errorf(core.ErrInvalid, "there is no method of interpolation %d", m.Method)
	case !(m.MaxEdge >= 0):
		return core.Errorf(core.ErrInvalid, "max_edge must be a length, or 0 for none, got %g", m.MaxEdge)
	case !(min(m.PointError.X, m.PointError.Y) >= 0 && max(m.PointError.X, m.PointError.Y) <= math.MaxFloat64):
		return core.Errorf(core.ErrInvalid, "the rounding tolerance (blur) must be finite and not negative, got %g and %g", m.PointError.X, m.PointError.Y)
	}
	return nil
}

// Slivers writes, for each triangle, 1 if it is flat but for rounding and its long edge passes
// over its third vertex, and otherwise 0.
func (m Mesh) Slivers(flags []uint8) error {
	return m.Query(cmp.Or(m.CheckOptions(), guard.Capacity("slivers", len(flags), len(m.Triangles))), func() error {
		if err := m.CheckTurns(); err != nil {
			return err
		}
		low, high := Point{X: math.Inf(1), Y: math.Inf(1)}, Point{X: math.Inf(-1), Y: math.Inf(-1)}
		for _, t := range m.Triangles {
			for _, v := range t {
				p := m.Points[v]
				low, high = Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}, Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
			}
		}
		gauge := sliver.NewGauge(low, high, m.PointError)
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
