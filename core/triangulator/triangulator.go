// Package triangulator computes Delaunay triangulations and Voronoi cells, in the plane or in a periodic
// box. It learns from the instances that it has seen to compute the next ones faster. The method Entropy
// is section 4 of the paper.
//
// An instance is one set of points, such as a frame of a simulation. A stack is several instances of
// one length, and a round is the index of an instance in its stack.
//
// The set of triangles is exact and unique: no model, strategy, processor or number of threads
// changes it. Their order in the output, and which vertex each starts at, are not fixed.
package triangulator

import (
	"selfimprove/core"
	"selfimprove/core/internal/geometry/learn"
	solver "selfimprove/core/internal/geometry/solve"
	"selfimprove/core/internal/model"
	"selfimprove/core/internal/paper/entropymesh"
	"selfimprove/core/internal/queries/tessellate"
	"selfimprove/core/lifecycle"
)

// grain is the number of points that are worth a thread: a few milliseconds of work.
const grain = 1 << 15

// A Triangulator is a model. It is safe for use by many threads.
type Triangulator struct {
	model  *tessellate.Model
	method lifecycle.Method
}

// New returns a live model that has learned nothing.
func New(options lifecycle.Options) (*Triangulator, error) {
	m, err := model.New(options, grain, func() model.Learner[solver.Job] {
		switch options.Method {
		case lifecycle.General:
			return solver.General{Seed: options.Seed}
		case lifecycle.Entropy:
			return entropymesh.New(options)
		}
		return learn.New(options.Seed)
	})
	if err != nil {
		return nil, err
	}
	return &Triangulator{m, options.Method}, nil
}

// MaxTriangles returns the capacity that the triangles of one instance in the plane need.
func MaxTriangles(points int) int { return tessellate.Domain{}.MaxTriangles(points) }

// Delaunay triangulates each instance, and learns from it unless the model is frozen.
//
// Round r writes counts[r] anticlockwise triangles, of indices into its points, from
// triangles[r*MaxTriangles(in.Items)] on. The rest of its part of the buffer may be overwritten.
// Absent points are left out, and so are all but the first of equal points. Points that are all
// on one line have no triangles.
func (t *Triangulator) Delaunay(in Stack, triangles [][3]int32, counts []int64) error {
	return t.Triangulate(Frames{Stack: in}, Meshes{Triangles: triangles, Counts: counts})
}

// Meshes has the output buffers of Triangulate. All but Triangles and Counts may be nil.
//
// The mesh of a table's group indexes that group's points. Its triangles start at twice the group's
// offset, and its hull, duplicates and wrapped points at that offset.
type Meshes struct {
	Triangles [][3]int32 // as for Delaunay, but each round starts at a multiple of Frames.Stride
	Counts    []int64
	Neighbors [][3]int32 // for each triangle, what the function Neighbors would write

	// Round r has HullCounts[r] vertices from Hulls[r*Items] on, as the function Hull would write them.
	Hulls      []int32
	HullCounts []int64
	// These are laid out as the hulls are. Each pair is a point that equals an earlier one, and the
	// first point that it equals. The pairs are in ascending order.
	Duplicates      [][2]int32
	DuplicateCounts []int64

	// In a periodic box, Images says for each corner of each triangle which image of its wrapped point it is.
	Images [][3]Image
	Wrapped
}

// Triangulate is Delaunay for frames that may be periodic or a table. It can also write the
// neighbours, hull and duplicates of each mesh, for less than it costs to derive them afterwards.
func (t *Triangulator) Triangulate(in Frames, out Meshes) error {
	if err := t.checkMethod(in); err != nil {
		return err
	}
	return tessellate.Triangulate(t.model, in.input(), tessellate.Meshes(out))
}

// TrainAdd learns from each instance, without answering.
func (t *Triangulator) TrainAdd(in Stack) error { return t.Train(Frames{Stack: in}) }

// Train is TrainAdd for frames that may be periodic or a table.
func (t *Triangulator) Train(in Frames) error {
	if err := t.checkMethod(in); err != nil {
		return err
	}
	return tessellate.Train(t.model, in.input())
}

// Threads returns the most threads that a call may use.
func (t *Triangulator) Threads() int { return t.model.Threads() }

// Freeze makes the model read-only, so that threads share it without waiting for each other.
func (t *Triangulator) Freeze() error { return t.model.Freeze() }

// Report describes the model and its last call. Work is counted in geometric predicates.
func (t *Triangulator) Report() lifecycle.Report { return t.model.Report() }

func (t *Triangulator) checkMethod(in Frames) error {
	if in.Periods != nil && t.method == lifecycle.Entropy {
		return core.Errorf(core.ErrInvalid, "the method entropy is for the open plane, and takes no periodic box: use auto")
	}
	return nil
}
