package solve

import "selfimprove/core/internal/geometry/torus"

// A Surface is what the points of an instance lie on: the plane, or the torus of a periodic box.
// The strategies know only the plane. So a surface lays the instance out in the plane for them, and
// reads its own triangulation from the mesh that they leave in the workspace.
type Surface interface {
	// Build triangulates the instance from nothing, and leaves the mesh closed.
	Build(seed uint64)

	// Copies returns the most copies of one point that LayOut makes.
	Copies() int
	// CanLayOut tells whether that many copies are enough for a periodic padding of this width.
	// The width is a multiple of the usual one.
	CanLayOut(padding float64) bool
	// LayOut takes the slot of each point of the instance, and returns the points to triangulate and
	// their slots. Copy c of slot s has the slot Copies()*s + c. The points are moved together to lie
	// near their anchors, if the surface allows that.
	LayOut(slots []int32, anchors Anchors, padding float64) ([]Point, []int32)
	// Close tells whether the Delaunay mesh of those points contains the mesh of the surface. It
	// does unless the padding was too narrow. The methods below need a closed mesh.
	Close() bool

	// Emit writes the triangles and counts them. The neighbours and the images may be nil.
	Emit(triangles, neighbors [][3]int32, images [][3]torus.Image) int
	// EmitHull writes the vertices on the boundary of a mesh that has triangles, and counts them.
	EmitHull(hull []int32) int
	// Originals tells the points of the instance from their periodic images.
	Originals() Originals
}

// Anchors are the positions at which a learned mesh is Delaunay.
type Anchors interface {
	// Anchor returns the position of a slot, which is absent if the mesh has no vertex for it.
	Anchor(slot int32) Point
}

// Originals describe the points of an instance as they are in its mesh.
type Originals struct {
	Points  []Point       // the position of each in the mesh
	Present int           // how many of them are present
	Images  int           // how many vertices of the mesh are periodic images of them
	Tiling  *torus.Tiling // nil in the plane
}

// InPlane makes some points of the plane the instance to solve.
func (w *Workspace) InPlane(points []Point) {
	w.plane.w = w
	w.Points, w.Surface = points, &w.plane
}

// plane is the Surface that needs no copies.
type plane struct{ w *Workspace }

func (p *plane) Build(seed uint64)    { p.w.build(p.w.Points, seed) }
func (*plane) Copies() int            { return 1 }
func (*plane) CanLayOut(float64) bool { return true }
func (*plane) Close() bool            { return true }

func (p *plane) LayOut(slots []int32, _ Anchors, _ float64) ([]Point, []int32) {
	return p.w.Points, slots
}

func (p *plane) Emit(triangles, neighbors [][3]int32, _ [][3]torus.Image) int {
	count := p.w.Mesh.Emit(triangles)
	if neighbors != nil {
		p.w.Mesh.EmitNeighbors(neighbors)
	}
	return count
}

func (p *plane) EmitHull(hull []int32) int { return p.w.Mesh.EmitHull(hull) }
func (p *plane) Originals() Originals      { return Originals{Points: p.w.Points, Present: p.w.Present} }
