package triangulator

import (
	"cmp"

	"selfimprove/core"
	"selfimprove/core/internal/guard"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/queries/periodic"
	"selfimprove/core/internal/queries/tessellate"
	"selfimprove/core/lifecycle"
)

// A Torus is what the mesh of a periodic box has beyond a mesh of the plane.
type Torus struct {
	Period  Period
	Images  [][3]Image // what Triangulate wrote
	Padding *Cover     // optional: what Pad returned, which saves building it in each query
}

// Pad returns the periodic padding of a mesh that has a Torus. Unlike in NewCover, its points are in the order
// of their Items, so that the lowest of several nearest points is a copy of the lowest point of the mesh.
func (m Inquiry) Pad() (Cover, error) {
	if m.Torus == nil {
		return Cover{}, core.Errorf(core.ErrInvalid, "only a periodic mesh has a periodic padding")
	}
	p, err := m.pad()
	return coverOf(p), err
}

func (c Cover) padding(trusted bool) periodic.Padding {
	return periodic.Padding{Mesh: Inquiry{Mesh: c.Mesh, Vouched: trusted}.plane().Mesh, Items: c.Items, Rows: c.Rows}
}

func (m Inquiry) pad() (periodic.Padding, error) {
	if m.Torus.Padding != nil {
		p := m.Torus.Padding.padding(m.Vouched)
		if m.Vouched {
			return p, nil
		}
		return p, p.Check(len(m.Points), len(m.Triangles))
	}
	stack := Stack{Shape: lifecycle.Shape{Rounds: 1, Items: len(m.Points)}, Points: m.Points}
	cover, err := NewCover(Frames{Stack: stack, Periods: []Period{m.Torus.Period}}, m.Triangles, m.Torus.Images)
	p := cover.padding(true)
	if err == nil {
		err = guard.Run(p.OrderByItem)
	}
	return p, err
}

func (m Inquiry) periodic() periodic.Mesh {
	badBox := checkPeriods([]Period{m.Torus.Period}, 1, 0)
	return periodic.Mesh{Given: m.plane(), Period: m.Torus.Period, Images: m.Torus.Images, BadBox: badBox, Pad: m.pad}
}

// EdgeImages writes the image of the second point of each edge of a mesh that has a Torus, in the order of
// Edges, and counts them.
func (m Inquiry) EdgeImages(images []Image) (count int, err error) {
	if m.Torus == nil {
		return 0, core.Errorf(core.ErrInvalid, "only a periodic mesh has images")
	}
	return m.periodic().EdgeImages(images)
}

func (m Inquiry) periodicAreas(box *Box, areas []float64) error {
	if box != nil {
		return core.Errorf(core.ErrInvalid, "a periodic mesh has no boundary to clip at")
	}
	p, err := m.pad()
	if err := cmp.Or(err, guard.Capacity("areas", len(areas), len(m.Points))); err != nil {
		return err
	}
	return guard.Call(func() error {
		padded := mem.Make[float64](len(p.Points))
		if err := tessellate.Areas(p.Mesh, tessellate.Region{}, padded); err != nil {
			return err
		}
		p.FirstCopies(areas, padded)
		return nil
	})
}
